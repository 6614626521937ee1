#include "estimate/mcmc/path_sampling.hpp"

#include <algorithm>
#include <cmath>

#include "estimate/mcmc/search.hpp"

namespace vrbea::mcmc {
namespace {

struct Quadrature {
  Vector nodes;  ///< in (0, 1), rising
  Vector weights;
};

/// Gauss-Legendre, by Golub and Welsch's eigenvalue problem.
Quadrature gauss_legendre(int count) {
  Matrix jacobi = Matrix::Zero(count, count);
  for (int k = 1; k < count; ++k)
    jacobi(k, k - 1) = jacobi(k - 1, k) = k / std::sqrt(4.0 * k * k - 1);
  const auto [values, vectors] = spectrum(jacobi);
  return {(values.array() + 1) / 2, vectors.row(0).cwiseAbs2()};
}

struct PathPoint {
  Vector theta;
  Vector velocity;
};

/// A straight line, except that an infinite dependent coefficient goes as 2 log(1 - t), which
/// keeps the integrand smooth.
PathPoint on_path(const Model& model, const LogisticFit& independent, const Vector& end, double t) {
  PathPoint point{independent.theta + t * (end - independent.theta), end - independent.theta};
  for (const auto& placed : model.dependent_terms()) {
    const auto a = static_cast<Eigen::Index>(placed.place);
    if (independent.limits[a] == 0) continue;
    const double scale = std::copysign(2.0, end[a]);
    point.theta[a] = -scale * std::log1p(-t);
    point.velocity[a] = scale / (1 - t);
  }
  return point;
}

}  // namespace

std::optional<Loglik> sample_path(const Problem& problem, Ensemble& chains,
                                  const LogisticFit& independent, const Vector& theta,
                                  std::int64_t run) {
  constexpr int points = 8;
  constexpr std::size_t first_draws = 20;
  const Quadrature rule = gauss_legendre(points);
  const Vector observed = to_vector(problem.observed);
  const double most_edges = runaway_edges(problem.graph);

  // An error of half the precision, or more where the dependent terms gain much: the gain's own
  // sampling error grows as its square root. The gain is about half the slope at the start.
  double allowed = missing;
  double gain = 0;
  double variance = 0;
  for (int k = 0; k < points; ++k) {
    problem.resources.progress.report("Log-likelihood", static_cast<double>(k) / points);
    const PathPoint point = on_path(problem.model, independent, theta, rule.nodes[k]);
    chains.aim(to_list(point.theta));
    Draws draws = chains.no_draws();
    if (!chains.extend(draws, first_draws, most_edges)) return std::nullopt;
    Mixing mixing;
    double error = 0;
    for (;;) {
      Draws settled = draws;
      settled.drop_first(draws.length() / 4);
      mixing = mixing_of(settled.series(to_list(point.velocity)), Ensemble::size);
      const double slope = point.velocity.dot(observed) - mixing.mean;
      if (k == 0)
        allowed =
            problem.options.mcmc.precision * std::max(0.7, std::sqrt(std::abs(slope) / 2) / 3);
      error = rule.weights[k] * std::sqrt(mixing.variance / mixing.effective_size);
      const bool long_enough = static_cast<std::int64_t>(draws.length()) * draws.interval > run / 2;
      if (mixing.effective_size > 16 && (error * error * points < allowed * allowed || long_enough))
        break;
      if (static_cast<std::int64_t>(draws.length()) * draws.interval > 2 * run) break;
      if (draws.length() > 512) draws.thin();
      if (!chains.extend(draws, draws.length() / 2, most_edges)) return std::nullopt;
    }
    gain += rule.weights[k] * (point.velocity.dot(observed) - mixing.mean);
    variance += error * error;
  }
  return Loglik{independent.loglik + gain, std::sqrt(variance)};
}

}  // namespace vrbea::mcmc
