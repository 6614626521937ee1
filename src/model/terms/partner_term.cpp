#include "model/terms/partner_term.hpp"

#include <algorithm>

namespace vrbea::terms {
namespace {

/// An arc i -> j makes j a partner on the out-side of i, and i one on the in-side of j. So it
/// changes the counts of two sets of pairs: those that begin at one of its ends, and those that end
/// at one. Which end that is depends on the type of partner.
class PartnerTerm final : public DependentTerm {
 public:
  PartnerTerm(const TermRequest& request, const PartnerStatistic& statistic)
      : pairs_(statistic.pairs),
        type_(statistic.type),
        first_(sides_of(type_).first),
        second_(sides_of(type_).second),
        nodes_(request.counted_nodes()),
        curved_(statistic.curved),
        weights_(statistic.decay ? Weights::geometric(request.nodes(), *statistic.decay)
                                 : Weights(request.nodes(), statistic.weight)) {
    const bool edgewise = pairs_ == Pairs::edges;
    Coefficient made{statistic.name, Dependence{}, 0, unbounded};
    if (edgewise && request.space().type() == GraphType{})
      made.dependence->partner_weight = statistic.weight;
    const double most = *std::max_element(
        weights_.weight.begin(), weights_.weight.end() - std::min<Node>(2, request.nodes()));
    if (weights_.has_sharp_bound()) made.highest = most * pair_count(request);
    // As in ergm, edges between the modes are taken from pairs within them.
    if (pairs_ == Pairs::non_edges && request.space().type().bipartite() && weights_.weight[0] > 0)
      made.lowest = -unbounded;
    const Monotonicity direction = weights_.monotonicity();
    const bool is_monotone =
        pairs_ == Pairs::all || (edgewise && direction == Monotonicity::increasing);
    describe(std::move(made),
             {edgewise ? NeighbourhoodDepth::partners : NeighbourhoodDepth::three_steps,
              !edgewise || weights_.weight[0] != 0, is_monotone ? direction : Monotonicity::none});
    if (curved_) set_decay(statistic.decay.value_or(0));
  }

  [[nodiscard]] std::shared_ptr<const DependentTerm> at_decay(double decay) const override {
    auto copy = std::make_shared<PartnerTerm>(*this);
    copy->set_decay(decay);
    return copy;
  }
  [[nodiscard]] NamedStatistics weighed_counts(const Graph& graph) const override {
    return curved_ ? curved_->named(histogram(graph)) : NamedStatistics{};
  }
  [[nodiscard]] bool saturated(const Graph& graph) const override {
    return weights_.decay && weights_.saturated(histogram(graph));
  }
  [[nodiscard]] double count(const Graph& graph) const override {
    return weights_.weigh(histogram(graph));
  }
  [[nodiscard]] double change(const DynamicGraph& graph, const Dyad& dyad) const override {
    if (pairs_ != Pairs::edges) return change_beyond_edges(graph, dyad);
    return change_over_edges(graph, dyad);
  }

 private:
  void set_decay(double decay) {
    if (!curved_) return;
    weights_ = Weights::curved(static_cast<Node>(weights_.gain.size()), decay, *curved_);
    Coefficient made = coefficient();
    curved_->set_decay(made, decay);
    if (made.dependence && made.dependence->partner_weight)
      made.dependence->partner_weight = curved_weight(decay, *curved_);
    describe(std::move(made), traits());
  }

  /// Kept out of `change`, so that most calls of that need no stack frame.
  [[gnu::noinline]] double change_beyond_edges(const DynamicGraph& graph, const Dyad& dyad) const {
    return change_over_all(graph, dyad) -
           (pairs_ == Pairs::all ? 0 : change_over_edges(graph, dyad));
  }

  [[nodiscard]] double pair_count(const TermRequest& request) const {
    const Graph& graph = request.network().graph;
    if (pairs_ == Pairs::edges || !graph.type().bipartite()) return request.space().size();
    if (request.ends() != Ends::both) return GraphType{}.dyads_among(nodes_.size());
    return GraphType{}.dyads_among(graph.nodes()) - request.space().size();
  }

  [[nodiscard]] Histogram histogram(const Graph& graph) const {
    if (pairs_ == Pairs::edges) return edgewise_partner_histogram(graph, type_);
    Histogram counts = nodes_.size() < graph.nodes()
                           ? dyadwise_partner_histogram(graph, type_, nodes_)
                           : dyadwise_partner_histogram(graph, type_);
    if (pairs_ == Pairs::all) return counts;
    const Histogram edges = edgewise_partner_histogram(graph, type_);
    counts.resize(std::max(counts.size(), edges.size()));
    for (std::size_t k = 0; k < edges.size(); ++k) counts[k] -= edges[k];
    return counts;
  }

  [[nodiscard]] double gain(const DynamicGraph& graph, Node from, Node to, Node present) const {
    return weights_.gain[graph.count_partners(from, to, first_, second_) - present];
  }

  /// The edge's own weight, and one more partner for other edges.
  [[nodiscard]] double change_over_edges(const DynamicGraph& graph, const Dyad& dyad) const {
    if (graph.directed()) return change_over_arcs(graph, dyad);
    return dyad.partner_count == 0 ? weights_.weight[0] : change_with_partners(graph, dyad);
  }

  [[nodiscard, gnu::noinline]] double change_with_partners(const DynamicGraph& graph,
                                                           const Dyad& dyad) const {
    double sum = weights_.weight[dyad.partner_count];
    graph.with_partner_counter([&](const auto& count) {
      for (const Node k : std::span(dyad.partners, dyad.partner_count)) {
        sum += weights_.gain[count(dyad.i, k) - dyad.present] +
               weights_.gain[count(dyad.j, k) - dyad.present];
      }
    });
    return sum;
  }

  [[nodiscard, gnu::noinline]] double change_over_arcs(const DynamicGraph& graph,
                                                       const Dyad& dyad) const {
    const Node i = dyad.i;
    const Node j = dyad.j;
    if (dyad.far_apart) return weights_.weight[0];
    if (type_ == PartnerType::rtp) {
      return weights_.weight[reciprocated_partners(graph, i, j)] +
             reciprocated_gains(graph, dyad, true);
    }
    double sum =
        weights_.weight[type_ == PartnerType::otp ? dyad.partner_count
                                                  : graph.count_partners(i, j, first_, second_)];
    const Node from = first_ == Side::out ? i : j;
    for (const Node k : graph.partners(from, i + j - from, Side::out, opposite(second_))) {
      sum += gain(graph, from, k, dyad.present);
    }
    const Node to = second_ == Side::out ? i : j;
    for (const Node k : graph.partners(to, i + j - to, Side::in, opposite(first_))) {
      sum += gain(graph, k, to, dyad.present);
    }
    return sum;
  }

  [[nodiscard]] double change_over_all(const DynamicGraph& graph, const Dyad& dyad) const {
    if (type_ == PartnerType::rtp) return reciprocated_gains(graph, dyad, false);
    if (!graph.directed() && !dyad.far_apart) {
      return undirected_gains(graph, dyad.i, dyad.j, dyad.present) +
             undirected_gains(graph, dyad.j, dyad.i, dyad.present);
    }
    const double beginning = gains_at_end(graph, dyad, first_, second_);
    return beginning + (first_ == second_ ? beginning : gains_at_end(graph, dyad, second_, first_));
  }

  /// As `gains_at_end`, for the commonest case: its loop is quicker with the sides fixed.
  [[nodiscard]] double undirected_gains(const DynamicGraph& graph, Node end, Node middle,
                                        Node present) const {
    if (!nodes_.contains(end)) return 0;
    double sum = 0;
    graph.with_partner_counter([&](const auto& count) {
      for (const DynamicGraph::Link& link : graph.links(middle)) {
        const auto other = static_cast<double>(link.node != end);  // a branch would be mispredicted
        sum += other * weights_.gain[count(end, link.node) - present];
      }
    });
    return sum;
  }

  /// Over the pairs of the end that gains a partner on the side `own`, and a node that has it on
  /// `other`.
  [[nodiscard, gnu::flatten]] double gains_at_end(const DynamicGraph& graph, const Dyad& dyad,
                                                  Side own, Side other) const {
    const Node end = own == Side::out ? dyad.i : dyad.j;
    if (!nodes_.contains(end)) return 0;
    const auto links = graph.links(dyad.i + dyad.j - end, opposite(other));
    if (dyad.far_apart) return weights_.gain[0] * static_cast<double>(links.size());
    double sum = 0;
    for (const DynamicGraph::Link& link : links) {
      if (link.node == end) continue;
      sum += weights_.gain[graph.count_partners(end, link.node, own, other) - dyad.present];
    }
    return sum;
  }

  static bool is_mutual(const DynamicGraph& graph, Node i, Node j) {
    return graph.has_edge(i, j) && graph.has_edge(j, i);
  }
  static Node reciprocated_partners(const DynamicGraph& graph, Node i, Node j) {
    return std::ranges::count_if(graph.links(i), [&](const DynamicGraph::Link& link) {
      return is_mutual(graph, link.node, j) && graph.has_edge(link.node, i);
    });
  }
  /// Only an arc that completes a mutual pair makes such a partner, and then for both orders of a
  /// pair.
  [[nodiscard]] double reciprocated_gains(const DynamicGraph& graph, const Dyad& dyad,
                                          bool edges_only) const {
    if (!dyad.reciprocated) return 0;
    double sum = 0;
    for (const Node end : {dyad.i, dyad.j}) {
      const Node middle = dyad.i + dyad.j - end;
      for (const DynamicGraph::Link& link : graph.links(middle)) {
        const Node k = link.node;
        if (k == end || !graph.has_edge(k, middle)) continue;
        const int orders =
            edges_only ? int{graph.has_edge(end, k)} + int{graph.has_edge(k, end)} : 2;
        if (orders > 0)
          sum += orders * weights_.gain[reciprocated_partners(graph, end, k) - dyad.present];
      }
    }
    return sum;
  }

  Pairs pairs_;
  PartnerType type_;
  Side first_;  ///< the side of a pair's first node on which a partner lies
  Side second_;
  NodeRange nodes_;
  std::optional<CurvedPart> curved_;
  Weights weights_;
};

}  // namespace

AnyTerm partner_term(const TermRequest& request, const PartnerStatistic& statistic) {
  return std::make_shared<PartnerTerm>(request, statistic);
}

}  // namespace vrbea::terms
