#include "estimate/mcmc/extreme_graphs.hpp"

#include <algorithm>
#include <cmath>

namespace vrbea::mcmc {

bool extremes_have_known_weights(const Model& model) {
  return !model.space().is_constrained() && model.space().missing() == nullptr;
}

Vector complete_statistics(const Model& model) {
  const SampleSpace& space = model.space();
  const std::vector<Node> all = singleton_classes(space.nodes()).representatives;
  return to_vector(model.statistics(space.with_fixed_ties(space.dyads_among(all))));
}

double size_to_see_extremes(const Model& model, const Vector& observed, const Vector& theta,
                            const Matrix& covariance, double loglik) {
  constexpr double tolerated_share = 0.1;  // of a variance, so half that of a standard error
  const Vector empty = to_vector(model.statistics(model.space().with_fixed_ties({})));
  double size = 0;
  for (const Vector& statistics : {empty, complete_statistics(model)}) {
    const Vector gap = statistics - observed;
    const double probability = std::exp(std::min(theta.dot(gap) + loglik, 0.0));
    const double share = probability * gap.dot(covariance * gap);
    // The share's relative error is one over the root of the number of visits.
    if (share > tolerated_share) {
      size = std::max(size, std::pow(share / tolerated_share, 2) / probability);
    }
  }
  return size;
}

}  // namespace vrbea::mcmc
