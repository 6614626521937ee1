#include "sample/starting_graph.hpp"

#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "network/dynamic_graph.hpp"
#include "support/error.hpp"

namespace vrbea {
namespace {

/// Adds random edges until every node has its least degree.
class DegreeFiller {
 public:
  DegreeFiller(const SampleSpace& space, const Graph& start, bool only_missing, Random& random)
      : space_(space),
        bounds_(*space.bounds()),
        graph_(start),
        only_missing_(only_missing),
        random_(random),
        all_(space.nodes()) {
    std::iota(all_.begin(), all_.end(), 0);
    for (std::size_t k = all_.size(); k > 1; --k) std::swap(all_[k - 1], all_[random.below(k)]);
  }

  /// Nothing if it is left with a node that has no partner.
  std::optional<Graph> fill() {
    for (const Side side : {Side::out, Side::in}) {
      std::vector<Node> lacking =
          all_;  // on the other side. They come first, lest they be left over.
      for (const Node i : all_) {
        while (lacks(i, side)) {
          if (!join_lacking(i, side, lacking) && !join_any(i, side)) return std::nullopt;
        }
      }
    }
    return graph_.snapshot();
  }

 private:
  [[nodiscard]] bool lacks(Node i, Side side) const {
    return graph_.degree(i, side) < bounds_.of(i, side).least;
  }

  bool join(Node i, Side side, Node other) {
    const auto [from, to] = side == Side::out ? Edge{i, other} : Edge{other, i};
    const bool is_dyad =
        space_.has_dyad(from, to) || (!graph_.directed() && space_.has_dyad(to, from));
    if (!is_dyad || (only_missing_ && !space_.is_missing(from, to)) || graph_.has_edge(from, to) ||
        graph_.degree(other, opposite(side)) >= bounds_.of(other, opposite(side)).most)
      return false;
    graph_.add(from, to);
    return true;
  }

  bool join_lacking(Node i, Side side, std::vector<Node>& lacking) {
    for (std::size_t tried = 0; tried < lacking.size();) {
      std::swap(lacking[tried], lacking[tried + random_.below(lacking.size() - tried)]);
      if (!lacks(lacking[tried], opposite(side))) {
        lacking[tried] = lacking.back();
        lacking.pop_back();
      } else if (join(i, side, lacking[tried++])) {
        return true;
      }
    }
    return false;
  }

  bool join_any(Node i, Side side) {
    const std::size_t first = random_.below(all_.size());
    for (std::size_t k = 0; k < all_.size(); ++k) {
      if (join(i, side, all_[(first + k) % all_.size()])) return true;
    }
    return false;
  }

  const SampleSpace& space_;
  const DegreeBounds& bounds_;
  DynamicGraph graph_;
  bool only_missing_;
  Random& random_;
  std::vector<Node> all_;  ///< the nodes, shuffled
};

Graph with_least_degrees(const SampleSpace& space, const Graph& start, bool only_missing,
                         Random key) {
  constexpr int attempts = 200;  // one in three finds even a regular graph
  if (space.bounds() == nullptr) return start;
  for (int attempt = 0; attempt < attempts; ++attempt) {
    std::optional<Graph> filled = DegreeFiller(space, start, only_missing, key).fill();
    if (!filled) continue;
    space.require_contains(*filled);
    return *std::move(filled);
  }
  throw InputError(
      "no network was found that has the least and the most degrees of bd() at every node. Widen "
      "the bounds.");
}

}  // namespace

Graph starting_graph(const SampleSpace& space, Random key) {
  if (space.defining_graph() != nullptr) return *space.defining_graph();
  return with_least_degrees(space, space.with_fixed_ties({}), false, key);
}

Graph completed_graph(const SampleSpace& space, const Graph& observed, Random key) {
  return with_least_degrees(space, observed, true, key);
}

}  // namespace vrbea
