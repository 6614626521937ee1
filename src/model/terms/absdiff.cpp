#include <cmath>

#include <fmt/format.h>

#include "model/terms/node_values.hpp"
#include "network/levels.hpp"

namespace vrbea::terms {
namespace {

/// The sum over edges of |x_i - x_j|^pow.
class AbsDiff final : public NumericTerm {
 public:
  AbsDiff(const TermRequest& request, double power) : NumericTerm(request), power_(power) {
    const std::string suffix = power_ == 1 ? "" : name_in_r(power_);
    add_coefficient(fmt::format("absdiff{}.{}", suffix, attribute), 0, unbounded);
  }

  void add(std::span<const Edge> dyads, double* sums) const override {
    double sum = 0;
    for (const auto [i, j] : dyads) {
      const double distance = std::abs(values[i] - values[j]);
      sum += power_ == 1 ? distance : std::pow(distance, power_);
    }
    sums[0] += sum;
  }
  [[nodiscard]] std::vector<kernels::Covariate> covariates(
      std::span<const Node> nodes) const override {
    if (power_ == 1) return {{kernels::Covariate::Kind::distance, values_at(nodes)}};
    return {};
  }

 private:
  double power_;
};

}  // namespace

Terms absdiff(TermRequest& request) {
  request.bind({"attr", "pow"});
  const double power = request.has("pow") ? request.number("pow") : 1;
  if (power <= 0) request.fail("needs a 'pow' above 0");
  return {std::make_shared<AbsDiff>(request, power)};
}

}  // namespace vrbea::terms
