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
  static constexpr Index strip = 8;
  Panel from;
  Panel to;

  KOKKOS_INLINE_FUNCTION void operator()(Index item) const {
    const Index first = item / lanes * strip;
    const Index last = first + strip < to.columns ? first + strip : to.columns;
    const Index end = Written == Part::above_diagonal ? last : to.rows;
    for (Index r = (Written == Part::below_diagonal ? first : 0) + item % lanes; r < end;
         r += lanes) {
      const Index begin = Written == Part::above_diagonal && r >= first ? r + 1 : first;
      const Index stop = Written == Part::below_diagonal && r < last ? r : last;
      double* const target = to.data + r * to.stride;
      const double* const source = from.data + r;
      if (stop - begin == strip) {
        double line[strip];
        for (Index c = 0; c < strip; ++c) line[c] = source[(first + c) * from.stride];
        for (Index c = 0; c < strip; ++c) target[first + c] = line[c];
      } else {
        for (Index c = begin; c < stop; ++c) target[c] = source[c * from.stride];
      }
    }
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

void copy_panel(const Panel& from, const Panel& to, const double* row_scale,
                const double* column_scale) {
  for_each(
      "copy panel", RectangleRows{from.rows, from.columns}, KOKKOS_LAMBDA(Index r, Index c) {
        double value = from.data[r * from.stride + c];
        if (row_scale != nullptr) value *= row_scale[r];
        if (column_scale != nullptr) value *= column_scale[c];
        to.data[r * to.stride + c] = value;
      });
}

void transpose(const Panel& from, const Panel& to) { Transposition<Part::all>{from, to}.run(); }

void mirror(const Panel& square, Triangle source) {
  if (source == Triangle::lower) {
    Transposition<Part::above_diagonal>{square, square}.run();
  } else {
    Transposition<Part::below_diagonal>{square, square}.run();
  }
}

}  // namespace vrbea::kernels
