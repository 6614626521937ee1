#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "read/formats/parsed_network.hpp"

namespace vrbea::read {

/// What GraphML and GML share: nodes that are declared by a key, before or after the edges that
/// refer to them, and attributes by name.
class KeyedGraph {
 public:
  KeyedGraph(const Input& input, std::string format);

  Node declare(std::string_view key, Line line);
  /// The texts of the attributes that `holds_weight` and `marks_missing`, if the edge has them.
  struct EdgeValues {
    std::optional<std::string> weight;
    std::optional<std::string> unobserved;
  };
  void add_edge(std::string_view source, std::string_view target, const EdgeValues& values,
                Direction way, Line line);
  /// Whether an edge attribute is statnet's `na`.
  [[nodiscard]] bool marks_missing(std::string_view name) const {
    return name == "na" && input_.covariate().empty() && input_.settings().weight != name;
  }
  /// Whether an edge attribute holds the ties' values. Of `weight` and `value`, the one that is
  /// asked about first does.
  bool holds_weight(std::string_view name);

  AttributeCollector& attributes() { return attributes_; }
  ParsedNetwork& parsed() { return parsed_; }

  /// Fails if an edge refers to a node that was never declared.
  ParsedNetwork finish() &&;

 private:
  const Input& input_;
  ParsedNetwork parsed_;
  AttributeCollector attributes_;
  std::vector<bool> declared_;
  std::string weight_name_;
  std::string other_name_;  ///< an edge attribute that is not read
};

}  // namespace vrbea::read
