#include "read/formats/parsed_network.hpp"

#include <algorithm>
#include <cmath>

#include "read/formats/attribute_values.hpp"
#include "read/text/file_bytes.hpp"
#include "read/text/limits.hpp"
#include "read/text/words.hpp"
#include "support/unicode.hpp"

namespace vrbea::read {

Node IdTable::intern(const Input& input, std::string_view id, Line line) {
  std::string buffer;
  const auto [node, is_new] = insert(canonical_id(id, buffer));
  if (!is_new) return node;
  if (id.empty()) input.fail(line, "a node's id is blank.");
  if (id.size() > limits::id_bytes) {
    input.fail(line, "the id {} is longer than the limit of {}.", shown(id),
               counted(limits::id_bytes, "byte"));
  }
  if (id.find('\n') != std::string_view::npos) {
    input.fail(line, "the id {} runs over several lines. Is a quote left open?", shown(id));
  }
  if (is_rounded_id(id)) {
    input.fail(line,
               "the id {} is a long number that has lost its last digits, so nodes may have been "
               "merged. Export the ids as text.",
               shown(id));
  }
  input.check_limit(line, "the file has", node + 1, limits::nodes, "node");
  lines.push_back(line);
  return node;
}

Node IdTable::declare(const Input& input, std::string_view id, Line line) {
  const Node expected = size();
  const Node node = intern(input, id, line);
  if (node != expected) {
    input.fail(line, "the id {} is listed twice, here and on line {}.", shown(id), lines[node]);
  }
  return node;
}

void ParsedNetwork::add(const Input& input, Edge pair, double weight, Direction way, Line line) {
  const std::size_t count =
      edges.size() + arcs.size() + zeros.size() + values.size() + missing.size();
  input.check_limit(line, "the file has", count + 1, limits::edges, "edge");
  if (pair.from == pair.to) {
    loops += weight != 0 && !std::isnan(weight) ? 1 : 0;
  } else if (std::isnan(weight) || input.lists_missing()) {
    if (weight == 0) {
      input.fail(line, "the pair has the value 0, so it may have been observed. {}",
                 input.remedy(""));
    }
    if (missing.size() == missing.capacity())
      require_memory(input, 2 * missing.size() * sizeof(Value));
    missing.push_back({pair, weight, line, way});
  } else if (!input.covariate().empty()) {
    values.push_back({pair, weight, line, way});
  } else if (weight == 0) {
    zeros.push_back(pair);
  } else {
    std::vector<Edge>& ties = way == Direction::none ? edges : arcs;
    if (ties.size() == ties.capacity()) require_memory(input, 2 * ties.size() * sizeof(Edge));
    ties.push_back(pair);
    weighted += weight != 1 ? 1 : 0;
    negative += weight < 0 ? 1 : 0;
  }
  direction = std::max(direction, way);
}

void ParsedNetwork::number_nodes(Node count, Node first_mode) {
  nodes = Nodes::numbered;
  for (Node i = 1; i <= count; ++i) ids.insert(std::to_string(i));
  ids.lines.resize(count);
  if (first_mode == 0) return;
  modes.assign(first_mode, false);
  modes.resize(count, true);
}

void ParsedNetwork::name_modes(const Input& input, const IdTable& rows, Node row_count,
                               const IdTable& columns, Node column_count) {
  if (row_count == 0 || column_count == 0)
    input.fail(0, "a two-mode network needs nodes in both modes.");
  input.check_limit(0, "the file has", row_count + column_count, limits::nodes, "node");
  if (rows.size() + columns.size() == 0) return number_nodes(row_count + column_count, row_count);

  bool overlap = false;
  for (Node j = 0; j < columns.size(); ++j) overlap = overlap || rows.has(columns[j]);
  if (overlap) notes.emplace_back("ids begin with 'row ' or 'column ', since some are both");
  const auto add_mode = [&](const IdTable& names, Node count, const std::string& prefix) {
    const Node end = ids.size() + count;
    for (Node k = 0; k < names.size(); ++k) {
      ids.declare(input, (overlap ? prefix : "") + std::string(names[k]), names.lines[k]);
    }
    for (Node k = names.size() + 1; ids.size() < end; ++k)
      ids.intern(input, prefix + std::to_string(k), 0);
    modes.resize(end, !modes.empty());
  };
  add_mode(rows, row_count, "row ");
  add_mode(columns, column_count, "column ");
  nodes = Nodes::named;
}

Node node_count(const Input& input, std::string_view text, Line line) {
  if (text.empty() || !std::ranges::all_of(text, is_digit)) {
    input.fail(line, "the number of nodes is {}, which is not a whole number.", shown(text));
  }
  const std::int64_t count = parse_count(text).value_or(limits::nodes + 1);
  input.check_limit(line, "the file claims " + shown(text) + " nodes,", count, limits::nodes,
                    "node");
  return static_cast<Node>(count);
}

Node numbered_node(const Input& input, std::string_view text, Node count, Line line) {
  std::string buffer;
  const std::int64_t number = parse_count(canonical_id(text, buffer)).value_or(0);
  if (number < 1 || number > count) {
    input.fail(line, "{} is not a node: the file numbers them from 1 to {}.", shown(text), count);
  }
  return static_cast<Node>(number - 1);
}

std::size_t AttributeCollector::column(std::string_view name, Line line) {
  const auto [position, is_new] = names_.insert(normalized(name));
  if (is_new) columns_.emplace_back();
  input_.check_limit(line, "the nodes have", columns_.size(), limits::attributes, "attribute");
  return position;
}

void AttributeCollector::set(std::size_t column, Node node, std::string_view value) {
  const std::string text = normalized_cell(value);
  columns_[column].values.push_back(is_missing(text) ? "" : text);
  columns_[column].nodes.push_back(node);
}

void AttributeCollector::set_default(std::size_t column, std::string_view value) {
  columns_[column].fallback = is_missing(value) ? "" : normalized_cell(value);
}

std::vector<Attribute> AttributeCollector::finish(Node nodes) const {
  std::size_t cells = 0;  // a default is copied to every node, so it counts by its length
  for (const Column& column : columns_) cells += nodes * (1 + column.fallback.size() / 8);
  input_.check_limit(0, "the nodes' attributes make", cells, limits::attribute_cells, "value");
  std::vector<Attribute> attributes;
  std::vector<std::string_view> values;
  for (const Column& column : columns_) {
    values.assign(nodes, column.fallback);
    for (std::size_t k = 0; k < column.nodes.size(); ++k)
      values[column.nodes[k]] = column.values[k];
    const std::string name(names_[static_cast<Node>(attributes.size())]);
    Attribute& attribute = attributes.emplace_back(name);
    const bool numeric = is_numeric(column.values);
    for (const std::string_view value : values)
      attribute.push_back(numeric && is_missing_number(value) ? "" : value);
    if (numeric && !column.is_text) attribute = with_one_spelling(input_, std::move(attribute));
  }
  return attributes;
}

bool RelationChoice::wants(std::string_view name, bool by_number) {
  input_.check_limit(0, "the file has", names_.size() + 1, limits::relations, "relation");
  names_.emplace_back(name);
  const std::string& asked = input_.settings().relation;
  if (asked.empty() || case_folded(asked) == case_folded(name) ||
      (by_number && asked == std::to_string(names_.size()))) {
    chosen_.push_back(names_.size() - 1);
    return chosen_.size() == 1 && reads_ == Reads::chosen;
  }
  return false;
}

void RelationChoice::confirm(ParsedNetwork& parsed) const {
  const auto described = [&](std::size_t k) {
    return std::to_string(k + 1) + (names_[k].empty() ? "" : " " + shown(names_[k]));
  };
  if (names_.empty()) input_.fail(0, "the file holds no network.");
  if (is_settled()) {
    if (names_.size() > 1) parsed.notes.push_back("only relation " + described(chosen_[0]));
    return;
  }
  parsed.undecided = !input_.covariate().empty() && input_.settings().relation.empty();
  if (parsed.undecided) return;
  std::vector<std::string> all(names_.size());
  for (std::size_t k = 0; k < all.size(); ++k) all[k] = described(k);
  const std::string& asked = input_.settings().relation;
  input_.fail(0, "the file holds {}: {}. {}{}", counted(names_.size(), "relation"),
              first_few(all, 20),
              asked.empty() ? "" : fmt::format("{} does not pick one. ", shown(asked)),
              input_.is_network() ? "Choose one by name or number with --relation."
              : input_.lists_missing()
                  ? input_.remedy("")
                  : "The covariate takes the one that has its name: --edgecov RELATION=FILE.");
}

}  // namespace vrbea::read
