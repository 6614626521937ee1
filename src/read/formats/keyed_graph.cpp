#include "read/formats/keyed_graph.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "read/text/numbers.hpp"
#include "read/text/words.hpp"

namespace vrbea::read {

KeyedGraph::KeyedGraph(const Input& input, std::string format)
    : input_(input),
      parsed_{.format = std::move(format), .nodes = ParsedNetwork::Nodes::named},
      attributes_(input) {}

Node KeyedGraph::declare(std::string_view key, Line line) {
  const Node node = parsed_.ids.intern(input_, normalized_cell(key), line);
  declared_.resize(parsed_.ids.size());
  if (declared_[node]) {
    input_.fail(line, "the id {} is listed twice, here and on line {}.", shown(key),
                parsed_.ids.lines[node]);
  }
  declared_[node] = true;
  parsed_.ids.lines[node] = line;
  return node;
}

void KeyedGraph::add_edge(std::string_view source, std::string_view target,
                          const EdgeValues& values, Direction way, Line line) {
  const auto& [weight, unobserved] = values;
  if (source.empty() || target.empty())
    input_.fail(line, "an edge lacks its source or its target.");
  const Edge pair{parsed_.ids.intern(input_, normalized_cell(source), line),
                  parsed_.ids.intern(input_, normalized_cell(target), line)};
  if (unobserved && is_marked_missing(input_, *unobserved, line))
    return parsed_.add(input_, pair, NAN, way, line);
  if (unobserved && input_.lists_missing()) return;
  if (!weight && !weight_name_.empty() && !input_.covariate().empty()) {
    input_.fail(line, "the edge has no {}: a covariate must have no missing values.",
                shown(weight_name_));
  }
  parsed_.add(input_, pair, weight ? Numbers(input_).tie(*weight, line) : 1, way, line);
}

bool KeyedGraph::holds_weight(std::string_view name) {
  const std::string& asked = input_.settings().weight;
  if (weight_name_.empty() && asked != "none") {
    const bool is_usual =
        is_one_of(lowered(name), {"weight", "value"}) || name == input_.covariate();
    if (asked.empty() ? is_usual : name == asked) weight_name_ = name;
  }
  if (!name.empty() && name == weight_name_) return true;
  if (!is_one_of(name, {"id", "label", "key"}) &&
      std::ranges::count(input_.expected_attributes(), name) == 0) {
    other_name_ = name;
  }
  return false;
}

ParsedNetwork KeyedGraph::finish() && {
  declared_.resize(parsed_.ids.size());
  for (Node i = 0; i < parsed_.ids.size(); ++i) {
    if (declared_[i]) continue;
    input_.fail(parsed_.ids.lines[i], "an edge refers to the id {}, which no node has.",
                shown(parsed_.ids[i]));
  }
  const std::string& asked = input_.settings().weight;
  if (!asked.empty() && asked != "none" && weight_name_.empty()) {
    input_.fail(0, "{} names the attribute {}, which no edge has.", input_.weight_flag(),
                shown(asked));
  }
  if (!input_.covariate().empty() && !other_name_.empty() &&
      (weight_name_.empty() || other_name_ == input_.covariate())) {
    input_.fail(0,
                "it is not clear which attribute of the edges holds the covariate. Keep only "
                "one, called {} or 'weight'.",
                shown(input_.covariate()));
  }
  if (!other_name_.empty())
    parsed_.notes.push_back("ignored edge attributes such as " + shown(other_name_));
  parsed_.attributes = attributes_.finish(parsed_.ids.size());
  return std::move(parsed_);
}

}  // namespace vrbea::read
