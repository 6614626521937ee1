#pragma once

#include <string>
#include <vector>

#include "network/text_column.hpp"
#include "read/text/xlsx/zip_archive.hpp"

namespace vrbea::read::xlsx {

/// What an .xlsx file holds beside its sheets' cells.
struct Workbook {
  struct Sheet {
    std::string name;
    std::string part;  ///< empty for a chart
    bool hidden = false;
  };

  std::vector<Sheet> sheets;
  TextColumn shared_strings;
  std::vector<bool> is_date_style;  ///< by a cell's style
  bool dates_from_1904 = false;
  /// Whether it asks to be calculated when it is opened, as programs do that cannot calculate.
  bool uncalculated = false;
};

/// Throws an InputError for an archive that is no such workbook.
Workbook read_workbook(const ZipArchive& archive);

}  // namespace vrbea::read::xlsx
