#include "estimate/fit.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace vrbea {
namespace {

double finite_coefficients(const Fit& fit) {
  return static_cast<double>(
      std::ranges::count_if(fit.estimate, [](double value) { return std::isfinite(value); }));
}

}  // namespace

double Fit::standard_error(std::size_t term) const {
  const double variance = covariance.at(term * estimate.size() + term);
  return variance > 0 ? std::sqrt(variance) : missing;
}

double Fit::z_value(std::size_t term) const { return estimate.at(term) / standard_error(term); }

double Fit::p_value(std::size_t term) const {
  return std::erfc(std::abs(z_value(term)) / std::numbers::sqrt2);
}

double Fit::aic() const { return 2 * finite_coefficients(*this) - 2 * loglik; }

double Fit::bic() const {
  return std::log(static_cast<double>(dyads)) * finite_coefficients(*this) - 2 * loglik;
}

double Fit::diagnostic(std::string_view name) const {
  for (const auto& [key, value] : diagnostics) {
    if (key != name) continue;
    if (const auto* number = std::get_if<double>(&value)) return *number;
    if (const auto* count = std::get_if<std::int64_t>(&value)) return static_cast<double>(*count);
  }
  return missing;
}

}  // namespace vrbea
