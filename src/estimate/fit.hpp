#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "estimate/options.hpp"

namespace vrbea {

inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();

enum class Status { converged, not_converged, not_identified, unreliable, degenerate };

/// Each Status as users see it, in the order of the enumeration.
inline constexpr std::array<std::string_view, 5> status_names{
    "converged", "not-converged", "not-identified", "unreliable", "degenerate"};

inline std::string_view name_of(Status status) {
  return status_names.at(static_cast<std::size_t>(status));
}

/// The course of an iteration: a row per recorded step.
struct Trace {
  std::vector<std::string> columns;
  std::vector<double> values;  ///< row after row
};

/// Named facts about a fit, in the order in which they are shown.
using Diagnostic = std::variant<double, std::int64_t, std::string>;
using Diagnostics = std::vector<std::pair<std::string, Diagnostic>>;

/// The diagnostic that holds Fit::parameters, where they outnumber the finite coefficients.
inline constexpr std::string_view parameters_diagnostic = "parameters";

/// What every estimator returns. A number that is not known is `missing`.
struct Fit {
  Method method = Method::automatic;  ///< the one that ran
  Scale scale = Scale::natural;       ///< of start, estimate and covariance
  Status status = Status::not_converged;
  std::string message;  ///< what happened and, unless converged, what to try
  /// The measure that put a variational fit out of its range, as a clause; else empty.
  std::string failed_check;
  /// Whether a variational covariance may stand, even if chains must correct the estimate.
  bool trusted_covariance = false;

  std::vector<std::string> names;
  std::vector<double> observed;  ///< always natural
  std::vector<double> start;
  std::vector<double> estimate;    ///< may be infinite
  std::vector<double> covariance;  ///< row after row
  double loglik = missing;
  std::int64_t dyads = 0;  ///< that are free and observed

  Diagnostics diagnostics;
  std::vector<std::string> warnings;
  Trace trace;

  /// Per coefficient, whether its estimate is an offset's given value, which has no variance.
  /// Empty if none is.
  std::vector<bool> offset;
  /// Per coefficient, the estimate's Monte Carlo standard error. Empty if nothing was simulated.
  std::vector<double> mc_error;
  /// With every coefficient 0. Under constraints that tie dyads together it is 0, and `loglik` is
  /// relative to it.
  double null_loglik = missing;
  /// The chains' last sample, thinned: a column "chain", from 1, then each statistic less its
  /// observed value. Empty if nothing was simulated.
  Trace draws;

  [[nodiscard]] bool is_offset(std::size_t term) const { return !offset.empty() && offset[term]; }
  [[nodiscard]] double standard_error(std::size_t term) const;
  [[nodiscard]] double z_value(std::size_t term) const;
  [[nodiscard]] double p_value(std::size_t term) const;
  /// The directions in which the likelihood has a finite maximum: one for each finite coefficient
  /// but the offsets, and one for each finite combination of infinite ones.
  [[nodiscard]] double parameters() const;
  /// Both count `parameters`. As in ergm, BIC takes the dyads as the sample.
  [[nodiscard]] double aic() const;
  [[nodiscard]] double bic() const;
  /// The numeric diagnostic of that name, or `missing`.
  [[nodiscard]] double diagnostic(std::string_view name) const;
};

}  // namespace vrbea
