#include "estimate/variational/diagnostics/identification.hpp"

#include <algorithm>

#include "estimate/variational/objectives/corrected.hpp"

namespace vrbea::variational {
namespace {

/// With a share s of the information, mean field's estimate scatters 1/s times as much as the
/// MLE, and its standard error understates that by 1/sqrt(s).
constexpr double least_share = 0.1;

}  // namespace

bool Identification::complete() const { return std::ranges::count(unidentified, true) == 0; }

Identification identify(ClassModel& model, const LogisticFit& independent) {
  CorrectedObjective objective(model);
  Buffer z = model.block().packed("z");
  Buffer residual = model.block().packed("residual");
  model.linear_part(independent.theta, z);
  const Matrix local = objective.at(independent.theta, z, residual).local_curvature;
  const Matrix mean_field = objective.gram();

  // In units of the whole information, mean field's eigenvalues are its shares of it.
  const Matrix units = whitened(mean_field + local, independent.free);
  const auto [shares, vectors] = spectrum(units.transpose() * mean_field * units);
  const Matrix directions = units * vectors;
  const Index lacking = (shares.array() < least_share).count();

  // A direction that is left alone keeps its dependent coefficients; the others are orthogonal
  // to it under the local curvature, and so do not move them either.
  Identification result{
      .free = directions.rightCols(shares.size() - lacking),
      .unidentified = involved_in(directions.leftCols(lacking), mean_field + local),
      .rough_errors = units.rowwise().norm()};
  if (shares.size() > 0) result.information_share = std::max(shares[0], 0.0);
  const auto is_free = [&](Index a) { return !independent.free.row(a).isZero(0); };
  if (lacking >= std::ranges::count_if(model.dependent(), is_free)) {
    for (const Index a : model.dependent()) result.free.row(a).setZero();  // not even by rounding
  }
  return result;
}

}  // namespace vrbea::variational
