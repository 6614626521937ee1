#include "sample/draw.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "sample/chain.hpp"
#include "sample/mixing.hpp"
#include "sample/starting_graph.hpp"
#include "support/error.hpp"

namespace vrbea {
namespace {

class BurnIn {
 public:
  BurnIn(const Model& model, std::span<const double> theta, const Graph& start, Random key,
         const DrawSettings& settings)
      : theta_(theta),
        monitor_(settings.monitor),
        target_(model, {}, settings.conditional ? &start : nullptr),
        chain_(target_, start, model.statistics(start), key) {
    target_.set_parameters(theta,
                           static_cast<double>(std::max<std::int64_t>(model.nodes(), edges())));
  }

  void run(std::int64_t proposals) {
    constexpr std::int64_t most_edges = 200'000'000;
    const std::int64_t between_reports =
        std::max<std::int64_t>(1 << 22, 32L * chain_.graph().nodes());
    for (std::int64_t left = proposals; left > 0; left -= between_reports) {
      chain_.run(std::min(left, between_reports));
      if (edges() > most_edges)
        throw InputError("these coefficients give a network of more than 200 million edges.");
      monitor_.step("Burn-in", 0);
    }
    proposals_ += proposals;
  }

  /// After `run_until_stationary`: the proposals that leave two networks nearly independent.
  [[nodiscard]] std::int64_t spacing() const { return spacing_; }

  /// Doubles the run until its second half shows no trend, and spans many autocorrelation times.
  bool run_until_stationary() {
    constexpr std::size_t draws = 32;
    constexpr std::int64_t most_sweeps = 20000;
    constexpr std::int64_t longest_constant_run = 1 << 16;  // proposals, before a chain is stuck
    constexpr double least_size = 6;                        // effective draws of each statistic
    constexpr double times_apart = 1.5;  // integrated autocorrelation times, which leave about 0.05
    // A short run can look mixed on one side of a barrier.
    const std::int64_t shortest = target_.barriers().empty() ? 256 : 4096;
    std::int64_t stretch = std::max<std::int64_t>(4L * chain_.graph().nodes(), shortest);
    for (;; stretch *= 2) {
      spacing_ = stretch / draws;
      target_.set_parameters(theta_, static_cast<double>(edges()));
      if (stretch < 24 * edges()) {  // an edge lasts about 2 m proposals, so none can say yet
        run(stretch);
        continue;
      }
      std::vector<std::vector<double>> series(theta_.size());
      std::vector<double> statistics(theta_.size());
      for (std::size_t t = 0; t < draws; ++t) {
        run(stretch / draws);
        chain_.measure(statistics);
        for (std::size_t a = 0; a < series.size(); ++a) series[a].push_back(statistics[a]);
      }
      // Independent dyads have no second mode, so there a network that never changes is certain.
      const auto varies = [](const auto& values) { return mixing_of(values, 1).varies; };
      if (!target_.model().dyad_independent() && std::ranges::none_of(series, varies)) {
        if (stretch >= longest_constant_run) return false;
        continue;
      }
      double size = draws;
      for (const auto& values : series) size = std::min(size, mixing_of(values, 1).effective_size);
      if (size > least_size) {
        spacing_ = std::llround(times_apart * static_cast<double>(stretch) / size);
        run(stretch);  // so that the network does not depend on the test that it passed
        return true;
      }
      if (stretch > most_sweeps * std::max<std::int64_t>(edges(), 1000)) return false;
    }
  }

  [[nodiscard]] Drawn result(bool settled) const {
    return {chain_.graph().snapshot(), proposals_, settled};
  }

 private:
  [[nodiscard]] std::int64_t edges() const { return std::ssize(chain_.own_edges()); }

  std::span<const double> theta_;
  const Monitor& monitor_;
  Target target_;
  Chain chain_;
  std::int64_t proposals_ = 0;
  std::int64_t spacing_ = 0;
};

}  // namespace

void draw_networks(const Model& model, std::span<const double> theta, Random key,
                   const DrawSettings& settings, std::int64_t count,
                   const std::function<void(Drawn)>& take) {
  const SampleSpace& space = model.space();
  const Random start_key(Random(key).bits(), "start");
  std::optional<Graph> made;
  if (settings.start == nullptr) {
    made = starting_graph(space, start_key);
  } else if (space.missing() != nullptr) {
    made = completed_graph(space, *settings.start, start_key);
  }
  BurnIn chain(model, theta, made ? *made : *settings.start, key, settings);
  const bool adapts = settings.burn_in == 0 && space.size() > 0;
  const bool settled = !adapts || chain.run_until_stationary();
  for (std::int64_t number = 0; number < count; ++number) {
    if (!adapts || number > 0) chain.run(adapts ? chain.spacing() : settings.burn_in);
    take(chain.result(settled));
  }
}

Drawn draw_network(const Model& model, std::span<const double> theta, Random key,
                   const DrawSettings& settings) {
  Drawn only;
  draw_networks(model, theta, key, settings, 1, [&](Drawn drawn) { only = std::move(drawn); });
  return only;
}

}  // namespace vrbea
