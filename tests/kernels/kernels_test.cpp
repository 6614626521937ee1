#include <array>
#include <cmath>
#include <vector>

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "kernels/column.hpp"
#include "kernels/field.hpp"
#include "kernels/layout.hpp"
#include "kernels/vectors.hpp"
#include "support/random.hpp"

// The kernels that the objective's tests and the products' tests do not already pin down.

namespace vrbea::kernels {
namespace {

Block dense_block(Index n) {
  const Tile whole{{0, n}, {0, n}};
  return {whole, {whole}, std::vector<Index>(n, 1)};
}

TEST(Kernels, LogitIsRightToRoundingOverItsWholeRange) {
  Random random(1, "logit");
  std::vector<double> p{1e-300, 0.5, 1 - 0x1p-53};
  for (int k = 0; k < 20000; ++k) {
    const double small = std::pow(10, -15 * random.uniform()) / 2;
    p.insert(p.end(), {random.uniform(), small, 1 - small});
  }
  Buffer values("p", p);
  to_logits(values);
  const std::vector<double> found = values.on_host();
  for (std::size_t k = 0; k < p.size(); ++k) {
    const long double right = std::log(p[k] / (1.0L - p[k]));
    ASSERT_NEAR(found[k], right, 5e-16 * std::max(1.0L, std::abs(right))) << p[k];
  }
}

TEST(Kernels, ProbabilitiesKeepTheirPrecisionInBothTails) {
  const Block block = dense_block(2);
  Buffer mu = block.packed("mu");
  Buffer v = block.packed("v");
  for (int step = -240; step <= 240; ++step) {
    const long double z = step / 4.0L;
    const ProbabilitySums sums =
        probabilities(block, Buffer("z", std::vector{1.0 * step / 4}), mu, v);
    const long double p = 1 / (1 + std::exp(-z));
    const long double q = 1 / (1 + std::exp(z));
    EXPECT_NEAR(mu.on_host()[0] / p, 1, 1e-15) << z;
    EXPECT_NEAR(v.on_host()[0] / (p * q), 1, 2e-15) << z;
    EXPECT_NEAR(sums.log_partition / std::log1p(std::exp(z)), 1, 1e-14) << z;
    EXPECT_NEAR(sums.entropy / (p * std::log1p(std::exp(-z)) + q * std::log1p(std::exp(z))), 1,
                1e-14);
  }
}

RC_GTEST_PROP(Kernels, MirrorAndTransposeMatchPlainLoops, ()) {
  const Index rows = *rc::gen::inRange(0, 30);
  const Index columns = *rc::gen::inRange(0, 30);
  constexpr Index stride = 33;
  std::vector<double> values(stride * stride);
  for (std::size_t k = 0; k < values.size(); ++k) values[k] = static_cast<double>(k);
  const Buffer from("from", values);
  const Buffer to("to", stride * stride);
  transpose({from.data(), rows, columns, stride}, {to.data(), columns, rows, stride});
  const bool lower = *rc::gen::arbitrary<bool>();
  mirror({from.data(), rows, rows, stride}, lower ? Triangle::lower : Triangle::upper);

  std::vector<double> transposed(values.size());
  std::vector<double> mirrored = values;
  for (Index r = 0; r < rows; ++r) {
    for (Index c = 0; c < columns; ++c) transposed[c * stride + r] = values[r * stride + c];
    for (Index c = 0; c < rows; ++c) {
      if ((c > r) == lower) mirrored[r * stride + c] = values[c * stride + r];
    }
  }
  RC_ASSERT(to.on_host() == transposed);
  RC_ASSERT(from.on_host() == mirrored);
}

RC_GTEST_PROP(Kernels, ColumnsMatchPlainLoopsInAnyNumber, ()) {
  using Kind = Covariate::Kind;
  constexpr Index n = 11;
  const Block block = dense_block(n);
  std::vector<double> x;
  std::vector<double> y;
  for (Index i = 0; i < n; ++i) {
    x.push_back(static_cast<double>(i % 3));
    y.push_back(std::cos(static_cast<double>(i)));
  }
  const PairFunction listed = [](Index i, Index j) { return std::sin(static_cast<double>(i * j)); };
  const std::array<Column, 5> kinds{
      Column(block, {Kind::sum, y}), Column(block, {Kind::product, x, y}),
      Column(block, {Kind::equal, x}), Column(block, {Kind::distance, y}),
      Column(block, {.kind = Kind::listed, .lookup = listed})};
  const auto value = [&](int kind, Index i, Index j) {
    return std::array{y[i] + y[j], x[i] * y[j] + y[i] * x[j], x[i] == x[j] ? 1.0 : 0.0,
                      std::abs(y[i] - y[j]), listed(i, j)}
        .at(kind);
  };
  const auto chosen = *rc::gen::resize(
      12, rc::gen::container<std::vector<int>>(rc::gen::resize(100, rc::gen::inRange(0, 5))));
  std::vector<const Column*> columns;
  std::vector<double> factors;
  for (const int kind : chosen) {
    columns.push_back(&kinds.at(kind));
    factors.push_back(1.5 - static_cast<double>(factors.size()));
  }
  const Buffer weights = block.packed("weights", listed);
  Buffer out = block.packed("out", listed);
  sum_columns(block, columns, factors.data(), out);
  add_columns(block, columns, factors.data(), out);
  std::vector<double> sums(chosen.size());
  dot_columns(block, columns, weights, &weights, sums);

  std::vector<double> cells = out.on_host();
  auto cell = cells.begin();
  for (Index i = 0; i < n; ++i) {
    for (Index j = 0; j < i; ++j, ++cell) {
      for (std::size_t a = 0; a < chosen.size(); ++a) {
        *cell -= 2 * factors[a] * value(chosen[a], i, j);
        sums[a] -= value(chosen[a], i, j) * std::pow(listed(i, j), 2);
      }
    }
  }
  for (const double rest : cells) RC_ASSERT(std::abs(rest) < 1e-12);
  for (const double rest : sums) RC_ASSERT(std::abs(rest) < 1e-12);
}

TEST(Kernels, UniformsHaveTheRightMomentsAndFollowTheirKey) {
  const Block block = dense_block(200);
  Buffer first = block.packed("first");
  Buffer second = block.packed("second");
  Buffer ones = block.packed("ones");
  fill_uniform(block, 1, first);
  fill_uniform(block, 2, second);
  fill(ones, 1);
  const double dyads = 200.0 * 199 / 2;
  const double four_errors = 4 * 0.3 / std::sqrt(dyads);
  EXPECT_EQ(dot(block, ones, ones, ones), dyads);
  EXPECT_NEAR(dot(block, first, ones, ones) / dyads, 1.0 / 2, four_errors);
  EXPECT_NEAR(dot(block, first, ones, first) / dyads, 1.0 / 3, four_errors);
  EXPECT_NEAR(dot(block, first, ones, second) / dyads, 1.0 / 4, four_errors);
}

TEST(Kernels, TakeABlockWithoutCells) {
  const Block block = dense_block(1);
  Buffer none = block.packed("none");
  fill(none, 1);
  EXPECT_EQ(dot(block, none, none, none), 0);
  EXPECT_EQ(largest_magnitude(none), 0);
  Buffer two("two", 2);
  EXPECT_THROW(copy(none, two), std::logic_error);
}

}  // namespace
}  // namespace vrbea::kernels
