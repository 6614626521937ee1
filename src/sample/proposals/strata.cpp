#include "sample/proposals/strata.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace vrbea {
namespace {

constexpr double most_logit = 250;  // products of two such odds are still numbers

/// The shift c for which the sum of dyads * logistic(logit + c) is `edges`. It stands in for the
/// terms that the logits lack, and need only be rough.
double matching_shift(std::span<const double> odds, std::span<const double> dyads, double edges) {
  double shift = 0;
  for (int iteration = 0; iteration < 12; ++iteration) {
    const double factor = std::exp(shift);
    double expected = 0;
    for (std::size_t k = 0; k < odds.size(); ++k) {
      expected += dyads[k] * odds[k] * factor / (1 + odds[k] * factor);
    }
    const double step = std::clamp(std::log(edges / expected), -5.0, 5.0);
    shift += step;
    if (std::abs(step) < 0.1) break;
  }
  return shift;
}

}  // namespace

Strata::Strata(const Model& model, bool stratified)
    : directed_(model.space().type().directed),
      by_(stratify(model, stratified)),
      class_count_(by_.classes.count()),
      between_groups_(by_.groups.count() > 1 ? class_count_ * class_count_ : 0),
      members_(model.nodes()),
      stratum_at_(between_groups_ + class_count_ * class_count_, none),
      cells_(stratum_at_.size()) {
  for (Node i = 0; i < model.nodes(); ++i)
    labels_.push_back({by_.classes.class_of[i], by_.groups.class_of[i]});
  const auto label = [&](Node i) { return std::pair(labels_[i].node_class, labels_[i].group); };
  std::iota(members_.begin(), members_.end(), 0);
  std::ranges::stable_sort(members_, {}, label);

  std::vector<NodeRange> classes(class_count_);
  std::vector<std::vector<NodeRange>> parts(by_.groups.count());  // of the classes, in each group
  for (Node k = 0; k < model.nodes(); ++k) {
    const auto [node_class, group] = labels_[members_[k]];
    if (classes[node_class].size() == 0) classes[node_class].first = k;
    if (k == 0 || label(members_[k - 1]) != label(members_[k])) parts[group].push_back({k, k});
    classes[node_class].last = parts[group].back().last = k + 1;
  }
  const auto add_pairs = [&](const std::vector<NodeRange>& ranges, bool within_group) {
    for (std::size_t a = 0; a < ranges.size(); ++a) {
      for (std::size_t b = 0; b < (directed_ ? ranges.size() : a + 1); ++b)
        add_pair(model.space(), ranges[a], ranges[b], within_group);
    }
  };
  for (const std::vector<NodeRange>& ranges : parts) add_pairs(ranges, true);
  if (between_groups_ > 0 && !by_.only_within_groups) add_pairs(classes, false);
}

void Strata::add_pair(const SampleSpace& space, NodeRange first, NodeRange second,
                      bool within_group) {
  const Node own = first.first == second.first ? 1 : 0;
  // The ranges are sorted by group, so if any of their dyads is between groups, one of these is.
  Edge dyad{members_[first.first], members_[second.last - 1]};
  if (!within_group && share_group(dyad.from, dyad.to))
    dyad = {members_[first.last - 1], members_[second.first]};
  const auto [i, j] = dyad;
  const Node split = space.type().first_mode;
  if (i == j || (split > 0 && (i < split) == (j < split)) || share_group(i, j) != within_group)
    return;
  if (by_.captures_fixed && !space.is_free(i, j)) return;

  const std::int32_t a = labels_[i].node_class;
  const std::int32_t b = labels_[j].node_class;
  std::int32_t& stratum = stratum_at_[place_of(a, b, within_group)];
  if (stratum == none) {
    stratum = static_cast<std::int32_t>(strata_.size());
    if (!directed_) stratum_at_[place_of(b, a, within_group)] = stratum;
    strata_.push_back({dyad, pairs_.size(), 0});
  }
  pairs_.push_back({first.first, first.size(), second.first, second.size() - own, stratum});
  strata_[stratum].dyads += dyads_of(pairs_.back());
}

double Strata::dyads_of(const Pair& pair) const {
  const double ordered = static_cast<double>(pair.first_size) * pair.second_size;
  return pair.first == pair.second && !directed_ ? ordered / 2 : ordered;
}

/// The mean of what the binned terms make of the odds, over a few of the pair's dyads.
double Strata::binned_odds(const Pair& pair, std::span<const double> theta, double* scratch) const {
  constexpr std::int64_t samples = 6;
  if (by_.binned.empty()) return 1;
  double sum = 0;
  for (std::int64_t k = 0; k < samples; ++k) {
    const auto first = static_cast<Node>(pair.first + k * pair.first_size / samples);
    auto second = static_cast<Node>(pair.second + (samples - 1 - k) * pair.second_size / samples);
    second += pair.first == pair.second && second >= first ? 1 : 0;
    const double logit =
        dyadic_logit(by_.binned, {members_[first], members_[second]}, theta, scratch);
    sum += std::exp(std::clamp(logit, -most_logit, most_logit));
  }
  return sum / samples;
}

void Strata::set_parameters(std::span<const double> theta, double edges) {
  if (strata_.empty()) return;
  std::vector<double> scratch(theta.size());
  std::vector<double> odds;
  std::vector<double> weights;
  std::vector<double> dyads;
  for (const Stratum& stratum : strata_) {
    const double logit = dyadic_logit(by_.captured, stratum.example, theta, scratch.data());
    odds.push_back(std::exp(std::clamp(logit, -most_logit, most_logit)));
    weights.push_back(odds.back() * binned_odds(pairs_[stratum.first_pair], theta, scratch.data()));
    dyads.push_back(stratum.dyads);
  }

  // Probabilities, not odds: classes that are nearly full would take every draw, and waste it.
  const double factor = std::exp(matching_shift(weights, dyads, std::max(edges, 1.0)));
  for (double& weight : weights) weight = weight * factor / (1 + weight * factor);
  const double total = std::inner_product(weights.begin(), weights.end(), dyads.begin(), 0.0);
  for (std::size_t place = 0; place < cells_.size(); ++place) {
    const std::int32_t stratum = stratum_at_[place];
    if (stratum == none) continue;
    const std::int32_t wider =
        place < between_groups_ ? stratum_at_[between_groups_ + place] : none;
    cells_[place] = {(weights[stratum] + (wider == none ? 0 : weights[wider])) / total,
                     odds[stratum]};
  }
  std::vector<double> masses;
  masses.reserve(pairs_.size());
  for (const Pair& pair : pairs_) masses.push_back(weights[pair.stratum] * dyads_of(pair) / total);
  aliases_.assign(std::move(masses));
}

}  // namespace vrbea
