#include "estimate/variational/diagnostics/measure.hpp"

#include <algorithm>
#include <cmath>

#include "estimate/variational/diagnostics/denser_state.hpp"

namespace vrbea::variational {
namespace {

/// The share of each term's effect on the estimate that was found to be left as error.
struct ErrorShares {
  static constexpr double ring = 0.25;
  static constexpr double alternating_ring = 0.04;  ///< under negative feedback, terms cancel
  static constexpr double third_order = 0.35;
  static constexpr double reaction = 0.42;  ///< U_2 of the cluster objective
  static constexpr double four_node = 0.45;
  /// In a larger network the longer loops, which U_3 stands for, add up.
  static constexpr double edges_that_double = 400;  ///< the square of the error
  static constexpr double peaked = 1.8;  ///< times as much, with a weight that rises and falls
};

/// Whether some statistic, as esp(1) does, both rises and falls with a tie's partners.
bool has_peaked_weight(const ClassModel& model) {
  constexpr Node most_partners = 64;  // a peak beyond them is on a count that hardly occurs
  constexpr double rounding = 1e-9;   // relative; a weight that has levelled off may waver by it
  for (const PartnerWeight& weight : model.partner_weights()) {
    bool rises = false;
    bool falls = false;
    for (Node k = 0; k < most_partners; ++k) {
      const double gain = weight(k + 1) - weight(k);
      if (std::abs(gain) > rounding * std::abs(weight(k))) (gain > 0 ? rises : falls) = true;
    }
    if (rises && falls) return true;
  }
  return false;
}

/// A gauge of the error from the terms that the expansion drops, in standard errors. A small
/// relative error is many standard errors in a large network, which the other measures cannot see.
double expansion_error(const VariationalProblem& problem, const Solution& solution) {
  const auto shift_by = [&](const Vector& moments) {
    return in_standard_errors(solution.covariance * moments, solution, problem);
  };
  const double ring =
      (solution.feedback.dominant() > 0 ? ErrorShares::ring : ErrorShares::alternating_ring) *
      shift_by(solution.point.ring_moments);
  const auto star = problem.model.two_star();
  if (!star) return ring;

  // A two-star should weigh exp(beta) and a triangle exp(3 beta), but only two orders are kept.
  const double beta = solution.theta[*star];
  const double p = problem.density;
  Vector dropped = Vector::Zero(problem.model.size());
  dropped[*star] = (std::expm1(beta) - beta) * std::pow(1 - 2 * p, 2) *
                   solution.point.local_curvature(*star, *star);
  if (const auto triangle = problem.model.triangle()) {
    const bool unmatched = problem.model.is_offset(*triangle) && !problem.forbids_triangles;
    const double triangles = (unmatched ? solution.point.moments : problem.observed)[*triangle];
    dropped[*triangle] = (std::expm1(3 * beta) - 3 * beta) * std::pow(1 - p, 3) * triangles;
  }
  return std::max(ring, ErrorShares::third_order * shift_by(dropped));
}

}  // namespace

Measurements measure_optimum(const VariationalProblem& problem, const Solution& solution) {
  return {.dependent = !problem.model.dependent().empty(),
          .has_triangle = problem.model.triangle().has_value(),
          .has_two_stars = problem.model.two_star().has_value(),
          .stationary = solution.converged,
          .maximum = solution.is_maximum(),
          .highest_feedback = solution.feedback.highest};
}

double in_standard_errors(const Vector& change, const Solution& solution,
                          const VariationalProblem& problem) {
  double largest = 0;
  for (Index a = 0; a < change.size(); ++a) {
    if (!problem.is_estimated(a)) continue;
    const double size = std::abs(change[a]) / std::sqrt(solution.covariance(a, a));
    if (std::isnan(size)) return missing;
    largest = std::max(largest, size);
  }
  return largest;
}

std::optional<CorrectedRange> corrected_range(const VariationalProblem& problem,
                                              const Solution& solution) {
  if (problem.model.dependent().empty()) return std::nullopt;
  return CorrectedRange{solution.feedback, solution.clustering, expansion_error(problem, solution),
                        problem.model.nodes()};
}

ClusterRange cluster_range(VariationalProblem& problem, const Solution& solution) {
  const auto effect = [&](Index correction) {
    return in_standard_errors(solution.correction_effects.col(correction), solution, problem);
  };
  const auto n = static_cast<double>(problem.model.nodes());
  const double edges = problem.density * n * (n - 1) / 2;
  const double error =
      (has_peaked_weight(problem.model) ? ErrorShares::peaked : 1) *
      std::hypot(ErrorShares::reaction * effect(0), ErrorShares::four_node * effect(1)) *
      std::sqrt(1 + edges / ErrorShares::edges_that_double);
  ClusterRange range{.expansion_error = error, .nodes = problem.model.nodes()};
  if (!range.trusts_covariance()) return range;  // the search costs a dozen evaluations
  range.denser_state =
      complete_graph_outweighs(problem, solution) || denser_state_weight(problem, solution) > 0;
  return range;
}

Comparison compare(const VariationalProblem& problem, const Solution& solution,
                   const Solution& corrected) {
  if (!corrected.is_maximum()) return {};
  const std::optional<CorrectedRange> range = corrected_range(problem, corrected);
  if (range && range->failed_check()) return {};
  const Vector error_gaps =
      solution.covariance.diagonal().cwiseSqrt() - corrected.covariance.diagonal().cwiseSqrt();
  return {true, in_standard_errors(solution.theta - corrected.theta, corrected, problem),
          in_standard_errors(error_gaps, corrected, problem)};
}

}  // namespace vrbea::variational
