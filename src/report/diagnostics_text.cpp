#include "report/diagnostics_text.hpp"

#include <cmath>

#include <fmt/format.h>

#include "report/layout/number_text.hpp"
#include "support/text.hpp"

namespace vrbea::report {
namespace {

/// The usual limit. A converged fit has met the search's own, which allows for short runs.
constexpr double agreeing_r_hat = 1.05;

/// An error is only known roughly.
std::string about(double error) {
  if (error < 0.01) return "less than 0.01";
  return fmt::format("about {:.{}f}", error, error < 1 ? 2 : 1);
}

std::string diagnostic_text(const Diagnostic& value) {
  if (const auto* number = std::get_if<double>(&value)) return significant(*number, 4);
  if (const auto* count = std::get_if<std::int64_t>(&value)) return std::to_string(*count);
  return std::get<std::string>(value);
}

std::string chains_sentence(const Fit& fit) {
  const bool agree = fit.status == Status::converged || fit.diagnostic("r_hat") < agreeing_r_hat;
  const char* const agreement = agree ? "agree" : "do not agree";
  const double effective_size = fit.diagnostic("effective_size");
  if (!(effective_size >= 1 && effective_size < 1e15))
    return fmt::format("The chains {} with one another.", agreement);
  return fmt::format("The chains {} with one another, and are worth {}.", agreement,
                     counted(std::llround(effective_size), "independent draw"));
}

std::string feedback_sentence(double feedback) {
  if (feedback < 0) {
    return fmt::format(
        "Ties inhibit one another: others undo {:.2g} of a change in their log odds.", -feedback);
  }
  return fmt::format(
      "Ties reinforce one another: {:.0f}% of a change in their log odds comes back through other "
      "ties, and at 100% a model is degenerate.",
      100 * feedback);
}

}  // namespace

std::vector<std::string> diagnostic_sentences(const Fit& fit) {
  std::vector<std::string> sentences;
  const auto tell = [&](std::string_view name, const auto& sentence) {
    if (const double value = fit.diagnostic(name); std::isfinite(value))
      sentences.push_back(sentence(value));
  };
  const auto tell_error = [&](std::string_view name, const char* sentence) {
    tell(name, [&](double error) { return fmt::format(fmt::runtime(sentence), about(error)); });
  };
  if (!std::isnan(fit.diagnostic("r_hat"))) sentences.push_back(chains_sentence(fit));
  tell("se_error", [](double share) {
    return fmt::format("The standard errors have a Monte Carlo error of about {:.0f}%.",
                       std::ceil(100 * share));
  });
  tell_error("loglik_error",
             "The log-likelihood has a Monte Carlo error of {}, and AIC and BIC twice that.");
  tell("outer_steps", [](double steps) {
    return fmt::format("The iteration took {}.", counted(std::llround(steps), "step"));
  });
  if (fit.diagnostic("feedback") != 0) tell("feedback", feedback_sentence);
  tell_error("expansion_error",
             "What the approximation leaves out may move the estimates by {} standard errors.");
  tell_error("distance_to_corrected",
             "The estimates are {} standard errors from those of the corrected objective.");
  tell("information_share", [](double share) {
    return fmt::format(
        "In its weakest direction, mean field holds {:.1f}% of the information in the data.",
        100 * share);
  });
  return sentences;
}

store::Labels diagnostic_numbers(const Fit& fit) {
  store::Labels texts;
  for (const auto& [name, value] : fit.diagnostics) {
    const auto* number = std::get_if<double>(&value);
    if (number == nullptr || !std::isnan(*number)) texts.emplace_back(name, diagnostic_text(value));
  }
  return texts;
}

}  // namespace vrbea::report
