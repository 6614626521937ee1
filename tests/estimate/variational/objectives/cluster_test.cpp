#include "estimate/variational/objectives/cluster.hpp"

#include <array>
#include <cmath>
#include <numeric>
#include <vector>

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "estimate/variational/random_case.hpp"
#include "estimate/variational/solvers/joint_solver.hpp"
#include "kernels/vectors.hpp"

namespace vrbea::variational {
namespace {

using Layers = std::array<Matrix, 3>;

PartnerWeight gwesp_weight(double decay) {
  return [=](Node k) { return std::exp(decay) * (1 - std::pow(1 - std::exp(-decay), k)); };
}

Buffer in_layers(const kernels::Block& block, const Layers& values) {
  Buffer all = block.layers("layers", 3);
  for (int k = 0; k < 3; ++k) {
    Buffer layer = block.layer(all, k);
    kernels::copy(block.packed("layer", [&](Index i, Index j) { return values.at(k)(i, j); }),
                  layer);
  }
  return all;
}

Interaction::Value interaction_at(ClassModel& model, const Buffer& moments, Buffer& fields) {
  Interaction::Workspace work;
  for (Buffer& matrix : work) matrix = model.block().packed("work");
  Buffer product = model.block().full("product");
  return Interaction(model.matrices(), std::move(work), product).at(moments, fields, nullptr);
}

// The values are those of an independent NumPy program, which takes 8 SYRKs and 5 GEMMs.
TEST(ClusterObjective, HasThePinnedValues) {
  ClassModel model({}, std::vector<Index>{3, 1, 4}, std::vector{dyadic_term, dyadic_term},
                   std::vector<Covariate>{constant(3), {Covariate::Kind::equal, {0, 1, 2}}});
  const kernels::Block& block = model.block();
  const Matrix p = Eigen::Matrix3d{{.30, .20, .45}, {.20, .50, .10}, {.45, .10, .25}};
  const Matrix q = 1.3 * p.array() + 0.1;
  const Matrix r = 1.5 * p.array() + 0.2;
  Buffer gradient = block.layers("gradient", 3);
  auto u = interaction_at(model, in_layers(block, {p, q, r}), gradient).orders;
  EXPECT_NEAR(u[0], 5.8905987500, 1e-10);
  EXPECT_NEAR(u[0] + u[1], 4.3660359593, 1e-10);
  EXPECT_NEAR(u[0] + u[1] + u[2], 4.4456513631, 1e-10);

  // Gamma at given fields, which are not stationary.
  const Buffer fields = in_layers(block, {-p, 2 * p, -p / 10});
  Buffer z = in_layers(block, {-p, 2 * p, -p / 10});
  Buffer h = block.packed("h");
  Buffer scratch = block.packed("scratch");
  model.linear_part(to_vector(std::array{-1.5, 0.3}), h);
  PartnerWeights weights({gwesp_weight(0.5)}, 100);
  ASSERT_TRUE(weights.set(Vector::Constant(1, 0.6), 1, 0.05));
  kernels::sum_partner_series(weights.series(0, 0), &h, z, gradient, scratch);
  Buffer moments = block.layers("moments", 3);
  kernels::cluster_moments(z, 0, moments);
  Buffer ones = block.layers("ones", 3);
  kernels::fill(ones, 1);
  const double own = kernels::probabilities(block, z, h, scratch).log_partition -
                     kernels::dot(block, fields, ones, moments);
  u = interaction_at(model, moments, gradient).orders;
  EXPECT_NEAR(own + u[0], 9.5356153965, 1e-10);
  EXPECT_NEAR(own + u[0] + u[1], 9.1174124028, 1e-10);
  EXPECT_NEAR(own + u[0] + u[1] + u[2], 8.9736375168, 1e-10);
}

/// Node i's share of U_3, by loops and 2 x 2 matrices, from moments between single nodes.
double plain_loops_around(Index i, const Layers& moments) {
  const auto& [p, q, r] = moments;
  Eigen::Matrix2d sums = Eigen::Matrix2d::Zero();
  Eigen::Vector3d rim = Eigen::Vector3d::Zero();
  double pairs = 0;
  for (Index j = 0; j < p.rows(); ++j) {
    const double c_pq = q(i, j) * (1 - p(i, j));
    sums += Eigen::Matrix2d{{p(i, j) * (1 - p(i, j)), c_pq}, {c_pq, r(i, j) - q(i, j) * q(i, j)}};
    for (Index k = 0; k < j; ++k) {
      pairs += 2 * q(i, j) * q(i, k);
      rim += 2 * q(i, j) * q(i, k) * Eigen::Vector3d(p(j, k), q(j, k), r(j, k));
    }
  }
  rim /= pairs;
  const auto trace = [&](double x, double y) {
    const Eigen::Matrix2d m = sums * Eigen::Vector2d(-x, y).asDiagonal();
    return (m * m * m).trace();
  };
  const double c_pq = rim[1] * (1 - rim[0]);
  const double closed = trace(c_pq, rim[2] - rim[1] * rim[1]) - trace(rim[0] * (1 - rim[0]), c_pq);
  return std::pow(pairs / std::pow(q.row(i).sum(), 2), 3) *
         (trace(rim[0], rim[1]) / 6 + closed / 24);
}

double plain_interaction(const Layers& of_classes, const std::vector<Index>& class_of) {
  Layers moments;
  for (int k = 0; k < 3; ++k) {
    moments.at(k) = of_classes.at(k)(class_of, class_of);
    moments.at(k).diagonal().setZero();
  }
  const auto& [p, q, r] = moments;
  const auto cycles = [](const Matrix& x, const Matrix& y) { return (x * y * y).trace() / 2; };
  const Matrix a = p.cwiseProduct(p);
  const Matrix m = p.cwiseProduct(q);
  const Matrix b = q.cwiseProduct(q);
  double value = (cycles(q, q) - cycles(p, p)) / 3 + cycles(a / 3 - p / 2, a) +
                 cycles(q - 2 * m / 3, m) + cycles(b / 3 - r / 2, b);
  for (Index i = 0; i < p.rows(); ++i) value += plain_loops_around(i, moments);
  return value;
}

RC_GTEST_PROP(ClusterObjective, InteractionMatchesPlainLoopsAndFiniteDifferences,
              (std::uint64_t seed)) {
  constexpr double step = 1e-4;
  const RandomCase given(seed, false, false);
  ClassModel model({}, given.sizes, given.terms, given.covariates);
  const Matrix p = given.mu / 2;
  const Layers moments{p, p.cwiseSqrt() / 2, p.array().cos() / 3};
  Buffer fields = model.block().layers("fields", 3);
  const auto u = interaction_at(model, in_layers(model.block(), moments), fields).orders;
  RC_ASSERT(std::abs(std::reduce(u.begin(), u.end()) - plain_interaction(moments, given.class_of)) <
            1e-11);

  const auto layer = static_cast<int>(seed % 3);
  const auto b = static_cast<Index>(seed / 3 % 3);
  const Index dyads = given.sizes[0] * (b == 0 ? given.sizes[0] - 1 : 2 * given.sizes[b]) / 2;
  const auto change = [&](double shift) {
    Layers up = moments;
    Layers down = moments;
    up.at(layer)(0, b) = up.at(layer)(b, 0) = moments.at(layer)(0, b) + shift;
    down.at(layer)(0, b) = down.at(layer)(b, 0) = moments.at(layer)(0, b) - shift;
    return plain_interaction(up, given.class_of) - plain_interaction(down, given.class_of);
  };
  const double slope = (8 * change(step) - change(2 * step)) / (12 * step);
  const Matrix field = unpacked(model.block(), model.block().layer(fields, layer));
  RC_ASSERT(std::abs(slope - dyads * field(0, b)) < 1e-8);
}

// With psi(k) = tau k the series is its generating function at exp(tau).
TEST(ClusterObjective, SeriesIsStableAtAnyDensity) {
  ClassModel model({}, std::vector<Index>{5}, {}, {});
  const kernels::Block& block = model.block();
  const double tau = 0.02;
  const double x = std::exp(tau);
  for (const auto [b, c] : {std::array{1e-12, 0.0}, {0.3, -0.01}, {40.0, -3.0}, {5000.0, -200.0}}) {
    const auto filled = [](double value) -> Matrix { return Matrix::Constant(1, 1, value); };
    Buffer fields = in_layers(block, {filled(-b), filled(b), filled(c)});
    const Buffer h = block.packed("h");
    Buffer changes = block.layers("changes", 3);
    Buffer variance = block.packed("variance");
    PartnerWeights weights({[](Node k) { return k; }}, 100000);
    ASSERT_TRUE(weights.set(Vector::Constant(1, tau), b, -c));
    kernels::sum_partner_series(weights.series(0, 0), &h, fields, changes, variance);
    const double tolerance = 1e-12 * (1 + b);
    EXPECT_NEAR(fields.on_host()[0], b * (x - 1) + c * x * x, tolerance) << b;
    EXPECT_NEAR(fields.on_host()[1], tau, 1e-12) << b;
    EXPECT_NEAR(fields.on_host()[2], tau, 1e-12) << b;
    EXPECT_NEAR(changes.on_host()[0], b * x + 2 * c * x * x, tolerance) << b;
    EXPECT_NEAR(variance.on_host()[0], b * x + 4 * c * x * x, tolerance * (1 + b)) << b;
  }
}

// A model is the same in any basis of its weights, whatever their signs and shapes.
TEST(ClusterObjective, TakesWeightsOfEitherSign) {
  const PartnerWeight first = gwesp_weight(0.5);
  const PartnerWeight second = [](Node k) {  // its derivative by the decay
    return (gwesp_weight(0.5001)(k) - gwesp_weight(0.4999)(k)) / 0.0002;
  };
  const auto solved = [&](const Eigen::Matrix3d& basis) {
    std::vector terms{dyadic_term};
    for (const Index a : {1, 2}) {
      const auto weight = [&, a](Node k) {
        return basis(a, 1) * first(k) + basis(a, 2) * second(k);
      };
      terms.push_back({"partners", Dependence{.partner_weight = weight}});
    }
    ClassModel model({}, std::vector<Index>{60}, terms, std::vector{constant(1)});
    ClusterObjective objective(model);
    State state{Eigen::Vector3d(-2.6, 0, 0), objective.new_logits("z")};
    model.linear_part(state.theta, state.z);
    JointSolver solver(objective, Matrix::Identity(3, 3));
    EXPECT_TRUE(solver.solve(basis * Eigen::Vector3d(120, 75, 11), 1e-10, state, Precision::full,
                             [](const Point&, double) {}));
    return Vector(basis.transpose() * state.theta);
  };
  const Vector plain = solved(Eigen::Matrix3d::Identity());
  EXPECT_GT(plain[1], 0.3);
  EXPECT_LT((solved(Eigen::Matrix3d{{1, 0, 0}, {0, 0, -1}, {0, 1, -3}}) - plain).norm(), 1e-8);
}

}  // namespace
}  // namespace vrbea::variational
