#include "report/fit_report.hpp"

#include <fmt/format.h>

#include "estimate/option_table.hpp"
#include "model/formula.hpp"
#include "report/diagnostics_text.hpp"
#include "report/fit_summary.hpp"
#include "report/layout/number_text.hpp"

namespace vrbea::report {
namespace {

/// With more, the table would be wider than a page.
constexpr int printed_decimals = 3;

/// A line may break after each plus.
std::string latex_formula(std::string_view formula) {
  std::string text;
  for (const char c : latex_text(formula)) text += c == '+' ? "+\\allowbreak{}" : std::string(1, c);
  return fmt::format("\\texttt{{{}}}", text);
}

}  // namespace

std::string fit_text(const store::FitRecord& record, Detail detail) {
  const Fit& fit = record.fit;
  const Network& network = record.network;
  std::string text = wrapped("Model: " + on_one_line(record.formula));
  if (network.graph.type() != GraphType{} || !network.missing.empty())
    text += "Network: " + network_text(network) + '\n';
  if (const std::string constraints = on_one_line(record.options.model.constraints);
      !constraints.empty())
    text += wrapped("Constraints: " + constraints);
  text += fmt::format("Method: {}, on the {} scale\n\n", name_of(fit.method), name_of(fit.scale));
  if (const std::string line = caution(fit); !line.empty()) text += wrapped(line) + '\n';
  text += aligned(coefficient_table(fit)) + '\n';
  for (const std::string& line : likelihood_sentences(record)) text += line + '\n';
  if (const auto sentences = diagnostic_sentences(fit); !sentences.empty())
    text += wrapped(fmt::format("Checks: {}", fmt::join(sentences, " ")));
  if (detail == Detail::full) {
    std::vector<std::string> facts;
    for (const auto& [name, value] : diagnostic_numbers(fit))
      facts.push_back(fmt::format("{}={}", name, value));
    text += wrapped(fmt::format("Diagnostics: {}", fmt::join(facts, ", ")));
  }
  return text + wrapped(fmt::format("Status: {}. {}", name_of(fit.status), fit.message));
}

std::string fit_latex(const store::FitRecord& record) {
  const Fit& fit = record.fit;
  std::string caption =
      fmt::format("{} by {}, on the {} scale: {}.", latex_formula(on_one_line(record.formula)),
                  name_of(fit.method), name_of(fit.scale), name_of(fit.status));
  if (const std::string constraints = on_one_line(record.options.model.constraints);
      !constraints.empty())
    caption += fmt::format(" Constraints: {}.", latex_formula(constraints));
  for (const std::string& sentence : likelihood_sentences(record)) caption += ' ' + sentence + '.';
  // Inside the tabular, it survives a new caption.
  const TextTable table = coefficient_table(fit, printed_decimals);
  const std::string above =
      caution(fit).empty()
          ? ""
          : fmt::format(R"(\multicolumn{{{}}}{{p{{0.8\linewidth}}}}{{\textbf{{{}}}}})",
                        table.header.size(), caution(fit));
  return fmt::format(
      "\\begin{{table}}\n\\centering\\footnotesize\\setlength{{\\tabcolsep}}{{3pt}}\n"
      "\\caption{{{}}}\\smallskip\n{}\\end{{table}}\n",
      caption, latex(table, above));
}

std::string fit_csv(const Fit& fit) {
  std::string text = csv_line({"term", "observed", "estimate", "se", "z", "p", "status", "ci_low",
                               "ci_high", "mc_error", "offset"});
  for (std::size_t a = 0; a < fit.names.size(); ++a) {
    const auto [low, high] = confidence_interval(fit, a);
    text += csv_line({fit.names[a], exact(fit.observed[a]), exact(fit.estimate[a]),
                      exact(fit.standard_error(a)), exact(fit.z_value(a)), exact(fit.p_value(a)),
                      std::string(name_of(fit.status)), exact(low), exact(high),
                      exact(monte_carlo_error(fit, a)), fit.is_offset(a) ? "TRUE" : "FALSE"});
  }
  return text;
}

std::string statistics_text(const std::vector<std::string>& names,
                            const std::vector<double>& observed) {
  TextTable table{{"term", "observed"}};
  for (std::size_t a = 0; a < names.size(); ++a) {
    table.rows.push_back({names[a], significant(observed[a], 10)});
  }
  return aligned(table);
}

}  // namespace vrbea::report
