#include "report/layout/graph_drawing.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "report/layout/html_page.hpp"
#include "report/layout/svg.hpp"

namespace vrbea::report {
namespace {

/// In pixels.
struct DrawingSizes {
  static constexpr double longest_link = 170;
  static constexpr double greatest_height = 720;
  static constexpr double widest_label = 100;
  static constexpr double least_radius = 1.3;
  static constexpr double greatest_radius = 6;
};

std::string marker_svg(const GraphDrawing::Marker& marker, Point at, double radius) {
  const char* const colour = palette_colour(marker.colour);
  if (!marker.square) {
    return fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}" fill="{}"/>)", at.x, at.y,
                       radius, colour);
  }
  return fmt::format(
      R"(<rect x="{0:.1f}" y="{1:.1f}" width="{2:.1f}" height="{2:.1f}" fill="{3}"/>)",
      at.x - radius, at.y - radius, 2 * radius, colour);
}

std::string links_svg(const GraphDrawing& drawing, const std::vector<Point>& at, double radius) {
  const double head = 2 + radius;
  std::string lines;
  std::string heads;
  for (const auto& [from, to] : drawing.links) {
    const Point a = at.at(from);
    const Point b = at.at(to);
    lines += fmt::format("M{:.1f} {:.1f}L{:.1f} {:.1f}", a.x, a.y, b.x, b.y);
    const double length = std::hypot(b.x - a.x, b.y - a.y);
    if (!drawing.arrows || length == 0) continue;
    const Point along{(b.x - a.x) / length, (b.y - a.y) / length};
    const Point across{0.3 * head * along.y, -0.3 * head * along.x};
    heads += fmt::format("M{:.1f} {:.1f}l{:.1f} {:.1f}l{:.1f} {:.1f}z", b.x - radius * along.x,
                         b.y - radius * along.y, across.x - head * along.x,
                         across.y - head * along.y, -2 * across.x, -2 * across.y);
  }
  // Many links are drawn thinner, so that where they are dense still shows.
  const double thickness = std::clamp(15 / std::sqrt(drawing.links.size() + 1.0), 0.25, 1.2);
  std::string svg =
      fmt::format(R"(<path d="{}" stroke="#8c8c8c" stroke-width="{:.2f}"/>)", lines, thickness);
  if (!heads.empty()) svg += fmt::format(R"(<path class="arrows" d="{}" fill="#555"/>)", heads);
  return svg;
}

/// Each label stands above its node or else below it, unless both would cover another label.
std::string labels_svg(const GraphDrawing& drawing, const std::vector<Point>& at, double radius,
                       double width) {
  std::vector<std::pair<Point, double>> taken;  // centres and half widths
  std::string svg;
  for (std::size_t i = 0; i < at.size(); ++i) {
    const std::string label = elided(drawing.nodes[i].label, DrawingSizes::widest_label);
    if (label.empty()) continue;
    const double half = text_width(label) / 2;
    for (const double offset : {-radius - 3, radius + 11}) {
      const Point centre{std::clamp(at[i].x, half, width - half), at[i].y + offset};
      const auto covers = [&](const auto& other) {
        return std::abs(other.first.x - centre.x) < half + other.second &&
               std::abs(other.first.y - centre.y) < 11;
      };
      if (std::ranges::any_of(taken, covers)) continue;
      taken.emplace_back(centre, half);
      svg += fmt::format(R"(<text x="{:.1f}" y="{:.1f}">{}</text>)", centre.x, centre.y,
                         escaped(label));
      break;
    }
  }
  return fmt::format(
      R"(<g text-anchor="middle" stroke="#fff" stroke-width="2.5" paint-order="stroke">{}</g>)",
      svg);
}

}  // namespace

std::string GraphDrawing::svg(int width) const {
  constexpr double margin = 22;
  Point extent;
  for (const Point& place : places)
    extent = {std::max(extent.x, place.x), std::max(extent.y, place.y)};
  const double unit = std::min({DrawingSizes::longest_link, (width - 2 * margin) / extent.x,
                                DrawingSizes::greatest_height / extent.y});
  std::vector<Point> at = places;
  for (Point& place : at) place = {margin + unit * place.x, margin + unit * place.y};
  const double radius = std::clamp(0.07 * width / std::sqrt(nodes.size() + 1.0),
                                   DrawingSizes::least_radius, DrawingSizes::greatest_radius);

  std::string markup = links_svg(*this, at, radius) + R"(<g stroke="#fff" stroke-width="0.6">)";
  for (std::size_t i = 0; i < nodes.size(); ++i) markup += marker_svg(nodes[i], at.at(i), radius);
  markup += "</g>" + labels_svg(*this, at, radius, width);

  double height = 2 * margin + unit * extent.y;
  if (!legend.empty()) {  // a rule, lest its markers be taken for isolates
    markup += fmt::format(R"(<path d="M0 {:.1f}h{:.1f}" stroke="#ddd"/>)", height,
                          2 * margin + unit * extent.x);
    height += line_height / 3;
  }
  double x = width;
  for (const Marker& entry : legend) {
    const std::string label = elided(entry.label, width - 2 * margin);
    if (x + 14 + text_width(label) > width) {
      x = margin - 5;
      height += line_height + 2;
    }
    markup +=
        marker_svg(entry, {x + 5, height - 8}, 4.5) +
        fmt::format(R"(<text x="{:.1f}" y="{:.1f}">{}</text>)", x + 14, height - 4, escaped(label));
    x += 28 + text_width(label);
  }
  return svg_element(title, width, height, markup);
}

}  // namespace vrbea::report
