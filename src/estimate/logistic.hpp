#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "estimate/fit.hpp"
#include "estimate/linear_algebra.hpp"
#include "model/model.hpp"

// Logistic regression of ties on change statistics. It is the MPLE, the exact fit of a
// dyad-independent model, and the point from which the variational branch sets out.

namespace vrbea {

/// Sums over all dyads, each with its row x, z = x . theta, p = logistic(z).
struct DesignSums {
  double log_partition = 0;  ///< of log(1 + exp(z))
  Vector mean;               ///< of p x
  Matrix information;        ///< of p (1 - p) x x'
  double largest_logit = 0;  ///< the largest |z|

  static DesignSums zero(Eigen::Index size) {
    return {0, Vector::Zero(size), Matrix::Zero(size, size), 0};
  }
  void operator+=(const DesignSums& part) {
    log_partition += part.log_partition;
    mean += part.mean;
    information += part.information;
    largest_logit = std::max(largest_logit, part.largest_logit);
  }
};

/// A dyad is decided when its logit runs off to infinity: Newton's last step still moves it, or
/// it has arrived. Rows that are alike may be grouped: `variance` is the group's sum of p (1 - p).
inline constexpr double decided_move = 0.05;
inline constexpr double decided_variance = 1e-10;
inline bool is_undecided(double variance, double move) {
  return variance > decided_variance && std::abs(move) < decided_move;
}

/// The rows of a regression, however they are stored, grouped or streamed.
class Design {
 public:
  virtual ~Design() = default;
  virtual DesignSums sums(const Vector& theta) = 0;
  /// The sum of x x' over the dyads that are undecided at `theta`, with move = x . step.
  virtual Matrix undecided_gram(const Vector& theta, const Vector& step) = 0;
  /// The covariance of the statistics with the count of ties, given the sums at theta = 0.
  virtual Vector covariance_with_ties(const DesignSums& at_zero) { return at_zero.mean / 2; }
};

struct LogisticFit {
  bool converged = false;
  /// Always finite. Under separation it lies so far out that the decided dyads have probability
  /// 0 or 1 to rounding, and so it can be used as it is.
  Vector theta;
  /// Per coefficient: 0 if it is finite, else +Inf or -Inf.
  Vector limits;
  /// Columns that span the directions in which the likelihood has a finite maximum.
  Matrix free;
  Matrix information;
  /// Its inverse within `free`.
  Matrix covariance;
  double loglik = missing;
  int iterations = 0;
};

/// Maximises theta . tie_sums - log_partition, where `tie_sums` is the sum of x over the ties and
/// `density` the share of dyads that are ties. Finite offsets are held: they are in the fit's
/// `theta`, and not among its free directions. Throws an InputError that names collinear terms.
LogisticFit fit_logistic(Design& design, const Vector& tie_sums, double density,
                         std::span<const Coefficient> coefficients);

/// The same coefficients with each offset as the finite weight of its statistic.
std::vector<Coefficient> with_finite_offsets(std::vector<Coefficient> coefficients);

/// The fit of the coefficients `places` as one of `size` coefficients, the others held at 0.
LogisticFit embedded(const LogisticFit& part, const std::vector<Eigen::Index>& places,
                     Eigen::Index size);

/// Adds a held coefficient to the free directions.
void set_free(LogisticFit& fit, Eigen::Index place);

/// -Inf for a statistic at its lowest, +Inf at its highest, else 0.
double limit_at_bound(double statistic, const Coefficient& coefficient);

/// Throws an InputError that names the terms of each direction in which `gram` is singular.
void reject_collinear(const Matrix& gram, std::span<const Coefficient> coefficients);

/// Writes the non-zero `limits` over fit.estimate, blanks their covariances and adds a warning
/// that explains them; `missing` marks a coefficient that the others leave undetermined.
/// If no finite coefficient is left, the fit becomes degenerate. An offset gets its value, and no
/// covariance.
void apply_limits(Fit& fit, const Vector& limits, std::span<const Coefficient> coefficients);

/// The same with the limits of `separation`, whose free directions become the fit's parameters.
void apply_limits(Fit& fit, const LogisticFit& separation,
                  std::span<const Coefficient> coefficients);

}  // namespace vrbea
