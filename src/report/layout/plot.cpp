#include "report/layout/plot.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>

#include "report/layout/html_page.hpp"
#include "report/layout/plot_scale.hpp"
#include "report/layout/svg.hpp"

namespace vrbea::report {
namespace {

const char* colour_of(const Style& style) {
  if (style.colour < 0) return style.colour == Style::ink ? "#1c1c1c" : "#999999";
  return palette_colour(style.colour);
}

std::string stroke(const Style& style) {
  return fmt::format(R"(fill="none" stroke="{}" stroke-width="{}" opacity="{}"{})",
                     colour_of(style), style.width, style.opacity,
                     style.dashed ? R"( stroke-dasharray="4 3")" : "");
}

}  // namespace

/// Lays a plot out and writes its elements.
class Plot::Drawing {
 public:
  Drawing(const Plot& plot, int width, int height)
      : plot_(plot),
        x_(plot.x_, gathered(&Mark::x)),
        y_(plot.y_, gathered(&Mark::y)),
        width_(width),
        right_(width - 14),
        bottom_(height - 38) {
    double widest = 0;
    for (const auto& tick : y_.ticks()) widest = std::max(widest, text_width(tick.second));
    label_room_ = std::min(widest, width / 2.0);
    left_ = std::max(48.0, (plot.y_.label.empty() ? 14 : 27) + label_room_);
    draw_frame();
    for (const Mark& mark : plot.marks_) draw(mark);
    const double full_height = draw_legend(height);
    svg_ = svg_element(plot.title_, width, full_height, svg_);
  }

  [[nodiscard]] const std::string& svg() const { return svg_; }

 private:
  [[nodiscard]] Values gathered(Values Mark::*coordinate) const {
    Values all;
    for (const Mark& mark : plot_.marks_) {
      all.insert(all.end(), (mark.*coordinate).begin(), (mark.*coordinate).end());
    }
    return all;
  }

  [[nodiscard]] double across(double x) const { return left_ + x_.share(x) * (right_ - left_); }
  [[nodiscard]] double down(double y) const { return bottom_ - y_.share(y) * (bottom_ - top_); }

  /// Text that is wider than `room` is squeezed into it.
  void text(double x, double y, std::string_view content, std::string_view attributes,
            double room = 1e9) {
    const std::string squeeze =
        text_width(content) > room
            ? fmt::format(R"( textLength="{:.0f}" lengthAdjust="spacingAndGlyphs")", room)
            : "";
    svg_ += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" {}{}>{}</text>)", x, y, attributes, squeeze,
                        escaped(content));
  }

  void segment(double x0, double y0, double x1, double y1, std::string_view attributes) {
    svg_ +=
        fmt::format(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" {}/>)", x0, y0, x1, y1, attributes);
  }

  void draw_frame() {
    constexpr const char* centred = R"(text-anchor="middle")";
    for (const auto& [value, label] : y_.ticks()) {
      segment(left_, down(value), right_, down(value), R"(stroke="#ebebeb")");
      text(left_ - 6, down(value) + 4, elided(label, label_room_), R"(text-anchor="end")");
    }
    double free_from = 0;
    for (const auto& [value, label] : x_.ticks()) {
      segment(across(value), bottom_, across(value), bottom_ + 4, R"(stroke="#888")");
      const double half = text_width(label) / 2;
      const double centre = std::min(across(value), width_ - half);
      if (centre - half < free_from) continue;
      text(centre, bottom_ + 16, label, centred);
      free_from = centre + half + 5;
    }
    segment(left_, bottom_, right_, bottom_, R"(stroke="#888")");
    constexpr double bold = 1.15;  // times as wide
    const double title_left = std::clamp(width_ - bold * text_width(plot_.title_), 4.0, left_);
    text(title_left, 15, elided(plot_.title_, (width_ - 4) / bold),
         R"(font-weight="600" fill="#111")");
    text((left_ + right_) / 2, bottom_ + 32, plot_.x_.label, centred, right_ - left_);
    text(-(top_ + bottom_) / 2, 12, plot_.y_.label,
         R"svg(text-anchor="middle" transform="rotate(-90)")svg", bottom_);
  }

  /// The path through a mark's points. A line breaks where one is left out.
  [[nodiscard]] std::string path(const Mark& mark) const {
    std::string steps;
    bool joined = false;
    for (std::size_t i = 0; i < mark.x.size(); ++i) {
      if (!x_.shows(mark.x[i]) || !y_.shows(mark.y[i])) {
        joined = joined && mark.shape == Shape::area;
        continue;
      }
      steps +=
          fmt::format("{}{:.1f} {:.1f}", joined ? 'L' : 'M', across(mark.x[i]), down(mark.y[i]));
      if (mark.shape == Shape::points) steps += "h0";  // a round cap makes it a dot
      joined = mark.shape != Shape::points;
    }
    return steps;
  }

  void draw(const Mark& mark) {
    const Style& style = mark.style;
    switch (mark.shape) {
      case Shape::line:
        svg_ +=
            fmt::format(R"(<path d="{}" stroke-linejoin="round" {}/>)", path(mark), stroke(style));
        break;
      case Shape::points:
        svg_ += fmt::format(
            R"(<path d="{}" stroke="{}" opacity="{}" stroke-width="{}" stroke-linecap="round"/>)",
            path(mark), colour_of(style), style.opacity, mark.x.size() > 60 ? 3 : 5.5);
        break;
      case Shape::area:
        svg_ += fmt::format(R"(<path d="{}" fill="{}" opacity="{}"/>)", path(mark),
                            colour_of(style), style.opacity);
        break;
      case Shape::vertical:
        if (const double x = mark.x[0]; x_.shows(x))
          segment(across(x), top_, across(x), bottom_, stroke(style));
        break;
      case Shape::horizontal:
        if (const double y = mark.y[0]; y_.shows(y))
          segment(left_, down(y), right_, down(y), stroke(style));
        break;
    }
  }

  /// Draws it below `height`, and returns the height with it.
  double draw_legend(double height) {
    std::vector<std::string_view> labels;
    double x = width_;
    for (const Mark& mark : plot_.marks_) {
      const std::string& label = mark.style.label;
      if (label.empty() || std::ranges::count(labels, label) > 0) continue;
      labels.emplace_back(label);
      if (x + 20 + text_width(label) > width_) {
        x = left_;
        height += line_height;
      }
      if (mark.shape == Shape::area || mark.shape == Shape::points) {
        svg_ += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="4" fill="{}" opacity="{}"/>)",
                            x + 8, height - 8, colour_of(mark.style), mark.style.opacity);
      } else {
        segment(x, height - 8, x + 16, height - 8, stroke(mark.style));
      }
      text(x + 20, height - 4, label, "", width_ - x - 20);
      x += 30 + text_width(label);
    }
    return height;
  }

  const Plot& plot_;
  PlotScale x_;
  PlotScale y_;
  double width_;
  double label_room_ = 0;
  double left_ = 0;
  double right_;
  double top_ = 26;
  double bottom_;
  std::string svg_;
};

Plot::Plot(std::string title, Axis x, Axis y)
    : title_(std::move(title)), x_(std::move(x)), y_(std::move(y)) {}

Plot& Plot::add(Shape shape, Values x, Values y, Style style) {
  if (shape != Shape::vertical && shape != Shape::horizontal && x.size() != y.size()) {
    throw std::invalid_argument(fmt::format("a plot got {} x and {} y values", x.size(), y.size()));
  }
  marks_.push_back({shape, std::move(x), std::move(y), std::move(style)});
  return *this;
}

Plot& Plot::line(Values x, Values y, Style style) {
  return add(Shape::line, std::move(x), std::move(y), std::move(style));
}

Plot& Plot::points(Values x, Values y, Style style) {
  return add(Shape::points, std::move(x), std::move(y), std::move(style));
}

Plot& Plot::series(const Values& x, const Values& y, Style style) {
  line(x, y, style);
  style.label.clear();
  return points(x, y, std::move(style));
}

Plot& Plot::bars(const Values& edges, const Values& heights, Style style) {
  Values x;
  Values y;
  for (std::size_t i = 0; i < heights.size(); ++i) {
    const double gap = 0.05 * (edges.at(i + 1) - edges[i]);
    x.insert(x.end(), {edges[i] + gap, edges[i] + gap, edges[i + 1] - gap, edges[i + 1] - gap});
    y.insert(y.end(), {0, heights[i], heights[i], 0});
  }
  y_.include.push_back(0);
  return add(Shape::area, std::move(x), std::move(y), std::move(style));
}

Plot& Plot::box(double x, const Values& five, Style style) {
  const double left = x - 0.3;
  const double right = x + 0.3;
  const Style plain{style.colour, "", false, style.opacity};
  style.opacity *= 0.25;
  add(Shape::area, {left, right, right, left}, {five.at(1), five.at(1), five.at(3), five.at(3)},
      std::move(style));
  line({x, x}, {five.at(0), five.at(1)}, plain);
  line({x, x}, {five.at(3), five.at(4)}, plain);
  return line({left, right}, {five.at(2), five.at(2)}, plain);
}

Plot& Plot::vertical(double x, Style style) {
  return add(Shape::vertical, {x}, {}, std::move(style));
}

Plot& Plot::horizontal(double y, Style style) {
  return add(Shape::horizontal, {}, {y}, std::move(style));
}

Plot Plot::in_rows() const {
  Plot turned(title_, y_, x_);
  turned.in_rows_ = true;
  for (auto& [position, label] : turned.y_.ticks) {
    position = -position;
    turned.y_.include.insert(turned.y_.include.end(), {position - 0.5, position + 0.5});
  }
  turned.y_.tight = true;
  for (Mark mark : marks_) {
    std::swap(mark.x, mark.y);
    for (double& y : mark.y) y = -y;
    if (mark.shape == Shape::vertical || mark.shape == Shape::horizontal)
      mark.shape = mark.shape == Shape::vertical ? Shape::horizontal : Shape::vertical;
    turned.marks_.push_back(std::move(mark));
  }
  return turned;
}

std::string Plot::svg(int width, int height) const {
  constexpr int frame_height = 64;
  constexpr int row_height = 22;
  const int rows = std::max<int>(2, y_.ticks.size());
  return Drawing(*this, width, in_rows_ ? frame_height + rows * row_height : height).svg();
}

}  // namespace vrbea::report
