// How far VRBEA's fits lie from long-run MCMC-MLE, on random models.
//
//     trust_calibration [MODELS [SEED [offsets]]] > models.csv
//
// Standard output gets a row per model, and standard error the summary. A distance is the largest
// over the coefficients, in MCMC-MLE's standard errors, and includes its Monte Carlo error. With
// `offsets`, one coefficient of each model is held within two standard errors of its MPLE.

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "estimate/estimate.hpp"
#include "kernels/runtime.hpp"
#include "sample/draw.hpp"

namespace {

using namespace vrbea;

struct Case {
  Network network;
  std::string formula = "edges";
  bool sparse = false;
};

Network random_nodes(Node n, Random& random) {
  Network network = plain_network(Graph(n, {}));
  Attribute group("group");
  Attribute x("x");
  const double groups = 2 + static_cast<double>(random.below(3));
  for (Node i = 0; i < n; ++i) {
    group.push_back(std::to_string(static_cast<int>(groups * std::pow((i + 0.5) / n, 1.3))));
    x.push_back(std::to_string(random.uniform()));
  }
  network.nodes.attributes = {group, x};
  return network;
}

/// Dependence runs from none to past the expansion's range. Nothing if the draw is degenerate.
std::optional<Case> random_case(Random random) {
  const auto between = [&](double low, double high) {
    return low + (high - low) * random.uniform();
  };
  // Small networks are drawn most often: they are where the expansion is weakest.
  const auto n =
      static_cast<Node>(std::lround(16 * std::pow(62.5, std::pow(random.uniform(), 2.5))));
  Case drawn{.network = random_nodes(n, random), .sparse = n > 30 && random.uniform() < 0.5};
  const double densest =
      std::min({0.6, 0.06 + 30.0 / n, 5e4 / n / n});  // keeps the MCMC affordable
  const double p =
      drawn.sparse ? between(1.5, 8) / n : between(std::min(0.05, densest / 2), densest);
  const double v = p * (1 - p);
  std::vector<double> theta{std::log(p / (1 - p))};
  const auto add = [&](const char* term, double coefficient, double mean_change) {
    drawn.formula += fmt::format(" + {}", term);
    theta.push_back(coefficient);
    theta[0] -= coefficient * mean_change;
  };
  const std::uint64_t covariates = random.below(6);
  if (covariates == 2 || covariates == 3) add("nodematch('group')", between(0, 2), 0.5);
  if (covariates == 3) add("nodecov('group')", between(-0.4, 0.4), 1.6);
  if (covariates == 4) add("absdiff('x')", between(-3, 0), 0.3);
  if (covariates == 5) add("nodecov('x')", between(0, 1.5), 1.1);
  const std::uint64_t dependence = random.below(5);
  const double strength = std::sqrt(random.uniform());
  if (dependence >= 2) add("kstar(2)", strength * between(-1.2, 0.6) / (2 * n * v), 2 * n * p);
  if (dependence != 2) {
    const double tau = drawn.sparse ? between(-0.5, 2.2) : between(-0.8, 0.6) / (2 * n * p * v);
    add("triangle", std::clamp(strength * tau, -1.5, 2.2), n * p * p);
  }
  const double edges = p * n * (n - 1) / 2;
  drawn.network.graph =
      draw_network(Model(drawn.formula, drawn.network), theta, Random(random.bits(), "network"),
                   {.burn_in = std::llround(100 * edges + 20000)})
          .graph;
  const auto found = static_cast<double>(drawn.network.graph.edge_count());
  if (found < std::max(8.0, edges / 4) || found > 2.5 * edges ||
      drawn.network.graph.density() > 0.9)
    return std::nullopt;
  return drawn;
}

double distance_between(const Fit& fit, const Fit& truth) {
  double largest = 0;
  for (std::size_t a = 0; a < fit.estimate.size(); ++a) {
    if (fit.estimate[a] == truth.estimate[a]) continue;  // an offset, or the same infinity
    const double distance = std::abs(fit.estimate[a] - truth.estimate[a]) / truth.standard_error(a);
    largest = std::isnan(distance) ? unbounded : std::max(largest, distance);
  }
  return largest;
}

void summarise(std::string_view what, std::vector<double> distances) {
  if (distances.empty()) return;
  std::ranges::sort(distances);
  const auto percent_within = [&](double limit) {
    return 100.0 *
           static_cast<double>(std::ranges::upper_bound(distances, limit) - distances.begin()) /
           static_cast<double>(distances.size());
  };
  fmt::print(
      stderr,
      "{}: {} fits, median {:.3f}, {:.1f}% within 0.25, {:.1f}% within 0.5, largest {:.2f}\n", what,
      distances.size(), distances[distances.size() / 2], percent_within(0.25), percent_within(0.5),
      distances.back());
}

Model with_an_offset(const Model& model, const Graph& graph, Random random) {
  const Fit fit = estimate(graph, model, {.method = Method::mple});
  const std::size_t place = random.below(model.size());
  const double value = fit.estimate[place] + (4 * random.uniform() - 2) * fit.standard_error(place);
  return model.holding(place, std::isfinite(value) ? value : 0);
}

void calibrate(int models, std::uint64_t seed, bool offsets) {
  kernels::start_runtime(1);
  std::vector<double> accepted;
  std::vector<double> refused;
  fmt::print(
      "nodes,edges,sparse,model,status,feedback,clustering,expansion_error,mcmc_status,distance\n");
  for (std::uint64_t k = 0; std::ssize(accepted) + std::ssize(refused) < models; ++k) {
    const std::optional<Case> drawn = random_case(Random(seed, "model", k));
    if (!drawn) continue;
    const Graph& graph = drawn->network.graph;
    Model model(drawn->formula, drawn->network);
    if (offsets) model = with_an_offset(model, graph, Random(seed, "offset", k));
    const Fit fit = estimate(graph, model, {.method = Method::vrbea});
    // Nearer to degeneracy no rule would accept a fit, and the chains would take minutes.
    if (!std::isfinite(fit.loglik) || fit.diagnostic("feedback") > 0.6) continue;
    const Fit truth = estimate(
        graph, model,
        {.method = Method::mcmc_mle, .seed = k, .loglik = false, .mcmc = {.precision = 0.05}});
    const double distance =
        truth.status == Status::converged ? distance_between(fit, truth) : unbounded;
    (fit.status == Status::converged ? accepted : refused).push_back(distance);
    fmt::print("{},{},{:d},{},{},{:.4f},{:.5f},{:.4f},{},{:.3f}\n", graph.nodes(),
               graph.edge_count(), drawn->sparse, drawn->formula, name_of(fit.status),
               fit.diagnostic("feedback"), fit.diagnostic("clustering"),
               fit.diagnostic("expansion_error"), name_of(truth.status), distance);
    std::fflush(stdout);
  }
  summarise("converged", accepted);
  summarise("unreliable", refused);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    calibrate(argc > 1 ? std::stoi(argv[1]) : 500, argc > 2 ? std::stoull(argv[2]) : 1,
              argc > 3 && std::string_view(argv[3]) == "offsets");
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
