#pragma once

#include <string_view>

#include "model/syntax/expression.hpp"
#include "model/syntax/value.hpp"
#include "network/node_table.hpp"

namespace vrbea::syntax {

/// Gives the values of a formula's expressions, within a limit on the work for all of them. Throws
/// an InputError that points at the fault.
class Evaluator {
 public:
  /// Names are those of the attributes of `nodes`, if there are any.
  explicit Evaluator(std::string_view formula, const NodeTable* nodes = nullptr);

  /// Without nodes, a name that stands alone or in c() is a text, as if it had quotes.
  Value operator()(const Expression& expression) { return value_of(expression, nodes_ == nullptr); }

 private:
  Value value_of(const Expression& expression, bool takes_words);
  [[nodiscard]] Value named(const Expression& name, bool takes_words) const;

  std::string_view formula_;
  const NodeTable* nodes_;
  std::size_t elements_left_;
};

}  // namespace vrbea::syntax
