#include "estimate/automatic.hpp"

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>
#include <optional>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "estimate/cost_model.hpp"
#include "estimate/mcmc/mcmc_mle.hpp"
#include "estimate/mple/mple.hpp"
#include "estimate/option_table.hpp"
#include "estimate/variational/memory_plan.hpp"
#include "estimate/variational/objectives/objective_table.hpp"
#include "estimate/variational/variational.hpp"
#include "estimate/variational_on_ranks.hpp"
#include "support/error.hpp"

namespace vrbea {
namespace {

Fit because(std::string_view reason, Fit fit) {
  fit.message = fmt::format("The method {} was chosen because {}. {}", name_of(fit.method), reason,
                            fit.message);
  return fit;
}

/// Why VRBEA should not be tried, as a clause.
std::optional<std::string> reason_to_skip(const Problem& problem) {
  if (auto obstacle = variational_obstacle(problem.model, problem.options)) return obstacle;
  // A checkpoint shows that VRBEA was chosen, perhaps on more ranks than there are now.
  const Checkpoints* const checkpoints = problem.resources.checkpoints;
  if (checkpoints != nullptr && !checkpoints->resumed().empty()) return std::nullopt;
  if (auto shortage = variational::over_memory_budget(problem)) return shortage;

  constexpr double negligible_seconds = 0.5;  // worth spending for a fit without Monte Carlo error
  const std::int64_t classes = problem.model.classes().count();
  const double by_vrbea = variational_seconds(problem.model, classes);
  const double by_mcmc = mcmc_seconds(problem.graph, classes);
  if (by_vrbea <= std::max(by_mcmc, negligible_seconds)) return std::nullopt;
  return fmt::format("VRBEA would take about {:.1f} times as long, on {} classes of nodes",
                     by_vrbea / by_mcmc, classes);
}

/// What the chains are told of the variational fit, and the user of why they ran.
struct Handover {
  std::string reason;
  VariationalStart start;

  /// As numbers, for the other ranks and for a checkpoint.
  [[nodiscard]] std::vector<double> packed() const {
    std::vector<double> values{static_cast<double>(start.estimate.size()),
                               static_cast<double>(start.covariance.size())};
    for (const auto* part : {&start.estimate, &start.covariance})
      values.insert(values.end(), part->begin(), part->end());
    for (const char letter : reason) values.push_back(static_cast<unsigned char>(letter));
    return values;
  }

  static Handover unpacked(std::span<const double> values, std::size_t coefficients) {
    const std::array sizes{coefficients, coefficients * coefficients};
    Handover made;
    std::size_t next = sizes.size();
    for (std::size_t k = 0; k < sizes.size(); ++k) {
      if (values.size() > k && values[k] == 0) continue;
      if (values.size() < next + sizes.at(k)) throw InputError(Journal::damaged);
      const std::span<const double> part =
          values.subspan(std::exchange(next, next + sizes.at(k)), sizes.at(k));
      (k == 0 ? made.start.estimate : made.start.covariance).assign(part.begin(), part.end());
    }
    for (const double code : values.subspan(next))
      made.reason.push_back(code >= 0 && code <= UCHAR_MAX
                                ? static_cast<char>(static_cast<unsigned char>(code))
                                : '?');
    return made;
  }
};

/// The last digits of a variational fit depend on how many ranks shared it, and on whether it was
/// resumed. They must not move the chains.
std::vector<double> rounded_estimate(const Fit& fit) {
  constexpr int bits_below_error = 8;  // far finer than the fit's own error
  std::vector<double> rounded = fit.estimate;
  for (std::size_t a = 0; a < rounded.size(); ++a) {
    const double error = fit.standard_error(a);
    if (!std::isnormal(error)) continue;
    const double unit = std::ldexp(1.0, std::ilogb(error) - bits_below_error);
    rounded[a] = unit * std::round(rounded[a] / unit);
  }
  return rounded;
}

/// Nothing if the variational fit can be kept.
std::optional<Handover> handover_from(const Fit& fit, const Problem& problem) {
  const bool cluster =
      variational::objective_for(problem.model, problem.options) == ObjectiveKind::cluster;
  const double error = fit.diagnostic("expansion_error");
  const bool converged = fit.status == Status::converged;
  if (converged && (!cluster || error < problem.options.mcmc.precision)) return std::nullopt;

  Handover made{fmt::format("VRBEA's fit was {}", name_of(fit.status))};
  if (converged)
    made.reason = fmt::format("VRBEA's fit may be off by {:.2f} standard errors", error);
  if (!fit.failed_check.empty()) made.reason += ": " + fit.failed_check;
  if (!cluster || !(converged || fit.status == Status::unreliable) || std::isnan(error))
    return made;
  made.reason += "; the chains began there";
  made.start.estimate = rounded_estimate(fit);
  if (fit.trusted_covariance && !problem.model.is_curved()) made.start.covariance = fit.covariance;
  if (variational::may_spread(problem.model.classes().count())) {
    for (double& value : made.start.covariance) value = static_cast<float>(value);  // likewise
  }
  return made;
}

Fit fit_dependent(const Problem& problem) {
  const Checkpoints* const checkpoints = problem.resources.checkpoints;
  std::vector<double> packed;
  if (checkpoints == nullptr || !Journal::wrote(checkpoints->resumed())) {
    std::optional<Handover> handover;
    Fit fit;
    if (std::optional<std::string> reason = reason_to_skip(problem)) {
      handover = Handover{*std::move(reason)};
    } else {
      fit = fit_variational_on_ranks(problem);
      handover = handover_from(fit, problem);
    }
    if (handover) packed = handover->packed();
    problem.workers().broadcast(0, packed);
    if (packed.empty()) return because("it can be trusted here, and needs no simulation", fit);
  }
  if (problem.journal != nullptr) packed = problem.journal->step({}, [&] { return packed; });
  const Handover handover = Handover::unpacked(packed, problem.model.size());
  return because(handover.reason, fit_mcmc_mle(problem, handover.start));
}

/// Programs that read a default fit find the keys of either method, whichever ran.
void add_missing_diagnostics(Fit& fit) {
  for (const char* key :
       {"iterations", "effective_size", "r_hat", "monte_carlo_error", "loglik_error", "feedback",
        "evaluations", "clustering", "expansion_error", "classes", "ranks", "product_seconds",
        "communication_seconds", "kernel_seconds", "product_flops", "planned_bytes_per_rank",
        "peak_bytes_per_rank"}) {
    if (std::ranges::count(fit.diagnostics, key, &Diagnostics::value_type::first) == 0) {
      fit.diagnostics.emplace_back(key, missing);
    }
  }
}

}  // namespace

Fit fit_automatically(const Problem& problem) {
  if (problem.model.dyad_independent()) {
    return because("the model has no dependent term", fit_mple(problem));
  }
  Fit fit = fit_dependent(problem);
  add_missing_diagnostics(fit);
  return fit;
}

}  // namespace vrbea
