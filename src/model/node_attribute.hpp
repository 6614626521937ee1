#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/formula.hpp"
#include "network/node_table.hpp"

namespace vrbea {

/// What a term's argument says of each node: one attribute, several together, or a formula of
/// attributes. Only the nodes `range` need a value, as for NodeTable's `numbers` and `factor`.
class NodeAttribute {
 public:
  /// `argument` has texts or a formula. All three must outlive this.
  NodeAttribute(std::string_view formula, const TermArgument& argument, const NodeTable& nodes)
      : formula_(formula), argument_(argument), nodes_(nodes) {}

  /// As in ergm's names: "age", "sex.race" or "log(age)".
  [[nodiscard]] std::string name() const;
  /// It must not be several.
  [[nodiscard]] std::vector<double> numbers(NodeRange range) const;
  [[nodiscard]] Factor factor(NodeRange range) const;

 private:
  /// Of the formula, for every node.
  [[nodiscard]] syntax::Value values(NodeRange range) const;
  [[nodiscard]] Factor crossed(NodeRange range) const;
  [[noreturn]] void fail(std::string_view cause) const;

  std::string_view formula_;
  const TermArgument& argument_;
  const NodeTable& nodes_;
};

}  // namespace vrbea
