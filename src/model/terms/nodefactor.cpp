#include <utility>

#include <fmt/format.h>

#include "model/terms/node_values.hpp"

namespace vrbea::terms {
namespace {

/// Per chosen level, the number of edge ends at its nodes: of all ends, of tails, or of heads.
class NodeFactor final : public FactorTerm {
 public:
  NodeFactor(const TermRequest& request, Factor given, std::vector<std::size_t> chosen,
             const std::string& stem)
      : FactorTerm(request, std::move(given)),
        tails_(request.counts_tails()),
        heads_(request.counts_heads()),
        levels_(std::move(chosen)),
        places_(places_among(levels_, factor.levels.size() + 1)) {
    const SampleSpace space = request.space();
    std::vector<double> most(places_.size());
    for (Node i = 0; i < space.nodes(); ++i) most[factor.codes[i]] += space.max_degree(i);
    const double sides = space.type().directed && tails_ && heads_ ? 2 : 1;
    for (const std::size_t level : levels_)
      add_coefficient(stem + factor.levels[level], 0, sides * most[level]);
  }

  void add(std::span<const Edge> dyads, double* sums) const override {
    for (const auto [i, j] : dyads) {
      for (const std::int32_t place :
           {tails_ ? places_[factor.codes[i]] : -1, heads_ ? places_[factor.codes[j]] : -1}) {
        if (place >= 0) ++sums[place];
      }
    }
  }
  [[nodiscard]] std::vector<kernels::Covariate> covariates(
      std::span<const Node> nodes) const override {
    std::vector<kernels::Covariate> list;
    for (const std::size_t level : levels_)
      list.push_back({kernels::Covariate::Kind::sum, indicator(nodes, level)});
    return list;
  }

 private:
  bool tails_;
  bool heads_;
  std::vector<std::size_t> levels_;
  std::vector<std::int32_t> places_;
};

}  // namespace

Terms nodefactor(TermRequest& request) {
  request.bind({"attr", "base", "levels"});
  Factor factor = factor_of(request);
  std::vector<std::size_t> chosen = request.selection_or_base("levels", factor.levels, 1);
  return {std::make_shared<NodeFactor>(
      request, std::move(factor), std::move(chosen),
      fmt::format("{}.{}.", request.name(), request.attribute_name("attr")))};
}

/// A level for each chosen node, named by its position from 1.
Terms sociality(TermRequest& request) {
  if (request.ends() == Ends::both) {
    request.bind({"!attr", "base", "!levels", "nodes"});
  } else if (request.space().type().directed) {
    request.bind({"base", "nodes"});
  } else {
    request.bind({"nodes"});
  }
  const NodeRange range = request.counted_nodes();
  std::vector<std::string> numbers;
  for (Node i = range.first; i < range.last; ++i) numbers.push_back(std::to_string(i + 1));
  const std::vector<std::size_t> nodes = request.selection_or_base("nodes", numbers, 1);
  Factor factor{.codes = std::vector(request.nodes(), static_cast<std::int32_t>(nodes.size()))};
  std::vector<std::size_t> all;
  for (const std::size_t k : nodes) {
    factor.codes[range.first + k] = static_cast<std::int32_t>(all.size());
    factor.levels.push_back(numbers[k]);
    all.push_back(all.size());
  }
  return {std::make_shared<NodeFactor>(request, std::move(factor), std::move(all), request.name())};
}

}  // namespace vrbea::terms
