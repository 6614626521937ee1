#include "report/comparison_report.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>

#include <fmt/format.h>

#include "estimate/option_table.hpp"
#include "model/formula.hpp"
#include "report/fit_summary.hpp"
#include "report/layout/html_page.hpp"
#include "report/layout/number_text.hpp"

namespace vrbea::report {
namespace {

constexpr const char* stars_legend =
    "Standard errors in parentheses. *** p < 0.001, ** p < 0.01, * p < 0.05.";

/// A coefficient's name, and its place in each fit that has it.
struct TermRow {
  std::string name;
  std::vector<std::optional<std::size_t>> places;
};

/// In the order of their first appearance. A name that a fit has twice gets two rows.
std::vector<TermRow> term_rows(const ModelComparison& comparison) {
  std::vector<TermRow> rows;
  for (std::size_t f = 0; f < comparison.fits.size(); ++f) {
    const std::vector<std::string>& names = comparison.fits[f].record.fit.names;
    for (std::size_t a = 0; a < names.size(); ++a) {
      auto row = std::ranges::find_if(
          rows, [&](const TermRow& other) { return other.name == names[a] && !other.places[f]; });
      if (row == rows.end()) {
        row = rows.insert(row, {names[a]});
        row->places.resize(comparison.fits.size());
      }
      row->places[f] = a;
    }
  }
  return rows;
}

using TermCell = std::function<std::string(const Fit&, std::size_t place)>;
using FitCell = std::function<std::string(const ComparedFit&)>;

/// `labels`, and then a cell for each fit. A fit that failed has `withheld` for its numbers.
std::vector<std::string> term_cells(const ModelComparison& comparison, const TermRow& row,
                                    std::vector<std::string> labels, const char* withheld,
                                    const TermCell& cell) {
  for (std::size_t f = 0; f < row.places.size(); ++f) {
    const Fit& fit = comparison.fits[f].record.fit;
    const std::optional<std::size_t> place = row.places[f];
    labels.push_back(!place ? "" : fit.status == Status::converged ? cell(fit, *place) : withheld);
  }
  return labels;
}

std::vector<std::string> fit_cells(const ModelComparison& comparison,
                                   std::vector<std::string> labels, const FitCell& cell) {
  for (const ComparedFit& compared : comparison.fits) labels.push_back(cell(compared));
  return labels;
}

/// A reader would take "mple" for an approximation.
std::string method_text(const ComparedFit& compared) {
  if (loglik_kind(compared.record) == "exact") return "exact MLE";
  return std::string(name_of(compared.record.fit.method));
}

struct SummaryRow {
  const char* title;
  const char* key;
  FitCell cell;
};

std::vector<SummaryRow> summary_rows(const std::function<std::string(double)>& text) {
  const auto criterion = [&](const std::function<double(const Fit&)>& value) {
    return
        [=](const ComparedFit& it) { return text(it.comparable ? value(it.record.fit) : missing); };
  };
  const auto name = [](auto Fit::*member) {
    return [=](const ComparedFit& it) { return std::string(name_of(it.record.fit.*member)); };
  };
  return {
      {"Log-likelihood", "loglik", criterion(&Fit::loglik)},
      {"AIC", "aic", criterion(&Fit::aic)},
      {"BIC", "bic", criterion(&Fit::bic)},
      {"Dyads", "dyads", [](const ComparedFit& it) { return std::to_string(it.record.fit.dyads); }},
      {"Method", "method", method_text},
      {"Scale", "scale", name(&Fit::scale)},
      {"Status", "status", name(&Fit::status)},
      {"Constraints", "constraints",
       [](const ComparedFit& it) { return on_one_line(it.record.options.model.constraints); }}};
}

double valid_p_value(const Fit& fit, std::size_t a) {
  return is_pseudolikelihood(fit) ? missing : fit.p_value(a);
}

std::string stars(double p) {
  if (p < 0.001) return "***";
  if (p < 0.01) return "**";
  return p < 0.05 ? "*" : "";
}

/// With three decimals, or as many as show two digits of the standard error.
std::string to_precision_of(double value, double error) {
  constexpr double most_decimals = 8;
  const double decimals = error > 0 ? std::max(3.0, 1 - std::floor(std::log10(error))) : 3;
  if (!(std::abs(value) < 1e9) || decimals > most_decimals) return significant(value, 4);
  return fmt::format("{:.{}f}", value + 0.0, static_cast<int>(decimals));
}

TextTable journal_table(const ModelComparison& comparison) {
  TextTable table{.header = fit_cells(comparison, {""}, &ComparedFit::name), .hanging = true};
  for (const TermRow& row : term_rows(comparison)) {
    table.rows.push_back(
        term_cells(comparison, row, {row.name}, "NA", [](const Fit& fit, std::size_t a) {
          if (fit.is_offset(a)) return significant(fit.estimate[a], 4);
          return to_precision_of(fit.estimate[a], fit.standard_error(a)) +
                 stars(valid_p_value(fit, a));
        }));
    table.rows.push_back(term_cells(comparison, row, {""}, "", [](const Fit& fit, std::size_t a) {
      const double error = fit.standard_error(a);
      return '(' + (fit.is_offset(a) ? "fixed" : to_precision_of(error, error)) + ')';
    }));
  }
  for (const SummaryRow& row : summary_rows([](double value) { return rounded(value, 2); })) {
    std::vector<std::string> cells = fit_cells(comparison, {row.title}, row.cell);
    // These go without saying, and the notes name the fits that are not on the natural scale.
    const auto is_usual = [](const std::string& cell) {
      return cell.empty() || cell == name_of(Status::converged) || cell == name_of(Scale::natural);
    };
    if (std::all_of(cells.begin() + 1, cells.end(), is_usual)) continue;
    table.rows.push_back(std::move(cells));
    ++table.summary_rows;
  }
  return table;
}

}  // namespace

std::string comparison_text(const ModelComparison& comparison) {
  std::string text = aligned(journal_table(comparison)) + '\n' + wrapped(stars_legend);
  for (const std::string& note : comparison.notes) text += wrapped(note);
  return text;
}

std::string comparison_latex(const ModelComparison& comparison) {
  std::string notes =
      "Standard errors in parentheses. $^{***}p<0.001$, $^{**}p<0.01$, $^{*}p<0.05$.";
  for (const std::string& note : comparison.notes) notes += '\n' + latex_text(note);
  return fmt::format(
      "\\begin{{table}}\n\\centering\n\\caption{{Exponential random graph models "
      "({})}}\\smallskip\n{}"
      "\\par\\smallskip\n\\parbox{{0.9\\linewidth}}{{\\footnotesize {}}}\n\\end{{table}}\n",
      size_text(comparison.fits.front().record.network.graph), latex(journal_table(comparison)),
      notes);
}

std::string comparison_html(const ModelComparison& comparison) {
  HtmlPage page("Models compared", network_text(comparison.fits.front().record.network));
  store::Labels formulas;
  for (const ComparedFit& compared : comparison.fits) {
    formulas.emplace_back(compared.name, on_one_line(compared.record.formula));
    const Fit& fit = compared.record.fit;
    if (fit.status != Status::converged)
      page.warning(fmt::format("{} is {}. {}", compared.name, name_of(fit.status), fit.message));
  }
  page.table(journal_table(comparison));
  page.note(stars_legend);
  for (const std::string& note : comparison.notes) page.note(note);
  page.section("Formulas");
  page.facts(formulas);
  return page.html();
}

std::string comparison_csv(const ModelComparison& comparison) {
  const std::vector<std::pair<const char*, TermCell>> quantities{
      {"estimate", [](const Fit& fit, std::size_t a) { return exact(fit.estimate[a]); }},
      {"se", [](const Fit& fit, std::size_t a) { return exact(fit.standard_error(a)); }},
      {"p", [](const Fit& fit, std::size_t a) { return exact(valid_p_value(fit, a)); }}};
  std::string text = csv_line(fit_cells(comparison, {"term", "quantity"}, &ComparedFit::name));
  for (const TermRow& row : term_rows(comparison)) {
    for (const auto& [key, cell] : quantities)
      text += csv_line(term_cells(comparison, row, {row.name, key}, "NaN", cell));
  }
  for (const SummaryRow& row : summary_rows(exact))
    text += csv_line(fit_cells(comparison, {"", row.key}, row.cell));
  return text;
}

}  // namespace vrbea::report
