#include "model/terms/degree_term.hpp"

#include <utility>

namespace vrbea::terms {
namespace {

class DegreeTerm final : public DependentTerm {
 public:
  DegreeTerm(Coefficient coefficient, Node nodes, const std::function<double(Node)>& weight)
      : coefficient_(std::move(coefficient)) {
    for (Node degree = 0; degree <= nodes; ++degree) weights_.push_back(weight(degree));
  }

  [[nodiscard]] Coefficient coefficient() const override { return coefficient_; }
  [[nodiscard]] Sight sight() const override { return Sight::degrees; }
  [[nodiscard]] bool uses_degrees() const override { return true; }
  [[nodiscard]] double count(const Graph& graph) const override {
    double sum = 0;
    for (Node i = 0; i < graph.nodes(); ++i) sum += weights_[graph.degree(i)];
    return sum;
  }
  [[nodiscard]] double change(const LiveGraph& /*graph*/, const Dyad& dyad) const override {
    return (weights_[dyad.degree_i + 1] - weights_[dyad.degree_i]) +
           (weights_[dyad.degree_j + 1] - weights_[dyad.degree_j]);
  }

 private:
  Coefficient coefficient_;
  std::vector<double> weights_;
};

}  // namespace

AnyTerm degree_term(Coefficient coefficient, Node nodes,
                    const std::function<double(Node)>& weight) {
  return std::make_shared<DegreeTerm>(std::move(coefficient), nodes, weight);
}

}  // namespace vrbea::terms
