#include "estimate/mple/dyad_design.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "estimate/mple/dyad_rows.hpp"
#include "estimate/mple/shared_sums.hpp"

namespace vrbea {
namespace {

using Eigen::Index;

bool is_left_out(std::span<const double> row, const Regressors& regressors) {
  return std::ranges::any_of(regressors.fixed, [&](Index a) { return row[a] != 0; });
}

class RowDesign final : public Design {
 public:
  /// Without a `table`, every pass computes the rows again.
  RowDesign(const DyadRows& rows, std::optional<std::vector<double>> table, Regressors regressors,
            Workers workers)
      : rows_(rows),
        table_(std::move(table)),
        regressors_(std::move(regressors)),
        workers_(std::move(workers)) {}

  DesignSums sums(const Vector& theta) override { return pass(theta, nullptr); }
  Matrix undecided_gram(const Vector& theta, const Vector& step) override {
    return pass(theta, &step).information;
  }

 private:
  DesignSums pass(const Vector& theta, const Vector* step) {
    ++passes_;
    if (!table_) {
      const auto work = static_cast<double>(rows_.model.space().size());
      return shared_sums(workers_, passes_, theta, work, [&](int stripe, int stripes) {
        return sum_over([&](const auto& visitor) { rows_.visit(stripe, stripes, visitor); }, theta,
                        step);
      });
    }
    const std::size_t size = rows_.model.size();
    const std::size_t count = table_->size() / (size + 1);
    return shared_sums(
        workers_, passes_, theta, static_cast<double>(count), [&](int stripe, int stripes) {
          const auto source = [&](const auto& visitor) {
            for (std::size_t k = count * stripe / stripes; k < count * (stripe + 1) / stripes; ++k)
              visitor(std::span(*table_).subspan(k * (size + 1), size),
                      (*table_)[k * (size + 1) + size]);
          };
          return sum_over(source, theta, step);
        });
  }

  /// Sums in batches: one running sum over a billion rows would round too coarsely for Newton.
  template <class Source>
  DesignSums sum_over(const Source& source, const Vector& theta, const Vector* step) const {
    const Index size = theta.size();
    const DesignSums zero = DesignSums::zero(size);
    DesignSums total = zero;
    DesignSums batch = zero;
    std::int64_t rows = 0;
    std::vector<std::pair<Index, double>> entries(size);
    source([&](std::span<const double> row, double count) {
      if (is_left_out(row, regressors_)) return;
      std::size_t used = 0;
      double z = 0;
      double move = 0;
      for (Index c = 0; c < size; ++c) {
        const double x = row[regressors_.columns[c]];
        entries[used] = {c, x};
        used += x != 0 ? 1 : 0;
        z += theta[c] * x;
        if (step != nullptr) move += (*step)[c] * x;
      }
      const double odds = std::exp(-std::abs(z));
      const double likely = 1 / (1 + odds);
      const double mean = count * (z > 0 ? likely : odds * likely);
      double weight = count * odds * likely * likely;
      if (step != nullptr) weight = is_undecided(weight, move) ? count : 0;
      batch.log_partition += count * (std::max(z, 0.0) + std::log1p(odds));
      batch.largest_logit = std::max(batch.largest_logit, std::abs(z));
      for (std::size_t k = 0; k < used; ++k) {
        const auto [c, x] = entries[k];
        batch.mean[c] += mean * x;
        for (std::size_t l = 0; l <= k; ++l)
          batch.information(entries[l].first, c) += weight * x * entries[l].second;
      }
      if (++rows % 4096 == 0) total += std::exchange(batch, zero);
    });
    total += batch;
    return total;
  }

  DyadRows rows_;
  std::optional<std::vector<double>> table_;
  Regressors regressors_;
  Workers workers_;
  int passes_ = 0;
};

Vector sum_over_ties(const DyadRows& rows, const Regressors& regressors) {
  Vector sums = Vector::Zero(static_cast<Index>(rows.model.size()));
  if (!rows.dependent && !rows.model.space().is_restricted()) {
    rows.model.add_dyadic(rows.graph.edges(), sums.data());
  } else {
    rows.visit_ties([&](std::span<const double> row, double /*count*/) {
      if (!is_left_out(row, regressors)) sums += Eigen::Map<const Vector>(row.data(), sums.size());
    });
  }
  return sums(regressors.columns);
}

}  // namespace

DyadDesign dyad_design(const Graph& graph, const Model& model, const Regressors& regressors,
                       const Workers& workers, NonTies non_ties, double most_values) {
  const bool dependent =
      !regressors.fixed.empty() || std::ranges::any_of(regressors.columns, [&](Index a) {
        return !model.coefficients()[a].dyad_independent();
      });
  const DyadRows rows{graph, model, dependent};
  // Beyond it, the distinct rows would cost more than the chains' first run.
  constexpr double least_values = 2e6;
  constexpr double values_per_edge = 100;
  const double worth =
      std::max(least_values, values_per_edge * static_cast<double>(graph.edge_count()));
  const bool may_sample = non_ties == NonTies::sampled_if_many;
  std::optional<std::vector<double>> table =
      rows.distinct(may_sample ? std::min(worth, most_values) : most_values, workers.monitor);
  const bool samples = may_sample && !table;
  if (samples) table = rows.sampled(most_values);
  const bool sampled = samples && table;
  return {std::make_unique<RowDesign>(rows, std::move(table), regressors, workers),
          sum_over_ties(rows, regressors), sampled};
}

}  // namespace vrbea
