#include "estimate/logistic.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea {
namespace {

class Newton {
 public:
  Newton(Design& design, const Vector& tie_sums)
      : design_(design),
        tie_sums_(tie_sums),
        theta_(Vector::Zero(tie_sums.size())),
        sums_(design.sums(theta_)) {}

  [[nodiscard]] const Vector& theta() const { return theta_; }
  [[nodiscard]] const DesignSums& sums() const { return sums_; }
  [[nodiscard]] const Vector& step() const { return step_; }
  [[nodiscard]] int iterations() const { return iterations_; }
  [[nodiscard]] double loglik() const { return theta_.dot(tie_sums_) - sums_.log_partition; }

  void jump_to(Vector theta) {
    theta_ = std::move(theta);
    sums_ = design_.sums(theta_);
  }

  /// Steps within `free` until the squared length of the next step, in standard errors, is below
  /// `tolerance`. Returns whether it got there.
  bool iterate(const Matrix& free, double tolerance) {
    constexpr int most_iterations = 300;
    for (; iterations_ < most_iterations; ++iterations_) {
      const Vector score = tie_sums_ - sums_.mean;
      step_ = inverse_within(sums_.information, free) * score;
      const double decrement = step_.dot(score);
      if (std::abs(decrement) < tolerance) return true;
      if (decrement < 0) step_ = -step_;  // rounding has turned a flat direction over
      if (!line_search(std::abs(decrement))) return false;
    }
    return false;
  }

 private:
  /// Backtracks until the gain is a fair share of the promised one. Logits may only about double
  /// in a step: far beyond that, a rare group of dyads is left with no curvature to return by.
  bool line_search(double decrement) {
    const Vector from = theta_;
    const double before = loglik();
    const double noise =
        1e-13 * (from.cwiseAbs().dot(tie_sums_.cwiseAbs()) + std::abs(sums_.log_partition));
    const double allowed = 2 * sums_.largest_logit + 10;
    double length = 1;
    for (int trial = 0; trial < 60; ++trial) {
      jump_to(from + length * step_);
      if (sums_.largest_logit > allowed) {
        length *= 0.5 * allowed / sums_.largest_logit;
      } else if (loglik() >= before + 0.1 * length * decrement - noise) {
        return true;
      } else {
        length /= 2;
      }
    }
    jump_to(from);
    return false;
  }

  Design& design_;
  const Vector& tie_sums_;
  Vector theta_;
  DesignSums sums_;
  Vector step_;
  int iterations_ = 0;
};

/// A design in its free coefficients alone.
class OffsetDesign final : public Design {
 public:
  /// `offsets` is 0 at the places `free`.
  OffsetDesign(Design& whole, const Vector& tie_sums, const Vector& offsets,
               const std::vector<Eigen::Index>& free)
      : whole_(whole), offsets_(offsets), free_(free), constant_(offsets.dot(tie_sums)) {}

  DesignSums sums(const Vector& theta) override {
    const DesignSums all = whole_.sums(placed(offsets_, theta));
    return {all.log_partition - constant_, all.mean(free_), all.information(free_, free_),
            all.largest_logit};
  }
  Matrix undecided_gram(const Vector& theta, const Vector& step) override {
    return whole_.undecided_gram(placed(offsets_, theta), placed(0 * offsets_, step))(free_, free_);
  }
  /// The offsets leave no constant logit to set out from.
  Vector covariance_with_ties(const DesignSums& at_zero) override { return 0 * at_zero.mean; }

 private:
  [[nodiscard]] Vector placed(Vector whole, const Vector& part) const {
    whole(free_) = part;
    return whole;
  }

  Design& whole_;
  const Vector& offsets_;
  const std::vector<Eigen::Index>& free_;
  double constant_;
};

}  // namespace

double limit_at_bound(double statistic, const Coefficient& coefficient) {
  const auto is_at = [&](double bound) {
    return std::isfinite(bound) && std::abs(statistic - bound) <= 1e-12 * std::abs(bound);
  };
  if (is_at(coefficient.lowest)) return -unbounded;
  return is_at(coefficient.highest) ? unbounded : 0;
}

LogisticFit embedded(const LogisticFit& part, const std::vector<Eigen::Index>& places,
                     Eigen::Index size) {
  LogisticFit fit = part;
  fit.theta = fit.limits = Vector::Zero(size);
  fit.information = fit.covariance = Matrix::Zero(size, size);
  fit.free = Matrix::Zero(size, part.free.cols());
  fit.theta(places) = part.theta;
  fit.limits(places) = part.limits;
  fit.information(places, places) = part.information;
  fit.covariance(places, places) = part.covariance;
  fit.free(places, Eigen::all) = part.free;
  return fit;
}

void set_free(LogisticFit& fit, Eigen::Index place) {
  fit.free.conservativeResize(Eigen::NoChange, fit.free.cols() + 1);
  fit.free.rightCols(1) = Vector::Unit(fit.free.rows(), place);
}

void reject_collinear(const Matrix& gram, std::span<const Coefficient> coefficients) {
  const std::vector<bool> involved = involved_in(split_by_rank(gram).null, gram);
  std::vector<std::string> idle;
  std::vector<std::string> collinear;
  for (std::size_t a = 0; a < coefficients.size(); ++a) {
    if (involved[a]) (gram(a, a) > 0 ? collinear : idle).push_back(coefficients[a].name);
  }
  if (!collinear.empty()) {
    throw InputError(fmt::format(
        "the terms {} are collinear: one is a combination of the others, so no data can tell "
        "their coefficients apart. Remove one of them, or centre a covariate that hardly varies.",
        listed(collinear)));
  }
  if (!idle.empty()) {
    throw InputError(fmt::format(
        "no dyad can change {}, so no data can say anything about it. Remove it from the model, "
        "or merge levels that have a single node.",
        listed(idle, "or")));
  }
}

namespace {

LogisticFit fit_all(Design& design, const Vector& tie_sums, double density,
                    std::span<const Coefficient> coefficients) {
  const Eigen::Index size = tie_sums.size();
  const Matrix all = Matrix::Identity(size, size);
  Newton newton(design, tie_sums);
  const Matrix gram = newton.sums().information;
  reject_collinear(gram, coefficients);

  // Set out from the design's nearest match to a constant logit, the density's.
  if (density > 0 && density < 1) {
    const double before = newton.loglik();
    const Vector constant = inverse_within(gram, all) * design.covariance_with_ties(newton.sums());
    newton.jump_to(std::log(density / (1 - density)) * constant);
    if (!(newton.loglik() > before)) newton.jump_to(Vector::Zero(size));
  }

  // Under separation the steps soon lose all length in standard errors, but not in logits.
  LogisticFit fit{.limits = Vector::Zero(size)};
  fit.converged = newton.iterate(all, 1e-7);
  const Matrix undecided = design.undecided_gram(newton.theta(), newton.step());
  const Split split = split_by_rank(undecided);
  fit.free = split.rest;
  if (split.null.cols() > 0) {
    // The part of the last step that moves no undecided dyad leads to the limit.
    const Vector recession =
        newton.step() - inverse_within(undecided, split.rest) * (undecided * newton.step());
    const Vector further = newton.theta() + 30 * recession;
    const std::vector<bool> infinite = involved_in(split.null, undecided);
    const Vector outward = further - inverse_within(undecided, split.rest) * (undecided * further);
    for (Eigen::Index a = 0; a < size; ++a) {
      if (!infinite[a]) continue;
      const double own_limit = limit_at_bound(tie_sums[a], coefficients[a]);
      fit.limits[a] = own_limit != 0 ? own_limit : std::copysign(unbounded, outward[a]);
    }
    const Vector from = newton.theta();
    const double before = newton.loglik();
    newton.jump_to(further);
    if (!(newton.loglik() > before - 1e-6)) newton.jump_to(from);
  }
  fit.converged = newton.iterate(fit.free, 1e-13) && fit.converged;
  fit.theta = newton.theta() + (fit.converged ? 1.0 : 0.0) * newton.step();
  fit.information = newton.sums().information;
  fit.covariance = inverse_within(fit.information, fit.free);
  fit.loglik = std::min(newton.loglik(), 0.0);
  fit.iterations = newton.iterations();
  return fit;
}

}  // namespace

LogisticFit fit_logistic(Design& design, const Vector& tie_sums, double density,
                         std::span<const Coefficient> coefficients) {
  Vector offsets = Vector::Zero(tie_sums.size());
  std::vector<Eigen::Index> places;
  std::vector<Coefficient> free;
  for (Eigen::Index a = 0; a < offsets.size(); ++a) {
    if (const double offset = coefficients[a].offset.value_or(unbounded); std::isfinite(offset)) {
      offsets[a] = coefficients[a].weight_at(offset);
    } else {
      places.push_back(a);
      free.push_back(coefficients[a]);
    }
  }
  if (free.size() == coefficients.size()) return fit_all(design, tie_sums, density, coefficients);
  OffsetDesign part(design, tie_sums, offsets, places);
  LogisticFit fit =
      embedded(fit_all(part, tie_sums(places), density, free), places, offsets.size());
  fit.theta += offsets;
  return fit;
}

std::vector<Coefficient> with_finite_offsets(std::vector<Coefficient> coefficients) {
  for (Coefficient& coefficient : coefficients) {
    if (coefficient.offset) coefficient.offset = coefficient.weight_at(*coefficient.offset);
  }
  return coefficients;
}

void apply_limits(Fit& fit, const Vector& limits, std::span<const Coefficient> coefficients) {
  const std::size_t size = coefficients.size();
  std::vector<std::string> jointly;
  std::size_t finite = size;
  bool all_offsets = true;
  for (std::size_t a = 0; a < size; ++a) {
    const Coefficient& coefficient = coefficients[a];
    all_offsets = all_offsets && coefficient.offset;
    if (limits[a] == 0 && !coefficient.offset) continue;
    --finite;
    fit.estimate[a] = coefficient.offset.value_or(limits[a]);
    for (std::size_t b = 0; b < size; ++b) {
      fit.covariance[a * size + b] = fit.covariance[b * size + a] = missing;
    }
    if (std::isnan(limits[a]) || coefficient.offset) continue;
    const bool rises = limits[a] > 0;
    if (limit_at_bound(fit.observed[a], coefficient) == limits[a]) {
      fit.warnings.push_back(fmt::format(
          "{} is {}, the {} value that it can take, so its coefficient is {}Inf.", coefficient.name,
          fit.observed[a], rises ? "largest" : "smallest", rises ? "+" : "-"));
    } else {
      jointly.push_back(fmt::format("{} ({}Inf)", coefficient.name, rises ? "+" : "-"));
    }
  }
  if (!jointly.empty()) {
    fit.warnings.push_back(fmt::format(
        "Separation: the likelihood rises without end along {}, because among the dyads that "
        "these terms single out either all or none are ties. Merge levels or remove a term to get "
        "finite coefficients.",
        listed(jointly)));
  }
  if (finite == 0 && !all_offsets) {
    fit.status = Status::degenerate;
    fit.message =
        "No coefficient has a finite estimate: the network lies on the boundary of what this "
        "model can describe. The warnings say why.";
  }
}

void apply_limits(Fit& fit, const LogisticFit& separation,
                  std::span<const Coefficient> coefficients) {
  apply_limits(fit, separation.limits, coefficients);
  Eigen::Index finite = 0;
  for (Eigen::Index a = 0; a < separation.limits.size(); ++a)
    finite += separation.limits[a] == 0 && !coefficients[a].offset ? 1 : 0;
  if (separation.free.cols() > finite) {
    fit.diagnostics.emplace_back(parameters_diagnostic, std::int64_t{separation.free.cols()});
  }
}

}  // namespace vrbea
