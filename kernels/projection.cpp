#include "kernels/projection.hpp"

#include <limits>

#include "kernels/batch_launch.hpp"
#include "kernels/logit.hpp"

namespace vrbea::kernels {
namespace {

constexpr double largest_finite = std::numeric_limits<double>::max();
constexpr double not_measured = std::numeric_limits<double>::quiet_NaN();

KOKKOS_FORCEINLINE_FUNCTION double slope_at(const Member& member, const Cell& cell) {
  return logit(member.mu[cell.full]) - member.field(cell);
}

KOKKOS_INLINE_FUNCTION void test_finite(const Batch& batch, Index member) {
  for (Index a = 0; a < batch.terms; ++a) {
    if (!(fabs(batch.theta[member * batch.terms + a]) <= largest_finite)) batch.stopped[member] = 1;
  }
}

/// Steps 2 and 3 of Algorithm 1, for one member.
struct ThetaStep {
  Batch batch;
  Projection in;
  OuterSums sums;
  double n_squared;
  bool traced;

  /// The derivatives of F and of q-hat by one coefficient.
  struct Gradients {
    double upper;
    double gap;
  };

  [[nodiscard]] KOKKOS_INLINE_FUNCTION Gradients gradients(Index member, Index a) const {
    const double* const totals = batch.totals + member * batch.sums;
    const double before = batch.units[a] * totals[sums.before + a] / n_squared;
    const double after = batch.units[a] * totals[sums.after + a] / n_squared;
    return {after - in.observed[member * batch.terms + a], after - before};
  }

  /// Those that the step follows.
  [[nodiscard]] KOKKOS_INLINE_FUNCTION Gradients free_gradients(Index member, Index a) const {
    return in.free[a] != 0 ? gradients(member, a) : Gradients{0, 0};
  }

  [[nodiscard]] KOKKOS_INLINE_FUNCTION double mu_gradient_squared(Index member) const {
    return batch.totals[member * batch.sums + sums.slope_squared] / (n_squared * n_squared);
  }

  [[nodiscard]] KOKKOS_INLINE_FUNCTION double multiplier(Index member) const {
    double norm = mu_gradient_squared(member);
    double alignment = 0;
    for (Index a = 0; a < batch.terms; ++a) {
      const Gradients d = free_gradients(member, a);
      norm += d.gap * d.gap;
      alignment += d.upper * d.gap;
    }
    const double unbounded = norm > 0 ? in.eta - alignment / norm : 0.0;
    return unbounded > 0 ? unbounded : 0.0;
  }

  [[nodiscard]] KOKKOS_INLINE_FUNCTION OuterMeasures measures(Index member, double lambda) const {
    const double* const entropies = batch.totals + member * batch.sums + batch.terms;
    double upper = entropies[sums.after] / n_squared;
    double gap = (entropies[sums.after] - entropies[sums.before]) / n_squared;
    double delta_squared = lambda * lambda * mu_gradient_squared(member);
    for (Index a = 0; a < batch.terms; ++a) {
      const Gradients d = gradients(member, a);
      const double theta = batch.theta[member * batch.terms + a];
      upper += theta * d.upper;
      gap += theta * d.gap;
      delta_squared += in.free[a] * (d.upper + lambda * d.gap) * (d.upper + lambda * d.gap);
    }
    return {upper, gap, lambda, delta_squared + gap, upper + in.gamma * gap};
  }

  KOKKOS_INLINE_FUNCTION void add_to_trace(Index member, OuterState& state) const {
    double* const row =
        in.traces + member * in.to_trace +
        static_cast<Index>(state.trace_rows) * (trace_columns_before_theta + batch.terms);
    state.trace_rows += 1;
    row[0] = state.steps;
    memcpy(row + 1, &state.last, sizeof state.last);
    for (Index a = 0; a < batch.terms; ++a) {
      row[trace_columns_before_theta + a] = batch.units[a] * batch.theta[member * batch.terms + a];
    }
  }

  KOKKOS_INLINE_FUNCTION void operator()(Index member) const {
    if (batch.stopped[member] != 0) return;
    OuterState& state = in.states[member];
    const double lambda = multiplier(member);
    if (traced) {
      state.last = measures(member, lambda);
      add_to_trace(member, state);
    } else {
      state.last = {not_measured, not_measured, lambda, not_measured, not_measured};
    }
    state.steps += 1;
    state.mu_rate = in.outer_rate * lambda / n_squared;
    for (Index a = 0; a < batch.terms; ++a) {
      const Gradients d = free_gradients(member, a);
      batch.theta[member * batch.terms + a] -= in.outer_rate * (d.upper + lambda * d.gap);
    }
    test_finite(batch, member);
  }
};

}  // namespace

void first_descent(const Block& block, const Batch& batch, const Projection& projection) {
  const Index sum = OuterSums(batch.terms).slope_squared;
  sum_rows(
      "first descent", block, batch, KOKKOS_LAMBDA(const TeamRow& row) {
        const Member member = row.member;
        double* const start = projection.start + member.packed;
        double* const slopes = projection.slope + member.packed;
        const double rate = projection.inner_rate;
        const double zeta = projection.zeta;
        row.add_up(sum, [=](const Cell& cell) {
          const double now = member.mu[cell.full];
          const double slope = slope_at(member, cell);
          start[cell.packed] = now;
          slopes[cell.packed] = slope;
          member.set(cell, clamp(now - rate * slope, zeta, 1 - zeta));
          return slope * slope;
        });
      });
}

void descend(const Block& block, const Batch& batch, const Projection& projection) {
  const double rate = projection.inner_rate;
  const double zeta = projection.zeta;
  for_rows(
      "descend", block, batch, KOKKOS_LAMBDA(const Row& row) {
        const Member member = row.member;
        row.for_cells([=](const Cell& cell) {
          member.set(cell,
                     clamp(member.mu[cell.full] - rate * slope_at(member, cell), zeta, 1 - zeta));
        });
      });
}

void move_theta(const Block& block, const Batch& batch, const Projection& projection, bool traced) {
  const auto n = static_cast<double>(block.classes());
  for_indices("move theta", batch.members,
              ThetaStep{batch, projection, OuterSums(batch.terms), n * n, traced});
}

void stop_if_not_finite(const Batch& batch) {
  for_indices(
      "test finite", batch.members, KOKKOS_LAMBDA(Index member) { test_finite(batch, member); });
}

void move_mu(const Block& block, const Batch& batch, const Projection& projection) {
  for_rows(
      "move mu", block, batch, KOKKOS_LAMBDA(const Row& row) {
        const Member member = row.member;
        const double* const start = projection.start + member.packed;
        const double* const slope = projection.slope + member.packed;
        const double rate = projection.states[member.number].mu_rate;
        const double zeta = projection.zeta;
        row.for_cells([=](const Cell& cell) {
          member.set(cell, clamp(start[cell.packed] - rate * slope[cell.packed], zeta, 1 - zeta));
        });
      });
}

}  // namespace vrbea::kernels
