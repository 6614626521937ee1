#include "estimate/fit.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace vrbea {

double Fit::standard_error(std::size_t term) const {
  const double variance = covariance.at(term * estimate.size() + term);
  return variance > 0 ? std::sqrt(variance) : missing;
}

double Fit::z_value(std::size_t term) const { return estimate.at(term) / standard_error(term); }

double Fit::p_value(std::size_t term) const {
  return std::erfc(std::abs(z_value(term)) / std::numbers::sqrt2);
}

double Fit::parameters() const {
  const double stated = diagnostic(parameters_diagnostic);
  if (!std::isnan(stated)) return stated;
  double count = 0;
  for (std::size_t a = 0; a < estimate.size(); ++a) {
    count += std::isfinite(estimate[a]) && !is_offset(a) ? 1 : 0;
  }
  return count;
}

double Fit::aic() const { return 2 * parameters() - 2 * loglik; }

double Fit::bic() const { return std::log(static_cast<double>(dyads)) * parameters() - 2 * loglik; }

double Fit::diagnostic(std::string_view name) const {
  for (const auto& [key, value] : diagnostics) {
    if (key != name) continue;
    if (const auto* number = std::get_if<double>(&value)) return *number;
    if (const auto* count = std::get_if<std::int64_t>(&value)) return static_cast<double>(*count);
  }
  return missing;
}

}  // namespace vrbea
