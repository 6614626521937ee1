#include "helpers/census.hpp"

#include <bit>
#include <cmath>
#include <map>
#include <vector>

#include "helpers/graphs.hpp"

namespace vrbea::test {
namespace {

using Statistics = std::array<int, 3>;

/// How many graphs have each set of statistics. A Gray code visits them one toggle apart.
std::map<Statistics, double> census() {
  const std::vector<Edge> dyads = random_graph(7, 1.0, 0).edges();
  std::array<unsigned, 7> rows{};
  Statistics now{};
  std::map<Statistics, double> counts{{now, 1}};
  for (unsigned step = 1; step < 1U << dyads.size(); ++step) {
    const auto [i, j] = dyads[std::countr_zero(step)];
    const int sign = (rows[i] >> j & 1U) != 0 ? -1 : 1;
    const unsigned a = rows[i] & ~(1U << j);
    const unsigned b = rows[j] & ~(1U << i);
    now = {now[0] + sign, now[1] + sign * (std::popcount(a) + std::popcount(b)),
           now[2] + sign * std::popcount(a & b)};
    rows[i] ^= 1U << j;
    rows[j] ^= 1U << i;
    ++counts[now];
  }
  return counts;
}

}  // namespace

ExactMoments exact_moments(const std::array<double, 3>& theta) {
  static const std::map<Statistics, double> counts = census();
  ExactMoments moments;
  double z = 0;
  for (const auto& [s, count] : counts) {
    double weight = count;
    for (int a = 0; a < 3; ++a) weight *= s[a] > 0 ? std::exp(theta[a] * s[a]) : 1;
    z += weight;
    for (int a = 0; a < 3; ++a) moments.mean[a] += weight * s[a];
    for (int k = 0; k < 9; ++k) moments.covariance[k] += weight * s[k / 3] * s[k % 3];
  }
  moments.log_z = std::log(z);
  for (double& mean : moments.mean) mean /= z;
  for (int k = 0; k < 9; ++k) {
    moments.covariance[k] = moments.covariance[k] / z - moments.mean[k / 3] * moments.mean[k % 3];
  }
  return moments;
}

}  // namespace vrbea::test
