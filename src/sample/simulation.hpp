#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <string>

#include "mpi/communicator.hpp"
#include "sample/draw.hpp"
#include "support/monitor.hpp"

namespace vrbea {

struct Simulation {
  int count = 1;
  std::uint64_t seed = 1;
  std::int64_t burn_in = 0;  ///< as in DrawSettings
  int threads = 1;
  Monitor monitor;
  const Graph* start = nullptr;  ///< as in DrawSettings
  bool conditional = false;      ///< the same
  int chains = 0;                ///< that take turns to give the draws; 0 for one each
  mpi::Communicator ranks;

  [[nodiscard]] int chain_count() const { return chains > 0 ? std::min(chains, count) : count; }
  /// The rank that makes a draw.
  [[nodiscard]] int rank_of(std::int64_t number) const {
    return static_cast<int>(number % chain_count() % ranks.size());
  }
};

/// Draws networks from chains that are keyed by the seed and their numbers, and dealt over ranks
/// and threads. `take` gets each draw with its number, on the rank that made it, in any order and
/// on several threads at once. Returns the number of chains that gave up before they had settled.
/// Collective.
std::int64_t draw_graphs(const Model& model, std::span<const double> theta, const Simulation& draws,
                         const std::function<void(std::int64_t, const Graph&)>& take);

/// What to tell the user of so many chains that did not settle.
std::string unsettled_warning(std::int64_t chains);
/// The same of more ranks than chains.
std::string idle_ranks_warning(int ranks, int chains);

}  // namespace vrbea
