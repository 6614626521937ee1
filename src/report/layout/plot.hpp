#pragma once

#include <string>
#include <utility>
#include <vector>

namespace vrbea::report {

struct Axis {
  std::string label;
  bool logarithmic = false;
  /// The axis covers the data and these values, such as 0 for counts.
  std::vector<double> include;
  /// Positions with their labels, as for categories. If empty, round numbers are chosen.
  std::vector<std::pair<double, std::string>> ticks;
  bool whole = false;  ///< the ticks that are chosen are whole numbers
  bool tight = false;  ///< it has no margin beyond what it covers
};

struct Style {
  static constexpr int ink = -1;   ///< near black, for what was observed or is true
  static constexpr int grey = -2;  ///< for a reference

  int colour = 0;  ///< a position in a palette that the colour-blind can read, or one of the above
  std::string label;  ///< if not empty, it joins the legend
  bool dashed = false;
  double opacity = 1;
  double width = 1.4;  ///< of a line
};

/// A small chart in SVG. All text is escaped, and a point that is not finite, or not positive on a
/// logarithmic axis, is left out. Marks are drawn in the order in which they were added.
class Plot {
 public:
  using Values = std::vector<double>;

  Plot(std::string title, Axis x, Axis y);

  Plot& line(Values x, Values y, Style style = {});
  Plot& points(Values x, Values y, Style style = {});
  /// A line with a dot at each of its points.
  Plot& series(const Values& x, const Values& y, Style style);
  /// Bars from 0 to `heights`; bar i spans `edges[i]` to `edges[i + 1]`.
  Plot& bars(const Values& edges, const Values& heights, Style style = {});
  /// A box plot of five ascending values at `x`, as wide as 0.6 units.
  Plot& box(double x, const Values& five, Style style = {});
  /// Lines across the whole plot.
  Plot& vertical(double x, Style style = {Style::ink, "", true});
  Plot& horizontal(double y, Style style = {Style::ink, "", true});

  /// The same on its side: the ticks of x, which lie one unit apart, name rows from the top down.
  /// Their number then sets the height.
  [[nodiscard]] Plot in_rows() const;

  [[nodiscard]] std::string svg(int width = 340, int height = 250) const;

 private:
  enum class Shape { line, points, area, vertical, horizontal };
  struct Mark {
    Shape shape;
    Values x;
    Values y;
    Style style;
  };
  class Drawing;

  Plot& add(Shape shape, Values x, Values y, Style style);

  std::string title_;
  Axis x_;
  Axis y_;
  std::vector<Mark> marks_;
  bool in_rows_ = false;
};

}  // namespace vrbea::report
