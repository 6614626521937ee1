#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "model/model.hpp"
#include "support/monitor.hpp"
#include "support/random.hpp"

namespace vrbea {

struct DrawSettings {
  std::int64_t burn_in = 0;  ///< proposals; 0 runs until the statistics have settled
  Monitor monitor;
  const Graph* start = nullptr;  ///< of the chain; a sparse graph if there is none
  /// Draws only the missing dyads, given the others of `start`.
  bool conditional = false;
};

struct Drawn {
  Graph graph;
  std::int64_t proposals = 0;
  bool settled = true;  ///< false if an adaptive burn-in gave up
};

/// One network from its own chain. `theta` is natural and finite. Throws an
/// InputError if the network outgrows 200 million edges.
Drawn draw_network(const Model& model, std::span<const double> theta, Random key,
                   const DrawSettings& settings = {});

/// Gives `take` so many networks from one chain, which runs between them until it has all but
/// forgotten the last, or for `settings.burn_in`.
void draw_networks(const Model& model, std::span<const double> theta, Random key,
                   const DrawSettings& settings, std::int64_t count,
                   const std::function<void(Drawn)>& take);

}  // namespace vrbea
