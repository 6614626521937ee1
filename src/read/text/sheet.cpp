#include "read/text/sheet.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>

#include <fmt/format.h>

#include "read/text/rows.hpp"
#include "read/text/words.hpp"
#include "read/text/xlsx/worksheet.hpp"

namespace vrbea::read {
namespace {

using xlsx::Workbook;

constexpr std::size_t most_listed_sheets = 12;

/// A pipe is not looked at, as its first bytes would be lost.
bool is_zip_file(const std::string& path) {
  std::error_code unknown;
  if (!std::filesystem::is_regular_file(path, unknown)) return false;
  std::string start(4, '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start == "PK\x03\x04";
}

/// By its name, in which case does not count, or else by its number from 1.
const Workbook::Sheet& named_sheet(const Input& input, const Workbook& book,
                                   std::string_view name) {
  std::vector<std::string> names;
  for (const Workbook::Sheet& sheet : book.sheets) {
    if (lowered(normalized_cell(sheet.name)) == lowered(normalized_cell(name))) return sheet;
    names.push_back(shown(sheet.name));
  }
  const std::int64_t number = parse_count(name).value_or(0);
  if (number >= 1 && number <= std::ssize(book.sheets)) return book.sheets[number - 1];
  input.fail(0, "the workbook has no sheet {}. It has {}.", shown(name),
             first_few(names, most_listed_sheets));
}

/// Hidden and empty sheets do not count, nor beside a table do lists, such as lines of notes.
const Workbook::Sheet& only_sheet(const Input& input, const xlsx::ZipArchive& archive,
                                  const Workbook& book) {
  using xlsx::Content;
  if (book.sheets.size() == 1) return book.sheets.front();
  const Workbook::Sheet* chosen = &book.sheets.front();
  Content fullest = Content::none;
  bool has_rival = false;
  std::vector<std::string> names;
  for (const Workbook::Sheet& sheet : book.sheets) {
    const Content content = sheet.hidden ? Content::none : content_of(archive, sheet);
    if (content == Content::none) continue;
    names.push_back(shown(sheet.name));
    if (content >= fullest) has_rival = content == fullest;
    if (content > fullest) chosen = &sheet;
    fullest = std::max(fullest, content);
  }
  if (names.size() < 2) return *chosen;
  const std::string all = first_few(names, most_listed_sheets);
  if (has_rival) {
    input.fail(0, "the workbook has the sheets {}. Name one after the file, as in '{}#{}'.", all,
               input.path(), chosen->name);
  }
  input.warn(0, "of the sheets {}, read the only one with several columns, as '{}#{}' would.", all,
             input.path(), chosen->name);
  return *chosen;
}

}  // namespace

std::optional<Sheet> read_sheet(const Input& input) {
  const std::string file = file_of(input.path());
  const bool is_named = file != input.path();
  if (!is_named && !is_zip_file(file)) return std::nullopt;
  const xlsx::ZipArchive archive(file);
  const Workbook book = read_workbook(archive);
  const Workbook::Sheet& sheet =
      is_named ? named_sheet(input, book, input.path().substr(file.size() + 1))
               : only_sheet(input, archive, book);
  const std::string path = fmt::format("{}#{}", file, sheet.name);
  if (sheet.part.empty()) input.fail(0, "the sheet {} is a chart.", shown(sheet.name));
  // --decimal is for numbers that were typed as text, and must not change the others.
  xlsx::SheetCells cells =
      read_cells(archive, book, sheet, path, input.settings().decimal == "comma" ? ',' : '.');
  if (cells.csv.empty()) input.fail(0, "the sheet {} is empty.", shown(sheet.name));
  if (cells.hidden_rows > 0)
    input.warn(0, "read {} too.", counted(cells.hidden_rows, "hidden or filtered row"));
  if (cells.formulas > 0 && book.uncalculated) {
    input.warn(0,
               "the values of {} may never have been calculated. Open the workbook in a "
               "spreadsheet, calculate it, and save it.",
               counted(cells.formulas, "formula"));
  }
  return Sheet{path, std::move(cells.csv)};
}

std::string file_of(const std::string& path) {
  std::error_code unknown;
  for (std::size_t mark = path.find('#'); mark != std::string::npos;
       mark = path.find('#', mark + 1)) {
    if (!std::filesystem::exists(path, unknown) && is_zip_file(path.substr(0, mark)))
      return path.substr(0, mark);
  }
  return path;
}

std::string place_in_sheet(const Input& input, Line row, std::string_view message) {
  const std::string_view text = input.text();
  Position start;
  for (; start.line < row && start.offset < text.size(); ++start.line)
    start.offset = text.find('\n', start.offset) + 1;
  std::vector<std::int64_t> quoted;
  if (Rows rows(input, {',', false}, start); rows.next() && rows.line() == row) {
    for (std::int64_t column = 0; column < std::ssize(rows.cells()); ++column) {
      if (message.find(shown(rows[column])) != std::string_view::npos) quoted.push_back(column);
    }
  }
  return quoted.size() == 1 ? xlsx::cell_name(quoted.front(), row) : std::to_string(row);
}

}  // namespace vrbea::read
