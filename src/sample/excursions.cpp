#include "sample/excursions.hpp"

#include <algorithm>
#include <cmath>

#include "sample/target.hpp"

namespace vrbea {
namespace {

/// Statistics that are nearer than this differ by rounding alone.
constexpr double same_statistic = 1e-9;

/// An edge is offered for removal once in about 2 m proposals, and a move may wait for a few such.
std::int64_t longest_excursion(const Target& target) {
  constexpr double proposals_per_edge = 8;
  return std::llround(proposals_per_edge *
                      std::max<double>(target.typical_edges(), target.model().nodes()));
}

}  // namespace

std::vector<std::size_t> barrier_terms(const Model& model, std::span<const double> theta,
                                       double threshold) {
  std::vector<std::size_t> terms;
  bool favours_adding = false;
  bool favours_removing = false;
  for (std::size_t t = 0; t < model.dependent_terms().size(); ++t) {
    const auto& [term, place] = model.dependent_terms()[t];
    if (std::abs(theta[place]) < threshold) continue;
    terms.push_back(t);
    const Monotonicity direction = term->traits().monotonicity;
    const bool adds = (direction == Monotonicity::increasing) == (theta[place] > 0);
    favours_adding = favours_adding || direction == Monotonicity::none || adds;
    favours_removing = favours_removing || direction == Monotonicity::none || !adds;
  }
  if (!(favours_adding && favours_removing)) terms.clear();
  return terms;
}

Excursions::Excursions(const Target& target)
    : target_(&target),
      proposed_(target.model().dependent_terms().size()),
      offset_(proposed_.size()),
      total_(proposed_.size()) {}

std::int64_t Excursions::run(DynamicGraph& graph, FastRandom& random, std::int64_t moves) {
  std::ranges::fill(total_, 0);
  std::int64_t proposals = tuned_for_ == target_->revision() ? 0 : tune(graph, random);
  for (std::int64_t k = 0; k < moves; ++k) proposals += move(graph, random);
  return proposals;
}

std::optional<double> Excursions::penalty() const {
  return tuned_for_ == target_->revision() ? std::optional(penalty_) : std::nullopt;
}

void Excursions::set_penalty(double penalty) {
  penalty_ = penalty;
  tuned_for_ = target_->revision();
  partners_.resize(target_->model().nodes() + 1);
  scratch_.resize(target_->model().size());
  is_barrier_.assign(total_.size(), false);
  for (const std::size_t t : target_->barriers()) is_barrier_[t] = true;
}

/// Robbins-Monro steps. The penalty then stays as it is, so that adaptation biases no draw.
std::int64_t Excursions::tune(DynamicGraph& graph, FastRandom& random) {
  constexpr int batches = 24;
  constexpr std::int64_t shortest_batch = 256;  // proposals: fewer say little of a share
  constexpr double share_away = 0.7;            // more crosses barriers sooner, but wastes more
  constexpr double first_gain = 4;              // lets the penalty reach log m in any network
  const std::int64_t batch = std::max(longest_excursion(*target_), shortest_batch);
  set_penalty(std::log(static_cast<double>(batch)) / 2);
  std::int64_t all = 0;
  for (int k = 1; k <= batches; ++k) {
    std::int64_t moves = 0;
    std::int64_t proposals = 0;
    for (; proposals < batch; ++moves) proposals += move(graph, random);
    const double away = 1 - static_cast<double>(moves) / static_cast<double>(proposals);
    penalty_ = std::max(penalty_ + first_gain / std::sqrt(k) * (away - share_away), 0.0);
    all += proposals;
  }
  return all;
}

std::int64_t Excursions::move(DynamicGraph& graph, FastRandom& random) {
  path_.clear();
  std::ranges::fill(offset_, 0);
  distance_ = 0;
  step(graph, random);
  if (path_.empty()) return 1;

  const std::int64_t limit = longest_excursion(*target_);
  std::int64_t proposals = 1;
  for (; distance_ > same_statistic && proposals < limit; ++proposals) step(graph, random);
  if (distance_ > same_statistic) {
    undo(graph);
    return proposals;
  }
  for (std::size_t t = 0; t < total_.size(); ++t) total_[t] += is_barrier_[t] ? 0 : offset_[t];
  return proposals;
}

void Excursions::step(DynamicGraph& graph, FastRandom& random) {
  const Model& model = target_->model();
  const Strata& strata = target_->strata();
  const MissingDyads* missing = target_->missing();
  const std::optional<Toggle> toggle = missing != nullptr ? Imputation{*missing}.draw(graph, random)
                                                          : TieNoTie{strata}.draw(graph, random);
  if (!toggle || !may_toggle(model.space(), graph, toggle->dyad, toggle->removes)) return;
  const auto [i, j] = toggle->dyad;
  const bool removes = toggle->removes;
  const double sign = removes ? -1 : 1;
  const Dyad dyad = describe_dyad(graph, i, j, removes, model.depth(), partners_.data());
  double gain =
      sign * dyadic_logit(strata.other_terms(), {i, j}, target_->theta(), scratch_.data());
  double distance = 0;
  for (std::size_t t = 0; t < proposed_.size(); ++t) {
    const auto& [term, place] = model.dependent_terms()[t];
    proposed_[t] = sign * term->change(graph, dyad);
    if (is_barrier_[t]) {
      distance += std::abs(offset_[t] + proposed_[t]);
    } else {
      gain += target_->theta()[place] * proposed_[t];
    }
  }
  const double adding =
      strata.cell(i, j).odds / (missing != nullptr ? Imputation{*missing}.asymmetry(graph, dyad)
                                                   : TieNoTie{strata}.asymmetry(graph, dyad));
  const double ratio =
      (removes ? 1 / adding : adding) * std::exp(gain - penalty_ * (distance - distance_));
  if (!(random.uniform() < ratio)) return;

  toggle->apply(graph);
  path_.push_back(*toggle);
  for (std::size_t t = 0; t < offset_.size(); ++t) offset_[t] += proposed_[t];
  distance_ = distance;
}

void Excursions::undo(DynamicGraph& graph) const {
  for (std::size_t left = path_.size(); left > 0; --left) {
    const Toggle& toggle = path_[left - 1];
    const auto [i, j] = toggle.dyad;
    if (!toggle.removes) {
      graph.remove(graph.find(i, j));
    } else {
      graph.add(i, j);
    }
  }
}

}  // namespace vrbea
