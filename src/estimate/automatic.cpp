#include "estimate/automatic.hpp"

#include <cmath>
#include <optional>
#include <string>

#include <fmt/format.h>

#include "estimate/at_root.hpp"
#include "estimate/mcmc/mcmc_mle.hpp"
#include "estimate/mple.hpp"
#include "estimate/option_table.hpp"
#include "estimate/variational/variational.hpp"

namespace vrbea {
namespace {

Fit because(std::string_view reason, Fit fit) {
  fit.message = fmt::format("The method {} was chosen because {}. {}", name_of(fit.method), reason,
                            fit.message);
  return fit;
}

}  // namespace

Fit fit_automatically(const Problem& problem) {
  if (problem.model.dyad_independent()) {
    return because("the model has no dependent term", fit_mple(problem));
  }
  std::optional<std::string> reason = variational_obstacle(problem.model);
  if (!reason && variational_shortage(problem)) reason = "VRBEA's matrices would not fit in memory";
  if (!reason) {
    Fit fit = fit_variational(problem);
    if (fit.status == Status::converged) {
      return because("it can be trusted here, and needs no simulation", std::move(fit));
    }
    reason = fmt::format("VRBEA's fit was {}", name_of(fit.status));
    if (std::isfinite(fit.diagnostic("feedback"))) {
      *reason += fmt::format(", with a feedback of {:.2f}", fit.diagnostic("feedback"));
    }
  }
  return because(*reason, fit_at_root(problem, fit_mcmc_mle));
}

}  // namespace vrbea
