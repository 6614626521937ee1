#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace vrbea::report {

/// A table of plain text. Each way of writing it does its own escaping.
struct TextTable {
  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows;  ///< each as long as the header
  std::size_t label_columns = 1;               ///< these are set flush left, the others right
  std::size_t summary_rows = 0;                ///< a rule parts so many last rows from the others
  /// Whether the stars or the bracket after a number hang past its column, so that digits align.
  bool hanging = false;

  [[nodiscard]] bool begins_summary(std::size_t row) const {
    return row + summary_rows == rows.size();
  }
};

struct HangingCell {
  std::string_view body;
  std::string_view tail;
};

/// Parts "1.5**" and "(1.5)" after the last digit. Any other text has no tail.
HangingCell split_hanging(std::string_view cell);

/// In aligned columns, for a terminal.
std::string aligned(const TextTable& table);

/// As a `tabular` that needs no package. `markup_above` is a row of LaTeX to put over the header.
std::string latex(const TextTable& table, const std::string& markup_above = "");

/// `text` with a space for each control character, which a terminal would obey.
std::string printable(std::string_view text);

/// `text` broken at spaces into lines of up to 100 characters, each ended.
std::string wrapped(std::string_view text);

/// The fields as one line of a CSV file, ended. Text that a spreadsheet would run as a formula gets
/// an apostrophe before it; numbers stay as they are.
std::string csv_line(const std::vector<std::string>& fields);

std::string latex_text(std::string_view text);

}  // namespace vrbea::report
