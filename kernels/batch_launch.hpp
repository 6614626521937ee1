#pragma once

#include "kernels/batch.hpp"
#include "kernels/launch.hpp"

// How the kernels of a batch are launched; private to this folder. A member's arithmetic, and the
// order of its sums, depend neither on its place in the batch nor on the other members.

namespace vrbea::kernels {

KOKKOS_FORCEINLINE_FUNCTION double natural_theta(const Batch& batch, Index member, Index term) {
  return term < 0 ? 0.0 : batch.units[term] * batch.theta[member * batch.terms + term];
}

/// One member of a batch, as row i of its matrices sees it.
struct Member {
  Index number;
  Index i = 0;
  Index packed;  ///< where its packed matrices begin
  double* h;
  double* mu;
  const double* mu_mu;
  const double* degrees;
  double degree_i = 0;  ///< g++ could not vectorise this read under a mask
  double beta;
  double tau;
  double epsilon;
  Index mirror_stride;  ///< 0 unless `set` writes both triangles

  KOKKOS_FORCEINLINE_FUNCTION Member(const Batch& batch, Index member)
      : number(member),
        packed(member * batch.to_packed),
        h(batch.h + packed),
        mu(batch.mu + member * batch.to_full),
        mu_mu(batch.mu_mu + member * batch.to_full),
        degrees(batch.degrees + member * batch.to_full),
        beta(natural_theta(batch, member, batch.two_star)),
        tau(natural_theta(batch, member, batch.triangle)),
        epsilon(batch.epsilon),
        mirror_stride(batch.whole ? batch.stride : 0) {}

  /// The change statistic of two-stars.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION double stars(const Cell& cell) const {
    return degree_i + degrees[cell.j] - 2 * mu[cell.full];
  }

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION double field(const Cell& cell) const {
    double sum = multiply_add(beta, degrees[cell.j], h[cell.packed] + beta * degree_i);
    sum = multiply_add(tau, mu_mu[cell.full], sum);
    return multiply_add(-2 * (epsilon + beta), mu[cell.full], sum);
  }

  /// A GPU writes the mirror image at once, which saves a launch. The host leaves it to `square`.
  KOKKOS_FORCEINLINE_FUNCTION void set(const Cell& cell, double value) const {
    mu[cell.full] = value;
    if (on_gpu && mirror_stride != 0) mu[cell.j * mirror_stride + cell.i] = value;
  }
};

/// Masks are free only from AVX-512 on. With AVX2 they can double the time of a loop.
#ifdef __AVX512F__
using BatchRows = MaskedCellRows;
#else
using BatchRows = CellRows;
#endif

/// The cells of one run of one member that fall to a lane.
struct Row {
  Member member;
  BatchRows cells;
  Index run;
  Index lane;

  template <class Body>
  KOKKOS_FORCEINLINE_FUNCTION void for_cells(Body body) const {
    cells.visit(run, lane, body);
  }
};

using Teams = Kokkos::TeamPolicy<>;

/// A whole run, shared by a team of one thread per lane. Atomic sums would round differently from
/// launch to launch.
struct TeamRow {
  Member member;
  BatchRows cells;
  Index run;
  double* sums;
  const Teams::member_type& team;

  /// Makes row sum number `sum` that of `term` over the cells. `term` may write to its own cell.
  template <class Term>
  KOKKOS_FORCEINLINE_FUNCTION void add_up(Index sum, Term term) const {
    add_up(cells, sum, term);
  }

  /// The same for a term that calls exp or log, which have no masked forms.
  template <class Term>
  KOKKOS_FORCEINLINE_FUNCTION void add_up_calls(Index sum, Term term) const {
    add_up(static_cast<const CellRows&>(cells), sum, term);
  }

  template <class Rows, class Term>
  KOKKOS_FORCEINLINE_FUNCTION void add_up(const Rows& rows, Index sum, Term term) const {
    double total = 0;
    Kokkos::parallel_reduce(
        Kokkos::TeamThreadRange(team, Index{lanes}),
        [&](Index lane, double& so_far) {
          double part = 0;
          rows.visit(
              run, lane, [=](const Cell& cell, double& into) { into += term(cell); }, part);
          so_far += part;
        },
        total);
    if (team.team_rank() == 0) sums[sum] = total;
  }
};

/// The host takes so many runs at a time, since a short one costs it little more than its set-up.
inline constexpr Index runs_per_item = on_gpu ? 1 : 32;

struct BatchItems {
  Batch batch;
  BatchRows cells;
  Index per_member;

  BatchItems(const Block& block, const Batch& all)
      : batch(all), cells(block), per_member((cells.count + runs_per_item - 1) / runs_per_item) {}

  [[nodiscard]] Index count() const { return batch.members * per_member; }

  /// Calls `use` with the member and each run of `item`.
  template <class Use>
  KOKKOS_FORCEINLINE_FUNCTION void for_runs(Index item, Use use) const {
    const Index number = item / per_member;
    if (batch.stopped[number] != 0) return;
    Member member(batch, number);
    const Index first = (item - number * per_member) * runs_per_item;
    const Index end = first + runs_per_item < cells.count ? first + runs_per_item : cells.count;
    for (Index run = first; run < end; ++run) {
      member.i = cells.runs[run].row;
      member.degree_i = member.degrees[member.i];
      use(member, run);
    }
  }
};

template <class Body>
struct RowLoop {
  BatchItems items;
  Body body;

  KOKKOS_INLINE_FUNCTION void operator()(Index thread) const {
    const Body own = body;  // no store can then change what it has captured
    const BatchRows cells = items.cells;
    items.for_runs(thread / lanes, [&](const Member& member, Index run) {
      own(Row{member, cells, run, thread % lanes});
    });
  }
};

template <class Body>
struct TeamLoop {
  BatchItems items;
  Body body;

  KOKKOS_INLINE_FUNCTION void operator()(const Teams::member_type& team) const {
    const Batch& batch = items.batch;
    items.for_runs(team.league_rank(), [&](const Member& member, Index run) {
      double* const sums = batch.row_sums + (member.number * items.cells.count + run) * batch.sums;
      body(TeamRow{member, items.cells, run, sums, team});
    });
  }
};

/// `body` takes a Row.
template <class Body>
void for_rows(const char* label, const Block& block, const Batch& batch, const Body& body) {
  const BatchItems items(block, batch);
  Kokkos::parallel_for(label, rows_policy(items.count()), RowLoop<Body>{items, body});
}

/// `body` takes a TeamRow.
template <class Body>
void sum_rows(const char* label, const Block& block, const Batch& batch, const Body& body) {
  const BatchItems items(block, batch);
  Kokkos::parallel_for(label, Teams(static_cast<int>(items.count()), int{lanes}),
                       TeamLoop<Body>{items, body});
}

/// `body` takes each index below `count`, on a thread of its own.
template <class Body>
void for_indices(const char* label, Index count, const Body& body) {
  Kokkos::parallel_for(label, Kokkos::RangePolicy<Kokkos::IndexType<Index>>(0, count), body);
}

}  // namespace vrbea::kernels
