#include "sample/sparse_score.hpp"

#include <algorithm>
#include <bit>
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

/// Beyond this, a union of bitsets costs more than following a sparse graph's few two-paths.
constexpr std::size_t most_words = 4;

/// Writes the dyads (i, j) with j < i and at most two steps between their ends, and counts them.
std::size_t list_two_step_dyads(const DynamicGraph& graph, Node i, Edge* dyads) {
  const std::size_t last = i / 64;
  std::size_t count = 0;
  for (std::size_t word = 0; word <= last; ++word) {
    std::uint64_t near = graph.bitset(i)[word];
    for (const DynamicGraph::Link& link : graph.links(i)) near |= graph.bitset(link.node)[word];
    if (word == last) near &= (std::uint64_t{1} << (i % 64U)) - 1;
    for (; near != 0; near &= near - 1)
      dyads[count++] = {i, static_cast<Node>(64 * word) + std::countr_zero(near)};
  }
  return count;
}

}  // namespace

/// The sums of one part. A dyad's change statistics are its stratum's, and those of the dependent
/// terms, so the products with the first can wait until the end.
class SparseScore::PartSums {
 public:
  PartSums(const Target& target, bool with_covariance)
      : terms_(target.model().dependent_terms()),
        width_(target.model().size()),
        residuals_(target.strata().count()),
        term_residuals_(terms_.size()),
        variances_(with_covariance ? residuals_.size() * (terms_.size() + 1) : 0),
        products_(terms_.size() * terms_.size()) {}

  /// `count` dyads with the same `odds` and `changes`, of which `ties` are ties.
  template <std::size_t Terms>
  void add(std::size_t stratum, double count, double ties, double odds,
           std::span<double, Terms> changes) {
    constexpr double certain = 1e100;  // infinite odds would give infinity times 0
    odds = std::min(odds, certain);
    const double absence = 1 / (1 + odds);
    const double expected = count * odds * absence;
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
      const double residual = residuals_[stratum];
      for (std::size_t a = 0; a < width_; ++a) score[a] += residual * own[a];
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
  if (groups.count() > 1) {
    groups_.resize(groups.count());
    for (Node i = 0; i < target.model().nodes(); ++i) groups_[groups.class_of[i]].push_back(i);
  }
  if (!target.model().uses_degrees()) dyads_of_classes_ = dyads_by_block(classes_);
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

template <class Visit>
void SparseScore::for_each_near_dyad(const DynamicGraph& graph, const Visit& visit) const {
  // A loop over one node's few dyads would have its end mispredicted, and no time to prefetch.
  constexpr std::size_t batch = 256;
  NearNodes near(graph.nodes(), target_->model().depth());
  const std::size_t words = graph.bitset(0).size();
  const bool by_bitsets =
      all_dyads_.type() == GraphType{} && near.steps() == 2 && words > 0 && words <= most_words;
  std::vector<Edge> dyads(batch + graph.nodes());
  for (Node i = 0; i < graph.nodes();) {
    std::size_t count = 0;
    for (; i < graph.nodes() && count < batch; ++i) {
      if (by_bitsets) {
        count += list_two_step_dyads(graph, i, &dyads[count]);
        continue;
      }
      const Node end = all_dyads_.row_end(i);
      for (const Node j : near.of(graph, i)) {
        dyads[count] = {i, j};  // without a branch, which would be mispredicted
        count += static_cast<std::size_t>(j < end);
      }
    }
    const std::span<const Edge> found = std::span(dyads).first(count);
    for (const Edge dyad : found.first(by_bitsets ? 0 : count)) {
      graph.prefetch_head(dyad.to);
      target_->strata().prefetch(dyad.to);
    }
    for (const Edge dyad : found) visit(dyad.from, dyad.to);
  }
}

template <std::size_t Terms>
[[gnu::flatten]] void SparseScore::add_with(std::span<double, Terms> changes,
                                            const DynamicGraph& graph, std::span<double> score,
                                            std::span<double> covariance) const {
  const Model& model = target_->model();
  const Strata& strata = target_->strata();
  const auto& terms = model.dependent_terms();
  const NodeClasses by_degree =
      model.uses_degrees() ? with_degrees(classes_, graph) : NodeClasses{};
  const NodeClasses& classes = model.uses_degrees() ? by_degree : classes_;
  std::array<std::vector<std::int64_t>, 2> far_dyads =
      model.uses_degrees() ? dyads_by_block(classes) : dyads_of_classes_;
  std::array parts{PartSums(*target_, !covariance.empty()),
                   PartSums(*target_, !covariance.empty())};
  const std::span<const double> theta = target_->theta();
  const NeighbourhoodDepth depth = model.depth();
  ExpCache exp_of;
  const auto dependent_odds = [&](const Dyad& dyad) {
    double logit = 0;
    for (std::size_t t = 0; t < changes.size(); ++t) {
      changes[t] = terms[t].term->change(graph, dyad);
      logit += theta[terms[t].place] * changes[t];
    }
    return exp_of(logit, dyad, depth);
  };

  std::vector<Node> partners(graph.nodes() + 1);
  for_each_near_dyad(graph, [&](Node i, Node j) {
    const bool within = strata.share_group(i, j);
    const std::int32_t stratum = strata.stratum_of(i, j, within);
    if (stratum == Strata::none) return;
    --far_dyads[static_cast<std::size_t>(within)][all_dyads_.block_of(classes, i, j)];
    const Dyad dyad = describe_dyad(graph, i, j, graph.has_edge(i, j), depth, partners.data());
    const double odds = strata.cell(i, j, within).odds * dependent_odds(dyad);
    parts[std::min(dyad.partner_count + Node{dyad.reciprocated}, 1)].add(stratum, 1, dyad.present,
                                                                         odds, changes);
  });

  std::ranges::fill(changes, 0);
  const bool asks_terms = sees_far(model);
  std::size_t place = 0;
  all_dyads_.for_each_block(classes, [&](const Block& block) {
    const Node i = classes.representatives[block.from];
    const Node j = classes.representatives[block.to];
    const std::array counts{far_dyads[0][place], far_dyads[1][place]};
    ++place;
    if (asks_terms && counts[0] + counts[1] == 0) return;
    const double odds = !asks_terms ? 1
                                    : dependent_odds({i, j, 0, graph.degree(i),
                                                      graph.degree(j, Side::in), 0, nullptr, true});
    for (const bool within : {false, true}) {
      const std::int32_t stratum = strata.stratum_of(i, j, within);
      const auto count = static_cast<double>(counts[within ? 1 : 0]);
      if (stratum != Strata::none)
        parts[0].add(stratum, count, 0, strata.cell(i, j, within).odds * odds, changes);
    }
  });
  const std::size_t half = covariance.size() / 2;
  parts[0].write(values_, score.first(model.size()), covariance.first(half));
  parts[1].write(values_, score.last(model.size()), covariance.last(half));
}

void SparseScore::add(const DynamicGraph& graph, std::span<double> score,
                      std::span<double> covariance) const {
  std::vector<double> changes(target_->model().dependent_terms().size());
  if (changes.size() == 1) return add_with(std::span<double, 1>(changes), graph, score, covariance);
  add_with(std::span(changes), graph, score, covariance);
}

}  // namespace vrbea
