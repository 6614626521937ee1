#include "model/terms/degree_term.hpp"

#include <algorithm>
#include <numeric>

namespace vrbea::terms {
namespace {

class DegreeTerm final : public DependentTerm {
 public:
  DegreeTerm(const TermRequest& request, const DegreeStatistic& statistic)
      : tails_(request.counts_tails()),
        heads_(request.counts_heads()),
        both_sides_(tails_ && heads_ && request.space().type().directed),
        nodes_(request.counted_nodes()),
        by_(statistic.by),
        plain_(request.ends() == Ends::both && !both_sides_ && !by_),
        first_mode_(request.space().type().first_mode),
        curved_(statistic.curved),
        weights_((both_sides_ ? 2 : 1) * request.nodes(), statistic.weight) {
    weights_.decay = statistic.decay;
    std::vector<double> greatest(weights_.weight.size());
    std::partial_sum(weights_.weight.begin(), weights_.weight.end(), greatest.begin(),
                     std::ranges::max);
    double highest = -statistic.out_of_reach;
    for (Node i = 0; i < request.nodes(); ++i) {
      if (counts(i)) highest += greatest[(both_sides_ ? 2L : 1L) * request.space().max_degree(i)];
    }
    describe(
        {statistic.name, statistic.dependence, 0, weights_.has_sharp_bound() ? highest : unbounded},
        {NeighbourhoodDepth::degrees, true, weights_.monotonicity()});
    if (curved_) set_decay(statistic.decay.value_or(0));
  }

  [[nodiscard]] std::shared_ptr<const DependentTerm> at_decay(double decay) const override {
    auto copy = std::make_shared<DegreeTerm>(*this);
    copy->set_decay(decay);
    return copy;
  }
  [[nodiscard]] NamedStatistics weighed_counts(const Graph& graph) const override {
    return curved_ ? curved_->named(histogram(graph)) : NamedStatistics{};
  }
  [[nodiscard]] bool follows_from_degrees(bool tails, bool heads) const override {
    const bool at_tails = first_mode_ > 0 ? nodes_.first < first_mode_ : tails_;
    const bool at_heads = first_mode_ > 0 ? nodes_.last > first_mode_ : heads_;
    return !homophilous() && (tails || !at_tails) && (heads || !at_heads);
  }

  [[nodiscard]] std::span<const std::int32_t> node_codes() const override {
    return by_ ? by_->groups.codes() : std::span<const std::int32_t>();
  }
  [[nodiscard]] std::vector<std::int32_t> neighbourhood_codes(const Graph& graph) const override {
    if (!homophilous()) return {};
    return codes_by(graph.nodes(), [&](Node i) { return degree_of(graph, i); });
  }
  [[nodiscard]] bool saturated(const Graph& graph) const override {
    return weights_.saturated(histogram(graph));
  }
  [[nodiscard]] double count(const Graph& graph) const override {
    double sum = 0;
    for (Node i = 0; i < graph.nodes(); ++i)
      sum += counts(i) ? weights_.weight[degree_of(graph, i)] : 0;
    return sum;
  }
  [[nodiscard]] double change(const DynamicGraph& graph, const Dyad& dyad) const override {
    if (plain_) return weights_.gain[dyad.degree_i] + weights_.gain[dyad.degree_j];
    if (homophilous() && by_->groups[dyad.i] != by_->groups[dyad.j]) return 0;
    return (tails_ ? gain_at(graph, dyad.i, Side::out, dyad.present) : 0) +
           (heads_ ? gain_at(graph, dyad.j, Side::in, dyad.present) : 0);
  }

 private:
  void set_decay(double decay) {
    if (!curved_) return;
    weights_ = Weights::curved(static_cast<Node>(weights_.gain.size()), decay, *curved_);
    Coefficient made = coefficient();
    curved_->set_decay(made, decay);
    describe(std::move(made), traits());
  }
  [[nodiscard]] Histogram histogram(const Graph& graph) const {
    Histogram degrees(weights_.gain.size());
    for (Node i = 0; i < graph.nodes(); ++i) degrees[degree_of(graph, i)] += counts(i) ? 1 : 0;
    return degrees;
  }

  [[nodiscard]] bool homophilous() const { return by_ && !by_->group; }
  [[nodiscard]] bool counts(Node i) const {
    return nodes_.contains(i) && (!by_ || !by_->group || by_->groups[i] == *by_->group);
  }

  [[nodiscard]] Node degree_of(const Graph& graph, Node i) const {
    const std::span<const Node> neighbours = graph.neighbours(i, tails_ ? Side::out : Side::in);
    if (!homophilous())
      return std::ssize(neighbours) + (both_sides_ ? graph.degree(i, Side::in) : 0);
    return std::ranges::count(neighbours, by_->groups[i], [&](Node k) { return by_->groups[k]; });
  }

  [[nodiscard]] double gain_at(const DynamicGraph& graph, Node i, Side side, Node present) const {
    if (!counts(i)) return 0;
    Node degree = graph.degree(i, side) + (both_sides_ ? graph.degree(i, opposite(side)) : 0);
    if (homophilous()) {
      degree = std::ranges::count(
          graph.links(i, side), by_->groups[i],
          [&](const DynamicGraph::Link& link) { return by_->groups[link.node]; });
    }
    return weights_.gain[degree - present];
  }

  bool tails_;
  bool heads_;
  bool both_sides_;  ///< a directed graph's in- and out-degree together
  NodeRange nodes_;
  std::optional<DegreeGroups> by_;
  bool plain_;
  Node first_mode_;
  std::optional<CurvedPart> curved_;
  Weights weights_;
};

}  // namespace

AnyTerm degree_term(const TermRequest& request, const DegreeStatistic& statistic) {
  return std::make_shared<DegreeTerm>(request, statistic);
}

}  // namespace vrbea::terms
