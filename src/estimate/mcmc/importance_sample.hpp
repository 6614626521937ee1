#pragma once

#include <optional>

#include "estimate/fit.hpp"
#include "estimate/mcmc/controls.hpp"

namespace vrbea::mcmc {

/// The maximum of the likelihood that one ImportanceSample gives.
struct Maximum {
  Vector step;  ///< from the coefficients of the draws
  Matrix covariance;
  Vector errors;  ///< the Monte Carlo error of each coefficient, in standard errors
  double r_hat;
  /// Only where control variates gave the covariance: the least effective size of what they leave
  /// unexplained, and the largest relative Monte Carlo error of a standard error.
  double residual_size = missing;
  double se_error = missing;

  [[nodiscard]] double monte_carlo_error() const {
    return errors.size() == 0 ? 0 : errors.maxCoeff();
  }
};

/// Simulated statistics less the observed ones, all drawn at one theta. It works in the coordinates
/// that the columns of `basis` give to a change of theta, which should be rough standard errors.
/// Where ties are missing, draws given the observed dyads take the place of the observed statistics
/// (Handcock and Gile, 2010), and `observed` is only a point to measure both from.
class ImportanceSample {
 public:
  ImportanceSample(const Draws& draws, const Vector& observed, Matrix basis);

  /// The least effective sample size and the largest R-hat of any statistic that can vary. The size
  /// is that of a sample without missing ties that would give the information as precisely.
  [[nodiscard]] double effective_size() const { return effective_size_; }
  [[nodiscard]] double r_hat() const { return r_hat_; }
  /// The places of those that should vary, and never did.
  [[nodiscard]] const std::vector<Eigen::Index>& constant() const { return constant_; }

  /// The observed statistics less the draws' mean: the gradient of the log-likelihood.
  [[nodiscard]] const Vector& score() const { return score_; }
  /// Newton's step, with the covariance widened for what so few draws may have missed, and its
  /// length in standard errors.
  [[nodiscard]] const Vector& newton_step() const { return newton_step_; }
  [[nodiscard]] double distance() const { return distance_; }
  /// Columns that span the basis, each one of those standard errors long.
  [[nodiscard]] const Matrix& units() const { return units_; }
  /// What Monte Carlo error alone would make of the squared distance.
  [[nodiscard]] double noise() const { return noise_; }
  /// Whether control variates have sharpened those three.
  [[nodiscard]] bool controlled() const { return controlled_; }
  /// The step's length in the coordinates of the basis.
  [[nodiscard]] double step_in_basis() const { return step_in_basis_; }

  /// By importance weights. Nothing unless the observed statistics lie well inside the sample.
  [[nodiscard]] std::optional<Maximum> maximum() const;

  /// Whether the draws vary as `covariance`, that of the estimate, says they should.
  [[nodiscard]] bool agrees_with(const Matrix& covariance) const;
  /// One step of Newton's method with that covariance, which needs no more of the draws than a
  /// mean.
  [[nodiscard]] Maximum maximum_given(const Matrix& covariance) const;
  /// The same with a ControlledCovariance, if the draws give one.
  [[nodiscard]] std::optional<Maximum> maximum_by_controls() const;

  /// A few of each chain's draws, as Fit::draws has them, without the columns' names.
  [[nodiscard]] std::vector<double> thinned() const;

 private:
  /// The draws of one kind under importance weights.
  struct Reweighted {
    Vector weights;  ///< that sum to 1
    Vector mean;
    Matrix covariance;
  };

  void assess_mixing(const Matrix& conditional);
  [[nodiscard]] Matrix widened_information() const;
  [[nodiscard]] static Reweighted reweighted(const Matrix& points, const Vector& step);
  /// `terms` are the draws' contributions to the score at `step`, and `inverse` that of the
  /// information.
  [[nodiscard]] Maximum maximum_at(const Vector& step, const Matrix& terms,
                                   const Matrix& inverse) const;
  [[nodiscard]] Matrix gaps() const {
    return conditional_.cols() > 0 ? Matrix(points_ - conditional_) : points_;
  }
  [[nodiscard]] Matrix in_basis(const Matrix& covariance) const;

  Matrix basis_;
  int chains_;
  Matrix statistics_;   ///< a row per draw
  Matrix points_;       ///< the same in the basis
  Matrix conditional_;  ///< the same of the conditional draws, if there are any
  Matrix variates_;     ///< the draws' controls, if they have any
  std::optional<ControlledCovariance> information_;
  double effective_size_;
  double r_hat_ = 1;
  std::vector<Eigen::Index> constant_;
  Vector score_;
  Matrix units_;
  Vector newton_step_;
  double step_in_basis_;
  double distance_;
  double noise_;
  bool controlled_;
};

}  // namespace vrbea::mcmc
