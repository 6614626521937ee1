#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "read/text/xlsx/xml_part.hpp"

/// From the values that a workbook stores to the text that its cells show.
namespace vrbea::read::xlsx {

/// Gathers a shared or inline string from its runs, without their phonetic guides.
class RichText {
 public:
  void start(const XmlTag& tag) { phonetic_ = phonetic_ || tag.name == "rPh"; }
  void end(std::string_view name, std::string_view text);
  std::string take() { return std::exchange(text_, {}); }

 private:
  std::string text_;
  bool phonetic_ = false;
};

/// With the escapes such as _x000D_ undone, and a space for each control character.
std::string cell_text(std::string_view stored);

/// Whether a number format shows a day or a year. A built-in one has no `code`.
bool is_date_format(std::int64_t id, std::string_view code);

/// "2024-03-01" or "2024-03-01 09:30:00" for a count of days; "" if it is no date.
std::string date_text(double days, bool from_1904);

}  // namespace vrbea::read::xlsx
