#include "read/node_index.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "read/formats/attribute_values.hpp"
#include "read/text/headings.hpp"
#include "read/text/words.hpp"
#include "support/unicode.hpp"

namespace vrbea::read {
namespace {

NodeMap in_order(Node nodes) {
  NodeMap place(nodes);
  std::iota(place.begin(), place.end(), 0);
  return place;
}

/// igraph, NetworkX and Pajek number the nodes in a file, and keep the user's ids as labels.
std::vector<IdIndex> labels_of(const ParsedNetwork& parsed) {
  std::vector<IdIndex> labels;
  for (const std::string_view name : {"name", "label", "id"}) {
    const auto found = std::ranges::find(parsed.attributes, name, &Attribute::name);
    if (found == parsed.attributes.end()) continue;
    if (std::optional<IdIndex> ids = as_ids(*found)) labels.push_back(std::move(*ids));
  }
  return labels;
}

/// Stops at the first id that `known` lacks.
NodeMap look_up(const TextColumn& ids, const IdIndex& known) {
  NodeMap place;
  while (place.size() < ids.size()) {
    const Node node = known.find(ids[place.size()]);
    if (node == no_node) break;
    place.push_back(node);
  }
  return place;
}

/// What two ids have in common if a person would take them for the same: `Ann` and `ann`, `7` and
/// `007`.
std::string loose_key(std::string_view id) {
  if (const std::optional<std::int64_t> number = parse_count(id)) return std::to_string(*number);
  std::string text = case_folded(id);
  if (parse_number(text)) return text;
  std::string key;
  bool parted = false;  // the numbers in 1-11 and 11-1 must not run together
  for (const char c : text) {
    const bool counts = is_digit(c) || (c >= 'a' && c <= 'z') || (c & 0x80) != 0;
    if (parted && is_digit(c) && !key.empty() && is_digit(key.back())) key += ' ';
    if (counts) key += c;
    parted = !counts;
  }
  return key;
}

/// Without a node table, any typo in an edge list makes a new node. These are the usual ones.
void check_for_typos(const Input& input, const IdTable& ids, bool two_mode) {
  std::vector<Node> words;
  bool padded = false;
  for (Node i = 0; i < ids.size(); ++i) {
    const std::string_view id = ids[i];
    if (is_missing(id)) {
      input.fail(ids.lines[i],
                 "an id is {}. List missing ties with --missing; if a node has that name, list the "
                 "nodes with --nodes.",
                 shown(id));
    }
    if (!parse_count(id) && !parse_number(id)) words.push_back(i);
    padded = padded || (id.size() > 1 && id[0] == '0');
  }
  const auto refuse = [&](Node i, std::string_view why) {
    input.fail(ids.lines[i],
               "the id {} {}. Delete the row if it is no edge; if it is one, list the nodes with "
               "--nodes.",
               shown(ids[i]), why);
  };
  if (!two_mode && !words.empty() && words.size() <= 3 && ids.size() >= 5 * words.size()) {
    refuse(words[0], "is not a number, as the others are");
  }
  for (const Node i : words) {
    if (i + 2 >= ids.size() && names_total(ids[i])) refuse(i, "suggests a row of totals");
    if (i > 1 && i + 1 < ids.size() && ids.lines[i] == ids.lines[i + 1] &&
        names_ends(ids[i], ids[i + 1])) {
      refuse(i, "suggests a header");
    }
  }
  if (!words.empty() || padded)
    warn_of_lookalikes(input, ids.texts(), ids.lines, "the ids", loose_key);
}

/// By value if all ids are whole numbers, else by bytes. Returns nothing in the latter case.
std::optional<std::pair<std::int64_t, std::int64_t>> sort_ids(const IdIndex& ids, IdIndex& sorted) {
  std::vector<std::pair<std::int64_t, Node>> order;
  bool numeric = ids.size() > 0;
  for (Node i = 0; i < ids.size(); ++i) {
    order.emplace_back(parse_count(ids[i]).value_or(-1), i);
    numeric = numeric && order.back().first >= 0;
  }
  std::sort(order.begin(), order.end(), [&](const auto& a, const auto& b) {
    return numeric && a.first != b.first ? a.first < b.first : ids[a.second] < ids[b.second];
  });
  for (const auto& entry : order) sorted.insert(ids[entry.second]);
  if (!numeric) return std::nullopt;
  return std::pair(order.front().first, order.back().first);
}

}  // namespace

NodeIndex::NodeIndex(const Input& input, NodeFile file)
    : table_{.attributes = std::move(file.attributes),
             .source = input.path(),
             .lines = std::move(file.ids.lines)},
      from_table_(true) {
  ids_ = std::move(file.ids);
  if (!is_numeric(ids_.texts())) warn_of_lookalikes(input, ids_.texts(), table_.lines, "the ids");
  warn_of_lookalikes(input, table_.attributes, table_.lines);
}

NodeIndex::NodeIndex(const Input& input, const ParsedNetwork& parsed) : from_table_(false) {
  const IdTable& ids = parsed.ids;
  if (parsed.nodes == ParsedNetwork::Nodes::from_ties) {
    check_for_typos(input, ids, !parsed.modes.empty());
    const auto range = sort_ids(ids, ids_);
    has_order_ = range.has_value();
    if (!range) return;
    const std::int64_t first = std::min<std::int64_t>(range->first, 1);
    const std::int64_t absent = range->second - first + 1 - size();
    if (absent > 0 && absent <= size()) {
      input.warn(0,
                 "the ids run up to {}, with {} left out. If those are isolates, list all nodes "
                 "with --nodes: isolates change the estimates.",
                 range->second, counted(absent, "number"));
    }
    return;
  }
  std::vector<IdIndex> labels = labels_of(parsed);
  if (!labels.empty()) keys_ = ids;
  ids_ = labels.empty() ? IdIndex(ids) : std::move(labels.front());
  if (!parsed.attributes.empty()) table_.source = input.path();
  if (parsed.nodes == ParsedNetwork::Nodes::named) table_.lines = ids.lines;
  // Labels are attributes, and are checked with those.
  if (labels.empty() && !is_numeric(ids_.texts()))
    warn_of_lookalikes(input, ids_.texts(), table_.lines, "the ids");
}

void NodeIndex::refuse_unknown_id(const Input& input, const ParsedNetwork& parsed,
                                  const TextColumn& ids) const {
  const std::size_t unknown = look_up(ids, ids_).size();
  const std::string loose = loose_key(ids[unknown]);
  std::string hint = from_table_ ? "" : " If it is an isolate, list all nodes with --nodes.";
  for (Node i = 0; i < size(); ++i) {
    if (loose_key(ids_[i]) == loose) hint = fmt::format(" Did you mean {}?", shown(ids_[i]));
  }
  for (const Attribute& attribute : table_.attributes) {
    const std::optional<IdIndex> other = from_table_ ? as_ids(attribute) : std::nullopt;
    if (other && look_up(ids, *other).size() == ids.size()) {
      hint = fmt::format(" Its column {} has all the ids: name it with --node-id.",
                         shown(attribute.name()));
    }
  }
  input.fail(parsed.ids.lines[unknown], "the id {} is not in {}.{}", shown(ids[unknown]),
             from_table_ ? "the node table " + table_.source : "the network", hint);
}

NodeMap NodeIndex::match(const Input& input, const ParsedNetwork& parsed) const {
  const std::vector<IdIndex> labels = labels_of(parsed);
  const Node count = parsed.ids.size();
  for (const IdIndex& ids : labels) {
    if (NodeMap place = look_up(ids.texts(), ids_); place.size() == count) return place;
  }
  const bool nameless = parsed.nodes == ParsedNetwork::Nodes::numbered && labels.empty();
  if (nameless && count != size()) {
    input.fail(0, "the file has {} without names, and {} has {}.", counted(count, "node"),
               from_table_ ? table_.source : "the network", size());
  }
  // Labels of which the table has some are its ids, and then numbers that happen to match are not.
  const bool by_labels =
      !labels.empty() && count > 0 && (has(labels[0][0]) || has(labels[0][count - 1]));
  const NodeMap listed_order =
      nameless && sorted_.type.bipartite() ? sorted_.positions : in_order(nameless ? count : 0);
  if (!by_labels) {
    for (const IdIndex* known : {&ids_, &keys_}) {
      NodeMap place = look_up(parsed.ids.texts(), *known);
      if (place.size() != count) continue;
      if (nameless && place != listed_order) {
        input.warn(0,
                   "the file's nodes have no names; node k was matched to the id k, not to the "
                   "k-th row of the nodes.");
      }
      return place;
    }
  }
  if (!nameless)
    refuse_unknown_id(input, parsed, by_labels ? labels[0].texts() : parsed.ids.texts());

  return take_in_order(input, listed_order);
}

NodeMap NodeIndex::take_in_order(const Input& input, NodeMap order) const {
  if (!has_order_) {
    input.fail(0,
               "the matrix has no names, and the order of its rows is not known. Give it row and "
               "column names.");
  }
  input.warn(0, "the file's nodes have no names, and were taken to be in the order of {}.",
             from_table_ ? table_.source : "the network's nodes");
  return order;
}

/// A covariate's two-mode matrix without names has a row for each node of mode 1.
NodeMap NodeIndex::match_modes(const Input& input, const ParsedNetwork& parsed) const {
  const Node first_mode = sorted_.type.first_mode;
  const auto rows = std::count(parsed.modes.begin(), parsed.modes.end(), false);
  if (rows != first_mode || parsed.ids.size() != size()) {
    input.fail(
        0, "the matrix has {} and {} without names, and the network's modes have {} and {} nodes.",
        counted(rows, "row"), counted(parsed.ids.size() - rows, "column"), first_mode,
        size() - first_mode);
  }
  const NodeMap by_id = look_up(parsed.ids.texts(), ids_);
  const auto is_first = [&](Node i) { return i < first_mode; };
  const bool ids_fit =
      by_id.size() == size() && std::all_of(by_id.begin(), by_id.begin() + rows, is_first);
  return ids_fit ? match(input, parsed) : take_in_order(input, in_order(size()));
}

NodeMap NodeIndex::place_network(const Input& input, ParsedNetwork& parsed) {
  const bool lists_nodes = parsed.nodes != ParsedNetwork::Nodes::from_ties;
  NodeMap place = !from_table_ && lists_nodes ? in_order(size()) : match(input, parsed);
  if (!lists_nodes) return place;
  has_order_ = place == in_order(size());
  if (place.size() < size()) {
    input.warn(0, "the file lacks {} of {}, added as isolates.",
               counted(size() - place.size(), "node"), table_.source);
  }
  warn_of_lookalikes(input, parsed.attributes, parsed.ids.lines);
  std::vector<Node> origin(size(), no_node);
  for (Node i = 0; i < place.size(); ++i) origin[place[i]] = i;
  for (const Attribute& attribute : parsed.attributes) {
    if (std::ranges::count(table_.attributes, attribute.name(), &Attribute::name) > 0) continue;
    Attribute& placed = table_.attributes.emplace_back(attribute.name());
    for (const Node i : origin) placed.push_back(i == no_node ? "" : attribute[i]);
  }
  return place;
}

GraphType NodeIndex::settle_type(const Input& input, const ParsedNetwork& parsed, NodeMap& place) {
  const std::string& column = input.settings().bipartite;
  if (column.empty() && parsed.modes.empty()) return {.directed = input.settings().is_directed()};
  if (input.settings().is_directed()) {
    input.fail(0,
               "--directed has no meaning for this file: it has two modes, and a bipartite network "
               "is undirected.");
  }
  table_.ids = ids_.texts();
  Modes modes(size());
  if (!column.empty() && (from_table_ || !table_.attributes.empty())) {
    if (table_.attributes.empty())
      input.fail(0, "--bipartite names {}, but {} has only ids.", shown(column), table_.source);
    modes = modes_in(table_, column);
  } else if (parsed.modes.empty()) {
    input.fail(0, "--bipartite names a column of the node table. Give that table with --nodes.");
  } else if (place.size() < size()) {
    input.fail(0,
               "{} has nodes that the file lacks, whose mode is not known. Name its column of "
               "modes with --bipartite.",
               table_.source);
  } else {
    for (Node i = 0; i < place.size(); ++i) modes[place[i]] = parsed.modes[i];
  }
  sorted_ = sort_by_mode(table_, modes);
  for (Node& node : place) node = sorted_.positions[node];
  if (std::ranges::is_sorted(sorted_.positions)) return sorted_.type;
  NodeMap origins(size());
  for (Node i = 0; i < size(); ++i) origins[sorted_.positions[i]] = i;
  for (IdIndex* index : {&ids_, &keys_}) {
    const IdIndex unsorted = std::exchange(*index, {});
    for (Node i = 0; i < unsorted.size(); ++i) index->insert(unsorted[origins[i]]);
  }
  return sorted_.type;
}

NodeMap NodeIndex::place_pairs(const Input& input, const ParsedNetwork& parsed) const {
  if (!parsed.modes.empty()) {
    if (!sorted_.type.bipartite()) {
      input.fail(0, "the {} has two modes, and the network has one. Give --bipartite.",
                 input.lists_missing() ? "file" : "covariate");
    }
    if (parsed.nodes == ParsedNetwork::Nodes::numbered && labels_of(parsed).empty())
      return match_modes(input, parsed);
  }
  NodeMap place = match(input, parsed);
  if (parsed.nodes != ParsedNetwork::Nodes::from_ties && place.size() < size() &&
      !input.lists_missing()) {
    std::vector<bool> covered(size());
    for (const Node node : place) covered[node] = true;
    const auto lacking = std::find(covered.begin(), covered.end(), false) - covered.begin();
    input.fail(0, "the covariate has no values for the node {}.",
               shown(ids_[static_cast<Node>(lacking)]));
  }
  return place;
}

NodeTable NodeIndex::table() && {
  table_.ids = ids_.texts();
  return std::move(table_);
}

}  // namespace vrbea::read
