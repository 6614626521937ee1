#pragma once

#include "kernels/field.hpp"

// The projected gradient steps of Algorithm 1, which moves mu itself and keeps it as a full
// matrix. They write its kept cells alone. The slope is n^2 df/dmu = logit(mu) - field.

namespace vrbea::kernels {

/// The mean field at mu.
struct MeanField {
  Coupling coupling;
  const double* h;        ///< packed
  const double* degrees;  ///< null without two-stars
  const double* mu_mu;    ///< full; null without triangles
};

/// mu = project(mu - rate slope), onto [zeta, 1 - zeta].
void descend(const Block& block, const MeanField& field, double rate, double zeta, Buffer& mu);

/// Stores the slope, packed, and returns <slope^2>.
double slope(const Block& block, const MeanField& field, const Buffer& mu, Buffer& out);

/// mu = project(from - rate direction), where `from` and `direction` are packed.
void project(const Block& block, const Buffer& from, double rate, const Buffer& direction,
             double zeta, Buffer& mu);

struct DependentMoments {
  double two_stars;
  double triangles;
};

/// The two statistics at mu, and a packed copy of mu.
DependentMoments dependent_moments(const Block& block, const MeanField& field, const Buffer& mu,
                                   Buffer& packed);

/// The part of Gamma without theta: the entropy less epsilon <mu^2>, for a packed mu.
double penalised_entropy(const Block& block, const Buffer& mu, double epsilon);

}  // namespace vrbea::kernels
