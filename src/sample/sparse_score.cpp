#include "sample/sparse_score.hpp"

#include <algorithm>
#include <cmath>

#include "model/near_nodes.hpp"
#include "sample/exp_cache.hpp"

namespace vrbea {
namespace {

NodeClasses fixed_classes(const Target& target) {
  NodeClasses classes = target.strata().stratification().classes;
  for (const auto& placed : target.model().dependent_terms())
    classes = refined(classes, placed.term->node_codes());
  return classes;
}

template <class AnyGraph>
NodeClasses with_degrees(NodeClasses classes, const AnyGraph& graph) {
  std::vector<Node> degrees(graph.nodes());
  for (const Side side : {Side::out, Side::in}) {
    for (Node i = 0; i < graph.nodes(); ++i) degrees[i] = graph.degree(i, side);
    classes = refined(classes, degrees);
    if (!graph.directed()) break;
  }
  return classes;
}

/// Whether a far-apart dyad's dependent statistics may be other than 0.
bool sees_far(const Model& model) { return model.uses_degrees() || model.space().type().directed; }

/// The sums of one part. A dyad's change statistics are its stratum's, and those of the dependent
/// terms, so the products with the first can wait until the end.
class PartSums {
 public:
  PartSums(const Target& target, bool with_covariance)
      : terms_(target.model().dependent_terms()),
        width_(target.model().size()),
        residuals_(target.strata().count()),
        term_residuals_(terms_.size()),
        variances_(with_covariance ? residuals_.size() * (terms_.size() + 1) : 0),
        products_(terms_.size() * terms_.size()) {}

  /// `count` dyads with the same `odds` and `changes`, of which `ties` are ties.
  void add(std::size_t stratum, double count, double ties, double odds,
           std::span<const double> changes) {
    const double absence = 1 / (1 + odds);
    const double expected = count * (odds < 1 ? odds * absence : 1 - absence);
    residuals_[stratum] += ties - expected;
    for (std::size_t t = 0; t < changes.size(); ++t)
      term_residuals_[t] += (ties - expected) * changes[t];
    if (variances_.empty()) return;
    const double variance = expected * absence;
    double* own = &variances_[stratum * (terms_.size() + 1)];
    own[terms_.size()] += variance;
    for (std::size_t t = 0; t < changes.size(); ++t) {
      own[t] += variance * changes[t];
      for (std::size_t u = 0; u < changes.size(); ++u)
        products_[t * terms_.size() + u] += variance * changes[t] * changes[u];
    }
  }

  void write(std::span<const double> values, std::span<double> score,
             std::span<double> covariance) const {
    for (std::size_t stratum = 0; stratum < residuals_.size(); ++stratum) {
      const std::span<const double> own = values.subspan(stratum * width_, width_);
      for (std::size_t a = 0; a < width_; ++a) score[a] += residuals_[stratum] * own[a];
      if (!variances_.empty()) write_products(stratum, own, covariance);
    }
    for (std::size_t t = 0; t < terms_.size(); ++t) {
      score[terms_[t].place] += term_residuals_[t];
      for (std::size_t u = 0; u < terms_.size() && !variances_.empty(); ++u)
        covariance[terms_[t].place * width_ + terms_[u].place] += products_[t * terms_.size() + u];
    }
  }

 private:
  void write_products(std::size_t stratum, std::span<const double> values,
                      std::span<double> covariance) const {
    const double* own = &variances_[stratum * (terms_.size() + 1)];
    for (std::size_t a = 0; a < width_; ++a) {
      if (values[a] == 0) continue;
      for (std::size_t b = 0; b < width_; ++b)
        covariance[a * width_ + b] += own[terms_.size()] * values[a] * values[b];
      for (std::size_t t = 0; t < terms_.size(); ++t) {
        covariance[a * width_ + terms_[t].place] += own[t] * values[a];
        covariance[terms_[t].place * width_ + a] += own[t] * values[a];
      }
    }
  }

  const std::vector<Model::Placed<DependentTerm>>& terms_;
  std::size_t width_;
  std::vector<double> residuals_;  ///< by stratum
  std::vector<double> term_residuals_;
  std::vector<double> variances_;  ///< by stratum: times each term's change, and then alone
  std::vector<double> products_;
};

}  // namespace

bool SparseScore::takes(const Target& target, const Graph& typical) {
  const Model& model = target.model();
  const auto sees_neighbours = [&](const auto& placed) {
    return !placed.term->neighbourhood_codes(typical).empty();
  };
  return model.depth() != NeighbourhoodDepth::three_steps && target.missing() == nullptr &&
         model.space().bounds() == nullptr && target.strata().other_terms().empty() &&
         target.strata().stratification().captures_fixed &&
         std::ranges::none_of(model.dependent_terms(), sees_neighbours);
}

std::int64_t SparseScore::cost(const Target& target, const Graph& typical) {
  constexpr std::int64_t products_per_proposal = 64;
  const Model& model = target.model();
  std::int64_t near = typical.edge_count() * (typical.directed() ? 2 : 1);
  if (model.depth() != NeighbourhoodDepth::degrees) {
    near = 0;
    for (Node i = 0; i < typical.nodes(); ++i) {
      const std::int64_t degree =
          typical.degree(i) + (typical.directed() ? typical.degree(i, Side::in) : 0);
      near += degree * (degree - 1) / (typical.directed() ? 1 : 2);
    }
  }
  NodeClasses classes = fixed_classes(target);
  if (model.uses_degrees()) classes = with_degrees(std::move(classes), typical);
  const std::int64_t blocks = model.space().block_count(classes);
  return std::min(near, model.space().size()) + (sees_far(model) ? blocks : 0) +
         blocks * std::ssize(model.coefficients()) / products_per_proposal;
}

SparseScore::SparseScore(const Target& target)
    : target_(&target),
      all_dyads_(target.model().space().unrestricted()),
      classes_(fixed_classes(target)),
      values_(target.strata().count() * target.model().size()) {
  for (std::size_t stratum = 0; stratum < target.strata().count(); ++stratum) {
    const Edge dyad = target.strata().example(stratum);
    target.model().add_dyadic({&dyad, 1}, &values_[stratum * target.model().size()]);
  }
  const NodeClasses& groups = target.strata().stratification().groups;
  if (groups.count() == 1) return;
  groups_.resize(groups.count());
  for (Node i = 0; i < target.model().nodes(); ++i) groups_[groups.class_of[i]].push_back(i);
}

std::array<std::vector<std::int64_t>, 2> SparseScore::dyads_by_block(
    const NodeClasses& classes) const {
  std::vector<std::int64_t> all;
  all_dyads_.for_each_block(classes, [&](const Block& block) { all.push_back(block.dyads); });
  std::vector<std::int64_t> within(all.size());
  if (groups_.empty()) return {std::move(within), std::move(all)};

  const GraphType type = all_dyads_.type();
  std::vector<std::int64_t> sizes(classes.count());
  std::vector<Node> examples;  // of the classes in one group
  for (const std::vector<Node>& group : groups_) {
    examples.clear();
    for (const Node i : group) {
      if (sizes[classes.class_of[i]]++ == 0) examples.push_back(i);
    }
    for (const Node i : examples) {
      const std::int64_t size = sizes[classes.class_of[i]];
      if (!type.bipartite())
        within[all_dyads_.block_of(classes, i, i)] += type.dyads_among(static_cast<Node>(size));
      for (const Node j : examples) {
        if (all_dyads_.has_dyad(i, j))
          within[all_dyads_.block_of(classes, i, j)] += size * sizes[classes.class_of[j]];
      }
    }
    for (const Node i : examples) sizes[classes.class_of[i]] = 0;
  }
  for (std::size_t block = 0; block < all.size(); ++block) all[block] -= within[block];
  return {std::move(all), std::move(within)};
}

void SparseScore::add(const DynamicGraph& graph, std::span<double> score,
                      std::span<double> covariance) const {
  const Model& model = target_->model();
  const Strata& strata = target_->strata();
  const auto& terms = model.dependent_terms();
  const NodeClasses by_degree =
      model.uses_degrees() ? with_degrees(classes_, graph) : NodeClasses{};
  const NodeClasses& classes = model.uses_degrees() ? by_degree : classes_;
  std::array<std::vector<std::int64_t>, 2> far_dyads = dyads_by_block(classes);
  std::array parts{PartSums(*target_, !covariance.empty()),
                   PartSums(*target_, !covariance.empty())};
  std::vector<double> changes(terms.size());
  ExpCache exp_of;
  const auto dependent_odds = [&](const Dyad& dyad) {
    double logit = 0;
    for (std::size_t t = 0; t < terms.size(); ++t) {
      changes[t] = terms[t].term->change(graph, dyad);
      logit += target_->theta()[terms[t].place] * changes[t];
    }
    return exp_of(logit);
  };

  NearNodes near(graph.nodes(), model.depth());
  std::vector<Node> partners(graph.nodes() + 1);
  for (Node i = 0; i < graph.nodes(); ++i) {
    const std::span<Node> ends = near.of(graph, i);
    std::size_t kept = 0;  // without a branch, which would be mispredicted
    for (const Node j : ends) {
      ends[kept] = j;
      kept += static_cast<std::size_t>(all_dyads_.has_dyad(i, j));
    }
    for (const Node j : ends.first(kept)) {
      graph.prefetch_head(j);
      strata.prefetch(j);
    }
    for (const Node j : ends.first(kept)) {
      const bool within = strata.share_group(i, j);
      const std::int32_t stratum = strata.stratum_of(i, j, within);
      if (stratum == Strata::none) continue;
      --far_dyads[within ? 1 : 0][all_dyads_.block_of(classes, i, j)];
      const Dyad dyad =
          describe_dyad(graph, i, j, graph.has_edge(i, j), model.depth(), partners.data());
      const double odds = strata.cell(i, j, within).odds * dependent_odds(dyad);
      parts[dyad.partner_count > 0 || dyad.reciprocated ? 1 : 0].add(stratum, 1, dyad.present, odds,
                                                                     changes);
    }
  }

  std::ranges::fill(changes, 0);
  std::size_t place = 0;
  all_dyads_.for_each_block(classes, [&](const Block& block) {
    const Node i = classes.representatives[block.from];
    const Node j = classes.representatives[block.to];
    const std::array counts{far_dyads[0][place], far_dyads[1][place]};
    ++place;
    if (counts[0] + counts[1] == 0) return;
    const double odds = !sees_far(model)
                            ? 1
                            : dependent_odds({i, j, 0, graph.degree(i), graph.degree(j, Side::in),
                                              0, nullptr, true});
    for (const bool within : {false, true}) {
      const std::int32_t stratum = strata.stratum_of(i, j, within);
      const auto count = static_cast<double>(counts[within ? 1 : 0]);
      if (stratum != Strata::none && count > 0)
        parts[0].add(stratum, count, 0, strata.cell(i, j, within).odds * odds, changes);
    }
  });
  const std::size_t half = covariance.size() / 2;
  parts[0].write(values_, score.first(model.size()), covariance.first(half));
  parts[1].write(values_, score.last(model.size()), covariance.last(half));
}

}  // namespace vrbea
