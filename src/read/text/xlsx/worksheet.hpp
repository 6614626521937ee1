#pragma once

#include <cstdint>
#include <string>

#include "read/text/xlsx/workbook.hpp"

namespace vrbea::read::xlsx {

struct SheetCells {
  std::string csv;  ///< line n is row n, and all rows with a value are equally long
  std::int64_t hidden_rows = 0;
  std::int64_t formulas = 0;
};

/// Throws an InputError, which calls the sheet `name`, for a cell that cannot be read.
SheetCells read_cells(const ZipArchive& archive, const Workbook& book, const Workbook::Sheet& sheet,
                      const std::string& name, char decimal_mark);

/// The most values in any row: none, one, or more.
enum class Content { none, list, table };
Content content_of(const ZipArchive& archive, const Workbook::Sheet& sheet);

/// "C5" for column 2, counted from 0, and row 5.
std::string cell_name(std::int64_t column, std::int64_t row);

}  // namespace vrbea::read::xlsx
