#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "study/plan.hpp"
#include "study/results.hpp"

namespace vrbea::study {

/// As in the paper, an estimate beyond this size is an outlier.
inline constexpr double outlier_size = 1000;

/// Whether an estimate enters the moments: whatever its status, if it is finite and no outlier.
bool usable(double estimate);

/// One term in one cell. From `mean` on, only the usable estimates count. Rates are percentages.
struct TermSummary {
  std::int64_t used = 0;
  std::int64_t outliers = 0;
  std::int64_t not_finite = 0;
  double mean = missing;
  double median = missing;
  double bias = missing;  ///< mean - truth
  double mad = missing;   ///< the mean absolute deviation about the mean
  double sd = missing;
  double q05 = missing;
  double q95 = missing;
  double rmse = missing;
  double sign_recovery = missing;  ///< missing if the truth is 0
  std::int64_t intervals = 0;      ///< the estimates that have a standard error
  double coverage = missing;       ///< of their 95% intervals
  double mean_se = missing;
  double start_correlation = missing;
};

struct CellSummary {
  Cell cell{};
  std::int64_t fits = 0;  ///< that have run
  std::array<std::int64_t, failed + 1> endings{};
  double seconds = missing;  ///< this and the rest are means over the fits that have them
  double draw_seconds = missing;
  double objective = missing;
  double gap = missing;
  std::vector<TermSummary> terms;
};

/// The three lists have a value per fit.
TermSummary summarise_term(double truth, std::span<const double> estimates,
                           std::span<const double> errors, std::span<const double> starts);

/// A summary for each of the plan's cells, in their order.
std::vector<CellSummary> summarise(const Plan& plan, const Results& results);

/// One term's values in a column of `results`, for the fits of a cell that have run.
std::vector<double> cell_values(const Plan& plan, const Results& results, std::int64_t cell,
                                const std::vector<double>& column, std::size_t term = 0);

/// R's default quantile (type 7), of values in ascending order.
double quantile(std::span<const double> sorted, double probability);

}  // namespace vrbea::study
