#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "report/layout/text_table.hpp"
#include "store/fit_file.hpp"

/// What every form of a fit's report says of it.
namespace vrbea::report {

struct Interval {
  double low;
  double high;
};

/// The 95% Wald interval; `missing` at both ends without a standard error.
Interval confidence_interval(const Fit& fit, std::size_t term);

/// `missing` if nothing was simulated.
double monte_carlo_error(const Fit& fit, std::size_t term);

inline double deviance(double loglik) { return 0 - 2 * loglik; }  // never -0

/// The observed dyads, less the parameters.
std::int64_t residual_degrees_of_freedom(const Fit& fit);

/// Whether it maximises a pseudolikelihood that is not the likelihood.
bool is_pseudolikelihood(const Fit& fit);

/// "exact", "simulated", "variational" or "mean-field"; empty without a log-likelihood.
std::string_view loglik_kind(const store::FitRecord& record);

/// Whether the log-likelihood is known only as its excess over the null model's.
bool has_relative_loglik(const store::FitRecord& record);

/// Its size, and its missing ties.
std::string network_text(const Network& network);

/// Only a converged fit has tests and intervals in it, and calls its numbers estimates.
TextTable coefficient_table(const Fit& fit, int decimals = 5);

/// What must stand beside the table wherever it goes, or "".
std::string caution(const Fit& fit);

/// The deviances and criteria of a converged fit, a sentence each.
std::vector<std::string> likelihood_sentences(const store::FitRecord& record);

}  // namespace vrbea::report
