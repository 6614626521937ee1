#include "sample/simulation.hpp"

#include <atomic>
#include <cmath>
#include <thread>

#include <fmt/format.h>

#include "sample/workers.hpp"
#include "support/random.hpp"
#include "support/text.hpp"

namespace vrbea {

std::int64_t draw_graphs(const Model& model, std::span<const double> theta, const Simulation& draws,
                         const std::function<void(std::int64_t, const Graph&)>& take) {
  const std::thread::id caller = std::this_thread::get_id();
  const Workers workers{draws.ranks, draws.threads};
  const int chains = draws.chain_count();
  std::int64_t own = 0;
  for (int number = 0; number < draws.count; ++number)
    own += draws.rank_of(number) == draws.ranks.rank() ? 1 : 0;
  std::atomic<std::int64_t> done = 0;
  std::atomic<std::int64_t> unsettled = 0;
  const auto report = [&] {
    if (std::this_thread::get_id() != caller) return;
    draws.monitor.step(draws.conditional ? "Imputation" : "Simulation",
                       static_cast<double>(done) / static_cast<double>(own));
  };
  const DrawSettings settings{draws.burn_in, {.poll = report}, draws.start, draws.conditional};
  workers.for_own(chains, [&](int chain) {
    std::int64_t number = chain;
    const Random key(draws.seed, draws.conditional ? "imputation" : "draw", chain);
    draw_networks(model, theta, key, settings, (draws.count - chain + chains - 1) / chains,
                  [&](const Drawn& drawn) {
                    if (!drawn.settled && number == chain) ++unsettled;
                    take(number, drawn.graph);
                    number += chains;
                    ++done;
                    report();
                  });
  });
  return std::llround(draws.ranks.sum(static_cast<double>(unsettled)));
}

std::string unsettled_warning(std::int64_t chains) {
  return "The statistics had not settled, or never moved, in " + std::to_string(chains) +
         " of the chains, whose networks may be untypical of the model. Choose a long --burn-in.";
}

std::string idle_ranks_warning(int ranks, int chains) {
  return fmt::format(
      "There are {} ranks but only {}, so {} idle while the chains run. Give --chains {} to use "
      "them all.",
      ranks, counted(chains, "chain"),
      ranks - chains == 1 ? "one is" : fmt::format("{} are", ranks - chains), ranks);
}

}  // namespace vrbea
