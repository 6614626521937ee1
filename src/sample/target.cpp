#include "sample/target.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "sample/excursions.hpp"

namespace vrbea {
namespace {

/// What the terms of shared partners add to the logit of the dyad (0, 1), in a graph of `two_path`.
double closure_reward(const Model& model, std::span<const double> theta,
                      std::vector<Edge> two_path) {
  if (model.nodes() < 3) return 0;
  const DynamicGraph graph(Graph(3, std::move(two_path), model.space().type()));
  std::array<Node, 3> partners{};
  const Dyad dyad =
      describe_dyad(graph, 0, 1, false, NeighbourhoodDepth::partners, partners.data());
  double reward = 0;
  for (const auto& [term, place] : model.dependent_terms()) {
    const NeighbourhoodDepth depth = term->traits().depth;
    if (depth == NeighbourhoodDepth::partner_count || depth == NeighbourhoodDepth::partners) {
      reward += theta[place] * term->change(graph, dyad);
    }
  }
  return reward;
}

}  // namespace

Target::Target(const Model& model, const Proposals& proposals, const Graph* given)
    : model_(model),
      proposals_(proposals),
      strata_(model, proposals.stratified),
      rewiring_(model_.space(), given != nullptr),
      reciprocals_{0} {
  if (given != nullptr) missing_.emplace(model.space(), *given);
  constexpr Node least_to_sweep = 4096;
  if (!missing_ && !model.space().kept().edges &&
      proposals.sweep.value_or(model.nodes() >= least_to_sweep))
    rows_.emplace(strata_);
  for (Node k = 1; k <= model.nodes(); ++k) reciprocals_.push_back(1.0 / k);
}

void Target::set_parameters(std::span<const double> theta, double edges) {
  if (model_.is_curved()) model_.move_to(theta);
  theta_ = model_.weights(theta);
  strata_.set_parameters(theta_, edges);
  if (rows_) rows_->update();
  if (missing_) missing_->set_parameters(model_, theta_);
  typical_edges_ = edges;
  barriers_ = barrier_terms(model_, theta_, proposals_.barrier);
  if (model_.space().kept().edges) barriers_.clear();  // an excursion is made of toggles
  ++revision_;
  choose_mixture();
}

Target::AnyProposal Target::proposal() const {
  if (missing_) return Imputation{*missing_};
  const auto [triadic, partner, reciprocal] = mixture_;
  if (model_.space().type().directed && triadic + reciprocal > 0) {
    const auto [of_i, of_j] = sides_of(partner);
    return Directed{
        strata_, reciprocal, triadic, of_i, of_j, describes(partner), reciprocals_.data()};
  }
  if (triadic > 0) return Triadic{strata_, triadic, reciprocals_.data()};
  return TieNoTie{strata_};
}

/// A sweep gives every node as many steps, which are too few for hubs and wasted on isolates.
bool Target::prefers_sweep(const DynamicGraph& graph) const {
  constexpr double most_unevenness = 2.5;  // the mean squared degree over the squared mean
  if (!rows_ || proposals_.sweep) return rows_.has_value();
  double sum = 0;
  double squares = 0;
  for (Node i = 0; i < graph.nodes(); ++i) {
    sum += graph.degree(i);
    squares += std::pow(graph.degree(i), 2);
  }
  return squares * graph.nodes() < most_unevenness * sum * sum;
}

NodeSweep Target::sweep(SweepOrder& order) const {
  const auto [triadic, partner, reciprocal] = mixture_;
  const auto [of_i, of_j] = sides_of(partner);
  const double degree = (model_.space().type().directed ? 1 : 2) * typical_edges_ / model_.nodes();
  const auto slots = static_cast<Node>(
      std::clamp<double>(std::ceil(NodeSweep::slots_per_edge * degree), 1, model_.nodes()));
  return {*rows_,
          order,
          slots,
          reciprocal,
          triadic,
          of_i,
          of_j,
          describes(partner),
          reciprocals_.data()};
}

bool Target::describes(PartnerType partner) const {
  return partner == PartnerType::otp && model_.depth() >= NeighbourhoodDepth::partners;
}

/// A kind of addition pays where the graph around such a dyad raises a tie's odds severalfold.
void Target::choose_mixture() {
  constexpr double least_reward = 0.7;  // log 2
  // The effective sample size is flat around these shares, and falls as the strata's nears 0.2.
  constexpr double reciprocal_share = 0.2;
  const GraphType type = model_.space().type();
  const double triadic_share = type.directed ? 0.45 : 0.6;
  mixture_ = {};
  if (type.bipartite()) return;  // no two-path can be closed
  double best = 0;
  for (const PartnerType partner :
       {PartnerType::otp, PartnerType::itp, PartnerType::osp, PartnerType::isp}) {
    const auto [of_i, of_j] = sides_of(partner);
    const double reward = closure_reward(
        model_, theta_,
        {of_i == Side::out ? Edge{0, 2} : Edge{2, 0}, of_j == Side::out ? Edge{1, 2} : Edge{2, 1}});
    if (reward > best) mixture_.partner = partner;
    best = std::max(best, reward);
    if (!type.directed) break;
  }
  mixture_.triadic = proposals_.triadic.value_or(best > least_reward ? triadic_share : 0);
  if (!type.directed) return;
  double reward = 0;
  for (const auto& [term, place] : model_.dependent_terms()) {
    if (!term->coefficient().dependence->within_pair) continue;
    // Which pairs a term on an attribute counts is left open: it is enough that some gain.
    reward = std::max(reward, term->traits().monotonicity == Monotonicity::increasing
                                  ? theta_[place]
                                  : -2 * theta_[place]);
  }
  mixture_.reciprocal =
      proposals_.reciprocal.value_or(reward > least_reward ? reciprocal_share : 0);
}

}  // namespace vrbea
