#include "report/model_comparison.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include <fmt/format.h>

#include "model/formula.hpp"
#include "report/fit_summary.hpp"
#include "report/layout/text_table.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea::report {
namespace {

/// A network's ties and missing ties, sorted, with the nodes numbered as in the first fit.
struct Observation {
  std::vector<Edge> ties;
  std::vector<Edge> missing;
};

[[noreturn]] void refuse_networks(const ComparedFit& first, const ComparedFit& other,
                                  std::string_view difference) {
  throw InputError(
      fmt::format("{} and {} are fits of different networks, and cannot be compared: {}.",
                  first.path, other.path, printable(difference)));
}

Observation observation_of(const ComparedFit& other, const ComparedFit& first) {
  const Network& a = first.record.network;
  const Network& b = other.record.network;
  if (a.graph.type().name() != b.graph.type().name() || a.graph.nodes() != b.graph.nodes()) {
    refuse_networks(first, other,
                    fmt::format("{} against {}", size_text(a.graph), size_text(b.graph)));
  }
  std::unordered_map<std::string_view, Node> numbers;
  for (Node i = 0; i < a.graph.nodes(); ++i) numbers.emplace(a.nodes.ids[i], i);
  std::vector<Node> number(b.graph.nodes());
  // Which of the modes comes first does not matter.
  Node changed_modes = 0;
  for (Node i = 0; i < b.graph.nodes(); ++i) {
    const auto found = numbers.find(b.nodes.ids[i]);
    if (found == numbers.end())
      refuse_networks(first, other, fmt::format("only the second has node '{}'", b.nodes.ids[i]));
    number[i] = found->second;
    changed_modes += (i < b.graph.type().first_mode) != (number[i] < a.graph.type().first_mode);
  }
  if (changed_modes % b.graph.nodes() != 0) refuse_networks(first, other, "their modes differ");

  const auto renumbered = [&](std::vector<Edge> dyads) {
    for (Edge& dyad : dyads) {
      dyad = {number[dyad.from], number[dyad.to]};
      if (!b.graph.directed() && dyad.from > dyad.to) std::swap(dyad.from, dyad.to);
    }
    std::sort(dyads.begin(), dyads.end());
    return dyads;
  };
  return {renumbered(b.graph.edges()), renumbered(b.missing)};
}

void require_same_network(const ComparedFit& first, const Observation& a,
                          const ComparedFit& other) {
  const Observation b = observation_of(other, first);
  const auto check = [&](std::vector<Edge> Observation::*dyads, const char* what) {
    const auto [in_a, in_b] = std::ranges::mismatch(a.*dyads, b.*dyads);
    if (in_a == (a.*dyads).end() && in_b == (b.*dyads).end()) return;
    const bool of_first = in_b == (b.*dyads).end() || (in_a != (a.*dyads).end() && *in_a < *in_b);
    const Edge dyad = of_first ? *in_a : *in_b;
    const TextColumn& ids = first.record.network.nodes.ids;
    refuse_networks(first, other,
                    fmt::format("only the {} has {} from '{}' to '{}'",
                                of_first ? "first" : "second", what, ids[dyad.from], ids[dyad.to]));
  };
  check(&Observation::missing, "a missing dyad");
  check(&Observation::ties, "a tie");
}

/// Without what does not change their meaning.
std::string plain_constraints(const store::FitRecord& record) {
  std::string plain;
  char quote = 0;
  for (const char c : on_one_line(record.options.model.constraints)) {
    const bool delimits = quote == 0 ? c == '"' || c == '\'' : c == quote;
    if (delimits) quote = quote == 0 ? c : '\0';
    if (quote != 0 || (c != ' ' && (c != '~' || !plain.empty()))) plain += delimits ? '"' : c;
  }
  return plain == "." ? "" : plain;
}

/// Why a fit has no criteria that could be compared with any, or "".
std::string lack_of_criteria(const ComparedFit& compared) {
  const Fit& fit = compared.record.fit;
  if (fit.status != Status::converged) {
    return fmt::format("{} is {}, so it has no estimates to report.", compared.name,
                       name_of(fit.status));
  }
  if (is_pseudolikelihood(fit)) {
    return fmt::format(
        "{} is an MPLE of a model with dependence: its standard errors are not valid, and it has "
        "no log-likelihood, AIC or BIC.",
        compared.name);
  }
  if (std::isnan(fit.loglik))
    return fmt::format("{} has no log-likelihood, and so no AIC or BIC.", compared.name);
  if (loglik_kind(compared.record) == "mean-field") {
    return fmt::format(
        "{} has only mean field's bound on the log-likelihood, so its AIC and BIC are left out.",
        compared.name);
  }
  return "";
}

/// How the networks that a fit's likelihood weighs differ from those of `base`, or "".
std::string other_sample_space(const store::FitRecord& record, const store::FitRecord& base) {
  if (plain_constraints(record) != plain_constraints(base)) return "has other constraints";
  if (record.fit.dyads != base.fit.dyads) return "has other dyads fixed";
  return "";
}

/// Of the comparable fits, the first that shares its sample space with the most; or null.
const ComparedFit* usual_fit(const std::vector<ComparedFit>& fits) {
  const ComparedFit* usual = nullptr;
  std::ptrdiff_t most = 0;
  for (const ComparedFit& one : fits) {
    const auto alike = std::ranges::count_if(fits, [&](const ComparedFit& other) {
      return one.comparable && other.comparable &&
             other_sample_space(other.record, one.record).empty();
    });
    if (alike > most) usual = &one;
    most = std::max(most, alike);
  }
  return usual;
}

void decide_comparability(ModelComparison& comparison) {
  for (ComparedFit& compared : comparison.fits) {
    std::string lack = lack_of_criteria(compared);
    compared.comparable = lack.empty();
    if (!lack.empty()) comparison.notes.push_back(std::move(lack));
  }
  const ComparedFit* const base = usual_fit(comparison.fits);
  if (base == nullptr) return;
  for (ComparedFit& compared : comparison.fits) {
    const std::string difference = other_sample_space(compared.record, base->record);
    if (!compared.comparable || difference.empty()) continue;
    compared.comparable = false;
    comparison.notes.push_back(fmt::format(
        "{} {} than {}, so its log-likelihood, AIC and BIC cannot be compared and are left out.",
        compared.name, difference, base->name));
  }
}

void note_precision(ModelComparison& comparison) {
  double largest = 0;
  std::vector<std::string> variational;
  bool relative = false;
  for (const ComparedFit& compared : comparison.fits) {
    if (!compared.comparable) continue;
    largest = std::fmax(largest, compared.record.fit.diagnostic("loglik_error"));
    if (loglik_kind(compared.record) == "variational") variational.push_back(compared.name);
    relative = relative || has_relative_loglik(compared.record);
  }
  if (relative) {
    comparison.notes.emplace_back(
        "Log-likelihoods, AIC and BIC are relative to the null model under the constraints.");
  }
  if (largest > 0) {
    comparison.notes.push_back(
        fmt::format("AIC and BIC have Monte Carlo errors of up to {:.2g}.", 2 * largest));
  }
  if (!variational.empty()) {
    comparison.notes.push_back(fmt::format(
        "The log-likelihood of {} is a variational approximation.", listed(variational)));
  }
}

}  // namespace

ModelComparison compare_fits(std::vector<ComparedFit> fits) {
  const Observation observed = observation_of(fits.front(), fits.front());
  for (std::size_t f = 1; f < fits.size(); ++f)
    require_same_network(fits.front(), observed, fits[f]);

  ModelComparison comparison{std::move(fits)};
  decide_comparability(comparison);
  std::vector<std::string> on_paper_scale;
  for (const ComparedFit& compared : comparison.fits) {
    if (compared.record.fit.scale == Scale::paper) on_paper_scale.push_back(compared.name);
  }
  if (!on_paper_scale.empty()) {
    comparison.notes.push_back(
        fmt::format("The coefficients of {} are on the paper scale{}.", listed(on_paper_scale),
                    on_paper_scale.size() < comparison.fits.size()
                        ? ", and cannot be compared with those on the natural one"
                        : ""));
  }
  note_precision(comparison);
  return comparison;
}

}  // namespace vrbea::report
