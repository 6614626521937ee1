#include "sample/pseudo_score.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace vrbea {

std::optional<PseudoScore> PseudoScore::if_cheap(const Target& target, const Graph& typical) {
  // In proposals for each edge. A large network's draws can be further apart, as few are needed.
  constexpr std::int64_t most_for_all_dyads = 10;
  constexpr std::int64_t most_if_small = 8;
  constexpr std::int64_t most_if_large = 24;
  constexpr std::int64_t negligible = 64;
  const Model& model = target.model();
  const SampleSpace& space = model.space();
  if (space.kept().edges) return std::nullopt;  // no single dyad can change
  const std::int64_t edges = typical.edge_count();
  const std::int64_t dyads =
      target.missing() != nullptr ? std::ssize(target.missing()->dyads()) : space.size();

  const bool is_plain = space.type() == GraphType{} && !model.uses_degrees();
  if ((is_plain || is_large(typical)) && SparseScore::takes(target, typical)) {
    const std::int64_t cost = SparseScore::cost(target, typical);
    if (cost <= (is_large(typical) ? most_if_large : most_if_small) * edges + negligible)
      return PseudoScore(target, cost, SparseScore(target));
  }
  // In a small undirected network, the draws that the covariance needs are precise enough already.
  // Not so with a decay to estimate, as the covariance changes quickly with it.
  const bool pays = is_large(typical) || space.type() != GraphType{} ||
                    space.missing() != nullptr || model.is_curved();
  if (dyads > (pays ? most_for_all_dyads * edges : 0) + negligible) return std::nullopt;
  return PseudoScore(target, dyads);
}

void PseudoScore::measure(const DynamicGraph& graph, std::span<double> score,
                          std::span<double> covariance) const {
  std::ranges::fill(score, 0);
  std::ranges::fill(covariance, 0);
  if (sparse_) return sparse_->add(graph, score, covariance);

  const Model& model = target_->model();
  const std::size_t width = model.size();
  std::vector<Node> partners(graph.nodes() + 1);
  std::vector<double> changes(width);
  const auto add = [&](Node i, Node j) {
    const bool present = graph.has_edge(i, j);
    if (!may_toggle(model.space(), graph, {i, j}, present)) return;
    model.changes(graph, describe_dyad(graph, i, j, present, model.depth(), partners.data()),
                  changes);
    const double logit =
        std::inner_product(changes.begin(), changes.end(), target_->theta().begin(), 0.0);
    const double absence = 1 / (1 + std::exp(logit));
    const double probability = 1 - absence;
    const double residual = (present ? 1 : 0) - probability;
    for (std::size_t a = 0; a < width; ++a) {
      score[a] += absence * residual * changes[a];
      score[width + a] += probability * residual * changes[a];
    }
    for (std::size_t a = 0; a < width && !covariance.empty(); ++a) {
      for (std::size_t b = 0; b < width && changes[a] != 0; ++b) {
        const double product = absence * probability * changes[a] * changes[b];
        covariance[a * width + b] += absence * product;
        covariance[(width + a) * width + b] += probability * product;
      }
    }
  };
  if (target_->missing() != nullptr) {
    for (const auto [i, j] : target_->missing()->dyads()) add(i, j);
    return;
  }
  for (Node i = 0; i < graph.nodes(); ++i)
    model.space().for_each_dyad_of(i, [&](Node j) { add(i, j); });
}

}  // namespace vrbea
