#include <cmath>

#include <fmt/format.h>

#include "estimate/option_table.hpp"
#include "model/formula.hpp"
#include "report/diagnostics_text.hpp"
#include "report/fit_report.hpp"
#include "report/fit_summary.hpp"
#include "report/layout/html_page.hpp"
#include "report/layout/number_text.hpp"
#include "report/network_figure.hpp"
#include "report/plots.hpp"

namespace vrbea::report {
namespace {

void add_estimates(HtmlPage& page, const store::FitRecord& record) {
  const Fit& fit = record.fit;
  const bool converged = fit.status == Status::converged;
  page.section(converged ? "Estimates" : "Where the search ended");
  if (const std::string text = caution(fit); !text.empty()) page.warning(text);
  page.table(coefficient_table(fit));
  for (const std::string& sentence : likelihood_sentences(record)) page.paragraph(sentence + '.');
  if (!converged) return;
  const char* caption = "";
  for (std::size_t a = 0; a < fit.names.size(); ++a) {
    if (std::isnan(fit.standard_error(a)))
      caption = "Coefficients without an interval are left out.";
  }
  page.figure(coefficient_plots(fit), caption, 2);
}

void add_convergence(HtmlPage& page, const Fit& fit) {
  page.section("Convergence");
  if (fit.status == Status::converged) page.paragraph(fit.message);
  page.paragraph(fmt::format("{}", fmt::join(diagnostic_sentences(fit), " ")));
  page.figure(chain_plots(fit.draws),
              "The statistics of the last run, less the observed ones, with a colour for each "
              "chain. The traces should overlap without a trend, and the densities, but for an "
              "offset's, centre near 0.",
              4);
  const std::vector<Plot> iterations = trace_plots({&fit.trace});
  if (!iterations.empty()) {
    page.begin_fold("The course of the iteration", fit.draws.values.empty());
    page.figure(iterations, "", 4);
    page.end_fold();
  }
  page.begin_fold("The diagnostics as numbers");
  page.facts(diagnostic_numbers(fit));
  page.end_fold();
}

void add_configuration(HtmlPage& page, const store::FitRecord& record) {
  page.section("Configuration");
  store::Labels settings = record.input;
  for (const Option& option : option_table()) {
    const std::string value = option.get(record.options);
    if (value != option.get({}) || option.name == "seed") settings.emplace_back(option.name, value);
  }
  settings.insert(settings.end(), record.versions.begin(), record.versions.end());
  page.paragraph("Options that are not listed had their defaults.");
  page.facts(settings);
}

}  // namespace

std::string fit_html(const store::FitRecord& record) {
  const Fit& fit = record.fit;
  const bool converged = fit.status == Status::converged;
  HtmlPage page(converged ? "Fitted model" : "Failed fit", on_one_line(record.formula));
  store::Labels facts{
      {"Network", network_text(record.network)},
      {"Constraints", on_one_line(record.options.model.constraints)},
      {"Method", fmt::format("{}, on the {} scale", name_of(fit.method), name_of(fit.scale))},
      {"Status", std::string(name_of(fit.status))},
      {"Time", duration(record.seconds)}};
  std::erase_if(facts, [](const auto& fact) { return fact.second.empty(); });
  page.facts(facts);
  if (!converged) page.warning(fit.message);
  for (const std::string& warning : fit.warnings) page.warning(warning);

  add_estimates(page, record);
  page.section("Network");
  const NetworkFigure figure = network_figure(record.network, on_one_line(record.formula));
  page.figure(figure.drawing, figure.caption);
  add_convergence(page, fit);
  add_configuration(page, record);
  return page.html();
}

}  // namespace vrbea::report
