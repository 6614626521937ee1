#include "model/sample_space.hpp"

#include <string>

#include <fmt/format.h>

#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea {
namespace {

bool are_kept(const DegreeBounds& bounds, NodeRange nodes, Side side) {
  for (Node i = nodes.first; i < nodes.last; ++i) {
    if (bounds.of(i, side).least != bounds.of(i, side).most) return false;
  }
  return true;
}

}  // namespace

SampleSpace::SampleSpace(const Network& network, Constraints constraints)
    : SampleSpace(network.graph) {
  const Graph& graph = network.graph;
  if (!constraints.blocks.empty() || !constraints.rules.empty()) {
    fixed_ = std::make_shared<FixedDyads>(graph, classes(), std::move(constraints.blocks),
                                          std::move(constraints.rules));
    size_ = fixed_->free_count();
  }
  if (!constraints.degrees.empty()) {
    bounds_ = std::make_shared<DegreeBounds>(std::move(constraints.degrees));
    const NodeRange all{0, nodes_};
    kept_.tail_degrees = are_kept(*bounds_, type_.bipartite() ? graph.mode(1) : all, Side::out);
    kept_.head_degrees = are_kept(*bounds_, type_.bipartite() ? graph.mode(2) : all, Side::in);
  }
  kept_.edges = constraints.keeps_edge_count || kept_.tail_degrees || kept_.head_degrees;
  if (constraints.uses_observed_counts) defining_ = std::make_shared<Graph>(graph);
  if (fixed_ || bounds_) ids_ = std::make_shared<TextColumn>(network.nodes.ids);
  set_missing(network);
}

void SampleSpace::set_missing(const Network& network) {
  std::vector<Edge> unobserved;
  for (const auto [i, j] : network.missing) {
    if (is_free(i, j)) unobserved.push_back({i, j});
    if (is_free(i, j) || !std::ranges::binary_search(fixed_->block_of(i), j)) continue;
    const auto has_state = [&, i = i, j = j](DyadState state) {
      return std::ranges::any_of(fixed_->rules(),
                                 [&](const DyadRule& rule) { return rule.state(i, j) == state; });
    };
    if (has_state(DyadState::absent)) continue;  // then it is known to be no tie
    throw InputError(
        fmt::format("the tie of '{}' and '{}' is missing, but blocks or an infinite offset holds "
                    "it at the value "
                    "in the network. Give it a value there.",
                    (*ids_)[i], (*ids_)[j]));
  }
  if (!unobserved.empty()) missing_ = std::make_shared<Graph>(graph_of(std::move(unobserved)));
}

Graph SampleSpace::with_fixed_ties(std::vector<Edge> edges) const {
  if (fixed_) edges.insert(edges.end(), fixed_->ties().begin(), fixed_->ties().end());
  return graph_of(std::move(edges));
}

SampleSpace SampleSpace::unconstrained() const {
  SampleSpace space = *this;
  space.kept_ = {};
  space.bounds_ = nullptr;
  space.defining_ = nullptr;
  return space;
}

void SampleSpace::require_contains(const Graph& observed) const {
  if (fixed_) require_fixed_dyads(observed);
  if (bounds_) require_bounds(observed);
}

void SampleSpace::require_fixed_dyads(const Graph& observed) const {
  const auto require = [&](Edge dyad, DyadState forbidden, std::string_view fault) {
    const auto [i, j] = dyad;
    std::string source = std::ranges::binary_search(fixed_->block_of(i), j) ? "" : "blockdiag";
    for (const DyadRule& rule : fixed_->rules()) {
      if (rule.state(i, j) == forbidden) source = rule.source;
    }
    if (source.empty()) return;
    throw InputError(fmt::format("the network breaks {}: it has {} {} '{}' {} '{}'.", source, fault,
                                 type_.directed ? "from" : "between", (*ids_)[i],
                                 type_.directed ? "to" : "and", (*ids_)[j]));
  };
  for (const Edge& tie : observed.edges()) {
    if (!is_free(tie.from, tie.to)) require(tie, DyadState::absent, "a tie");
  }
  for (const Edge& tie : fixed_->ties()) {
    if (!observed.has_edge(tie.from, tie.to)) require(tie, DyadState::present, "no tie");
  }
}

void SampleSpace::require_bounds(const Graph& observed) const {
  for (const Side side : {Side::out, Side::in}) {
    const char* noun = side == Side::out ? "outgoing tie" : "incoming tie";
    for (Node i = 0; i < nodes_; ++i) {
      const auto [least, most] = bounds_->of(i, side);
      const Node degree = observed.degree(i, side);
      const Node unknown = missing_ ? missing_->degree(i, side) : 0;
      if (degree <= most && degree + unknown >= least) continue;
      throw InputError(fmt::format(
          "the network breaks its constraint: the node '{}' has {}, and {} {}.", (*ids_)[i],
          counted(degree, type_.directed ? noun : "tie"),
          degree > most ? "may have at most" : "must have at least", degree > most ? most : least));
    }
  }
}

std::vector<Edge> SampleSpace::dyads_among(std::span<const Node> nodes) const {
  std::vector<Edge> dyads;
  for (const Node i : nodes) {
    for (const Node j : nodes) {
      if (has_dyad(i, j)) dyads.push_back(type_.directed ? Edge{i, j} : Edge{j, i});
    }
  }
  return dyads;
}

NodeClasses SampleSpace::classes() const {
  if (fixed_) return fixed_->classes();
  if (!type_.bipartite()) return one_class(nodes_);
  std::vector<std::int32_t> modes(nodes_, 1);
  std::fill_n(modes.begin(), type_.first_mode, 0);
  return refined(one_class(nodes_), modes);
}

}  // namespace vrbea
