#include "estimate/mcmc/mcmc_mle.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "estimate/curved.hpp"
#include "estimate/mcmc/constant_terms.hpp"
#include "estimate/mcmc/path_sampling.hpp"
#include "estimate/mcmc/start.hpp"
#include "estimate/mcmc/verdict.hpp"
#include "estimate/mple/mple.hpp"
#include "estimate/mple/pair_likelihood.hpp"
#include "sample/simulation.hpp"
#include "support/text.hpp"

namespace vrbea {
namespace {

using mcmc::Search;

/// On the path of the log-likelihood an infinite coefficient takes every size, and moderate ones
/// already keep the chains from crossing in so short a run.
Proposals proposals_for(const Model& model, const Vector& limits) {
  constexpr double barrier_on_path = 2;
  Proposals proposals;
  for (const auto& placed : model.dependent_terms()) {
    if (limits[static_cast<Eigen::Index>(placed.place)] != 0) proposals.barrier = barrier_on_path;
  }
  return proposals;
}

/// Where the log-likelihood is known: at the fit of the dyad-independent terms or, under
/// constraints, at the uniform distribution. Nothing if no path from there can be followed.
std::optional<mcmc::PathStart> path_start(const Problem& problem, const Pseudolikelihood& pseudo) {
  const Model& model = problem.model;
  const LogisticFit& independent = pseudo.independent;
  const bool constrained = model.space().is_constrained();
  mcmc::PathStart start{independent.theta, independent.loglik};
  for (std::size_t a = 0; a < model.size(); ++a) {
    const Coefficient& term = model.coefficients()[a];
    const double limit = independent.limits[static_cast<Eigen::Index>(a)];
    start.runs_off.push_back(limit != 0 && (term.dependence || constrained));
    if (start.runs_off.back() && limit_at_bound(problem.observed[a], term) != limit)
      return std::nullopt;
  }
  if (constrained) return mcmc::PathStart{0 * start.theta, 0, start.runs_off};
  if (pseudo.sampled)
    start.loglik = independent_loglik(problem.graph, model, start.theta, problem.workers());
  return start;
}

void add_loglik(Fit& fit, const std::optional<mcmc::Loglik>& loglik, const Model& model) {
  if (loglik) {
    fit.loglik = loglik->value;
    fit.diagnostics.emplace_back("loglik_error", loglik->error);
  } else if (model.space().is_constrained()) {
    fit.warnings.emplace_back(
        "There is no log-likelihood: chains could not follow the path to the estimate from the "
        "uniform distribution under the constraints.");
  } else {
    fit.warnings.emplace_back(
        "There is no log-likelihood: chains ran away or failed to mix on the path to the "
        "estimate, so the model is close to degenerate.");
  }
}

void add_search(Fit& fit, Search& search) {
  fit.estimate = to_list(search.theta);
  fit.trace = std::move(search.trace);
  if (!search.draws.values.empty()) fit.draws = std::move(search.draws);
  fit.diagnostics = {{"iterations", std::int64_t{search.iterations} + 1},
                     {"effective_size", search.effective_size},
                     {"r_hat", search.maximum ? search.maximum->r_hat : search.r_hat}};
  if (!search.maximum) return;
  const mcmc::Maximum& maximum = *search.maximum;
  fit.covariance = to_list(maximum.covariance);
  fit.mc_error =
      to_list(Vector(maximum.errors.cwiseProduct(maximum.covariance.diagonal().cwiseSqrt())));
  fit.diagnostics.emplace_back("monte_carlo_error", maximum.monte_carlo_error());
  if (!std::isnan(maximum.se_error)) fit.diagnostics.emplace_back("se_error", maximum.se_error);
}

/// With nothing to estimate, the chains are wanted only for the log-likelihood.
Search offsets_alone(const Ensemble& chains, const Vector& theta) {
  constexpr std::int64_t intervals = 2000;  // about the last run of a search
  const Eigen::Index size = theta.size();
  return {
      .end = Search::End::converged,
      .theta = theta,
      .maximum = mcmc::Maximum{Vector::Zero(size), Matrix::Zero(size, size), Vector::Zero(size), 1},
      .last_run = intervals * chains.no_draws().interval};
}

struct Attempt {
  Fit fit;
  std::optional<Eigen::Index>
      bounded_decay;  ///< the place of one that the search took to its bound
};

/// `problem.model` is at the decays of the start. `completed` is the observed network, with any
/// missing ties imputed.
Attempt fit_by_chains(const Problem& problem, const Graph& completed,
                      const VariationalStart& variational) {
  const Model& model = problem.model;
  Fit fit = problem.blank_fit(Method::mcmc_mle);
  const Pseudolikelihood pseudo = mcmc::starting_regressions(completed, model, problem.workers());
  const LogisticFit& independent = pseudo.independent;
  const bool only_offsets = std::ranges::all_of(
      model.coefficients(), [](const auto& term) { return term.offset.has_value(); });
  if (independent.free.cols() == 0 && !only_offsets) {
    apply_limits(fit, independent, model.coefficients());
    return {fit};
  }

  const std::vector<double> start =
      variational.estimate.empty() ? problem.start : std::vector<double>();
  mcmc::SearchTask task = mcmc::plan_search(model, pseudo, start);
  if (!variational.estimate.empty())
    mcmc::start_from(variational.estimate, variational.covariance, task);
  if (problem.start.empty()) fit.start = to_list(task.start);
  const McmcSettings& settings = problem.options.mcmc;
  Ensemble chains(model, completed, Random(problem.options.seed, "mcmc-mle"), problem.workers(),
                  {static_cast<int>(settings.chains), proposals_for(model, independent.limits)});
  Search search = only_offsets ? offsets_alone(chains, task.start)
                               : mcmc::search_for_mle(chains, task, settings.precision);
  add_search(fit, search);
  if (search.end == Search::End::decay_at_bound) return {fit, search.bounded_decay};

  if (!start.empty() && (search.left_start || task.second_start.size() == 0)) {
    fit.warnings.emplace_back("The start was too far out, so the search began at the MPLE.");
  }
  const Model fitted = model.at(fit.estimate);
  if (model.is_curved()) fit.observed = fitted.statistics(problem.graph);
  mcmc::give_verdict(fit, search, problem.graph, fitted, independent.limits);
  if (search.maximum && problem.options.loglik) {
    const std::optional<mcmc::PathStart> from = path_start(problem, pseudo);
    add_loglik(fit,
               from ? mcmc::sample_path(chains, *from, search, settings.precision) : std::nullopt,
               model);
  }
  apply_limits(fit, independent, model.coefficients());
  for (std::size_t a = 0; a < fit.mc_error.size(); ++a) {
    if (std::isnan(fit.standard_error(a))) fit.mc_error[a] = missing;
  }
  return {fit};
}

/// A decay that runs to a bound is held there, and the search goes on without it.
Fit fit_with_decays(const Problem& problem, const Graph& completed,
                    const VariationalStart& variational) {
  const std::vector<double>& start =
      variational.estimate.empty() ? problem.start : variational.estimate;
  Model model = at_starting_decays(problem.model, problem.graph, start);
  if (start.empty()) model = mcmc::at_mple_decays(completed, model, problem.workers());
  Attempt attempt = fit_by_chains(problem.with(model), completed, variational);
  while (attempt.bounded_decay) {
    VariationalStart last{std::move(attempt.fit.estimate)};
    double& decay = last.estimate[*attempt.bounded_decay];
    decay = decay < largest_decay(model) / 2 ? 0 : largest_decay(model);
    model = model.at(last.estimate).holding(*attempt.bounded_decay, decay);
    attempt = fit_by_chains(problem.with(model), completed, last);
  }
  attempt.fit.offset = problem.blank_fit(Method::mcmc_mle).offset;
  report_held_decays(attempt.fit, problem.model, model);
  return std::move(attempt.fit);
}

void warn_of_idle_ranks(const Problem& problem) {
  const int ranks = problem.resources.ranks.size();
  const std::int64_t chains = problem.options.mcmc.chains;
  if (ranks <= chains || !problem.resources.warn) return;
  problem.resources.warn(idle_ranks_warning(ranks, static_cast<int>(chains)));
}

}  // namespace

Fit fit_mcmc_mle(const Problem& problem, const VariationalStart& variational) {
  if (problem.model.dyad_independent()) {  // there is nothing to simulate
    Fit fit = fit_mple(problem);
    fit.method = Method::mcmc_mle;
    return fit;
  }
  if (has_pair_likelihood(problem.model)) return fit_independent_pairs(problem, Method::mcmc_mle);

  Model model = problem.model;
  std::vector<std::string> constant;
  for (const std::size_t place : mcmc::constant_terms(problem.model)) {
    constant.push_back(model.coefficients()[place].name);
    model = model.holding(place, model.coefficients()[place].decay.value_or(0));
  }
  warn_of_idle_ranks(problem);
  std::optional<Graph> imputed;
  if (model.space().missing() != nullptr)
    imputed = imputed_network(problem.graph, model, problem.options.seed, problem.workers());
  const Graph& completed = imputed ? *imputed : problem.graph;
  const Problem varying = problem.with(model);
  Fit fit = model.is_curved() ? fit_with_decays(varying, completed, variational)
                              : fit_by_chains(varying, completed, variational).fit;
  if (!constant.empty()) {
    fit.warnings.push_back(fmt::format(
        "The constraints hold {} constant, so {} no effect. Nothing is estimated for {}.",
        listed(constant), constant.size() == 1 ? "its coefficient has" : "their coefficients have",
        constant.size() == 1 ? "it" : "them"));
  }
  return fit;
}

}  // namespace vrbea
