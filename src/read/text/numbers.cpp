#include "read/text/numbers.hpp"

#include <limits>

#include "read/text/table.hpp"
#include "read/text/words.hpp"

namespace vrbea::read {
namespace {

std::size_t leading_digits(std::string_view text) {
  return std::ranges::find_if_not(text, is_digit) - text.begin();
}

/// `text` in plain form, if it is a number whose decimal mark is `decimal`.
std::optional<std::string> plain_with(std::string_view text, char decimal) {
  if (text.empty() || text.size() > 400) return std::nullopt;
  std::string plain;
  for (const std::string_view sign : {"-", "\u2212", "+"}) {
    if (!text.starts_with(sign)) continue;
    plain = sign == "+" ? "+" : "-";
    text.remove_prefix(sign.size());
    break;
  }
  const std::size_t digits = leading_digits(text);
  const bool may_be_grouped = digits >= 1 && digits <= 3 && text[0] != '0';
  plain += text.substr(0, digits);
  text.remove_prefix(digits);
  for (const std::string_view mark : {decimal == '.' ? "," : ".", " ", "'", "\u00a0", "\u202f"}) {
    if (!may_be_grouped || !text.starts_with(mark)) continue;
    while (text.starts_with(mark) && leading_digits(text.substr(mark.size())) == 3) {
      plain += text.substr(mark.size(), 3);
      text.remove_prefix(mark.size() + 3);
    }
    break;
  }
  if (text.starts_with(decimal)) {
    plain += '.';
    text.remove_prefix(1);
  } else if (!text.empty() && text[0] != 'e' && text[0] != 'E') {
    return std::nullopt;
  }
  plain += text;
  return parse_number(plain) ? std::optional(plain) : std::nullopt;
}

/// The mark in a number that reads differently by the two conventions, or 0.
char doubtful_mark(std::string_view text) {
  if (text.size() < 5 || text.size() > 10) return 0;
  const char mark = text[text.size() - 4];
  return (mark == '.' || mark == ',') && plain_with(text, '.') && plain_with(text, ',') ? mark
                                                                                        : '\0';
}

/// Of the ways to write a missing value, those that never stand for 0. A blank, `.` or `-` often
/// does.
bool means_unobserved(std::string_view text) {
  return is_one_of(text, {"NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NAN", "?", "#N/A", "#NV",
                          "#N/D", "#N/B", "#Н/Д"});
}

}  // namespace

bool is_number(std::string_view text) {
  return parse_count(text) || parse_number(text) || plain_with(text, '.') || plain_with(text, ',');
}

std::optional<double> parse_truth(std::string_view text) {
  if (text.empty() || text.size() > 10 || is_digit(text[0])) return std::nullopt;
  const std::string word = lowered(text);
  if (is_one_of(word, {"true", "yes", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar"}))
    return 1;
  if (is_one_of(word, {"false", "no", "falsch", "faux", "falso", "onwaar"})) return 0;
  return std::nullopt;
}

std::optional<bool> parse_flag(std::string_view text) {
  const std::optional<double> truth = parse_truth(text);
  const std::optional<double> value = truth ? truth : parse_number(text);
  return value == 0.0 || value == 1.0 ? std::optional(value == 1.0) : std::nullopt;
}

bool is_marked_missing(const Input& input, std::string_view text, Line line) {
  if (const std::optional<bool> flag = parse_flag(text)) return *flag;
  if (is_missing(text)) return false;  // as for an edge that lacks the attribute
  input.fail(line, "'na' marks the missing ties, and must be TRUE or FALSE, not {}.", shown(text));
}

std::string_view weight_in_dictionary(std::string_view cell) {
  constexpr std::string_view key = "'weight':";
  const std::size_t at = cell.find(key);
  if (at == std::string_view::npos) return "1";
  cell.remove_prefix(at + key.size());
  cell = trimmed(cell.substr(0, cell.find_first_of(",})")));
  return cell.starts_with("np.") ? cell.substr(cell.find('(') + 1) : cell;  // np.float64(0.5)
}

char Numbers::settle(char mark) {
  if (table_ == nullptr) return mark == '.' ? '.' : '\0';
  const std::string& given = input_.settings().decimal;
  if (!given.empty()) return given == "point" ? '.' : ',';
  if (!evidence_) {
    Evidence found;
    for (Rows rows = table_->rows(); rows.next();) {
      for (const std::string_view cell : rows.cells()) {
        if (cell.find_first_of(found.point ? "," : ".,") == std::string_view::npos) continue;
        const bool by_point = plain_with(cell, '.').has_value();
        const bool by_comma = plain_with(cell, ',').has_value();
        found.point = found.point || (by_point && !by_comma);
        found.comma = found.comma || (by_comma && !by_point);
      }
    }
    evidence_ = found;
  }
  // Spreadsheets separate cells by semicolons where the comma is the decimal mark.
  const bool semicolons = table_->delimiter() == ';';
  const auto [point, comma] = *evidence_;
  if (mark == '.') {
    if (point || (!comma && !semicolons)) return '.';
    return comma && semicolons ? ',' : '\0';
  }
  if (comma && !point) return ',';
  return point && !comma && !semicolons ? '.' : '\0';
}

std::optional<std::string> Numbers::plain(std::string_view text) {
  if (const char mark = doubtful_mark(text)) {
    const char decimal = settle(mark);
    return plain_with(text, decimal != 0 ? decimal : mark);
  }
  std::optional<std::string> number = plain_with(text, '.');
  return number ? number : plain_with(text, ',');
}

std::string Numbers::doubt(std::string_view text) {
  const char mark = doubtful_mark(text);
  if (mark == 0 || settle(mark) != 0) return {};
  return fmt::format("{} is {} with --decimal point and {} with --decimal comma. Give one of them.",
                     shown(text), plain_with(text, '.').value_or(""),
                     plain_with(text, ',').value_or(""));
}

double Numbers::tie(std::string_view text, Line line) {
  if (text.size() == 1 && is_digit(text[0])) return text[0] - '0';
  const bool is_covariate = !input_.covariate().empty();
  // Of an edge's weight only the sign counts, which is never in doubt.
  std::optional<double> value =
      is_covariate && doubtful_mark(text) != 0 ? std::nullopt : parse_number(text);
  if (value) return *value;
  if (const std::string why = is_covariate ? doubt(text) : ""; !why.empty()) {
    input_.fail(line, "{}", why);
  }
  value = parse_number(plain(text).value_or(""));
  if (!value) value = parse_truth(text);
  if (value) return *value;
  if (!is_covariate && means_unobserved(text)) return std::numeric_limits<double>::quiet_NaN();
  if (!is_missing(text)) input_.fail(line, "the value {} is not a number.", shown(text));
  const std::string what = text.empty() ? "blank" : shown(text);
  if (is_covariate)
    input_.fail(line, "a value is {}: a covariate must have no missing values.", what);
  if (input_.lists_missing()) input_.fail(line, "a value is {}. {}", what, input_.remedy(""));
  input_.fail(line, "a value is {}. Write 0 where there is no tie, and NA for a missing tie.",
              what);
}

}  // namespace vrbea::read
