#include "model/terms/interaction.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "model/node_classes.hpp"
#include "model/term_request.hpp"

namespace vrbea::terms {
namespace {

/// The terms on one side of an interaction.
struct InteractionSide {
  DyadicTerms terms;
  std::vector<Coefficient> coefficients;

  explicit InteractionSide(DyadicTerms given) : terms(std::move(given)) {
    for (const auto& term : terms)
      coefficients.insert(coefficients.end(), term->coefficients().begin(),
                          term->coefficients().end());
  }

  void write_values(const Edge& dyad, double* values) const {
    std::fill_n(values, coefficients.size(), 0);
    for (const auto& term : terms) {
      term->add({&dyad, 1}, values);
      values += term->coefficients().size();
    }
  }
};

class Interaction final : public DyadicTerm {
 public:
  Interaction(DyadicTerms left, DyadicTerms right, Node nodes)
      : left_(std::move(left)), right_(std::move(right)) {
    for (const Coefficient& b : right_.coefficients) {
      for (const Coefficient& a : left_.coefficients) {
        // A statistic that cannot be negative has no negative value at any dyad.
        add_coefficient(a.name + ":" + b.name, a.lowest >= 0 && b.lowest >= 0 ? 0 : -unbounded,
                        unbounded);
      }
    }
    NodeClasses classes = one_class(nodes);
    for (const InteractionSide* side : {&left_, &right_}) {
      for (const auto& term : side->terms) classes = refined(classes, term->node_codes());
    }
    codes_ = std::move(classes.class_of);
  }

  void add(std::span<const Edge> dyads, double* sums) const override {
    std::array<double, most_coefficients> left;
    std::array<double, most_coefficients> right;
    const std::size_t rows = left_.coefficients.size();
    for (const Edge& dyad : dyads) {
      left_.write_values(dyad, left.data());
      right_.write_values(dyad, right.data());
      for (std::size_t b = 0; b < right_.coefficients.size(); ++b) {
        if (right[b] == 0) continue;
        for (std::size_t a = 0; a < rows; ++a) sums[b * rows + a] += left[a] * right[b];
      }
    }
  }
  [[nodiscard]] std::span<const std::int32_t> node_codes() const override { return codes_; }

 private:
  InteractionSide left_;
  InteractionSide right_;
  std::vector<std::int32_t> codes_;
};

}  // namespace

std::size_t coefficient_count(const DyadicTerms& side) {
  std::size_t count = 0;
  for (const auto& term : side) count += term->coefficients().size();
  return count;
}

std::shared_ptr<const DyadicTerm> interaction(DyadicTerms left, DyadicTerms right, Node nodes) {
  return std::make_shared<Interaction>(std::move(left), std::move(right), nodes);
}

}  // namespace vrbea::terms
