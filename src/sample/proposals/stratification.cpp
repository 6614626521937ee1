#include "sample/proposals/stratification.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace vrbea {
namespace {

/// With fewer levels than this, a table over all their pairs stays in the first cache.
constexpr std::int64_t least_groups = 32;

std::int64_t levels_in(std::span<const std::int32_t> codes) {
  return codes.empty() ? 1 : std::ranges::max(codes) + 1;
}

/// Whether the term only asks if two nodes have the same code.
bool is_match(const DyadicTerm& term) {
  const std::vector<kernels::Covariate> forms = term.covariates({});
  return forms.size() == 1 && forms.front().kind == kernels::Covariate::Kind::equal;
}

/// The nodes in `count` bins of equal size, by the value of a term with one coefficient between
/// them and a node at one extreme. For a term on a numeric attribute, that is the attribute's
/// order.
std::vector<std::int32_t> bins_by(const DyadicTerm& term, const SampleSpace& space,
                                  std::int64_t count) {
  const auto value = [&](Node i, Node j) {
    double sum = 0;
    const Edge dyad{i, j};
    term.add({&dyad, 1}, &sum);
    return sum;
  };
  const Node split = space.type().first_mode;
  std::vector<std::int32_t> bins(space.nodes());
  for (const NodeRange own : {NodeRange{0, split}, NodeRange{split, space.nodes()}}) {
    if (own.size() == 0) continue;
    NodeRange other = own;
    if (split > 0) other = own.first == 0 ? NodeRange{split, space.nodes()} : NodeRange{0, split};
    Node extreme = other.first;
    for (Node j = other.first; j < other.last; ++j) {
      if (std::abs(value(own.first, j)) > std::abs(value(own.first, extreme))) extreme = j;
    }
    std::vector<std::pair<std::pair<double, double>, Node>> order;
    for (Node i = own.first; i < own.last; ++i)
      order.push_back({{value(i, extreme), value(extreme, i)}, i});
    std::ranges::sort(order);
    for (std::int64_t k = 0; k < own.size(); ++k)
      bins[order[k].second] = static_cast<std::int32_t>(k * count / own.size());
  }
  return bins;
}

class Stratifier {
 public:
  Stratifier(const Model& model, bool stratified)
      : model_(model),
        // Setting the table costs a visit to each pair of classes, which only large networks repay.
        most_classes_(stratified ? std::clamp(model.nodes() / 8, 128, 1024) : 1),
        made_{.classes = model.space().unrestricted().classes(),
              .groups = one_class(model.nodes())} {}

  Stratification make() && {
    Stratification::Terms terms = model_.dyadic_terms();
    std::ranges::stable_sort(
        terms, {}, [](const auto& placed) { return levels_in(placed.term->node_codes()); });
    const DyadicTerm* grouping = choose_groups(terms);
    if (const FixedDyads* fixed = model_.space().fixed()) {
      made_.captures_fixed = refine(
          (made_.only_within_groups ? fixed->classes_by_rules() : fixed->classes()).class_of);
    }
    for (const auto& placed : terms) {
      const bool is_captured = placed.term.get() == grouping || refine(placed.term->node_codes());
      (is_captured ? made_.captured : made_.others).push_back(placed);
    }
    add_bins();
    for (auto* list : {&made_.captured, &made_.others, &made_.binned})
      std::ranges::sort(*list, {}, &Model::Placed<DyadicTerm>::place);
    return std::move(made_);
  }

 private:
  /// Returns the term that gives the groups, if one does.
  const DyadicTerm* choose_groups(const Stratification::Terms& by_rising_levels) {
    if (most_classes_ == 1) return nullptr;
    const FixedDyads* fixed = model_.space().fixed();
    if (fixed != nullptr && levels_in(fixed->blocks()) >= least_groups) {
      made_.groups = refined(made_.groups, fixed->blocks());
      made_.only_within_groups = true;
      return nullptr;
    }
    const DyadicTerm* grouping = nullptr;
    for (const auto& placed : by_rising_levels) {
      if (levels_in(placed.term->node_codes()) >= least_groups && is_match(*placed.term))
        grouping = placed.term.get();
    }
    if (grouping != nullptr) made_.groups = refined(made_.groups, grouping->node_codes());
    return grouping;
  }

  /// Splits the classes by `codes`, if that is affordable. Each group lists its own pairs of
  /// classes.
  bool refine(std::span<const std::int32_t> codes) {
    constexpr std::int64_t pairs_per_node = 16;  // keep that list near the size of a sparse graph
    NodeClasses finer = refined(made_.classes, codes);
    if (finer.count() > most_classes_) return false;
    std::vector<std::int64_t> classes_in(made_.groups.count());
    for (const Node i : refined(finer, made_.groups.class_of).representatives)
      ++classes_in[made_.groups.class_of[i]];
    const std::int64_t pairs = std::inner_product(classes_in.begin(), classes_in.end(),
                                                  classes_in.begin(), std::int64_t{0});
    if (pairs > std::max(most_classes_ * most_classes_, pairs_per_node * model_.nodes()))
      return false;
    made_.classes = std::move(finer);
    return true;
  }

  void add_bins() {
    constexpr std::int64_t most_bins = 16;  // the odds within one then differ little
    constexpr std::int64_t most_binned_classes = 128;
    for (const auto& placed : made_.others) {
      if (placed.term->coefficients().size() > 1 || is_match(*placed.term)) continue;
      const std::int64_t count = std::min(most_bins, most_binned_classes / made_.classes.count());
      if (count > 2 && refine(bins_by(*placed.term, model_.space(), count)))
        made_.binned.push_back(placed);
    }
  }

  const Model& model_;
  std::int64_t most_classes_;
  Stratification made_;
};

}  // namespace

Stratification stratify(const Model& model, bool stratified) {
  return Stratifier(model, stratified).make();
}

}  // namespace vrbea
