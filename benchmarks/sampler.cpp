// Proposals and effective samples per second, on one thread. The effective size is the least over
// the model's statistics.

#include <algorithm>
#include <string>
#include <vector>

#include <benchmark/benchmark.h>

#include "sample/draw.hpp"
#include "sample/ensemble.hpp"

namespace {

using namespace vrbea;

struct Case {
  Node nodes;
  const char* formula;
  std::vector<double> theta;
};

void sampler(benchmark::State& state, const Case& given, const Proposals& proposals) {
  Network network = plain_network(Graph(given.nodes, {}));
  Attribute grade("grade");
  for (Node i = 0; i < given.nodes; ++i) grade.push_back(std::to_string(i % 6));
  network.nodes.attributes = {grade};
  const Model model(given.formula, network);
  const Graph start = draw_network(model, given.theta, Random(1, "start")).graph;
  Ensemble chains(model, start, Random(1, "chains"), {}, {.proposals = proposals});
  chains.set_parameters(given.theta);
  Draws draws = chains.no_draws();
  while (state.KeepRunning()) chains.extend(draws, 1);

  double effective = unbounded;
  for (std::size_t a = 0; a < model.size(); ++a) {
    std::vector<double> series;
    for (const std::vector<double>& chain : draws.chains) {
      for (std::size_t k = a; k < chain.size(); k += draws.width()) series.push_back(chain[k]);
    }
    effective = std::min(effective, mixing_of(series, chains.size()).effective_size);
  }
  const auto count = static_cast<double>(chains.size() * draws.length() * draws.interval);
  state.counters["edges"] = static_cast<double>(start.edge_count());
  state.counters["proposals"] = {count, benchmark::Counter::kIsRate};
  state.counters["effective"] = {effective, benchmark::Counter::kIsRate};
}

Case dense() { return {200, "edges + triangle", {-2, 1.0 / 200}}; }
Case sparse() {
  return {1461, "edges + nodematch('grade') + gwesp(0.25, fixed=TRUE)", {-8.6, 2.8, 1.8}};
}

BENCHMARK_CAPTURE(sampler, dense, dense(), {})->Iterations(1000);
BENCHMARK_CAPTURE(sampler, sparse, sparse(), {})->Iterations(4000);
BENCHMARK_CAPTURE(sampler, sparse_tie_no_tie, sparse(), {false, 0.0})->Iterations(4000);

}  // namespace

BENCHMARK_MAIN();
