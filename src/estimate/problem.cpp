#include "estimate/problem.hpp"

#include <numbers>

namespace vrbea {

Fit Problem::blank_fit(Method method) const {
  Fit fit{.method = method,
          .observed = observed,
          .start = start,
          .dyads = model.space().observed_size()};
  for (const Coefficient& coefficient : model.coefficients()) fit.names.push_back(coefficient.name);
  for (std::size_t a = 0; a < model.size() && model.has_offsets(); ++a) {
    fit.offset.push_back(model.coefficients()[a].offset.has_value());
  }
  fit.null_loglik =
      model.space().is_constrained() ? 0 : -std::numbers::ln2 * static_cast<double>(fit.dyads);
  fit.start.resize(model.size(), missing);
  fit.estimate.resize(model.size(), missing);
  fit.covariance.resize(model.size() * model.size(), missing);
  return fit;
}

}  // namespace vrbea
