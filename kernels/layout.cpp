#include "kernels/layout.hpp"

#include "kernels/launch.hpp"

namespace vrbea::kernels {
namespace {

/// Which entries (r, c) of the target a transposition writes.
enum class Part { all, above_diagonal, below_diagonal };

/// A work item is a strip of the target's columns, filled row by row: it reads `strip` streams and
/// writes whole cache lines.
template <Part Written>
struct Transposition {
  static constexpr Index strip = 16;
  Panel from;
  Panel to;

  KOKKOS_INLINE_FUNCTION void operator()(Index item) const {
    const Index first = item / lanes * strip;
    const Index last = first + strip < to.columns ? first + strip : to.columns;
    const Index lane = item % lanes;
    const Index end = Written == Part::above_diagonal ? first : to.rows;
    const Index begin = (Written == Part::below_diagonal ? last : 0) + lane;
    if (last - first == strip) {
      for (Index r = begin; r < end; r += lanes) copy_lines(r, first);
    } else {
      for (Index c = first; c < last; ++c) {
        for (Index r = begin; r < end; r += lanes) copy(r, c);
      }
    }
    const Index diagonal_end = Written == Part::all ? first : last;  // the strip's share of it
    for (Index r = first + lane; r < diagonal_end; r += lanes) {
      for (Index c = r + 1; c < last; ++c) {
        Written == Part::above_diagonal ? copy(r, c) : copy(c, r);
      }
    }
  }

  KOKKOS_FORCEINLINE_FUNCTION void copy(Index r, Index c) const {
    to.data[r * to.stride + c] = from.data[c * from.stride + r];
  }

  KOKKOS_FORCEINLINE_FUNCTION void copy_lines(Index r, Index first) const {
    double* const target = to.data + r * to.stride + first;
    const double* const source = from.data + first * from.stride + r;
#ifndef __CUDA_ARCH__
    // The processor does not foresee steps of a whole row.
    const Index ahead = r + 8 < to.rows ? 8 * to.stride : 0;
    for (Index c = 0; c < strip; c += 8) __builtin_prefetch(target + ahead + c, 1);
#endif
    double line[strip];
    for (Index c = 0; c < strip; ++c) line[c] = source[c * from.stride];
    for (Index c = 0; c < strip; ++c) target[c] = line[c];
  }

  void run() const {
    Kokkos::parallel_for("transpose", rows_policy((to.columns + strip - 1) / strip), *this);
  }
};

}  // namespace

void pack(const Block& block, const Buffer& full, Buffer& packed) {
  const double* const from = full.data();
  double* const to = packed.data();
  for_each(
      "pack", CellRows(block),
      KOKKOS_LAMBDA(const Cell& cell) { to[cell.packed] = from[cell.full]; });
}

void unpack(const Block& block, const Buffer& packed, Buffer& full) {
  const double* const from = packed.data();
  double* const to = full.data();
  for_each(
      "unpack", CellRows(block),
      KOKKOS_LAMBDA(const Cell& cell) { to[cell.full] = from[cell.packed]; });
}

template <class From, class To>
void copy_panel(const PanelOf<From>& from, const PanelOf<To>& to, const double* row_scale,
                const double* column_scale) {
  for_each(
      "copy panel", RectangleRows{from.rows, from.columns}, KOKKOS_LAMBDA(Index r, Index c) {
        double value = from.data[r * from.stride + c];
        if (row_scale != nullptr) value *= row_scale[r];
        if (column_scale != nullptr) value *= column_scale[c];
        // Products of smaller floats would be subnormal, and slow.
        if (sizeof(To) < sizeof value && fabs(value) < 1e-18) value = 0;
        to.data[r * to.stride + c] = static_cast<To>(value);
      });
}

template void copy_panel(const Panel&, const Panel&, const double*, const double*);
template void copy_panel(const Panel&, const PanelOf<float>&, const double*, const double*);
template void copy_panel(const PanelOf<float>&, const Panel&, const double*, const double*);

void transpose(const Panel& from, const Panel& to) { Transposition<Part::all>{from, to}.run(); }

void mirror(const Panel& square, Triangle source) {
  if (source == Triangle::lower) {
    Transposition<Part::above_diagonal>{square, square}.run();
  } else {
    Transposition<Part::below_diagonal>{square, square}.run();
  }
}

}  // namespace vrbea::kernels
