#include "estimate/variational/class_model.hpp"

#include <cmath>
#include <numeric>

namespace vrbea::variational {

ClassModel::ClassModel(const mpi::Communicator& ranks, std::span<const Index> class_sizes,
                       std::span<const Coefficient> coefficients,
                       std::span<const kernels::Covariate> covariates)
    : matrices_(ranks, class_sizes),
      nodes_(std::reduce(class_sizes.begin(), class_sizes.end())),
      size_(std::ssize(coefficients)) {
  for (Index a = 0; a < size_; ++a) {
    (coefficients[a].dyad_independent() ? dyadic_ : dependent_).push_back(a);
    if (coefficients[a].offset) offsets_.push_back(a);
    if (const auto& form = coefficients[a].dependence)
      partner_weights_.push_back(form->partner_weight);
    if (coefficients[a].subgraph() == Subgraph::two_star) two_star_ = a;
    if (coefficients[a].subgraph() == Subgraph::triangle) triangle_ = a;
  }
  for (const kernels::Covariate& covariate : covariates)
    covariates_.emplace_back(block(), covariate);
  for (const kernels::Column& column : covariates_) columns_.push_back(&column);
  per_column_.resize(columns_.size());
}

ClassModel::ClassModel(const mpi::Communicator& ranks, const NodeClasses& classes,
                       const Model& model)
    : ClassModel(ranks, classes.sizes, model.coefficients(), model.covariates(classes)) {}

kernels::Coupling ClassModel::coupling(const Vector& theta, double epsilon) const {
  const double tau = triangle_ ? theta[*triangle_] : 0;
  const double omega = std::expm1(tau);
  return {two_star_ ? theta[*two_star_] : 0, tau, omega, omega - tau, epsilon};
}

void ClassModel::linear_part(const Vector& theta, Buffer& h) const {
  for (std::size_t c = 0; c < columns_.size(); ++c) per_column_[c] = theta[dyadic_[c]];
  kernels::sum_columns(block(), columns_, per_column_.data(), h);
}

void ClassModel::dyadic_moments(const Buffer& mu, Vector& moments) const {
  kernels::dot_columns(block(), columns_, mu, nullptr, per_column_);
  for (std::size_t c = 0; c < columns_.size(); ++c) moments[dyadic_[c]] = per_column_[c];
}

void ClassModel::unpack(const Buffer& packed, Buffer& full) {
  kernels::unpack(block(), packed, full);
  matrices_.complete(full);
}

Matrix ClassModel::gram(kernels::Columns columns, const Buffer& weight, Buffer& scratch) {
  constexpr double one = 1;
  Matrix sums(columns.size(), columns.size());
  for (std::size_t a = 0; a < columns.size(); ++a) {
    kernels::sum_columns(block(), columns.subspan(a, 1), &one, scratch);
    kernels::dot_columns(block(), columns.first(a + 1), scratch, &weight, {&sums(0, a), a + 1});
    for (std::size_t b = 0; b < a; ++b) sums(a, b) = sums(b, a);
  }
  matrices_.sum(entries(sums));
  return sums;
}

}  // namespace vrbea::variational
