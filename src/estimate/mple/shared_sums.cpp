#include "estimate/mple/shared_sums.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace vrbea {

DesignSums shared_sums(const Workers& workers, int pass, const Vector& theta, double rows,
                       const StripeSums& sums_of) {
  constexpr double least_for_threads = 3e4;  // rows, which take a millisecond
  constexpr double least_for_ranks = 2e6;
  constexpr double rows_per_step = 1 << 27;  // about five seconds of one core
  constexpr double most_values = 1 << 24;    // that the stripes of a step may return
  const Eigen::Index size = theta.size();
  const std::size_t width = 2 + size + size * size;
  const bool is_long = rows >= least_for_ranks;
  const int at_once =
      is_long ? static_cast<int>(std::clamp(most_values / static_cast<double>(width), 8.0, 64.0))
              : 8;
  const auto steps = static_cast<int>(std::max(std::ceil(rows / rows_per_step), 1.0));
  const Workers local{.threads = rows < least_for_threads ? 1 : workers.threads};

  DesignSums total = DesignSums::zero(size);
  for (int step = 0; step < steps; ++step) {
    if (rows >= least_for_threads)
      workers.monitor.step(fmt::format("Logistic regression, pass {}", pass),
                           static_cast<double>(step) / steps);
    const std::vector<double> parts =
        (is_long ? workers : local)
            .share(at_once, width, to_list(theta), [&](int k, std::span<double> values) {
              const DesignSums part = sums_of(step * at_once + k, steps * at_once);
              values[0] = part.log_partition;
              values[1] = part.largest_logit;
              std::copy_n(part.mean.data(), size, values.begin() + 2);
              std::copy_n(part.information.data(), size * size, values.begin() + 2 + size);
            });
    for (int k = 0; k < at_once; ++k) {
      const double* values = &parts[k * width];
      total += {values[0], Eigen::Map<const Vector>(values + 2, size),
                Eigen::Map<const Matrix>(values + 2 + size, size, size), values[1]};
    }
  }
  total.information = total.information.selfadjointView<Eigen::Upper>();
  return total;
}

}  // namespace vrbea
