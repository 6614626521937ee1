#pragma once

#include <string>
#include <string_view>

#include "network/network.hpp"
#include "report/layout/graph_drawing.hpp"

namespace vrbea::report {

/// More would be neither quick to place nor possible to read.
inline constexpr std::size_t most_drawn_nodes = 1'500;
inline constexpr std::size_t most_drawn_ties = 5'000;

struct NetworkFigure {
  GraphDrawing drawing;
  std::string caption;
};

/// The network or, past those limits, a snowball sample of it. Nodes are coloured by the first
/// attribute in `formula` that has few levels.
NetworkFigure network_figure(const Network& network, std::string_view formula);

}  // namespace vrbea::report
