#include "sample/proposals/imputation.hpp"

#include <cmath>
#include <numeric>

namespace vrbea {
namespace {

Graph observed_part(const SampleSpace& space, const Graph& completed) {
  std::vector<Edge> edges = completed.edges();
  std::erase_if(edges, [&](Edge edge) { return space.is_missing(edge.from, edge.to); });
  return space.graph_of(std::move(edges));
}

}  // namespace

MissingDyads::MissingDyads(const SampleSpace& space, const Graph& completed)
    : observed_(observed_part(space, completed)),
      dyads_(space.missing()->edges()),
      rows_(space.nodes() + 1) {
  for (const Edge& dyad : dyads_) ++rows_[dyad.from + 1];
  std::partial_sum(rows_.begin(), rows_.end(), rows_.begin());
}

/// Half the draws follow each dyad's conditional probability with no other missing dyad a tie. As
/// imputed ties change that, the other half follow the dyad-independent terms alone.
void MissingDyads::set_parameters(const Model& model, std::span<const double> weights) {
  std::vector<double> changes(model.size());
  std::vector<Node> partners(model.nodes() + 1);
  const auto probability_at = [](double logit) {
    constexpr double least_logit = -200;  // no dyad may be out of reach
    return 1 / (1 + std::exp(-std::max(logit, least_logit)));
  };
  std::vector<double> independent;
  probabilities_.clear();
  for (const auto [i, j] : dyads_) {
    model.changes(observed_, describe_dyad(observed_, i, j, false, model.depth(), partners.data()),
                  changes);
    const double logit = std::inner_product(changes.begin(), changes.end(), weights.begin(), 0.0);
    double dependent = 0;
    for (const auto& placed : model.dependent_terms())
      dependent += weights[placed.place] * changes[placed.place];
    probabilities_.push_back(probability_at(logit));
    independent.push_back(probability_at(logit - dependent));
  }
  const double total = std::accumulate(probabilities_.begin(), probabilities_.end(), 0.0);
  const double independent_total = std::accumulate(independent.begin(), independent.end(), 0.0);
  for (std::size_t d = 0; d < dyads_.size(); ++d)
    probabilities_[d] = (probabilities_[d] / total + independent[d] / independent_total) / 2;
  aliases_.assign(probabilities_);
}

}  // namespace vrbea
