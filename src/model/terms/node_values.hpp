#pragma once

#include <string>
#include <vector>

#include "model/term_request.hpp"

// What the terms on node attributes share.

namespace vrbea::terms {

/// value(node) for each of `nodes`.
template <class Value>
std::vector<double> at_nodes(std::span<const Node> nodes, const Value& value) {
  std::vector<double> values;
  values.reserve(nodes.size());
  for (const Node node : nodes) values.push_back(value(node));
  return values;
}

/// A term with one coefficient on the numeric attribute `attr`. Nodes that it does not count have
/// 0.
class NumericTerm : public DyadicTerm {
 public:
  explicit NumericTerm(const TermRequest& request)
      : NumericTerm(request.attribute_name("attr"),
                    request.attribute_numbers("attr", request.counted_nodes())) {}
  NumericTerm(std::string name, std::vector<double> given);
  [[nodiscard]] std::span<const std::int32_t> node_codes() const override { return codes_; }

 protected:
  [[nodiscard]] std::vector<double> values_at(std::span<const Node> nodes) const {
    return at_nodes(nodes, [&](Node i) { return values[i]; });
  }

  std::string attribute;
  std::vector<double> values;

 private:
  std::vector<std::int32_t> codes_;
};

/// The attribute `attr` of the request's nodes, as categories.
Factor factor_of(const TermRequest& request);

/// A term on a categorical attribute.
class FactorTerm : public DyadicTerm {
 public:
  FactorTerm(const TermRequest& request, Factor given);
  [[nodiscard]] std::span<const std::int32_t> node_codes() const override { return factor.codes; }

 protected:
  /// `scale` at the nodes of that level, and 0 at the others.
  [[nodiscard]] std::vector<double> indicator(std::span<const Node> nodes, std::size_t level,
                                              double scale = 1) const {
    return at_nodes(nodes, [&](Node i) { return factor.codes[i] == level ? scale : 0; });
  }
  /// The dyads from one level to another, or within one. In a bipartite network they go from
  /// mode 1.
  [[nodiscard]] double dyads(std::size_t a, std::size_t b) const {
    if (a == b && !type_.bipartite()) return type_.dyads_among(tails_[a]);
    return static_cast<double>(tails_[a]) * heads_[b];
  }

  Factor factor;

 private:
  GraphType type_;
  // Per level, the nodes at which those dyads may begin, and end.
  std::vector<Node> tails_;
  std::vector<Node> heads_;
};

/// For each of `count` things, its place among `chosen`, or -1.
std::vector<std::int32_t> places_among(const std::vector<std::size_t>& chosen, std::size_t count);

}  // namespace vrbea::terms
