#include "report/fit_summary.hpp"

#include <cmath>

#include <fmt/format.h>

#include "report/layout/number_text.hpp"
#include "support/text.hpp"

namespace vrbea::report {
namespace {

constexpr double normal_quantile_975 = 1.959963984540054;

std::string p_text(double p) {
  if (std::isnan(p)) return "NA";
  return p < 1e-4 ? "<0.0001" : fmt::format("{:.4f}", p);
}

}  // namespace

Interval confidence_interval(const Fit& fit, std::size_t term) {
  const double half = normal_quantile_975 * fit.standard_error(term);
  return {fit.estimate.at(term) - half, fit.estimate.at(term) + half};
}

double monte_carlo_error(const Fit& fit, std::size_t term) {
  return fit.mc_error.empty() || fit.is_offset(term) ? missing : fit.mc_error.at(term);
}

std::int64_t residual_degrees_of_freedom(const Fit& fit) {
  return fit.dyads - std::llround(fit.parameters());
}

bool is_pseudolikelihood(const Fit& fit) {
  return fit.method == Method::mple && fit.status == Status::converged && std::isnan(fit.loglik);
}

std::string_view loglik_kind(const store::FitRecord& record) {
  const Fit& fit = record.fit;
  if (std::isnan(fit.loglik)) return "";
  if (!std::isnan(fit.diagnostic("loglik_error"))) return "simulated";
  if (fit.method == Method::mple || fit.method == Method::mcmc_mle) return "exact";
  const bool mean_field =
      fit.method == Method::mele_zhu || record.options.objective == ObjectiveKind::mean_field;
  return mean_field ? "mean-field" : "variational";
}

bool has_relative_loglik(const store::FitRecord& record) {
  return !record.options.model.constraints.empty() && record.fit.null_loglik == 0;
}

std::string network_text(const Network& network) {
  std::string text = size_text(network.graph);
  if (!network.missing.empty()) text += ", " + counted(std::ssize(network.missing), "missing dyad");
  return text;
}

TextTable coefficient_table(const Fit& fit, int decimals) {
  const bool converged = fit.status == Status::converged;
  const bool simulated = converged && !fit.mc_error.empty();
  TextTable table{{"term", "observed", converged ? "estimate" : "last value", "std. error"}};
  if (converged) table.header.insert(table.header.end(), {"z", "p", "2.5%", "97.5%"});
  if (simulated) table.header.emplace_back("MC error");
  for (std::size_t a = 0; a < fit.names.size(); ++a) {
    std::vector<std::string>& row = table.rows.emplace_back();
    const std::string observed = store::is_decay(fit, a) ? "" : significant(fit.observed[a], 7);
    row = {fit.names[a], observed, rounded(fit.estimate[a], decimals)};
    if (fit.is_offset(a)) {
      row.emplace_back("fixed");
    } else {
      const auto [low, high] = confidence_interval(fit, a);
      row.insert(row.end(), {rounded(fit.standard_error(a), decimals), rounded(fit.z_value(a), 2),
                             p_text(fit.p_value(a)), rounded(low, decimals),
                             rounded(high, decimals), significant(monte_carlo_error(fit, a), 2)});
    }
    row.resize(table.header.size());
  }
  return table;
}

std::string caution(const Fit& fit) {
  if (fit.status != Status::converged) {
    return fmt::format("The fit is {}, so these numbers are not estimates to report.",
                       name_of(fit.status));
  }
  if (!is_pseudolikelihood(fit)) return "";
  return "The MPLE ignores the dependence between ties, so its standard errors, tests and "
         "intervals are not valid.";
}

std::vector<std::string> likelihood_sentences(const store::FitRecord& record) {
  const Fit& fit = record.fit;
  if (fit.status != Status::converged || std::isnan(fit.loglik)) return {};
  std::vector<std::string> sentences;
  if (!std::isnan(fit.null_loglik)) {
    sentences.push_back(
        fmt::format("Null deviance {} on {} degrees of freedom, residual deviance {} on {}",
                    rounded(deviance(fit.null_loglik), 2), fit.dyads,
                    rounded(deviance(fit.loglik), 2), residual_degrees_of_freedom(fit)));
  }
  sentences.push_back(fmt::format("Log-likelihood {:.5f}, AIC {:.2f}, BIC {:.2f}", fit.loglik,
                                  fit.aic(), fit.bic()));
  if (loglik_kind(record) == "mean-field")
    sentences.emplace_back("These rest on mean field's bound, and do not compare with other fits'");
  if (has_relative_loglik(record)) {
    sentences.emplace_back(
        "These are relative to the null model, and compare only under the same constraints");
  }
  return sentences;
}

}  // namespace vrbea::report
