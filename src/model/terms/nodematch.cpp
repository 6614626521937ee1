#include <fmt/format.h>

#include "model/terms/node_values.hpp"

namespace vrbea::terms {
namespace {

/// The number of edges within a level: over all chosen levels or, with diff, for each.
class NodeMatch final : public FactorTerm {
 public:
  explicit NodeMatch(const TermRequest& request)
      : FactorTerm(request, factor_of(request)),
        per_level_(request.flag("diff")),
        levels_(request.selection(request.has("levels") ? "levels" : "keep", factor.levels, 0)),
        places_(places_among(levels_, factor.levels.size())) {
    if (per_level_ || levels_.empty()) request.require_room(levels_.size());
    const std::string attribute = request.attribute_name("attr");
    double within = 0;
    for (const std::size_t level : levels_) {
      within += dyads(level, level);
      if (!per_level_) continue;
      add_coefficient(fmt::format("nodematch.{}.{}", attribute, factor.levels[level]), 0,
                      dyads(level, level));
    }
    if (!per_level_) add_coefficient("nodematch." + attribute, 0, within);
  }

  void add(std::span<const Edge> pairs, double* sums) const override {
    for (const auto [i, j] : pairs) {
      const std::int32_t place = places_[factor.codes[i]];
      if (place >= 0) sums[per_level_ ? place : 0] += factor.codes[i] == factor.codes[j] ? 1 : 0;
    }
  }
  [[nodiscard]] std::vector<kernels::Covariate> covariates(
      std::span<const Node> nodes) const override {
    using Kind = kernels::Covariate::Kind;
    std::vector<kernels::Covariate> list;
    if (per_level_) {
      for (const std::size_t level : levels_) {
        list.push_back({Kind::product, indicator(nodes, level), indicator(nodes, level, 0.5)});
      }
      return list;
    }
    if (levels_.size() < factor.levels.size()) return {};
    return {{Kind::equal, at_nodes(nodes, [&](Node i) { return places_[factor.codes[i]]; })}};
  }

 private:
  bool per_level_;
  std::vector<std::size_t> levels_;
  std::vector<std::int32_t> places_;
};

}  // namespace

Terms nodematch(TermRequest& request) {
  request.bind({"attr", "diff", "keep", "levels"});
  return {std::make_shared<NodeMatch>(request)};
}

}  // namespace vrbea::terms
