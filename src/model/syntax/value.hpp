#pragma once

#include <string>
#include <vector>

namespace vrbea::syntax {

/// A vector, as R would have it. NA is NaN among numbers, and empty among texts.
struct Value {
  /// R turns a mixture into the last of its types.
  enum class Type { null, logical, numbers, texts };

  Type type = Type::null;
  std::vector<double> numbers;  ///< for a logical, 0 or 1
  std::vector<std::string> texts;
  bool as_is = false;    ///< it stands in I(), which makes numbers levels and not positions
  std::string why_text;  ///< why a name gave no numbers

  [[nodiscard]] std::size_t size() const { return numbers.size() + texts.size(); }
};

}  // namespace vrbea::syntax
