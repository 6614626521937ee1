#include "estimate/mcmc/path_sampling.hpp"

#include <algorithm>
#include <cmath>

#include "estimate/mcmc/controls.hpp"

namespace vrbea::mcmc {
namespace {

struct Quadrature {
  Vector nodes;  ///< in [0, 1], rising
  Vector weights;
};

/// Gauss-Legendre or, `with_ends`, Gauss-Lobatto, by Golub and Welsch's eigenvalue problem.
Quadrature gauss_rule(int count, bool with_ends) {
  Matrix jacobi = Matrix::Zero(count, count);
  for (int k = 1; k < count; ++k) {
    const bool is_last = with_ends && k == count - 1;
    jacobi(k, k - 1) = jacobi(k - 1, k) =
        is_last ? std::sqrt(k / (2.0 * k - 1)) : k / std::sqrt(4.0 * k * k - 1);
  }
  const auto [values, vectors] = spectrum(jacobi);
  return {(values.array() + 1) / 2, vectors.row(0).cwiseAbs2()};
}

/// The points at which to draw. The chains are slowest near the estimate, where the integrand is
/// known to be 0 if every coefficient on the way is estimated. A large network's is smooth enough
/// to use that.
Quadrature rule_for(const Ensemble& chains, const PathStart& start) {
  constexpr int usual_points = 8;
  constexpr int constrained_points =
      16;  // the path is longer, and bends where bounds cease to bind
  constexpr int points_with_ends = 7;
  const Model& model = chains.model();
  if (model.space().is_constrained()) return gauss_rule(constrained_points, false);
  if (!is_large(chains.start()) || model.has_offsets() ||
      std::ranges::count(start.runs_off, true) > 0)
    return gauss_rule(usual_points, false);
  const Quadrature rule = gauss_rule(points_with_ends, true);
  return {rule.nodes.head(points_with_ends - 1), rule.weights.head(points_with_ends - 1)};
}

struct PathPoint {
  Vector theta;
  Vector velocity;
};

/// A straight line at the estimate's decays, except that an infinite coefficient goes as
/// 2 log(1 - t), which keeps the integrand smooth.
PathPoint on_path(const Model& model, const PathStart& start, const Vector& end, double t) {
  PathPoint point{start.theta + t * (end - start.theta), end - start.theta};
  for (Eigen::Index a = 0; a < end.size(); ++a) {
    if (model.coefficients()[a].decay) {
      point.theta[a] = end[a];
      point.velocity[a] = 0;
    } else if (start.runs_off[a]) {
      const double scale = std::copysign(2.0, end[a]);
      point.theta[a] = -scale * std::log1p(-t);
      point.velocity[a] = scale / (1 - t);
    }
  }
  return point;
}

/// Under constraints the path begins at the uniform distribution, whose networks may be far denser
/// than the observed one, as long as they fit in memory.
EdgeRange range_on_path(const Ensemble& chains) {
  constexpr double least_limit = 1e6;
  constexpr double times_observed = 20;
  if (!chains.model().space().is_constrained()) return chains.plausible_range();
  return {0,
          std::max(least_limit, times_observed * static_cast<double>(chains.start().edge_count()))};
}

/// The integrand (s - E s) . velocity, from all but the first quarter of the draws.
struct Slope {
  double value;
  double error;
  double effective_size;
  bool controlled;
};

Slope slope_from(Draws draws, const Vector& observed, const Vector& velocity) {
  draws.drop_first(draws.length() / 4);
  const DrawRows rows(draws);
  Vector series = -(rows.statistics * velocity);
  if (rows.conditional.cols() > 0) {
    series += rows.conditional * velocity;
  } else {
    series.array() += velocity.dot(observed);
  }
  const Means mean = means_of(series, rows.controls, rows.chains);
  const Mixing mixing = mixing_in(series, rows.chains);
  const bool stuck = !mixing.varies && !velocity.isZero(0);
  return {mean.values[0], mean.errors[0], stuck ? 0 : mixing.effective_size, mean.controlled};
}

std::size_t first_draws(const Ensemble& chains) {
  return chains.has_covariances() ? 12 : 20;  // those are far apart
}

/// The proposals after which a point stops short of its error, given those of the search's last
/// run. A large network's was short only thanks to its controls, which need some draws to work, and
/// its length says more about where it began than about the draws that a point needs.
std::int64_t usual_run(const Ensemble& chains, std::int64_t last_run, bool controlled,
                       double precision) {
  if (!chains.has_covariances()) return last_run / 2;
  if (!controlled) return 2 * last_run;
  const auto first =
      static_cast<double>(first_draws(chains) * chains.no_controlled_draws().interval);
  return std::min<std::int64_t>(
      last_run / 2, std::llround(first * std::pow(McmcSettings{}.precision / precision, 2)));
}

}  // namespace

std::optional<Loglik> sample_path(Ensemble& chains, const PathStart& start, const Search& search,
                                  double precision) {
  constexpr double least_size = 16;      // with fewer effective draws, the error is itself unknown
  constexpr std::int64_t most_runs = 8;  // that a point may take to reach it
  constexpr std::size_t most_draws = 512;  // a chain; beyond it they are thinned
  const Quadrature rule = rule_for(chains, start);
  const auto points = static_cast<int>(rule.nodes.size());
  const std::int64_t run = search.last_run;
  const double target = target_precision(precision, chains, 1);

  // The error may be larger where the dependent terms gain much, as the gain's own sampling error
  // grows with its square root. The gain is about half the slope at the start.
  double allowed = missing;
  double gain = 0;
  double variance = 0;
  for (int k = 0; k < points; ++k) {
    chains.announce("Log-likelihood", static_cast<double>(k) / points,
                    static_cast<double>(k) / points);
    const PathPoint point = on_path(chains.model(), start, search.theta, rule.nodes[k]);
    chains.set_parameters(to_list(point.theta));
    const Vector observed = to_vector(chains.start_statistics());
    Draws draws = chains.no_controlled_draws();
    for (std::size_t more = first_draws(chains);; more = draws.length() / 2) {
      if (chains.extend(draws, more, range_on_path(chains)) != Runaway::none) return std::nullopt;
      const Slope slope = slope_from(draws, observed, point.velocity);
      if (k == 0) allowed = target * std::max(0.7, std::sqrt(std::abs(slope.value) / 2) / 3);
      const double error = rule.weights[k] * slope.error;
      const std::int64_t proposals = static_cast<std::int64_t>(draws.length()) * draws.interval;
      const bool enough = error * error * points < allowed * allowed ||
                          proposals >= usual_run(chains, run, slope.controlled, precision);
      if (enough && slope.effective_size > least_size) {
        gain += rule.weights[k] * slope.value;
        variance += error * error;
        break;
      }
      if (proposals > most_runs * run) return std::nullopt;
      if (draws.length() > most_draws) draws.thin();
    }
  }
  return Loglik{start.loglik + gain, std::sqrt(variance)};
}

}  // namespace vrbea::mcmc
