#include "estimate/curved.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include <fmt/format.h>

namespace vrbea {
namespace {

using Eigen::Index;

/// The weights are close to linear in the decay over no more than this.
constexpr double longest_decay_step = 0.5;

std::vector<Index> free_decays(const Model& model) {
  std::vector<Index> places;
  for (std::size_t a = 0; a < model.size(); ++a) {
    const Coefficient& coefficient = model.coefficients()[a];
    if (coefficient.decay && !coefficient.offset) places.push_back(static_cast<Index>(a));
  }
  return places;
}

Vector decays_of(const Model& model) {
  Vector decays(model.size());
  for (Index a = 0; a < decays.size(); ++a) decays[a] = model.coefficients()[a].decay.value_or(0);
  return decays;
}

/// Conditions a normal distribution on one coordinate.
void condition(Vector& mean, Matrix& covariance, Index place, double value) {
  const double variance = covariance(place, place);
  if (variance > 0 && std::isfinite(mean[place])) {
    const Vector column = covariance.col(place).array().isNaN().select(0, covariance.col(place));
    mean += column * ((value - mean[place]) / variance);
    covariance -= column * column.transpose() / variance;
  }
  mean[place] = value;
}

/// Fisher scoring converges only linearly. Two of its steps give the slope for a secant step.
class DecayStepper {
 public:
  double step(double decay, double scoring) {
    constexpr double least_factor = 0.1;  // the secant is rough while other decays move too
    constexpr double most_factor = 5;
    double factor = (decay - last_decay_) / (last_scoring_ - scoring);
    factor = factor > 0 ? std::clamp(factor, least_factor, most_factor) : 1;
    if (scoring * last_scoring_ < 0 && std::abs(decay - last_decay_) >= longest_ / 2) longest_ /= 2;
    last_decay_ = decay;
    last_scoring_ = scoring;
    return std::clamp(factor * scoring, -longest_, longest_);
  }

 private:
  double last_decay_ = missing;
  double last_scoring_ = missing;
  double longest_ = 2 * longest_decay_step;  ///< each fit starts afresh, so it can be bolder
};

}  // namespace

double largest_decay(const Model& model) {
  constexpr double margin = 2;  // the weight of any count is then within 7% of the count itself
  return std::log(model.nodes()) + margin;
}

Model at_starting_decays(const Model& model, const Graph& graph, std::span<const double> theta) {
  Vector decays = theta.empty() ? decays_of(model) : to_vector(theta);
  for (Index a = 0; a < decays.size(); ++a) {
    const Coefficient& coefficient = model.coefficients()[a];
    if (coefficient.decay)
      decays[a] = coefficient.offset.value_or(std::min(decays[a], largest_decay(model)));
  }
  Model start = model.at(to_list(decays));
  const std::vector<double> observed = start.statistics(graph);
  for (const Index a : free_decays(model)) {
    if (observed[a - 1] == 0) start = start.holding(a, decays[a]);
  }
  return start;
}

Vector without_derivatives(const Model& model, const Vector& theta, const Matrix& covariance) {
  Vector mean = theta;
  Matrix rest = covariance;
  for (const Index a : free_decays(model)) condition(mean, rest, a, 0);
  return mean;
}

CurvedStep curved_step(const Model& model, const Vector& theta, Vector step, Matrix covariance,
                       const Vector& shares) {
  CurvedStep made{.scoring = Vector::Zero(theta.size())};
  const Vector level = theta + without_derivatives(model, step, covariance);
  std::vector<std::pair<Index, double>> moves;
  for (const Index a : free_decays(model)) {
    const double wanted = level[a - 1] != 0 ? step[a] / level[a - 1] : 0;
    const double move = std::clamp(shares[a] * wanted, std::max(-longest_decay_step, -theta[a]),
                                   std::min(longest_decay_step, largest_decay(model) - theta[a]));
    if (move != wanted) condition(step, covariance, a, move * level[a - 1]);
    if (move != shares[a] * wanted && std::abs(move) < 1e-9) made.blocked = a;
    made.scoring[a] = wanted;
    moves.emplace_back(a, move);
  }
  made.change = std::move(step);
  for (const auto& [a, move] : moves) made.change[a] = move;
  return made;
}

Vector curved_jacobian(const Model& model, const Vector& theta) {
  Vector diagonal = Vector::Ones(theta.size());
  for (const Index a : free_decays(model)) diagonal[a] = theta[a - 1];
  return diagonal;
}

DecaySearch search_decays(Model model, double tolerance,
                          const std::function<DecaySearch::Tangent(const Model&)>& fit_tangent) {
  constexpr int most_fits = 60;  // the secant takes under ten, after the way to a far decay
  std::vector<DecayStepper> steppers(model.size());
  for (int fits = 0; fits < most_fits; ++fits) {
    const auto [theta, covariance] = fit_tangent(model);
    const Vector level = without_derivatives(model, theta, covariance);
    Vector decays = decays_of(model);
    bool settled = true;
    for (const Index a : free_decays(model)) {
      // An infinite coefficient of the derivative still says which way to go.
      const double scoring =
          std::isinf(theta[a]) ? theta[a] * level[a - 1] : theta[a] / level[a - 1];
      if (std::isnan(scoring)) return {std::move(model)};
      if (std::abs(theta[a]) < tolerance * std::sqrt(covariance(a, a))) continue;
      settled = false;
      const double next =
          std::clamp(decays[a] + steppers[a].step(decays[a], scoring), 0.0, largest_decay(model));
      if (next == decays[a] && (next == 0 || next == largest_decay(model)))
        model = model.holding(a, next);
      decays[a] = next;
    }
    if (settled) return {std::move(model), true};
    if (fits + 1 < most_fits) model.move_to(to_list(decays));
  }
  return {std::move(model)};
}

Fit fit_curved(const Problem& problem, double tolerance,
               const std::function<Fit(const Problem&)>& estimator) {
  const auto size = static_cast<Index>(problem.model.size());
  Fit fit;
  const auto fit_tangent = [&](const Model& model) -> DecaySearch::Tangent {
    Problem tangent = problem.with(model);
    if (!tangent.start.empty()) tangent.start = model.weights(tangent.start);
    fit = estimator(tangent);
    return {to_vector(fit.estimate), Eigen::Map<const Matrix>(fit.covariance.data(), size, size)};
  };
  const Model start = at_starting_decays(problem.model, problem.graph, problem.start);
  const DecaySearch search = search_decays(start, tolerance, fit_tangent);

  const Vector per_unit = curved_jacobian(search.model, to_vector(fit.estimate)).cwiseInverse();
  Eigen::Map<Matrix> covariance(fit.covariance.data(), size, size);
  covariance = per_unit.asDiagonal() * covariance * per_unit.asDiagonal();
  for (Index a = 0; a < size; ++a) {
    if (!start.coefficients()[a].decay) continue;
    fit.start[a] = start.coefficients()[a].decay.value_or(missing);
    fit.estimate[a] = search.model.coefficients()[a].decay.value_or(missing);
  }
  fit.offset = problem.blank_fit(fit.method).offset;
  fit.trace = {};  // of the last touching model alone
  if (!search.converged && fit.status == Status::converged) {
    fit.status = Status::not_converged;
    fit.message =
        "No decay was found at which the fit is best: this network says too little about it. "
        "Choose one, and add fixed=TRUE.";
    std::ranges::fill(fit.covariance, missing);
  }
  report_held_decays(fit, problem.model, search.model);
  return fit;
}

void report_held_decays(Fit& fit, const Model& given, const Model& fitted) {
  std::string message;
  for (const Index a : free_decays(given)) {
    const std::optional<double> held = fitted.coefficients()[a].offset;
    if (!held) continue;
    const std::string& name = given.coefficients()[a].name;
    if (fit.observed[a - 1] == 0) {
      fit.warnings.push_back(
          fmt::format("{} is not estimated, as the network has nothing for it to weigh. Its "
                      "starting value is shown.",
                      name));
    } else if (*held == 0) {
      message += fmt::format(
          "{} ran to 0, the least that it can be, and the other coefficients are fitted there. Fix "
          "it: give the term the decay 0 and fixed=TRUE. ",
          name);
    } else {
      message += fmt::format(
          "{} ran off to infinity, where the term is a plain count, and was stopped at {:.1f}. Fix "
          "it: give the term a decay and fixed=TRUE. ",
          name, *held);
    }
  }
  if (message.empty()) return;
  message.pop_back();
  fit.message = fit.status == Status::converged ? message : message + " " + fit.message;
  if (fit.status == Status::converged) fit.status = Status::not_converged;
}

}  // namespace vrbea
