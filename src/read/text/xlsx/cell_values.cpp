#include "read/text/xlsx/cell_values.hpp"

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>

#include <fmt/format.h>

#include "read/text/words.hpp"

namespace vrbea::read::xlsx {
namespace {

constexpr std::size_t escape_length = 7;

/// The ASCII character that an escape at the start of `text` stands for, or -1.
int escaped_character(std::string_view text) {
  if (!text.starts_with("_x00") || text.size() < escape_length || text[6] != '_') return -1;
  unsigned code = 0;
  const bool is_hex = std::from_chars(&text[4], &text[6], code, 16).ptr == &text[6];
  return is_hex && code < 0x80 ? static_cast<int>(code) : -1;
}

}  // namespace

void RichText::end(std::string_view name, std::string_view text) {
  if (name == "t" && !phonetic_) text_ += cell_text(text);
  if (name == "rPh") phonetic_ = false;
}

std::string cell_text(std::string_view stored) {
  std::string text;
  while (!stored.empty()) {
    const int escaped = escaped_character(stored);
    const char c = escaped < 0 ? stored[0] : static_cast<char>(escaped);
    text += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    stored.remove_prefix(escaped < 0 ? 1 : escape_length);
  }
  return text;
}

bool is_date_format(std::int64_t id, std::string_view code) {
  if (code.empty()) {  // the later ones are East Asian
    return (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || id == 36 || id == 50 ||
           id == 51 || id == 54 || id == 57 || id == 58;
  }
  const std::string letters = lowered(code);
  if (letters == "standard") return false;
  for (std::size_t at = 0; at < letters.size(); ++at) {
    const char c = letters[at];
    if (c == 'd' || c == 'y') return true;
    if (c == '\\' || c == '_' || c == '*') ++at;  // the next character is shown as it is
    if (c == '"' || c == '[') at = std::min(letters.find(c == '[' ? ']' : c, at + 1), code.size());
  }
  return false;
}

std::string date_text(double days, bool from_1904) {
  using namespace std::chrono;
  constexpr double days_to_year_10000 = 2'957'000;
  constexpr double first_of_march_1900 = 61;
  if (!(days >= (from_1904 ? 0 : 1) && days < days_to_year_10000)) return {};
  // Excel counts a 29 February in 1900, which had none.
  const sys_days epoch = from_1904                    ? 1904y / January / 1
                         : days < first_of_march_1900 ? 1899y / December / 31
                                                      : 1899y / December / 30;
  const sys_seconds moment = epoch + seconds(std::llround(days * 86'400));
  const sys_days midnight = floor<std::chrono::days>(moment);
  const year_month_day date(midnight);
  std::string text =
      fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()),
                  static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  if (moment == midnight) return text;
  const hh_mm_ss time(moment - midnight);
  return fmt::format("{} {:02}:{:02}:{:02}", text, time.hours().count(), time.minutes().count(),
                     time.seconds().count());
}

}  // namespace vrbea::read::xlsx
