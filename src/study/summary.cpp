#include "study/summary.hpp"

#include <algorithm>
#include <cmath>

namespace vrbea::study {
namespace {

constexpr double normal_975 = 1.959963984540054;

/// The mean of the finite values that it is given. Equal values give exactly that value.
class Mean {
 public:
  void add(double value) {
    if (std::isfinite(value)) mean_ += (value - mean_) / static_cast<double>(++count_);
  }
  [[nodiscard]] double value() const { return count_ > 0 ? mean_ : missing; }
  [[nodiscard]] std::int64_t count() const { return count_; }

 private:
  double mean_ = 0;
  std::int64_t count_ = 0;
};

double mean_of(const std::vector<double>& values) {
  Mean mean;
  for (const double value : values) mean.add(value);
  return mean.value();
}

double correlation(const std::vector<double>& x, const std::vector<double>& y) {
  const double x_mean = mean_of(x);
  const double y_mean = mean_of(y);
  double xx = 0;
  double xy = 0;
  double yy = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    xx += (x[i] - x_mean) * (x[i] - x_mean);
    xy += (x[i] - x_mean) * (y[i] - y_mean);
    yy += (y[i] - y_mean) * (y[i] - y_mean);
  }
  return xx > 0 && yy > 0 ? xy / std::sqrt(xx) / std::sqrt(yy) : missing;
}

void describe(std::vector<double> estimates, double truth, TermSummary& summary) {
  const auto count = static_cast<double>(estimates.size());
  summary.mean = mean_of(estimates);
  summary.bias = summary.mean - truth;
  double absolute = 0;
  double squares = 0;
  double right_signs = 0;
  for (const double estimate : estimates) {
    absolute += std::abs(estimate - summary.mean);
    squares += (estimate - summary.mean) * (estimate - summary.mean);
    right_signs += (truth > 0 ? estimate > 0 : estimate < 0) ? 1 : 0;
  }
  summary.mad = absolute / count;
  if (count > 1) summary.sd = std::sqrt(squares / (count - 1));
  summary.rmse = std::sqrt(squares / count + summary.bias * summary.bias);
  if (truth != 0) summary.sign_recovery = 100 * right_signs / count;

  std::ranges::sort(estimates);
  summary.q05 = quantile(estimates, 0.05);
  summary.median = quantile(estimates, 0.5);
  summary.q95 = quantile(estimates, 0.95);
}

}  // namespace

bool usable(double estimate) { return std::abs(estimate) <= outlier_size; }

double quantile(std::span<const double> sorted, double probability) {
  const double position = probability * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  const std::size_t above = std::min(below + 1, sorted.size() - 1);
  return std::lerp(sorted[below], sorted[above], position - static_cast<double>(below));
}

TermSummary summarise_term(double truth, std::span<const double> estimates,
                           std::span<const double> errors, std::span<const double> starts) {
  TermSummary summary;
  std::vector<double> used;
  std::vector<double> from_start;
  std::vector<double> known_starts;
  Mean error;
  double covered = 0;
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    if (!usable(estimates[i])) {
      ++(std::isfinite(estimates[i]) ? summary.outliers : summary.not_finite);
      continue;
    }
    used.push_back(estimates[i]);
    error.add(errors[i]);
    if (std::isfinite(errors[i]) && std::abs(estimates[i] - truth) <= normal_975 * errors[i])
      ++covered;
    if (!std::isfinite(starts[i])) continue;
    from_start.push_back(estimates[i]);
    known_starts.push_back(starts[i]);
  }
  summary.used = std::ssize(used);
  summary.intervals = error.count();
  summary.mean_se = error.value();
  if (error.count() > 0) summary.coverage = 100 * covered / static_cast<double>(error.count());
  summary.start_correlation = correlation(known_starts, from_start);
  if (!used.empty()) describe(std::move(used), truth, summary);
  return summary;
}

std::vector<double> cell_values(const Plan& plan, const Results& results, std::int64_t cell,
                                const std::vector<double>& column, std::size_t term) {
  const std::size_t width = column.size() / results.endings.size();
  std::vector<double> values;
  for (std::int64_t fit = cell; fit < plan.fits(); fit += plan.cells()) {
    if (results.endings[fit] != not_run) values.push_back(column[fit * width + term]);
  }
  return values;
}

std::vector<CellSummary> summarise(const Plan& plan, const Results& results) {
  std::vector<CellSummary> summaries(plan.cells());
  for (std::int64_t fit = 0; fit < plan.fits(); ++fit) {
    if (results.endings[fit] == not_run) continue;
    CellSummary& summary = summaries[fit % plan.cells()];
    ++summary.fits;
    ++summary.endings.at(results.endings[fit]);
  }
  for (std::int64_t cell = 0; cell < plan.cells(); ++cell) {
    const auto values = [&](const std::vector<double>& column, std::size_t term = 0) {
      return cell_values(plan, results, cell, column, term);
    };
    CellSummary& summary = summaries[cell];
    summary.cell = plan.cell(cell);
    summary.seconds = mean_of(values(results.seconds));
    summary.draw_seconds = mean_of(values(results.draw_seconds));
    summary.objective = mean_of(values(results.objective));
    summary.gap = mean_of(values(results.gap));
    for (std::size_t a = 0; a < plan.terms(); ++a) {
      summary.terms.push_back(summarise_term(plan.truths[summary.cell.truth][a],
                                             values(results.estimate, a), values(results.se, a),
                                             values(results.start, a)));
    }
  }
  return summaries;
}

}  // namespace vrbea::study
