#include "report/layout/svg.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include <fmt/format.h>

#include "report/layout/html_page.hpp"
#include "support/unicode.hpp"

namespace vrbea::report {
namespace {

constexpr double character_width = 6.5;  // on average

}  // namespace

double text_width(std::string_view text) {
  return character_width * static_cast<double>(character_count(text));
}

std::string elided(std::string_view text, double room) {
  std::vector<std::size_t> starts;  // of the characters
  for (std::size_t at = 0; at < text.size(); ++at) {
    if ((text[at] & 0xC0) != 0x80) starts.push_back(at);
  }
  const auto most = static_cast<std::size_t>(std::max(room / character_width + 1e-9, 3.0));
  if (starts.size() <= most) return std::string(text);
  return fmt::format("{}…{}", text.substr(0, starts[(most - 1) / 2]),
                     text.substr(starts[starts.size() - most / 2]));
}

const char* palette_colour(int position) {
  // Okabe and Ito's palette, with a violet for its pale yellow.
  static constexpr std::array<const char*, palette_size> palette{
      "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6a3d9a", "#777777"};
  return palette.at(position % palette_size);
}

std::string svg_element(std::string_view title, double width, double height,
                        std::string_view markup) {
  return fmt::format(
      R"svg(<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{2}" width="{0:.0f}" )svg"
      R"svg(height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" font-family="system-ui,sans-serif" )svg"
      R"svg(font-size="11" fill="#333">{3}</svg>)svg",
      width, height, escaped(title), markup);
}

}  // namespace vrbea::report
