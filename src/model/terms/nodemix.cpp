#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "model/terms/node_values.hpp"

namespace vrbea::terms {
namespace {

/// The nodes by the chosen levels. In a bipartite network each mode has its own, and those of mode
/// 1 come first. Other nodes have the code after the last.
struct MixingLevels {
  Factor factor;
  std::size_t rows = 0;
};

MixingLevels mixing_levels(const TermRequest& request) {
  const Graph& graph = request.network().graph;
  const bool bipartite = graph.type().bipartite();
  if (bipartite ? request.has_value("levels")
                : request.has_value("b1levels") || request.has_value("b2levels")) {
    request.fail("takes 'b1levels' and 'b2levels' in a bipartite network, and 'levels' in others");
  }
  MixingLevels mixing{{.codes = std::vector<std::int32_t>(graph.nodes(), -1)}};
  Factor& all = mixing.factor;
  const auto add = [&](const std::string& parameter, NodeRange range) {
    const Factor own = request.attribute_factor("attr", range);
    const std::vector<std::size_t> chosen = request.selection(parameter, own.levels, 0);
    const std::vector<std::int32_t> places = places_among(chosen, own.levels.size());
    for (Node i = range.first; i < range.last; ++i) {
      const std::int32_t place = places[own.codes[i]];
      if (place >= 0) all.codes[i] = static_cast<std::int32_t>(all.levels.size()) + place;
    }
    for (const std::size_t level : chosen) all.levels.push_back(own.levels[level]);
  };
  add(bipartite ? "b1levels" : "levels", bipartite ? graph.mode(1) : NodeRange{0, graph.nodes()});
  mixing.rows = all.levels.size();
  if (bipartite) add("b2levels", graph.mode(2));
  std::ranges::replace(all.codes, -1, static_cast<std::int32_t>(all.levels.size()));
  return mixing;
}

/// The number of edges in each cell of the mixing matrix, whose rows are tails or mode 1. Like
/// ergm, it takes the cells column after column, of the upper triangle if that is all, and drops
/// the first.
class NodeMix final : public FactorTerm {
 public:
  NodeMix(const TermRequest& request, MixingLevels mixing)
      : FactorTerm(request, std::move(mixing.factor)), width_(factor.levels.size() + 1) {
    const GraphType type = request.space().type();
    const std::size_t levels = factor.levels.size();
    const std::size_t rows = mixing.rows;
    const std::size_t first_column = type.bipartite() ? rows : 0;
    const bool triangular = type == GraphType{};
    const std::size_t cells =
        triangular ? levels * (levels + 1) / 2 : rows * (levels - first_column);
    request.require_room(cells > 1 ? cells - 1 : cells);
    for (std::size_t b = first_column; b < levels; ++b) {
      for (std::size_t a = 0; a < (triangular ? b + 1 : rows); ++a) {
        pairs_.emplace_back(a, b);
        labels_.push_back(fmt::format("{}.{}", factor.levels[a], factor.levels[b]));
      }
    }
    // Unlike nodefactor's, a base of 0 or NULL still drops the first.
    const bool has_base =
        request.has_value("base") &&
        std::ranges::any_of(request.numbers("base"), [](double x) { return x != 0; });
    cells_ = has_base ? request.selection_or_base("levels2", labels_, 1)
                      : request.selection("levels2", labels_, 1);
    if (request.has_text("levels2")) refuse_names(request);
    request.require_room(cells_.size());
    places_.resize(width_ * width_, -1);
    const std::string attribute = request.attribute_name("attr");
    for (const std::size_t cell : cells_) {
      const auto [a, b] = pairs_[cell];
      places_[a * width_ + b] = static_cast<std::int32_t>(coefficients().size());
      if (!type.directed) places_[b * width_ + a] = places_[a * width_ + b];
      add_coefficient(fmt::format("mix.{}.{}", attribute, labels_[cell]), 0, dyads(a, b));
    }
  }

  void add(std::span<const Edge> pairs, double* sums) const override {
    for (const auto [i, j] : pairs) {
      const std::int32_t place = places_[factor.codes[i] * width_ + factor.codes[j]];
      if (place >= 0) ++sums[place];
    }
  }
  [[nodiscard]] std::vector<kernels::Covariate> covariates(
      std::span<const Node> nodes) const override {
    std::vector<kernels::Covariate> list;
    for (const std::size_t cell : cells_) {
      const auto [a, b] = pairs_[cell];
      list.push_back({kernels::Covariate::Kind::product, indicator(nodes, a),
                      indicator(nodes, b, a == b ? 0.5 : 1)});
    }
    return list;
  }

 private:
  /// To ergm, text here names groups of cells: levels2="F.M" puts every cell in one group of that
  /// name. Either reading would give some users a statistic that they do not expect.
  [[noreturn]] void refuse_names(const TermRequest& request) const {
    std::vector<std::size_t> positions = cells_;
    for (std::size_t& position : positions) ++position;
    request.fail(fmt::format(
        "takes positions for 'levels2': in ergm, text there pools cells and does not choose them. "
        "For the cells of these names, write levels2=c({})",
        fmt::join(positions, ", ")));
  }

  std::size_t width_;  ///< of `places_`, which has the levels that were not chosen last
  std::vector<std::pair<std::size_t, std::size_t>> pairs_;
  std::vector<std::string> labels_;
  std::vector<std::size_t> cells_;
  std::vector<std::int32_t> places_;
};

}  // namespace

Terms nodemix(TermRequest& request) {
  request.bind({"attr", "base", "b1levels", "b2levels", "levels", "levels2"});
  return {std::make_shared<NodeMix>(request, mixing_levels(request))};
}

}  // namespace vrbea::terms
