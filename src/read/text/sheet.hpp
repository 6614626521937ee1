#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "read/text/input.hpp"

/// A sheet of an .xlsx workbook is read as the CSV file that a spreadsheet would export. Its path
/// is the workbook's, with "#SHEET" after it where there is a choice.
namespace vrbea::read {

struct Sheet {
  std::string path;  ///< with the sheet's name
  std::string csv;   ///< with commas, and a line for each row
};

/// Nothing unless the input's path is that of a workbook or of one of its sheets.
std::optional<Sheet> read_sheet(const Input& input);

/// The file that a path leads to: itself, unless it names a sheet.
std::string file_of(const std::string& path);

/// The one cell of a sheet's row that `message` quotes, such as "C5"; or else the row's number.
std::string place_in_sheet(const Input& input, Line row, std::string_view message);

}  // namespace vrbea::read
