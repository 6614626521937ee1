#include "kernels/projection.hpp"

#include "kernels/launch.hpp"
#include "kernels/logit.hpp"

namespace vrbea::kernels {
namespace {

/// The change statistics and the slope, for a model with or without each dependent term.
template <bool Stars, bool Triangles>
struct Terms {
  MeanField in;

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION double stars(const Cell& cell, double mu) const {
    return Stars ? in.degrees[cell.i] + in.degrees[cell.j] - 2 * mu : 0.0;
  }
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION double shared(const Cell& cell) const {
    return Triangles ? in.mu_mu[cell.full] : 0.0;
  }
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION double slope(const Cell& cell, double mu) const {
    double field = in.h[cell.packed] - 2 * in.coupling.epsilon * mu;
    if (Stars) field += in.coupling.beta * stars(cell, mu);
    if (Triangles) field += in.coupling.tau * shared(cell);
    return logit(mu) - field;
  }
};

template <class Use>
auto with_terms(const MeanField& field, const Use& use) {
  if (field.degrees != nullptr) {
    return field.mu_mu != nullptr ? use(Terms<true, true>{field}) : use(Terms<true, false>{field});
  }
  return field.mu_mu != nullptr ? use(Terms<false, true>{field}) : use(Terms<false, false>{field});
}

template <class T>
void run_descend(const Block& block, T terms, double rate, double zeta, double* mu) {
  for_each(
      "descend", MaskedCellRows(block), KOKKOS_LAMBDA(const Cell& cell) {
        const double now = mu[cell.full];
        mu[cell.full] = clamp(now - rate * terms.slope(cell, now), zeta, 1 - zeta);
      });
}

template <class T>
double run_slope(const Block& block, T terms, const double* mu, double* out) {
  return sum_over<1>(
      "slope", CellRows(block), KOKKOS_LAMBDA(const Cell& cell, Totals<1>& sum) {
        const double value = terms.slope(cell, mu[cell.full]);
        out[cell.packed] = value;
        sum[0] += cell.dyads * value * value;
      })[0];
}

template <class T>
DependentMoments run_moments(const Block& block, T terms, const double* mu, double* packed) {
  Totals<2> sums = sum_over<2>(
      "moments", CellRows(block), KOKKOS_LAMBDA(const Cell& cell, Totals<2>& sum) {
        const double now = mu[cell.full];
        packed[cell.packed] = now;
        sum[0] += cell.dyads * now * terms.stars(cell, now);
        sum[1] += cell.dyads * now * terms.shared(cell);
      });
  return {sums[0] / 2, sums[1] / 3};
}

}  // namespace

void descend(const Block& block, const MeanField& field, double rate, double zeta, Buffer& mu) {
  with_terms(field, [&](auto terms) { run_descend(block, terms, rate, zeta, mu.data()); });
}

double slope(const Block& block, const MeanField& field, const Buffer& mu, Buffer& out) {
  return with_terms(field,
                    [&](auto terms) { return run_slope(block, terms, mu.data(), out.data()); });
}

void project(const Block& block, const Buffer& from, double rate, const Buffer& direction,
             double zeta, Buffer& mu) {
  const double* const start = from.data();
  const double* const along = direction.data();
  double* const to = mu.data();
  for_each(
      "project", CellRows(block), KOKKOS_LAMBDA(const Cell& cell) {
        to[cell.full] = clamp(start[cell.packed] - rate * along[cell.packed], zeta, 1 - zeta);
      });
}

DependentMoments dependent_moments(const Block& block, const MeanField& field, const Buffer& mu,
                                   Buffer& packed) {
  return with_terms(
      field, [&](auto terms) { return run_moments(block, terms, mu.data(), packed.data()); });
}

double penalised_entropy(const Block& block, const Buffer& mu, double epsilon) {
  const double* const means = mu.data();
  return sum_over<1>(
      "entropy", CellRows(block), KOKKOS_LAMBDA(const Cell& cell, Totals<1>& sum) {
        const double p = means[cell.packed];
        sum[0] -= cell.dyads * (p * log(p) + (1 - p) * log(1 - p) + epsilon * p * p);
      })[0];
}

}  // namespace vrbea::kernels
