#include <algorithm>
#include <array>
#include <set>

#include <fmt/format.h>

#include "report/layout/number_text.hpp"
#include "report/study_report.hpp"
#include "support/text.hpp"

namespace vrbea::report {
namespace {

using study::Cell;
using study::CellSummary;
using study::TermSummary;

struct Measure {
  const char* name;
  bool essential;
  std::string (*text)(const CellSummary&, const TermSummary&);
};

template <double TermSummary::*value, int decimals>
std::string number(const CellSummary&, const TermSummary& term) {
  return rounded(term.*value, decimals);
}

template <std::int64_t TermSummary::*value>
std::string count(const CellSummary&, const TermSummary& term) {
  return std::to_string(term.*value);
}

std::string time_per_fit(const CellSummary& cell, const TermSummary&) {
  return duration(cell.seconds);
}

constexpr std::array<Measure, 13> measures{
    {{"used", true, count<&TermSummary::used>},
     {"bias", true, number<&TermSummary::bias, 4>},
     {"mean", true, number<&TermSummary::mean, 4>},
     {"median", true, number<&TermSummary::median, 4>},
     {"MAD", false, number<&TermSummary::mad, 4>},
     {"s.d.", true, number<&TermSummary::sd, 4>},
     {"5%", false, number<&TermSummary::q05, 4>},
     {"95%", false, number<&TermSummary::q95, 4>},
     {"RMSE", false, number<&TermSummary::rmse, 4>},
     {"sign %", true, number<&TermSummary::sign_recovery, 1>},
     {"cover %", true, number<&TermSummary::coverage, 1>},
     {"outliers", false, count<&TermSummary::outliers>},
     {"time", true, time_per_fit}}};

/// The size, then a row per measure, with a column per estimator and term.
void add_latex_rows(const StudyView& view, Cell cell, std::size_t end, TextTable& table) {
  const std::size_t first = cell.estimator;
  for (const Measure& measure : measures) {
    const bool opens = &measure == measures.data();
    auto& row = table.rows.emplace_back(std::vector<std::string>{
        opens ? std::to_string(view.plan.sizes[cell.size]) : "", measure.name});
    for (cell.estimator = first; cell.estimator < end; ++cell.estimator) {
      for (const TermSummary& term : view.at(cell).terms)
        row.push_back(measure.text(view.at(cell), term));
    }
  }
}

/// The estimators from the cell's own to `end`, at every size.
std::string latex_table(const StudyView& view, Cell cell, std::size_t end) {
  TextTable table{.header = {"n", ""}, .label_columns = 2};
  std::string above = " &";
  for (std::size_t e = cell.estimator; e < end; ++e) {
    above += fmt::format(" & \\multicolumn{{{}}}{{c}}{{{}}}", view.plan.terms(),
                         latex_text(view.plan.estimators[e].name()));
    table.header.insert(table.header.end(), view.results.terms.begin(), view.results.terms.end());
  }
  for (cell.size = 0; cell.size < view.plan.sizes.size(); ++cell.size)
    add_latex_rows(view, cell, end, table);
  const std::string extent = view.results.done() == view.plan.fits()
                                 ? counted(view.plan.replications, "replication")
                                 : "an unfinished study";
  return fmt::format(
      "\\begin{{table}}\n\\centering\\footnotesize\n\\caption{{\\texttt{{{}}} at ${}$ on the {} "
      "scale, {}; "
      "{}.}}\n{}\\end{{table}}\n\n",
      latex_text(view.plan.description()), study::vector_text(view.plan.truths[cell.truth]),
      name_of(view.plan.scale), view.start_title(cell), extent, latex(table, above));
}

}  // namespace

TextTable summary_table(const StudyView& view, Cell design, bool full) {
  TextTable table{.header = {"term", "estimator"}, .label_columns = 2};
  for (const Measure& measure : measures) {
    if (full || measure.essential) table.header.emplace_back(measure.name);
  }
  for (std::size_t a = 0; a < view.plan.terms(); ++a) {
    for (design.estimator = 0; design.estimator < view.plan.estimators.size(); ++design.estimator) {
      const CellSummary& summary = view.at(design);
      auto& row =
          table.rows.emplace_back(std::vector{design.estimator == 0 ? view.results.terms[a] : "",
                                              view.plan.estimators[design.estimator].name()});
      for (const Measure& measure : measures) {
        if (full || measure.essential) row.push_back(measure.text(summary, summary.terms[a]));
      }
    }
  }
  return table;
}

TextTable status_table(const StudyView& view) {
  std::vector<decltype(CellSummary::endings)> counts(view.plan.estimators.size());
  for (const CellSummary& summary : view.summaries) {
    auto& sums = counts[summary.cell.estimator];
    std::ranges::transform(sums, summary.endings, sums.begin(), std::plus());
  }
  TextTable table{{"estimator"}};
  for (study::Ending ending = 0; ending <= study::failed; ++ending) {
    table.header.emplace_back(study::ending_name(ending));
  }
  for (std::size_t e = 0; e < counts.size(); ++e) {
    auto& row = table.rows.emplace_back(std::vector{view.plan.estimators[e].name()});
    for (const std::int64_t fits : counts[e]) row.push_back(std::to_string(fits));
  }
  return table;
}

std::vector<std::string> status_examples(const StudyView& view) {
  std::vector<std::string> lines;
  std::set<std::pair<std::string, study::Ending>> shown;
  for (const auto& [key, example] : view.results.examples) {
    const Cell cell = view.plan.cell(example.fit);
    const std::string& label = view.plan.estimators[cell.estimator].label;
    if (key.second == static_cast<study::Ending>(Status::converged)) continue;
    if (!shown.emplace(label, key.second).second) continue;
    lines.push_back(fmt::format("{}, {} ({}, replication {}): {}", label,
                                study::ending_name(key.second), view.design_title(cell),
                                example.fit / view.plan.cells() + 1, example.message));
  }
  return lines;
}

std::vector<std::string> study_warnings(const StudyView& view) {
  std::vector<std::string> warnings;
  if (const std::int64_t done = view.results.done(); done < view.plan.fits()) {
    warnings.push_back(fmt::format(
        "This study is unfinished: {} of {} have run. 'vrbea study --resume' goes on with it.",
        done, counted(view.plan.fits(), "fit")));
  }
  // Only a perturbed start is independent of the data. An estimator's own start is a rough
  // estimate.
  std::vector<std::string> followers;
  std::int64_t left_out = 0;
  for (const CellSummary& summary : view.summaries) {
    const std::string& label = view.plan.estimators[summary.cell.estimator].label;
    std::int64_t used = summary.fits;
    for (const TermSummary& term : summary.terms) {
      used = std::min(used, term.used);
      const bool follows = view.plan.perturbation(summary.cell) > 0 && term.used >= 10 &&
                           term.start_correlation > 0.95;
      if (follows && std::ranges::count(followers, label) == 0) followers.push_back(label);
    }
    left_out += summary.fits - used;
  }
  if (!followers.empty()) {
    warnings.push_back(
        fmt::format("Estimates of {} follow their random starts (correlation above 0.95). Where "
                    "they do, a small bias or "
                    "s.d. describes the start, and says nothing of what the data can tell.",
                    listed(followers)));
  }
  if (left_out > 0) {
    warnings.push_back(
        fmt::format("Estimates that are missing, infinite or beyond ±{} are left out of the "
                    "summaries ({} or more). "
                    "The column 'used' counts the rest, whatever their status.",
                    study::outlier_size, counted(left_out, "fit")));
  }
  return warnings;
}

std::string study_extent(const study::Plan& plan) {
  const char* type = plan.directed            ? " on directed networks"
                     : plan.bipartite.empty() ? ""
                                              : " on bipartite networks";
  return fmt::format("{} of {}{}: {}", counted(plan.replications, "replication"),
                     counted(plan.cells(), "cell"), type, counted(plan.fits(), "fit"));
}

std::string study_text(const store::StudyRecord& record) {
  const StudyView view(record);
  std::string text = wrapped(
      fmt::format("Model: {}, on the {} scale", view.plan.description(), name_of(view.plan.scale)));
  text += study_extent(view.plan) + '\n';
  for (const Cell& design : view.designs()) {
    text += fmt::format("\n{}\n{}", view.design_title(design),
                        aligned(summary_table(view, design, false)));
  }
  text += "\nStatuses\n" + aligned(status_table(view));
  for (const std::string& example : status_examples(view)) text += '\n' + wrapped(example);
  for (const std::string& warning : study_warnings(view))
    text += '\n' + wrapped("Note: " + warning);
  return text;
}

std::string study_latex(const store::StudyRecord& record) {
  constexpr std::size_t columns_on_a_page = 8;
  const StudyView view(record);
  const std::size_t estimators = view.plan.estimators.size();
  const std::size_t together = std::max<std::size_t>(1, columns_on_a_page / view.plan.terms());
  std::string text;
  for (Cell cell : view.designs()) {
    for (; cell.size == 0 && cell.estimator < estimators; cell.estimator += together) {
      text += latex_table(view, cell, std::min(estimators, cell.estimator + together));
    }
  }
  return text;
}

}  // namespace vrbea::report
