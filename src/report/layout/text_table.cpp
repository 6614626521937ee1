#include "report/layout/text_table.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "support/text.hpp"
#include "support/unicode.hpp"

namespace vrbea::report {
namespace {

std::string csv_field(std::string_view text) {
  const bool formula = text.find_first_of("=+-@\t\r") == 0 && text != "-Inf" && !parse_number(text);
  std::string field = (formula ? "'" : "") + std::string(text);
  if (text.find_first_of(",;\"\t\r\n") == std::string_view::npos) return field;
  std::string quoted = "\"";
  for (const char c : field) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

/// As wide as three stars.
constexpr std::size_t hanging_width = 3;

std::string latex_cell(std::string_view cell, bool hanging) {
  const auto [body, tail] = hanging ? split_hanging(cell) : HangingCell{cell, ""};
  const bool negative = body.starts_with('-') && (body == "-Inf" || parse_number(body));
  std::string text = negative ? "$-$" + latex_text(body.substr(1)) : latex_text(body);
  if (tail.empty()) return text;
  return text + (tail == ")" ? "\\rlap{)}" : fmt::format("\\rlap{{$^{{{}}}$}}", tail));
}

std::string latex_row(const std::vector<std::string>& row, bool hanging) {
  std::vector<std::string> cells(row.size());
  for (std::size_t c = 0; c < row.size(); ++c) cells[c] = latex_cell(row[c], hanging);
  return fmt::format("{} \\\\\n", fmt::join(cells, " & "));
}

/// With room after each cell for what hangs there.
void pad_for_hanging(std::vector<std::string>& row, std::size_t label_columns) {
  for (std::size_t c = label_columns; c < row.size(); ++c)
    row[c].append(hanging_width - split_hanging(row[c]).tail.size(), ' ');
}

}  // namespace

HangingCell split_hanging(std::string_view cell) {
  const std::size_t end = cell.find_last_not_of("*)") + 1;
  const std::string_view body = cell.substr(0, end);
  const std::string_view tail = cell.substr(end);
  const bool bracketed = tail == ")" && body.starts_with('(') && parse_number(body.substr(1));
  const bool starred = tail.size() <= hanging_width && tail.find(')') == std::string_view::npos &&
                       parse_number(body);
  return bracketed || starred ? HangingCell{body, tail} : HangingCell{cell, ""};
}

std::string printable(std::string_view text) {
  std::string result(text);
  std::ranges::replace_if(
      result, [](unsigned char byte) { return byte < ' ' || byte == 0x7F; }, ' ');
  return result;
}

std::string aligned(const TextTable& table) {
  std::vector<std::size_t> widths(table.header.size());
  std::vector<std::vector<std::string>> rows = table.rows;
  rows.insert(rows.begin(), table.header);
  for (auto& row : rows) {
    if (table.hanging) pad_for_hanging(row, table.label_columns);
    for (std::size_t c = 0; c < widths.size(); ++c)
      widths[c] = std::max(widths[c], character_count(row.at(c)));
  }

  std::string text;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    const std::vector<std::string>& row = rows[r];
    if (r > 0 && table.begins_summary(r - 1)) text += '\n';
    std::string line;
    for (std::size_t c = 0; c < widths.size(); ++c) {
      const std::string padding(widths[c] - character_count(row[c]), ' ');
      line += c < table.label_columns ? printable(row[c]) + padding : padding + printable(row[c]);
      line += "  ";
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

std::string wrapped(std::string_view text) {
  constexpr std::size_t longest = 100;
  std::string result = printable(text);
  for (std::size_t begin = 0; result.size() - begin > longest;) {
    std::size_t space = result.rfind(' ', begin + longest);
    if (space == std::string::npos || space < begin) space = result.find(' ', begin);
    if (space == std::string::npos) break;
    result[space] = '\n';
    begin = space + 1;
  }
  return result + '\n';
}

std::string csv_line(const std::vector<std::string>& fields) {
  std::string line;
  for (const std::string& field : fields) line += csv_field(field) + ',';
  if (!line.empty()) line.pop_back();
  return line + '\n';
}

std::string latex_text(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    switch (c) {
        // clang-format off
      case '\\': result += "\\textbackslash{}"; break;
      case '~': result += "\\textasciitilde{}"; break;
      case '^': result += "\\textasciicircum{}"; break;
      case '<': result += "\\textless{}"; break;
      case '>': result += "\\textgreater{}"; break;
      case '|': result += "\\textbar{}"; break;
      case '&': case '%': case '$': case '#': case '_': case '{': case '}':
        result += {'\\', c}; break;
      // At the start of a row, the \\ before would take these as its own.
      case '[': case '*': result += {'{', c, '}'}; break;
      default: result += c;
        // clang-format on
    }
  }
  return result;
}

std::string latex(const TextTable& table, const std::string& markup_above) {
  const std::string above = markup_above.empty() ? "" : markup_above + " \\\\\n";
  std::string columns(table.label_columns, 'l');
  for (std::size_t c = table.label_columns; c < table.header.size(); ++c)
    columns += table.hanging ? "r@{\\hspace{2.2em}}" : "r";
  std::string text = fmt::format("\\begin{{tabular}}{{{}}}\n\\hline\n{}\\hline\n", columns,
                                 above + latex_row(table.header, false));
  for (std::size_t r = 0; r < table.rows.size(); ++r) {
    // Where the first column names blocks of rows, a rule parts them.
    const bool begins_block = table.summary_rows == 0 && r > 0 &&
                              table.rows[r - 1].front().empty() && !table.rows[r].front().empty();
    if (begins_block || table.begins_summary(r)) text += "\\hline\n";
    text += latex_row(table.rows[r], table.hanging);
  }
  return text + "\\hline\n\\end{tabular}\n";
}

}  // namespace vrbea::report
