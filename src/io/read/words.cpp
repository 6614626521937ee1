#include "io/read/words.hpp"

namespace vrbea::read {
namespace {

bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

}  // namespace

std::string_view trimmed(std::string_view text) {
  for (std::size_t before = 0; !text.empty() && before != text.size();) {
    before = text.size();
    while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
    if (text.empty() || (is_ascii(text.front()) && is_ascii(text.back()))) break;
    for (const std::string_view space :
         {"\u00a0", "\u200b", "\u200e", "\u202f", "\u3000", "\ufeff"}) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string lowered(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = lower(c);
  return result;
}

std::string folded(std::string_view text) {
  std::string result = lowered(text);
  std::erase_if(result, [](char c) { return is_ascii(c) && !is_digit(c) && (c < 'a' || c > 'z'); });
  return result;
}

std::optional<std::int64_t> parse_count(std::string_view text) {
  if (text.empty() || text.size() > 18) return std::nullopt;
  std::int64_t value = 0;
  for (const char c : text) {
    if (!is_digit(c)) return std::nullopt;
    value = 10 * value + (c - '0');
  }
  return value;
}

bool is_missing(std::string_view text) {
  if (text.empty()) return true;
  if (text.size() > 7 || is_digit(text.front())) return false;
  return is_one_of(text, {"NA", "N/A", "n/a", "<NA>", "#N/A", "NaN", "nan", "NULL", "null", ".",
                          "?", "-", "#NULL!", "#DIV/0!", "#VALUE!", "#REF!"});
}

std::string shown(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length > 0 && length < text.size() && (text[length] & 0xc0) == 0x80) --length;
  std::string result = "'";
  for (const char c : text.substr(0, length)) result += is_ascii(c) && c < ' ' ? ' ' : c;
  return result + (length < text.size() ? "...'" : "'");
}

std::string counted(std::int64_t count, std::string_view noun) {
  std::string text = std::to_string(count);
  for (std::size_t end = text.size(); end > 3; end -= 3) text.insert(end - 3, ",");
  return text.append(" ").append(noun).append(count == 1 ? "" : "s");
}

}  // namespace vrbea::read
