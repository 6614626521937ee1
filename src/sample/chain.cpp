#include "sample/chain.hpp"

#include <algorithm>
#include <optional>
#include <type_traits>
#include <variant>

namespace vrbea {

Chain::Chain(const Target& target, const Graph& start, std::span<const double> statistics,
             Random key)
    : target_(&target),
      graph_(target.missing() != nullptr ? target.missing()->observed()
                                         : DynamicGraph(start, target.proposals().rows)),
      observed_statistics_(target.model().size()),
      random_(key),
      partners_(start.nodes() + 1),
      scratch_(target.model().size()),
      excursions_(target) {
  if (target.missing() != nullptr) {
    observed_edges_ = graph_.edges().size();
    target.model().add_dyadic(graph_.edges(), observed_statistics_.data());
    for (const auto [i, j] : start.edges()) {
      if (!graph_.has_edge(i, j)) graph_.add(i, j);
    }
  }
  for (const auto& [term, place] : target.model().dependent_terms()) {
    dependent_.push_back({term, dependent_.size(), place, statistics[place], 0});
  }
}

void Chain::follow_target() {
  if (revision_ == target_->revision()) return;
  revision_ = target_->revision();
  sweeps_ = target_->prefers_sweep(graph_);
  std::optional<Graph> present;
  for (Dependent& own : dependent_) {
    const auto& term = target_->model().dependent_terms()[own.index].term;
    if (own.term == term) continue;
    if (!present) present = graph_.snapshot();
    own.term = term;
    own.value = term->count(*present);
  }
  const auto has_weight = [&](const Dependent& own) { return target_->theta()[own.place] != 0; };
  std::ranges::sort(dependent_, {},
                    [&](const Dependent& own) { return std::pair(!has_weight(own), own.index); });
  weighted_ = std::ranges::count_if(dependent_, has_weight);
}

template <Proposal P>
[[gnu::flatten]] void Chain::metropolis_hastings(const P proposal, std::int64_t steps) {
  const Strata& strata = target_->strata();
  const SampleSpace& space = target_->model().space();
  const bool restricted = space.fixed() != nullptr || space.bounds() != nullptr;
  const std::span<const double> theta = target_->theta();
  const NeighbourhoodDepth model_depth = target_->model().depth();
  const NeighbourhoodDepth depth = std::max(model_depth, P::depth);
  const std::span<Dependent> weighted = std::span(dependent_).first(weighted_);
  const std::span<Dependent> unweighted = std::span(dependent_).subspan(weighted_);
  FastRandom random = random_;  // a copy can stay in registers
  std::int64_t nodes_visited = 0;
  // Compiled once for each way: which way a toggle goes is random, so every test of it is a
  // mispredicted branch.
  const auto try_toggle = [&](const Toggle& toggle, auto removes) {
    if (restricted && !may_toggle(space, graph_, toggle.dyad, removes)) return;
    const auto [i, j] = toggle.dyad;
    const Dyad dyad = describe_dyad(graph_, i, j, removes, depth, partners_.data());
    if (depth >= NeighbourhoodDepth::partners) nodes_visited += dyad.partner_count;
    if (depth == NeighbourhoodDepth::three_steps)
      nodes_visited += (dyad.degree_i + dyad.degree_j) / 2;

    double logit = 0;
    for (Dependent& term : weighted) {
      term.change = term.term->change(graph_, dyad);
      logit += theta[term.place] * term.change;
    }
    logit += dyadic_logit(strata.other_terms(), {i, j}, theta, scratch_.data());
    // The Hastings ratio is odds / asymmetry for adding the edge, and its reciprocal for removing
    // it. A division would delay the test, whose outcome cannot be predicted.
    const double odds = strata.cell(i, j).odds * exp_(logit, dyad, model_depth);
    const double asymmetry = proposal.asymmetry(graph_, dyad);
    const double uniform = random.uniform();
    if (removes ? uniform * odds >= asymmetry : uniform * asymmetry >= odds) return;
    for (Dependent& term : unweighted) term.change = term.term->change(graph_, dyad);
    toggle.apply(graph_);
    for (Dependent& term : dependent_) term.value += removes ? -term.change : term.change;
  };
  for (std::int64_t k = 0; k < steps; ++k) {
    const std::optional<Toggle> toggle = proposal.draw(graph_, random);
    if (!toggle) continue;
    toggle->removes ? try_toggle(*toggle, std::true_type{})
                    : try_toggle(*toggle, std::false_type{});
  }
  random_ = random;
  work_ += static_cast<double>(steps) + static_cast<double>(nodes_visited) / 2;
}

void Chain::run(std::int64_t proposals) {
  follow_target();
  const SampleSpace& space = target_->model().space();
  if (space.size() == 0) return;
  const KeptCounts& kept = space.kept();
  if (kept.tail_degrees || kept.head_degrees) return rewire(proposals);
  if (target_->rewiring().is_needed()) rewire(proposals / 2);
  if (kept.edges) return move_edges(target_->proposal(), proposals);

  if (sweeps_) {
    SweepOrder order = target_->sweep_order(proposals);
    metropolis_hastings(target_->sweep(order), order.steps());
  } else {
    std::visit([&](const auto& proposal) { metropolis_hastings(proposal, proposals); },
               target_->proposal());
  }
  if (target_->barriers().empty()) return;
  work_ += static_cast<double>(excursions_.run(graph_, random_, proposals));
  for (Dependent& term : dependent_) term.value += excursions_.changes()[term.index];
}

void Chain::measure(std::span<double> statistics) const {
  std::ranges::copy(observed_statistics_, statistics.begin());
  target_->model().add_dyadic(own_edges(), statistics.data());
  for (const Dependent& term : dependent_) statistics[term.place] = term.value;
}

}  // namespace vrbea
