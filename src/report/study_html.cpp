#include <algorithm>

#include <fmt/format.h>

#include "report/layout/html_page.hpp"
#include "report/plots.hpp"
#include "report/study_report.hpp"
#include "support/text.hpp"

namespace vrbea::report {
namespace {

using study::Cell;

/// Figures under headings that fold, the first of them open. The number of plots is limited, so
/// that the page of the largest plan still opens in a browser.
class FoldedFigures {
 public:
  FoldedFigures(HtmlPage& page, std::string_view section, std::string_view text) : page_(page) {
    page.section(section);
    page.paragraph(text);
  }

  /// `draw` returns the rows of plots.
  template <class Draw>
  void add(const std::string& heading, int per_row, const Draw& draw) {
    if (plots_ >= most_plots) {
      ++left_out_;
      return;
    }
    const std::vector<std::vector<Plot>> rows = draw();
    if (rows.empty() || rows.front().empty()) return;
    page_.begin_fold(heading, plots_ == 0);
    for (const std::vector<Plot>& row : rows) {
      page_.figure(row, "", per_row);
      plots_ += row.size();
    }
    page_.end_fold();
  }

  void finish() {
    if (left_out_ > 0)
      page_.paragraph(fmt::format("Left out for size: {}.", counted(left_out_, "more figure")));
  }

 private:
  static constexpr std::size_t most_plots = 600;

  HtmlPage& page_;
  std::size_t plots_ = 0;
  std::int64_t left_out_ = 0;
};

using PlotRows = std::vector<std::vector<Plot>>;

/// A row per term, with a plot per estimator.
template <class Draw>
PlotRows by_term_and_estimator(const StudyView& view, Cell cell, const Draw& draw) {
  PlotRows rows(view.plan.terms());
  for (std::size_t a = 0; a < rows.size(); ++a) {
    for (cell.estimator = 0; cell.estimator < view.plan.estimators.size(); ++cell.estimator) {
      rows[a].push_back(draw(view, cell, a));
    }
  }
  return rows;
}

int estimators_per_row(const study::Plan& plan) {
  const std::size_t count = plan.estimators.size();
  return count <= 3 || (count % 3 == 0 && count % 4 != 0) || count == 5 ? 3 : 4;
}

std::size_t widest_perturbation(const study::Plan& plan) {
  return std::ranges::max_element(plan.perturbations) - plan.perturbations.begin();
}

void add_design(HtmlPage& page, const StudyView& view) {
  const study::Plan& plan = view.plan;
  std::vector<std::string> truths(plan.truths.size());
  std::ranges::transform(plan.truths, truths.begin(), study::vector_text);
  page.facts({{"Truths", fmt::format("{} for ({}), on the {} scale", fmt::join(truths, ", "),
                                     fmt::join(view.results.terms, ", "), name_of(plan.scale))},
              {"Nodes", fmt::format("{}", fmt::join(plan.sizes, ", "))},
              {"Starts", plan.perturbations.empty()
                             ? "each estimator's own"
                             : fmt::format("the truth, or an estimator's given start, plus U[−p, "
                                           "p], for the perturbation p = {}",
                                           fmt::join(plan.perturbations, ", "))},
              {"Extent", study_extent(plan)}});
  for (const std::string& warning : study_warnings(view)) page.warning(warning);
}

void add_overview(HtmlPage& page, const StudyView& view) {
  constexpr std::size_t colours = 8;
  if (view.plan.sizes.size() < 2 || view.plan.estimators.size() > colours) return;
  FoldedFigures folds(
      page, "By size",
      "Lines that coincide hide each other. An estimator without standard errors has no coverage.");
  for (const Cell& design : view.designs()) {
    if (design.size != 0) continue;
    const std::string truth = study::vector_text(view.plan.truths[design.truth]);
    folds.add(fmt::format("Truth {}, {}", truth, view.start_title(design)), 3, [&] {
      PlotRows rows;
      for (std::size_t a = 0; a < view.plan.terms(); ++a)
        rows.push_back(size_plots(view, design, a));
      return rows;
    });
  }
  folds.finish();
}

void add_tables(HtmlPage& page, const StudyView& view) {
  page.section("Tables");
  page.paragraph(
      "Bias is the mean less the truth, and MAD the mean absolute deviation about the mean. Sign "
      "is the share of "
      "estimates with the sign of the truth, and cover the share of 95% intervals that hold it. "
      "Time is per fit.");
  for (const Cell& design : view.designs()) {
    page.begin_fold(view.design_title(design),
                    design.truth == 0 && design.perturbation == 0 && design.size < 3);
    page.table(summary_table(view, design, true));
    page.end_fold();
  }
}

void add_histograms(HtmlPage& page, const StudyView& view) {
  FoldedFigures folds(page, "Histograms",
                      "The dashed line is the truth. Each panel has a scale of its own.");
  for (const Cell& design : view.designs()) {
    folds.add(view.design_title(design), estimators_per_row(view.plan),
              [&] { return by_term_and_estimator(view, design, histogram); });
  }
  folds.finish();
}

void add_starts(HtmlPage& page, const StudyView& view) {
  FoldedFigures folds(
      page, "Estimate against start",
      view.plan.perturbations.empty()
          ? "Each estimator chose its own start from the data, so the two may well "
            "agree. On the dashed line they are equal."
          : "On the dashed line the estimate equals its start. An estimator that learns "
            "from the data ignores a random "
            "start, and shows a level band with a correlation r near 0.");
  for (const Cell& cell : view.networks(widest_perturbation(view.plan))) {
    folds.add(view.design_title(cell), estimators_per_row(view.plan),
              [&] { return by_term_and_estimator(view, cell, start_plot); });
  }
  folds.finish();
}

void add_paths(HtmlPage& page, const StudyView& view) {
  const std::vector<Sweep> all = sweeps(view.plan);
  if (all.empty()) return;
  FoldedFigures folds(page, "Paths", "Summaries over the replications, as one option varies.");
  using Lines = std::vector<std::pair<std::string, Cell>>;
  const auto add = [&](const Sweep& sweep, const std::string& place, const Lines& lines) {
    folds.add(fmt::format("{}. {}", sweep.title, place), 3,
              [&] { return PlotRows{path_plots(view, sweep, lines)}; });
  };
  for (const Sweep& sweep : all) {
    for (Cell cell : view.networks()) {
      Lines lines;
      for (; cell.perturbation < view.plan.starts(); ++cell.perturbation)
        lines.emplace_back(view.start_title(cell), cell);
      add(sweep, view.network_title(cell), lines);
    }
    for (Cell cell : view.designs()) {
      if (cell.size != 0) continue;
      Lines lines;
      for (const Node size : view.plan.sizes) {
        lines.emplace_back(fmt::format("n = {}", size), cell);
        ++cell.size;
      }
      const std::string truth = study::vector_text(view.plan.truths[cell.truth]);
      if (lines.size() > 1 || view.plan.starts() > 1)
        add(sweep, fmt::format("Truth {}, {}", truth, view.start_title(cell)), lines);
    }
  }
  folds.finish();
}

void add_traces(HtmlPage& page, const StudyView& view) {
  if (view.results.traces.empty()) return;
  FoldedFigures folds(
      page, "Convergence",
      "The course of the first fits of each estimator, with a line per replication.");
  for (Cell cell : view.networks(widest_perturbation(view.plan))) {
    for (; cell.estimator < view.plan.estimators.size(); ++cell.estimator) {
      std::vector<const Trace*> traces;
      for (std::int64_t replication = 0; replication < view.plan.traces; ++replication) {
        const auto found =
            view.results.traces.find(replication * view.plan.cells() + view.plan.number(cell));
        if (found != view.results.traces.end()) traces.push_back(&found->second);
      }
      folds.add(fmt::format("{}. {}", view.plan.estimators[cell.estimator].name(),
                            view.design_title(cell)),
                4, [&] { return PlotRows{trace_plots(traces)}; });
    }
  }
  folds.finish();
}

}  // namespace

std::string study_html(const store::StudyRecord& record) {
  const StudyView view(record);
  HtmlPage page("Monte Carlo study", view.plan.description());
  add_design(page, view);
  add_overview(page, view);
  add_tables(page, view);
  add_histograms(page, view);
  add_starts(page, view);
  add_paths(page, view);
  add_traces(page, view);

  page.section("Statuses");
  page.table(status_table(view));
  for (const std::string& example : status_examples(view)) page.paragraph(example);

  page.section("Plan");
  page.preformatted(view.plan.text);
  page.facts(record.versions);
  return page.html();
}

}  // namespace vrbea::report
