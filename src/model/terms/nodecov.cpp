#include <algorithm>
#include <utility>

#include "model/terms/node_values.hpp"

namespace vrbea::terms {
namespace {

/// The sum over edges of x_i + x_j, or of only the tail's or the head's value.
class NodeCov final : public NumericTerm {
 public:
  NodeCov(const TermRequest& request, std::string name, std::vector<double> given)
      : NumericTerm(std::move(name), std::move(given)),
        tails_(request.counts_tails() ? 1 : 0),
        heads_(request.counts_heads() ? 1 : 0) {
    const bool negative = std::ranges::any_of(values, [](double x) { return x < 0; });
    add_coefficient(request.name() + "." + attribute, negative ? -unbounded : 0, unbounded);
  }

  void add(std::span<const Edge> dyads, double* sums) const override {
    double sum = 0;
    for (const auto [i, j] : dyads) sum += tails_ * values[i] + heads_ * values[j];
    sums[0] += sum;
  }
  [[nodiscard]] std::vector<kernels::Covariate> covariates(
      std::span<const Node> nodes) const override {
    return {{kernels::Covariate::Kind::sum, values_at(nodes)}};
  }

 private:
  double tails_;
  double heads_;
};

}  // namespace

Terms nodecov(TermRequest& request) {
  request.bind({"attr", "!transform", "!transformname"});
  const NodeRange range = request.counted_nodes();
  const std::string name = request.attribute_name("attr");
  if (request.texts("attr").size() < 2)
    return {std::make_shared<NodeCov>(request, name, request.attribute_numbers("attr", range))};
  Terms made;
  for (const std::string& column : request.texts("attr")) {
    made.emplace_back(
        std::make_shared<NodeCov>(request, column, request.network().nodes.numbers(column, range)));
  }
  return made;
}

}  // namespace vrbea::terms
