// A chain's moves that keep the count of edges. Each is a series of toggles, which are undone if
// the whole is rejected.

#include <algorithm>
#include <cmath>
#include <variant>

#include "sample/chain.hpp"

namespace vrbea {

Dyad Chain::describe(Edge dyad, bool present, NeighbourhoodDepth least_depth) {
  const NeighbourhoodDepth depth = std::max(target_->model().depth(), least_depth);
  const Dyad described =
      describe_dyad(graph_, dyad.from, dyad.to, present, depth, partners_.data());
  work_ += 1 + described.partner_count / 2.0;
  return described;
}

double Chain::weigh(const Dyad& dyad, double sign) {
  const std::span<const double> theta = target_->theta();
  const Strata& strata = target_->strata();
  double logit = dyadic_logit(strata.other_terms(), {dyad.i, dyad.j}, theta, scratch_.data());
  for (Dependent& term : dependent_) {
    const double change = term.term->change(graph_, dyad);
    term.change += sign * change;
    logit += theta[term.place] * change;
  }
  return logit;
}

void Chain::settle(bool accepted) {
  for (Dependent& term : dependent_) {
    term.value += accepted ? term.change : 0;
    term.change = 0;
  }
}

/// Removes an edge, and puts one back by the additions of `proposal`. The move and its reverse pass
/// through the same graph, so the Hastings ratio is that of two additions to it.
void Chain::move_edges(const Target::AnyProposal& any_proposal, std::int64_t steps) {
  const SampleSpace& space = target_->model().space();
  const Strata& strata = target_->strata();
  const DegreeBounds* bounds = space.bounds();
  const auto is_within_bounds = [&](Edge dyad) {
    const auto has_range = [&](Node i, Side side) {
      const auto [least, most] = bounds->of(i, side);
      return graph_.degree(i, side) >= least && graph_.degree(i, side) <= most;
    };
    return bounds == nullptr || (has_range(dyad.from, Side::out) && has_range(dyad.to, Side::in));
  };
  const auto move = [&](const auto& proposal) {
    const std::optional<Toggle> removal = TieNoTie::removal(graph_, random_.bits());
    if (!removal || !space.is_free(removal->dyad.from, removal->dyad.to)) return;
    removal->apply(graph_);
    std::optional<Toggle> addition = proposal.draw(graph_, random_);
    while (addition && addition->removes) addition = proposal.draw(graph_, random_);
    if (addition && space.is_free(addition->dyad.from, addition->dyad.to)) {
      double logit = 0;
      const auto factor = [&](Edge ends, double sign) {
        const Dyad dyad = describe(ends, false, proposal.depth);
        logit += sign * weigh(dyad, sign);
        return strata.cell(dyad.i, dyad.j).odds / proposal.asymmetry(graph_, dyad);
      };
      const double of_old = factor(removal->dyad, -1);
      const double of_new = factor(addition->dyad, 1);
      if (random_.uniform() * of_old < of_new * exp_(logit)) {
        addition->apply(graph_);
        if (is_within_bounds(addition->dyad) && is_within_bounds(removal->dyad))
          return settle(true);
        graph_.remove(static_cast<std::uint32_t>(graph_.edges().size() - 1));
      }
    }
    graph_.add(removal->dyad.from, removal->dyad.to);
    settle(false);
  };
  settle(false);
  work_ += static_cast<double>(steps);
  std::visit(
      [&](const auto& proposal) {
        for (std::int64_t k = 0; k < steps; ++k) move(proposal);
      },
      any_proposal);
}

void Chain::rewire(std::int64_t steps) {
  const Strata& strata = target_->strata();
  settle(false);
  work_ += static_cast<double>(steps);
  for (std::int64_t k = 0; k < steps; ++k) {
    const std::optional<Exchange> exchange =
        target_->rewiring().draw(graph_, observed_edges_, random_);
    if (!exchange) continue;
    const auto removed = std::span(exchange->removed).first(exchange->count);
    const auto added = std::span(exchange->added).first(exchange->count);
    double logit = 0;
    double odds = 1;
    for (const auto [i, j] : removed) {
      logit -= weigh(describe({i, j}, true, NeighbourhoodDepth::degrees), -1);
      graph_.remove(graph_.find(i, j));
    }
    for (std::size_t e = 0; e < added.size(); ++e) {
      const auto [i, j] = added[e];
      logit += weigh(describe({i, j}, false, NeighbourhoodDepth::degrees), 1);
      odds *= strata.cell(i, j).odds / strata.cell(removed[e].from, removed[e].to).odds;
      graph_.add(i, j);
    }
    const bool accepted = random_.uniform() < odds * exp_(logit);
    settle(accepted);
    if (accepted) continue;
    for (std::size_t e = 0; e < added.size(); ++e)
      graph_.remove(static_cast<std::uint32_t>(graph_.edges().size() - 1));
    for (const auto [i, j] : removed) graph_.add(i, j);
  }
}

}  // namespace vrbea
