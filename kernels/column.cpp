#include "kernels/column.hpp"

#include "kernels/launch.hpp"

namespace vrbea::kernels {
namespace {

using Kind = Covariate::Kind;

template <Kind Form>
struct Values {
  const double* x;
  const double* y;

  KOKKOS_FORCEINLINE_FUNCTION double operator()(const Cell& cell) const {
    if (Form == Kind::sum) return x[cell.i] + x[cell.j];
    if (Form == Kind::product) return x[cell.i] * y[cell.j] + y[cell.i] * x[cell.j];
    if (Form == Kind::equal) return x[cell.i] == x[cell.j] ? 1.0 : 0.0;
    if (Form == Kind::distance) return fabs(x[cell.i] - x[cell.j]);
    return x[cell.packed];
  }
};

template <bool Adds, class C>
double write(const Block& block, C values, double factor, double* out) {
  for_each(
      "write column", CellRows(block), KOKKOS_LAMBDA(const Cell& cell) {
        out[cell.packed] = (Adds ? out[cell.packed] : 0.0) + factor * values(cell);
      });
  return 0;
}

template <bool Both, class C>
double total(const Block& block, C values, const double* x, const double* y) {
  return sum_over<1>(
      "sum column", CellRows(block), KOKKOS_LAMBDA(const Cell& cell, Totals<1>& sum) {
        sum[0] += cell.dyads * values(cell) * x[cell.packed] * (Both ? y[cell.packed] : 1.0);
      })[0];
}

}  // namespace

Column::Column(const Block& block, const Covariate& covariate)
    : block_(&block),
      kind_(covariate.kind),
      x_("covariate x", covariate.x),
      y_("covariate y", covariate.y) {
  if (kind_ == Kind::listed) {
    listed_ = block.packed("listed covariate", covariate.lookup);
    cells_ = listed_.data();
  }
}

Column::Column(const Block& block, const Buffer& cells)
    : block_(&block), kind_(Kind::listed), cells_(cells.data()) {}

template <class Use>
double Column::with_values(const Use& use) const {
  switch (kind_) {
    case Kind::sum:
      return use(Values<Kind::sum>{x_.data(), nullptr});
    case Kind::product:
      return use(Values<Kind::product>{x_.data(), y_.data()});
    case Kind::equal:
      return use(Values<Kind::equal>{x_.data(), nullptr});
    case Kind::distance:
      return use(Values<Kind::distance>{x_.data(), nullptr});
    case Kind::listed:
      break;
  }
  return use(Values<Kind::listed>{cells_, nullptr});
}

void Column::assign(double factor, Buffer& out) const {
  with_values([&](auto values) { return write<false>(*block_, values, factor, out.data()); });
}

void Column::add(double factor, Buffer& out) const {
  with_values([&](auto values) { return write<true>(*block_, values, factor, out.data()); });
}

double Column::dot(const Buffer& x) const {
  return with_values([&](auto values) { return total<false>(*block_, values, x.data(), nullptr); });
}

double Column::dot(const Buffer& x, const Buffer& y) const {
  return with_values([&](auto values) { return total<true>(*block_, values, x.data(), y.data()); });
}

}  // namespace vrbea::kernels
