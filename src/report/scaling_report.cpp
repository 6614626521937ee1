#include "report/scaling_report.hpp"

#include <functional>

#include <fmt/format.h>

#include "report/layout/html_page.hpp"
#include "report/layout/number_text.hpp"
#include "store/fit_file.hpp"
#include "support/error.hpp"
#include "support/memory.hpp"
#include "support/text.hpp"

namespace vrbea::report {
namespace {

double efficiency(const ScalingRun& run, const ScalingRun& base) {
  return 100 * (run.gflops() / run.ranks) / (base.gflops() / base.ranks);
}

TextTable table_of(const std::vector<ScalingRun>& runs) {
  TextTable table{.header = {"ranks", "order", "seconds", "products", "kernels", "messages",
                             "GFLOP/s", "efficiency", "matrices/rank", "host peak/rank"},
                  .label_columns = 0};
  for (const ScalingRun& run : runs) {
    table.rows.push_back({rounded(run.ranks, 0), rounded(run.classes, 0), rounded(run.seconds(), 2),
                          rounded(run.products, 2), rounded(run.kernels, 2),
                          rounded(run.communication, 2), rounded(run.gflops(), 1),
                          rounded(efficiency(run, runs.front()), 0) + "%",
                          bytes_text(run.planned_bytes), bytes_text(run.peak_bytes)});
  }
  return table;
}

}  // namespace

ScalingRun read_scaling_run(const std::string& path) {
  const store::FitRecord record = store::read_fit_file(path);
  const Fit& fit = record.fit;
  if (!(fit.diagnostic("product_flops") > 0)) {
    throw InputError(fmt::format(
        "{} has no record of matrix products. That takes a variational fit with a triangle term, "
        "on 500 classes or more or spread over ranks.",
        path));
  }
  return {fit.diagnostic("classes"),
          fit.diagnostic("ranks"),
          fit.diagnostic("product_seconds"),
          fit.diagnostic("kernel_seconds"),
          fit.diagnostic("communication_seconds"),
          fit.diagnostic("product_flops"),
          fit.diagnostic("peak_bytes_per_rank"),
          fit.diagnostic("planned_bytes_per_rank")};
}

std::string scaling_text(const std::vector<ScalingRun>& runs) { return aligned(table_of(runs)); }

std::string scaling_html(const std::vector<ScalingRun>& runs) {
  const auto each = [&](const std::function<double(const ScalingRun&)>& value) {
    Plot::Values values;
    for (const ScalingRun& run : runs) values.push_back(value(run));
    return values;
  };
  const Plot::Values ranks = each(&ScalingRun::ranks);
  Axis across{.label = "ranks", .logarithmic = true};
  for (const double count : ranks) across.ticks.emplace_back(count, rounded(count, 0));
  const auto plot = [&](const char* title, const char* unit,
                        const std::vector<std::pair<std::string, Plot::Values>>& series) {
    Plot made(title, across, {.label = unit, .include = {0}});
    int colour = 0;
    for (const auto& [label, values] : series) made.series(ranks, values, {colour++, label});
    return made;
  };
  const auto gibibytes = [&](double ScalingRun::*bytes) {
    return each([bytes](const ScalingRun& run) { return run.*bytes / 0x1p30; });
  };

  const ScalingRun& base = runs.front();
  const auto ideal_rate = [&](const ScalingRun& run) {
    return base.gflops() * run.ranks / base.ranks;
  };
  const Style ideal{Style::grey, "ideal", true};

  HtmlPage page("Scaling of one fit over ranks", counted(std::ssize(runs), "run"));
  page.table(table_of(runs));
  page.figure(
      {plot("Time", "seconds",
            {{"products", each(&ScalingRun::products)},
             {"kernels", each(&ScalingRun::kernels)},
             {"messages", each(&ScalingRun::communication)}})
           .series(ranks, each(&ScalingRun::seconds), {Style::ink, "all"})
           .line(ranks, each([&](const auto& run) { return run.flops / ideal_rate(run) / 1e9; }),
                 ideal),
       Plot("Rate", across, {.label = "GFLOP/s, all ranks", .logarithmic = true})
           .series(ranks, each(&ScalingRun::gflops), {0, "measured"})
           .line(ranks, each(ideal_rate), ideal),
       plot("Efficiency", "%",
            {{"measured", each([&](const ScalingRun& run) { return efficiency(run, base); })}})
           .horizontal(100, ideal),
       plot("Memory per rank", "GiB",
            {{"matrices", gibibytes(&ScalingRun::planned_bytes)},
             {"host peak", gibibytes(&ScalingRun::peak_bytes)}})},
      "Times are means over the ranks; messages include waiting for slower ranks. Ideally the rate "
      "per rank stays that of the first run, and efficiency is its share of that.",
      2);
  return page.html();
}

}  // namespace vrbea::report
