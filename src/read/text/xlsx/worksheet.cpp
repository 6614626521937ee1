#include "read/text/xlsx/worksheet.hpp"

#include <algorithm>
#include <vector>

#include <fmt/format.h>

#include "read/text/limits.hpp"
#include "read/text/words.hpp"
#include "read/text/xlsx/cell_values.hpp"
#include "read/text/xlsx/xml_part.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea::read::xlsx {
namespace {

// The size of a sheet in Excel.
constexpr std::int64_t sheet_rows = 1 << 20;
constexpr std::int64_t sheet_columns = 1 << 14;

/// In quotes only if it needs them, as a spreadsheet exports it.
void append_field(std::string& csv, std::string_view text) {
  if (text.find_first_of(",\"") == std::string_view::npos && text.find_first_of("({") != 0) {
    csv += text;
    return;
  }
  csv += '"';
  for (const char c : text) {
    // Rows would take a backslash for R's escape of the quote. It drops the zero-width space.
    if (c == '"' && csv.back() == '\\') csv += "\u200b";
    csv.append(c == '"' ? 2 : 1, c);
  }
  csv += '"';
}

class CellReader {
 public:
  CellReader(const ZipArchive& archive, const Workbook& book, const std::string& name,
             char decimal_mark)
      : archive_(archive), book_(book), name_(name), decimal_mark_(decimal_mark) {}

  void start(const XmlTag& tag) {
    if (tag.name == "sheetData") in_data_ = true;
    if (!in_data_) return;
    if (tag.name == "row") start_row(tag);
    if (tag.name == "c") start_cell(tag);
    if (tag.name == "f") cell_.is_formula = true;
    inline_.start(tag);
  }

  void end(std::string_view name, std::string_view text) {
    if (name == "sheetData") in_data_ = false;
    if (!in_data_) return;
    inline_.end(name, text);
    if (name == "v") cell_.value = text;
    if (name == "c") end_cell();
  }

  SheetCells finish() && {
    const std::int64_t width = widths_.empty() ? 0 : std::ranges::max(widths_);
    double size = static_cast<double>(lines_.size()) + 1;
    for (const std::int64_t own : widths_) size += own == 0 ? 0 : static_cast<double>(width - own);
    archive_.check_expansion("the table", size);
    cells_.csv.reserve(static_cast<std::size_t>(size));
    std::string_view rest = lines_;
    for (const std::int64_t own : widths_) {
      const std::string_view line = rest.substr(0, rest.find('\n'));
      rest.remove_prefix(std::min(rest.size(), line.size() + 1));
      cells_.csv.append(line).append(own == 0 ? 0 : width - own, ',') += '\n';
    }
    return std::move(cells_);
  }

 private:
  struct Cell {
    std::string type;
    std::string value;
    bool is_date = false;
    bool is_formula = false;
  };

  void start_row(const XmlTag& tag) {
    const std::int64_t row = tag["r"].empty() ? row_ + 1 : parse_count(tag["r"]).value_or(0);
    if (row <= row_ || row > sheet_rows) {
      archive_.damaged(
          fmt::format("the row after row {} has the number {}", row_, shown(tag["r"])));
    }
    row_ = row;
    column_ = -1;
    is_hidden_ = tag.is_set("hidden");
  }

  void start_cell(const XmlTag& tag) {
    const std::string_view reference = tag["r"];
    std::int64_t number = reference.empty() ? column_ + 2 : 0;  // of the column, from 1
    std::size_t at = 0;
    for (; at < std::min<std::size_t>(reference.size(), 3) && !is_digit(reference[at]); ++at)
      number = 26 * number + (reference[at] - 'A' + 1);
    if (row_ == 0 || number <= column_ + 1 || number > sheet_columns ||
        (!reference.empty() && parse_count(reference.substr(at)) != row_)) {
      archive_.damaged(
          fmt::format("the cell {} is out of place in row {}", shown(reference), row_));
    }
    column_ = number - 1;
    const std::size_t style = parse_count(tag["s"]).value_or(0);
    cell_ = {.type = std::string(tag["t"]),
             .is_date = style < book_.is_date_style.size() && book_.is_date_style[style]};
  }

  void end_cell() {
    cells_.formulas += cell_.is_formula ? 1 : 0;
    const std::string text = shown_text();
    if (trimmed(text).empty()) return;
    if (std::ssize(widths_) < row_) {
      lines_.append(row_ - std::max<std::int64_t>(std::ssize(widths_), 1), '\n');
      widths_.resize(row_);
      line_start_ = lines_.size();
      cells_.hidden_rows += is_hidden_ ? 1 : 0;
    }
    if (column_ < widths_.back()) fail("the cell holds another.");
    lines_.append(column_ + 1 - std::max<std::int64_t>(widths_.back(), 1), ',');
    widths_.back() = column_ + 1;
    append_field(lines_, trimmed(text));
    if (lines_.size() - line_start_ > limits::line_bytes)
      fail(fmt::format("the row is longer than the limit of {} MiB.", limits::line_bytes >> 20));
    // One long shared string can fill any number of cells.
    if (lines_.size() > checked_bytes_ + checked_bytes_ / 4) {
      checked_bytes_ = lines_.size();
      archive_.check_expansion("the table", static_cast<double>(checked_bytes_));
    }
  }

  std::string shown_text() {
    const std::string& type = cell_.type;
    const std::string_view value = trimmed(cell_.value);
    std::string text = inline_.take();
    if (!text.empty()) return text;
    if (is_one_of(type, {"str", "inlineStr"})) return cell_text(value);
    if (value.empty() && cell_.is_formula) {
      fail(
          "the formula has never been calculated. Open the workbook in a spreadsheet, and save "
          "it.");
    }
    if (value.empty() || type == "e" || type == "d") return cell_text(value);
    if (type == "b") return is_one_of(value, {"0", "false"}) ? "FALSE" : "TRUE";
    if (type != "s") return number_text(value);
    const std::size_t position = parse_count(value).value_or(-1);
    if (position >= book_.shared_strings.size()) fail("the cell's text is not in the workbook.");
    return std::string(book_.shared_strings[position]);
  }

  [[nodiscard]] std::string number_text(std::string_view value) const {
    if (!cell_.is_date && parse_count(value)) return std::string(value);
    const std::optional<double> number = parse_number(value);
    if (!number) fail(fmt::format("the cell should hold a number, and has {}.", shown(value)));
    std::string text = cell_.is_date ? date_text(*number, book_.dates_from_1904) : "";
    if (!text.empty()) return text;
    text = fmt::format("{}", *number);  // Excel stores 0.1 with 17 digits
    std::ranges::replace(text, '.', decimal_mark_);
    return text;
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{}:{}: {}", name_, cell_name(column_, row_), cause));
  }

  const ZipArchive& archive_;
  const Workbook& book_;
  const std::string& name_;
  char decimal_mark_;

  bool in_data_ = false;
  std::int64_t row_ = 0;
  std::int64_t column_ = -1;
  bool is_hidden_ = false;
  Cell cell_;
  RichText inline_;

  std::string lines_;                 ///< each up to its last value; the last is not ended
  std::vector<std::int64_t> widths_;  ///< the cells in each line
  std::size_t line_start_ = 0;
  std::size_t checked_bytes_ = 0;
  SheetCells cells_;
};

}  // namespace

SheetCells read_cells(const ZipArchive& archive, const Workbook& book, const Workbook::Sheet& sheet,
                      const std::string& name, char decimal_mark) {
  CellReader reader(archive, book, name, decimal_mark);
  parse_part(archive, sheet.part,
             {[&](const XmlTag& tag) { reader.start(tag); },
              [&](std::string_view element, std::string_view text) { reader.end(element, text); }});
  return std::move(reader).finish();
}

Content content_of(const ZipArchive& archive, const Workbook::Sheet& sheet) {
  Content content = Content::none;
  int values_in_row = 0;
  const auto start = [&](const XmlTag& tag) {
    if (tag.name == "row") values_in_row = 0;
    if (tag.name != "v" && tag.name != "is") return;
    content = std::max(content, ++values_in_row > 1 ? Content::table : Content::list);
  };
  const auto is_settled = [&] { return content == Content::table; };
  if (!sheet.part.empty()) parse_part(archive, sheet.part, {start, {}, is_settled});
  return content;
}

std::string cell_name(std::int64_t column, std::int64_t row) {
  std::string letters;
  for (; column >= 0; column = column / 26 - 1)
    letters.insert(letters.begin(), static_cast<char>('A' + column % 26));
  return letters + std::to_string(row);
}

}  // namespace vrbea::read::xlsx
