#pragma once

#include <string>
#include <vector>

#include "report/layout/graph_layout.hpp"

namespace vrbea::report {

/// Nodes and links in SVG. All text is escaped.
struct GraphDrawing {
  struct Marker {
    int colour = 0;  ///< a position in the palette
    bool square = false;
    std::string label;  ///< may be empty
  };

  std::string title;
  std::vector<Marker> nodes;
  std::vector<Point> places;  ///< as `stress_layout` gives them
  std::vector<Link> links;
  bool arrows = false;
  std::vector<Marker> legend;

  [[nodiscard]] std::string svg(int width) const;
};

}  // namespace vrbea::report
