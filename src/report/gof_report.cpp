#include "report/gof_report.hpp"

#include <cmath>
#include <span>

#include <fmt/format.h>

#include "estimate/option_table.hpp"
#include "model/formula.hpp"
#include "report/fit_summary.hpp"
#include "report/gof_parts.hpp"
#include "report/layout/html_page.hpp"
#include "report/layout/number_text.hpp"
#include "support/text.hpp"

namespace vrbea::report {
namespace {

using Rows = std::vector<Comparison>;

bool is_blank(const Comparison& row) {
  return row.observed == 0 && row.simulated.front() == 0 && row.simulated.back() == 0;
}

TextTable table_of(const GofPart& part, const GoodnessOfFit& gof) {
  TextTable table{{part.row, "observed", "min", "mean", "max", "p"}};
  for (const Comparison& row : gof.*part.rows) {
    if (is_blank(row) && part.is_distribution()) continue;
    table.rows.push_back({row.name, significant(row.observed, 7),
                          significant(row.simulated.front(), 7), rounded(row.mean(), 2),
                          significant(row.simulated.back(), 7), rounded(row.p_value(), 2)});
  }
  return table;
}

std::string simulations(const store::FitRecord& record, const GoodnessOfFit& gof) {
  return fmt::format("{} drawn at the estimates of {}",
                     counted(std::ssize(gof.statistics.front().simulated), "network"),
                     name_of(record.fit.method));
}

/// Leaves out the ends at which the observed network, and nearly every simulated one, has nothing.
Plot distribution_plot(const GofPart& part, std::span<const Comparison> rows) {
  const auto matters = [](const Comparison& row) {
    return row.observed > 0 || five_numbers(row).back() > 0;
  };
  std::size_t end = rows.size();
  while (end > 1 && !matters(rows[end - 1])) --end;
  std::size_t first = 0;
  while (first + 1 < end && !matters(rows[first])) ++first;

  const std::size_t stride = 1 + (end - first) / 16;
  Axis axis{.label = part.row};
  for (std::size_t k = first; k < end; k += stride) axis.ticks.emplace_back(k, rows[k].name);

  Plot plot(part.title, axis, {.label = part.unit, .include = {0}, .whole = true});
  Plot::Values x;
  Plot::Values y;
  for (std::size_t k = first; k < end; ++k) {
    plot.box(x.emplace_back(k), five_numbers(rows[k]), {0, "simulated"});
    y.push_back(rows[k].observed);
  }
  return plot.series(x, y, {Style::ink, "observed"});
}

/// In a sparse network they outnumber all other dyads, so they have an axis of their own.
Plot unreachable_plot(const Comparison& row) {
  Plot plot("Dyads that no path joins", {.ticks = {{0, "no path"}}},
            {.label = "dyads", .whole = true});
  return plot.box(0, five_numbers(row), {0, "simulated"})
      .horizontal(row.observed, {Style::ink, "observed"})
      .in_rows();
}

Plot standardised_plot(const GofPart& part, const Rows& rows) {
  Axis axis;
  for (std::size_t a = 0; a < rows.size(); ++a) axis.ticks.emplace_back(a, rows[a].name);
  Plot plot(part.title, axis, {.label = "simulated less observed, in s.d."});
  for (std::size_t a = 0; a < rows.size(); ++a) {
    Plot::Values five = five_numbers(rows[a]);
    const double unit = rows[a].sd() > 0 ? rows[a].sd() : 1;
    for (double& value : five) value = (value - rows[a].observed) / unit;
    plot.box(static_cast<double>(a), five, {0, "simulated"});
  }
  return plot.horizontal(0, {Style::ink, "observed"}).in_rows();
}

std::vector<Plot> gof_plots(const GoodnessOfFit& gof) {
  std::vector<Plot> plots;
  for (const GofPart& part : parts_of(gof)) {
    const Rows& rows = gof.*part.rows;
    if (!part.is_distribution()) {
      plots.push_back(standardised_plot(part, rows));
    } else if (part.rows != &GoodnessOfFit::distance) {
      plots.push_back(distribution_plot(part, rows));
    } else {
      plots.push_back(distribution_plot(part, std::span(rows).first(rows.size() - 1)));
      if (!is_blank(rows.back())) plots.push_back(unreachable_plot(rows.back()));
    }
  }
  return plots;
}

}  // namespace

std::vector<std::string> gof_cautions(const store::FitRecord& record, const GoodnessOfFit& gof) {
  std::vector<std::string> notes;
  if (record.fit.status != Status::converged) {
    notes.push_back(
        fmt::format("The fit's status is {}. {}", name_of(record.fit.status), record.fit.message));
  }
  // At the maximum-likelihood estimate each statistic's mean is its observed value.
  std::vector<std::string> missed;
  for (std::size_t a = 0; a < gof.statistics.size(); ++a) {
    const Comparison& row = gof.statistics[a];
    if (record.fit.is_offset(a)) continue;  // its coefficient was not fitted to it
    const double allowed = 0.5 + 3 / std::sqrt(row.simulated.size());
    if (std::abs(row.mean() - row.observed) > allowed * row.sd() + 1e-9 * std::abs(row.observed)) {
      missed.push_back(row.name);
    }
  }
  if (!missed.empty()) {
    notes.push_back(
        fmt::format("The simulations do not centre on the observed {}, as they would at the "
                    "maximum-likelihood estimate. "
                    "The estimate is far from it, or the model is degenerate.",
                    listed(missed)));
  }
  if (!record.network.missing.empty()) {
    notes.emplace_back(
        "The observed values are means over draws of the missing dyads from the model, given "
        "the others, which makes the fit look better than it may be.");
  }
  if (gof.unsettled > 0) notes.push_back(unsettled_warning(gof.unsettled));
  if (gof.distance_sources > 0) {
    notes.push_back(
        fmt::format("Distances are estimated from {} random nodes.", gof.distance_sources));
  }
  return notes;
}

std::string gof_text(const store::FitRecord& record, const GoodnessOfFit& gof) {
  std::string text = wrapped("Model: " + on_one_line(record.formula)) +
                     wrapped("Observed against " + simulations(record, gof));
  for (const GofPart& part : parts_of(gof))
    text += fmt::format("\n{}\n{}", part.title, aligned(table_of(part, gof)));
  for (const std::string& note : gof_cautions(record, gof)) text += '\n' + wrapped("Note: " + note);
  return text;
}

std::string gof_csv(const GoodnessOfFit& gof) {
  std::string text = csv_line({"statistic", "name", "observed", "min", "mean", "max", "sd", "p"});
  for (const GofPart& part : parts_of(gof)) {
    for (const Comparison& row : gof.*part.rows) {
      text += csv_line({part.key, row.name, exact(row.observed), exact(row.simulated.front()),
                        exact(row.mean()), exact(row.simulated.back()), exact(row.sd()),
                        exact(row.p_value())});
    }
  }
  return text;
}

std::string gof_html(const store::FitRecord& record, const GoodnessOfFit& gof) {
  HtmlPage page("Goodness of fit", on_one_line(record.formula));
  page.facts({{"Observed", network_text(record.network)}, {"Simulated", simulations(record, gof)}});
  for (const std::string& note : gof_cautions(record, gof)) page.warning(note);

  page.figure(gof_plots(gof),
              "A box holds the middle half of the simulations, and its whiskers 95% of them. "
              "Where the model fits, the observed values lie within the whiskers.",
              2);

  page.section("Tables");
  page.paragraph(
      "p is twice the smaller share of simulations on one side of the observed value, ties "
      "included.");
  for (const GofPart& part : parts_of(gof)) {
    page.begin_fold(part.title, true);
    page.table(table_of(part, gof));
    page.end_fold();
  }
  return page.html();
}

}  // namespace vrbea::report
