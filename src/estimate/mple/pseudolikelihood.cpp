#include "estimate/mple/pseudolikelihood.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>
#include <utility>

#include "estimate/change_gram.hpp"
#include "sample/draw.hpp"
#include "support/error.hpp"

namespace vrbea {
namespace {

using Eigen::Index;

std::vector<Index> dyadic_places(const Model& model) {
  std::vector<Index> places;
  for (std::size_t a = 0; a < model.size(); ++a) {
    if (model.coefficients()[a].dyad_independent()) places.push_back(static_cast<Index>(a));
  }
  return places;
}

LogisticFit regress(const Graph& graph, const Model& model, const std::vector<Index>& columns,
                    const DyadDesign& rows) {
  std::vector<Coefficient> coefficients;
  for (const Index a : columns) {
    coefficients.push_back(model.coefficients()[a]);
    if (coefficients.back().dyad_independent()) continue;
    coefficients.back().lowest = -unbounded;  // its sum over ties is not its statistic
    coefficients.back().highest = unbounded;
  }
  const double density = static_cast<double>(graph.edge_count()) / model.space().observed_size();
  return embedded(
      fit_logistic(*rows.design, rows.tie_sums, density, with_finite_offsets(coefficients)),
      columns, static_cast<Index>(model.size()));
}

/// A sample may lack the few non-ties that keep a rare level's coefficient finite, so a fit to one
/// counts only if all are finite.
std::optional<LogisticFit> regress_on_sample(const Graph& graph, const Model& model,
                                             const std::vector<Index>& columns,
                                             const DyadDesign& rows) {
  try {
    LogisticFit fit = regress(graph, model, columns, rows);
    if (fit.converged && fit.limits.isZero(0)) return fit;
  } catch (const InputError&) {  // the sample is singular
  }
  return std::nullopt;
}

/// The terms in which the design `rows` is singular. Throws an InputError if that is the model's
/// fault, and not the network's.
std::vector<std::string> unidentified_terms(const Graph& graph, const Model& model,
                                            const Workers& workers,
                                            const std::vector<Index>& columns,
                                            const DyadDesign& rows) {
  std::vector<Index> own;  // among the columns, of the free coefficients
  std::vector<Index> places;
  std::vector<Coefficient> coefficients;
  for (std::size_t c = 0; c < columns.size(); ++c) {
    if (model.coefficients()[columns[c]].offset) continue;
    own.push_back(static_cast<Index>(c));
    places.push_back(columns[c]);
    coefficients.push_back(model.coefficients()[columns[c]]);
  }
  const Matrix gram = rows.design->sums(Vector::Zero(std::ssize(columns))).information(own, own);
  const std::vector<bool> involved = involved_in(split_by_rank(gram).null, gram);
  std::vector<std::string> names;
  for (std::size_t c = 0; c < own.size(); ++c) {
    if (involved[c]) names.push_back(coefficients[c].name);
  }
  const DyadDesign all = dyad_design(graph, model, {places}, workers);
  reject_collinear(all.design->sums(Vector::Zero(std::ssize(places))).information +
                       change_gram(model)(places, places),
                   coefficients);
  return names;
}

/// The regressors of the MPLE. It gives `independent` the dependent terms' limits and free
/// directions.
Regressors add_dependent_terms(const Graph& graph, const Model& model, LogisticFit& independent,
                               bool all_decided) {
  const std::vector<double> observed = model.statistics(graph);
  Regressors regressors{dyadic_places(model)};
  for (const auto& placed : model.dependent_terms()) {
    const auto a = static_cast<Index>(placed.place);
    const Coefficient& term = model.coefficients()[a];
    // Missing ties may take a statistic off its bound.
    double limit = model.space().missing() != nullptr ? 0 : limit_at_bound(observed[a], term);
    if (term.offset) limit = std::isinf(*term.offset) ? *term.offset : 0;
    if (limit != 0 || all_decided) {
      independent.limits[a] = limit != 0 ? limit : missing;
      regressors.fixed.push_back(a);
    } else {
      if (!term.offset) set_free(independent, a);
      regressors.columns.push_back(a);
    }
  }
  return regressors;
}

/// The fit of the dyad-independent terms, and whether it is to a sample.
std::pair<LogisticFit, bool> regress_independent(const Graph& graph, const Model& model,
                                                 const Workers& workers, NonTies non_ties) {
  const std::vector<Index> columns = dyadic_places(model);
  DyadDesign rows = dyad_design(graph, model, {columns}, workers, non_ties);
  if (rows.sampled) {
    if (std::optional<LogisticFit> fit = regress_on_sample(graph, model, columns, rows))
      return {*std::move(fit), true};
    rows = dyad_design(graph, model, {columns}, workers);
  }
  return {regress(graph, model, columns, rows), false};
}

}  // namespace

LogisticFit fit_independent_terms(const Graph& graph, const Model& model, const Workers& workers) {
  return regress_independent(graph, model, workers, NonTies::all).first;
}

Graph imputed_network(const Graph& observed, const Model& model, std::uint64_t seed,
                      const Workers& workers) {
  constexpr std::int64_t proposals_per_dyad = 20;  // independent dyads need few
  constexpr std::int64_t most_per_edge = 200;
  const LogisticFit fit =
      regress_independent(observed, model, workers, NonTies::sampled_if_many).first;
  const std::int64_t burn_in = std::min(proposals_per_dyad * model.space().missing()->edge_count(),
                                        most_per_edge * (observed.edge_count() + 1));
  return draw_network(model, to_list(fit.theta), Random(seed, "imputation"),
                      {burn_in, workers.monitor, &observed, true})
      .graph;
}

double independent_loglik(const Graph& graph, const Model& model, const Vector& theta,
                          const Workers& workers) {
  const std::vector<Index> columns = dyadic_places(model);
  const DyadDesign rows = dyad_design(graph, model, {columns}, workers, NonTies::all, 0);
  return theta(columns).dot(rows.tie_sums) - rows.design->sums(theta(columns)).log_partition;
}

Pseudolikelihood pseudolikelihood(const Graph& graph, const Model& model, const Workers& workers,
                                  NonTies non_ties) {
  Pseudolikelihood fits;
  const std::vector<Index> dyadic = dyadic_places(model);
  std::tie(fits.independent, fits.sampled) = regress_independent(graph, model, workers, non_ties);
  const bool all_decided = !dyadic.empty() &&
                           (fits.independent.limits(dyadic).array() != 0).all() &&
                           fits.independent.free.cols() == 0;
  const Regressors regressors = add_dependent_terms(graph, model, fits.independent, all_decided);
  const std::vector<Index>& columns = regressors.columns;
  fits.full = fits.independent;
  fits.information = fits.independent.information;
  if (model.dependent_terms().empty() || all_decided) return fits;

  DyadDesign rows = dyad_design(graph, model, regressors, workers, non_ties);
  std::optional<LogisticFit> full;
  if (rows.sampled) full = regress_on_sample(graph, model, columns, rows);
  if (rows.sampled && !full) rows = dyad_design(graph, model, regressors, workers);
  try {
    fits.full = full ? *std::move(full) : regress(graph, model, columns, rows);
  } catch (const InputError&) {  // the design is singular, which other networks' need not be
    fits.unidentified = unidentified_terms(graph, model, workers, columns, rows);
  }
  fits.full.limits(regressors.fixed) = fits.independent.limits(regressors.fixed);
  fits.information = fits.full.information;
  if (fits.separates_further() || !fits.unidentified.empty()) {
    fits.information.setZero();
    fits.information(columns, columns) =
        rows.design->sums(fits.independent.theta(columns)).information;
    // As if one more dyad, of some network, had been seen.
    const Matrix gram = change_gram(model);
    for (const Index a : columns) fits.information(a, a) += std::min(gram(a, a), 1.0) / 4;
  }
  return fits;
}

}  // namespace vrbea
