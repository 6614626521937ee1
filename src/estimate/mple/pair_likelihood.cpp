#include "estimate/mple/pair_likelihood.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "estimate/logistic.hpp"
#include "estimate/mple/shared_sums.hpp"

namespace vrbea {
namespace {

/// The statistics of one pair of nodes in its four states, in the columns where any is not 0.
class PairStates {
 public:
  static constexpr int count = 4;  // no arc, i -> j, j -> i, both
  using Values = std::array<double, count>;
  struct Column {
    Eigen::Index place;
    Values values;
  };

  explicit PairStates(const Model& model)
      : model_(model), forward_(model.size()), back_(model.size()), second_(model.size()) {}

  void describe(Node i, Node j) {
    model_.changes(unused_, {.i = i, .j = j}, forward_);
    model_.changes(unused_, {.i = j, .j = i}, back_);
    second_ = back_;
    for (const auto& [term, place] : model_.dependent_terms()) {
      second_[place] = term->change(unused_, {.i = j, .j = i, .reciprocated = true});
    }
    columns_.clear();
    for (Eigen::Index a = 0; a < std::ssize(forward_); ++a) {
      if (forward_[a] == 0 && back_[a] == 0 && second_[a] == 0) continue;
      columns_.push_back({a, {0, forward_[a], back_[a], forward_[a] + second_[a]}});
    }
    const bool forward = model_.space().is_free(i, j);
    back_is_free_ = model_.space().is_free(j, i);
    possible_ = {true, forward, back_is_free_, forward && back_is_free_};
  }
  /// Of a pair whose arc i -> j is missing: only the states that agree with `observed`, with their
  /// statistics less those that the pair has there.
  void describe_given(const Graph& observed, Node i, Node j) {
    describe(i, j);
    if (model_.space().is_missing(j, i)) return;
    const bool back = observed.has_edge(j, i);
    possible_ = {!back, !back, back, back};
    for (auto& [place, values] : columns_) {
      const double seen = values[back ? 2 : 0];
      for (double& value : values) value -= seen;
    }
  }

  [[nodiscard]] bool is_possible(int state) const { return possible_.at(state); }
  /// After describe_given.
  [[nodiscard]] bool is_unobserved() const {
    return possible_[0] && (possible_[2] || !back_is_free_);
  }

  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  [[nodiscard]] Values weighted_by(const Vector& theta) const {
    Values sums{};
    for (const auto& [place, values] : columns_) {
      for (int s = 0; s < count; ++s) sums[s] += theta[place] * values[s];
    }
    return sums;
  }

 private:
  const Model& model_;
  DynamicGraph unused_{Graph()};  ///< such terms look at nothing but the pair
  std::vector<double> forward_;
  std::vector<double> back_;
  std::vector<double> second_;
  std::vector<Column> columns_;
  std::array<bool, count> possible_{};
  bool back_is_free_ = true;
};

/// No row is stored: there are few classes, or too many rows.
class PairDesign final : public Design {
 public:
  explicit PairDesign(const Problem& problem)
      : graph_(problem.graph),
        model_(problem.model),
        classes_(model_.classes()),
        workers_(problem.workers()) {}

  DesignSums sums(const Vector& theta) override {
    return sum_over_pairs(theta, [&](const PairStates& pair, double count, DesignSums& sums) {
      add(pair, count, theta, nullptr, sums);
    });
  }
  Matrix undecided_gram(const Vector& theta, const Vector& step) override {
    return sum_over_pairs(theta,
                          [&](const PairStates& pair, double count, DesignSums& sums) {
                            if (count > 0 || pair.is_unobserved())
                              add(pair, count, theta, &step, sums);
                          })
        .information;
  }
  Vector covariance_with_ties(const DesignSums& at_zero) override {
    return sum_over_pairs(0 * at_zero.mean,
                          [](const PairStates& pair, double count, DesignSums& sums) {
                            for (const auto& [place, values] : pair.columns())
                              sums.mean[place] += count * values.back() / 4;
                          })
        .mean;
  }

 private:
  /// A pair with a missing arc comes a second time, with the states that it may be in and a count
  /// of -1: the likelihood of what was seen is the ratio of the two sums over states.
  template <class Add>
  DesignSums sum_over_pairs(const Vector& theta, const Add& add_pairs) {
    const DesignSums zero = DesignSums::zero(theta.size());
    const double rows =
        static_cast<double>(classes_.count()) * static_cast<double>(classes_.count());
    return shared_sums(workers_, ++passes_, theta, rows, [&](int stripe, int stripes) {
      DesignSums sums = zero;
      PairStates pair(model_);
      for (std::int64_t a = stripe; a < classes_.count(); a += stripes) {
        DesignSums row = zero;  // one running sum would round too coarsely
        for (std::int64_t b = 0; b <= a; ++b) {
          const std::int64_t size = classes_.sizes[a];
          const std::int64_t pairs = a == b ? size * (size - 1) / 2 : size * classes_.sizes[b];
          if (pairs == 0) continue;
          pair.describe(classes_.representatives[a], classes_.representatives[b]);
          add_pairs(pair, static_cast<double>(pairs), row);
        }
        sums += row;
      }
      const Graph* unobserved = model_.space().missing();
      for (std::int64_t i = stripe; unobserved != nullptr && i < graph_.nodes(); i += stripes) {
        for (const Node j : unobserved->neighbours(static_cast<Node>(i))) {
          if (j < i && unobserved->has_edge(j, static_cast<Node>(i))) continue;
          pair.describe_given(graph_, static_cast<Node>(i), j);
          add_pairs(pair, -1, sums);
        }
      }
      return sums;
    });
  }

  /// All is measured from the likeliest state, so that rare states lose no digits. With a `step`,
  /// the information is the Gram matrix of the states that remain possible beside it.
  static void add(const PairStates& pair, double count, const Vector& theta, const Vector* step,
                  DesignSums& sums) {
    PairStates::Values logits = pair.weighted_by(theta);
    for (int s = 0; s < PairStates::count; ++s) {
      if (pair.is_possible(s))
        sums.largest_logit = std::max(sums.largest_logit, std::abs(logits[s]));
      if (!pair.is_possible(s)) logits[s] = -unbounded;
    }
    const auto top = std::ranges::max_element(logits) - logits.begin();
    PairStates::Values weights{};
    double others = 0;
    for (int s = 0; s < PairStates::count; ++s) {
      if (s != top) others += weights[s] = std::exp(logits[s] - logits[top]);
    }
    sums.log_partition += count * (logits[top] + std::log1p(others));
    for (double& weight : weights) weight /= 1 + others;
    if (step != nullptr) {
      const PairStates::Values moves = pair.weighted_by(*step);
      for (int s = 0; s < PairStates::count; ++s)
        weights[s] = is_undecided(std::abs(count) * weights[s], moves[s] - moves[top]) ? 1 : 0;
    }

    const auto& columns = pair.columns();
    for (std::size_t k = 0; k < columns.size(); ++k) {
      const auto& [place, values] = columns[k];
      double shift = 0;
      for (int s = 0; s < PairStates::count; ++s) shift += weights[s] * (values[s] - values[top]);
      sums.mean[place] += count * (values[top] + shift);
      PairStates::Values deviations{};
      for (int s = 0; s < PairStates::count; ++s) {
        deviations[s] =
            count * weights[s] * (values[s] - values[top] - (step == nullptr ? shift : 0));
      }
      for (const auto& [other, other_values] : std::span(columns).first(k + 1)) {
        double product = 0;
        for (int s = 0; s < PairStates::count; ++s)
          product += deviations[s] * (other_values[s] - other_values[top]);
        sums.information(other, place) += product;
      }
    }
  }

  const Graph& graph_;
  const Model& model_;
  NodeClasses classes_;
  Workers workers_;
  int passes_ = 0;
};

}  // namespace

bool has_pair_likelihood(const Model& model) {
  const FixedDyads* fixed = model.space().fixed();
  return !model.dyad_independent() && model.pairs_independent() &&
         (fixed == nullptr || fixed->ties().empty());
}

Fit fit_independent_pairs(const Problem& problem, Method method) {
  const Model& model = problem.model;
  PairDesign design(problem);
  const double density = static_cast<double>(problem.graph.edge_count()) / model.space().size();
  const LogisticFit result = fit_logistic(design, to_vector(problem.observed), density,
                                          with_finite_offsets(model.coefficients()));
  Fit fit = problem.blank_fit(method);
  fit.estimate = to_list(result.theta);
  fit.diagnostics = {{"iterations", std::int64_t{result.iterations}}};
  if (result.converged) {
    fit.status = Status::converged;
    fit.covariance = to_list(result.covariance);
    fit.loglik = result.loglik;
    fit.message =
        "Pairs of nodes are independent, so this is the exact MLE, and needed no simulation.";
  } else {
    fit.message =
        "Newton's method did not converge. Rescale or remove covariates with extreme values.";
  }
  apply_limits(fit, result, model.coefficients());
  return fit;
}

}  // namespace vrbea
