#include "kernels/classes.hpp"

#include <algorithm>

#include "kernels/launch.hpp"
#include "kernels/vectors.hpp"

namespace vrbea::kernels {

void row_sums(const Block& block, const Buffer& a, const Buffer& b, Buffer& out) {
  fill(out, 0);
  const Panel first = block.panel(a, block.whole());
  const double* const second = b.data();
  const Index top = block.whole().rows.begin;
  const Index left = block.whole().columns.begin;
  const Index classes = block.classes();
  const double* const sizes = block.sizes().data() + left;
  double* const sums = out.data() + top;
  // A team to a row. Atomic sums would round differently from run to run on a GPU.
  using Teams = Kokkos::TeamPolicy<>;
  Kokkos::parallel_for(
      "row sums", Teams(first.rows, Kokkos::AUTO), KOKKOS_LAMBDA(const Teams::member_type& team) {
        const Index row = team.league_rank();
        const Index own = top + row - left;
        const double* const x = first.data + row * first.stride;
        for (int k = 0; k < 3; ++k) {
          const double* const y = k == 2 ? second + row * first.stride : x;
          double total = 0;
          Kokkos::parallel_reduce(
              Kokkos::TeamThreadRange(team, first.columns),
              [&](Index c, double& sum) {
                sum += (sizes[c] - (c == own ? 1.0 : 0.0)) * x[c] * (k == 0 ? 1.0 : y[c]);
              },
              total);
          if (team.team_rank() == 0) sums[k * classes + row] = total;
        }
      });
}

void diagonal(const Block& block, const Buffer& a, const Buffer* factor, Buffer& out) {
  fill(out, 0);
  const Tile& whole = block.whole();
  const Range own{std::max(whole.rows.begin, whole.columns.begin),
                  std::min(whole.rows.end, whole.columns.end)};
  if (own.size() <= 0) return;
  const Panel square = block.panel(a, {own, own});
  const double* const scale = factor != nullptr ? factor->data() + own.begin : nullptr;
  double* const to = out.data() + own.begin;
  for_each(
      "diagonal", IndexRows(own.size()), KOKKOS_LAMBDA(Index t) {
        to[t] = square.data[t * (square.stride + 1)] * (scale != nullptr ? scale[t] : 1.0);
      });
}

void root_weights(const Block& block, const Buffer* factor, Buffer& out) {
  const double* const sizes = block.sizes().data();
  const double* const scale = factor != nullptr ? factor->data() : nullptr;
  double* const to = out.data();
  for_each(
      "root weights", IndexRows(block.classes()),
      KOKKOS_LAMBDA(Index t) { to[t] = sqrt(sizes[t] * (scale != nullptr ? scale[t] : 1.0)); });
}

void remove_ends(const Block& block, const Buffer& a, const Buffer& a_diagonal, const Buffer& b,
                 const Buffer& b_diagonal, Buffer& product) {
  const Panel to = block.panel(product, block.whole());
  const double* const first = a.data();
  const double* const second = b.data();
  const double* const row_end = a_diagonal.data() + block.whole().rows.begin;
  const double* const column_end = b_diagonal.data() + block.whole().columns.begin;
  for_each(
      "remove ends", RectangleRows{to.rows, to.columns}, KOKKOS_LAMBDA(Index r, Index c) {
        const Index t = r * to.stride + c;
        to.data[t] -= row_end[r] * second[t] + first[t] * column_end[c];
      });
}

}  // namespace vrbea::kernels
