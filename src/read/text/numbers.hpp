#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "read/text/input.hpp"

namespace vrbea::read {

class Table;

/// Whether `text` is a number with either decimal mark, its thousands grouped or not.
bool is_number(std::string_view text);

/// Reads the numbers of one file. Most show their own decimal mark; `1,234` and `1.234` do not,
/// and follow --decimal or else the file's other numbers.
class Numbers {
 public:
  /// Without a table, the point is the decimal mark, as in every format that has a standard.
  explicit Numbers(const Input& input, const Table* table = nullptr)
      : input_(input), table_(table) {}

  /// The number with a decimal point and no grouping. One that is in doubt has its mark taken for
  /// a decimal mark.
  std::optional<std::string> plain(std::string_view text);

  /// Why `text` could be either of two numbers, or "".
  std::string doubt(std::string_view text);

  /// The value of a tie: a number, or a word like TRUE or no. It is NaN if the tie was not
  /// observed. Anything else fails, as does a missing value of a covariate.
  double tie(std::string_view text, Line line);

 private:
  struct Evidence {
    bool point = false;
    bool comma = false;
  };

  /// The decimal mark by which to read a number whose one mark is `mark`, or 0 if none is sure.
  char settle(char mark);

  const Input& input_;
  const Table* table_;
  std::optional<Evidence> evidence_;
};

/// 1 for TRUE and yes, 0 for FALSE and no. Spreadsheets write them in the user's language.
std::optional<double> parse_truth(std::string_view text);

/// The same, or the number 0 or 1.
std::optional<bool> parse_flag(std::string_view text);

/// Whether statnet's edge attribute `na` says that the tie was not observed. Fails unless it is
/// true, false or absent.
bool is_marked_missing(const Input& input, std::string_view text, Line line);

/// The weight in NetworkX's `{'weight': 2, 'colour': 'red'}`, or "1" if it has none.
std::string_view weight_in_dictionary(std::string_view cell);

}  // namespace vrbea::read
