#include "report/layout/graph_layout.hpp"

#include <algorithm>
#include <cmath>

#include "support/random.hpp"

// Stress is minimised by stochastic gradient descent, as by Zheng, Pawar and Goodman.

namespace vrbea::report {
namespace {

struct LayoutSettings {
  static constexpr int sweeps = 30;
  /// In the last sweep, the share of its error by which a link is corrected.
  static constexpr double last_rate = 0.05;
  /// Between components, in links.
  static constexpr double gap = 0.8;
  /// The width that is sought for the whole, over its height.
  static constexpr double aspect = 1.5;
};

using NeighbourLists = std::vector<std::vector<int>>;

struct NodePair {
  int first;
  int second;
  int distance;
};

struct PlacedComponent {
  std::vector<int> nodes;
  Point size;
};

/// The nodes that `source` reaches, nearest first. `distance` must be -1 for each, and is filled.
std::vector<int> reached_from(int source, const NeighbourLists& neighbours,
                              std::vector<int>& distance) {
  std::vector<int> queue{source};
  distance[source] = 0;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const int node = queue[next];
    for (const int other : neighbours[node]) {
      if (distance[other] >= 0) continue;
      distance[other] = distance[node] + 1;
      queue.push_back(other);
    }
  }
  return queue;
}

std::vector<NodePair> pairs_within(const std::vector<int>& nodes,
                                   const NeighbourLists& neighbours) {
  std::vector<NodePair> pairs;
  std::vector<int> distance(neighbours.size(), -1);
  for (const int source : nodes) {
    for (const int node : reached_from(source, neighbours, distance)) {
      if (node < source) pairs.push_back({source, node, distance[node]});
      distance[node] = -1;
    }
  }
  return pairs;
}

void minimise_stress(std::vector<NodePair> pairs, Random& random, std::vector<Point>& places) {
  if (pairs.empty()) return;
  for (std::size_t k = pairs.size(); k > 1; --k) std::swap(pairs[k - 1], pairs[random.below(k)]);
  const double diameter = std::ranges::max(pairs, {}, &NodePair::distance).distance;
  const double first_rate = diameter * diameter;
  for (int sweep = 0; sweep < LayoutSettings::sweeps; ++sweep) {
    const double rate = first_rate * std::pow(LayoutSettings::last_rate / first_rate,
                                              sweep / (LayoutSettings::sweeps - 1.0));
    // A new start and direction do for a new order, at a fraction of a shuffle's time.
    std::rotate(pairs.begin(), pairs.begin() + random.below(pairs.size()), pairs.end());
    std::ranges::reverse(pairs);
    for (const auto& [first, second, distance] : pairs) {
      Point& a = places[first];
      Point& b = places[second];
      const Point apart{a.x - b.x, a.y - b.y};
      const double length = std::max(std::sqrt(apart.x * apart.x + apart.y * apart.y), 1e-9);
      const double share =
          std::min(rate / (distance * distance), 1.0) * (length - distance) / (2 * length);
      a = {a.x - share * apart.x, a.y - share * apart.y};
      b = {b.x + share * apart.x, b.y + share * apart.y};
    }
  }
}

/// Turns the nodes so that their long axis is level, moves them to the origin, and returns their
/// width and height.
Point lay_level(const std::vector<int>& nodes, std::vector<Point>& places) {
  Point centre;
  for (const int node : nodes)
    centre = {centre.x + places[node].x / nodes.size(), centre.y + places[node].y / nodes.size()};
  double product = 0;
  double difference = 0;
  for (const int node : nodes) {
    const Point off{places[node].x - centre.x, places[node].y - centre.y};
    product += off.x * off.y;
    difference += off.x * off.x - off.y * off.y;
  }
  const double angle = std::atan2(2 * product, difference) / 2;
  Point least{HUGE_VAL, HUGE_VAL};
  for (const int node : nodes) {
    Point& place = places[node];
    place = {place.x * std::cos(angle) + place.y * std::sin(angle),
             place.y * std::cos(angle) - place.x * std::sin(angle)};
    least = {std::min(least.x, place.x), std::min(least.y, place.y)};
  }
  Point size;
  for (const int node : nodes) {
    Point& place = places[node];
    place = {place.x - least.x, place.y - least.y};
    size = {std::max(size.x, place.x), std::max(size.y, place.y)};
  }
  return size;
}

/// The largest component stands at the left, and the others in rows beside it and then below it.
void pack(const std::vector<PlacedComponent>& components, std::vector<Point>& places) {
  constexpr double gap = LayoutSettings::gap;
  double area = 0;
  for (const auto& [nodes, size] : components) area += (size.x + gap) * (size.y + gap);
  const Point largest = components.front().size;
  const double width = std::max(largest.x, std::sqrt(area * LayoutSettings::aspect));
  Point corner{largest.x + gap, 0};
  double row_height = 0;
  for (std::size_t c = 1; c < components.size(); ++c) {
    const auto& [nodes, size] = components[c];
    while (corner.x > 0 && corner.x + size.x > width) {
      corner.y += row_height;
      const bool beside = row_height > 0 && corner.y <= largest.y;
      corner =
          beside ? Point{largest.x + gap, corner.y} : Point{0, std::max(corner.y, largest.y + gap)};
      row_height = 0;
    }
    for (const int node : nodes)
      places[node] = {places[node].x + corner.x, places[node].y + corner.y};
    corner.x += size.x + gap;
    row_height = std::max(row_height, size.y + gap);
  }
}

}  // namespace

std::vector<Point> stress_layout(int nodes, const std::vector<Link>& links) {
  if (nodes == 0) return {};
  NeighbourLists neighbours(nodes);
  for (const auto& [from, to] : links) {
    neighbours.at(from).push_back(to);
    neighbours.at(to).push_back(from);
  }
  Random random(0, "layout");
  std::vector<Point> places(nodes);
  for (Point& place : places) place = {random.uniform(), random.uniform()};

  std::vector<PlacedComponent> components;
  std::vector<int> distance(nodes, -1);
  for (int node = 0; node < nodes; ++node) {
    if (distance[node] >= 0) continue;
    const std::vector<int> members = reached_from(node, neighbours, distance);
    minimise_stress(pairs_within(members, neighbours), random, places);
    components.push_back({members, lay_level(members, places)});
  }
  std::ranges::stable_sort(components, std::greater(),
                           [](const PlacedComponent& part) { return part.nodes.size(); });
  pack(components, places);
  return places;
}

}  // namespace vrbea::report
