#include "estimate/mple/dyad_rows.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <unordered_map>
#include <utility>

#include "model/near_nodes.hpp"
#include "support/random.hpp"

namespace vrbea {
namespace {

/// Computes rows. Each thread needs its own.
class RowMaker {
 public:
  explicit RowMaker(const DyadRows& rows)
      : graph_(rows.graph),
        model_(rows.model),
        dependent_(rows.dependent),
        dynamic_(dependent_ ? graph_ : Graph()),
        near_(dependent_ ? graph_.nodes() : 0, model_.depth()),
        row_(model_.size()),
        partners_(dependent_ ? graph_.nodes() + 1 : 0) {}

  /// The nodes whose dyads with i are not far apart. Each node may be asked once.
  std::span<const Node> near(Node i) {
    return dependent_ ? near_.of(dynamic_, i) : std::span<Node>();
  }
  /// After near(i).
  [[nodiscard]] bool is_near(Node i, Node j) const { return dependent_ && near_.is_near(i, j); }

  std::span<const double> row(Node i, Node j, bool is_near) {
    if (!dependent_) {
      std::ranges::fill(row_, 0);
      const Edge dyad{i, j};
      model_.add_dyadic({&dyad, 1}, row_.data());
      return row_;
    }
    const Dyad dyad =
        is_near ? describe_dyad(dynamic_, i, j, dynamic_.has_edge(i, j), model_.depth(),
                                partners_.data())
                : Dyad{i, j, 0, graph_.degree(i), graph_.degree(j, Side::in), 0, nullptr, true};
    model_.changes(dynamic_, dyad, row_);
    return row_;
  }

 private:
  const Graph& graph_;
  const Model& model_;
  bool dependent_;
  DynamicGraph dynamic_;
  NearNodes near_;
  std::vector<double> row_;
  std::vector<Node> partners_;
};

/// The classes of nodes within which far-apart dyads have the same change statistics.
NodeClasses far_classes(const Graph& graph, const Model& model) {
  NodeClasses groups = model.classes();
  if (!model.uses_degrees()) return groups;
  std::vector<Node> degrees(graph.nodes());
  for (const Side side : {Side::out, Side::in}) {
    for (Node i = 0; i < graph.nodes(); ++i) degrees[i] = graph.degree(i, side);
    groups = refined(groups, degrees);
    if (!graph.directed()) break;
  }
  for (const auto& placed : model.dependent_terms())
    groups = refined(groups, placed.term->neighbourhood_codes(graph));
  return groups;
}

/// Rows, each followed by its count.
class RowTable {
 public:
  void append(std::span<const double> row, double count) {
    values_.insert(values_.end(), row.begin(), row.end());
    values_.push_back(count);
  }
  /// Adds to the count of an equal row, if one was merged before.
  void merge(std::span<const double> row, double count) {
    key_.assign(reinterpret_cast<const char*>(row.data()), row.size_bytes());
    const auto [entry, is_new] = places_.try_emplace(key_, values_.size());
    if (is_new) append(row, 0);
    values_[entry->second + row.size()] += count;
  }
  /// Its memory, in numbers.
  [[nodiscard]] double footprint() const {
    return static_cast<double>(2 * values_.size() + 12 * places_.size());
  }
  [[nodiscard]] std::vector<double> values() && { return std::move(values_); }

 private:
  std::vector<double> values_;
  std::unordered_map<std::string, std::size_t> places_;
  std::string key_;
};

}  // namespace

std::optional<std::vector<double>> DyadRows::distinct(double most_values,
                                                      const Monitor& monitor) const {
  constexpr Node nodes_between_reports = 256;
  const SampleSpace& space = model.space();
  const NodeClasses groups = dependent ? far_classes(graph, model) : model.classes();
  // Both degrees split a directed graph's classes, though most terms look at one of each end.
  const bool blocks_repeat = dependent && model.uses_degrees() && graph.directed();
  const auto width = static_cast<double>(blocks_repeat ? 1 : model.size() + 1);
  if (static_cast<double>(space.block_count(groups)) * width > most_values) return std::nullopt;

  RowTable table;
  std::vector<std::int64_t> not_far(space.block_count(groups));
  RowMaker maker(*this);
  for (Node i = 0; i < graph.nodes() && (dependent || space.missing() != nullptr); ++i) {
    if (i % nodes_between_reports == 0)
      monitor.step("Change statistics", static_cast<double>(i) / graph.nodes());
    for (const Node j : maker.near(i)) {
      if (!space.has_dyad(i, j)) continue;
      ++not_far[space.block_of(groups, i, j)];
      if (!space.is_missing(i, j)) table.merge(maker.row(i, j, true), 1);
    }
    if (table.footprint() > most_values) return std::nullopt;
    if (space.missing() == nullptr) continue;
    for (const Node j : space.missing()->neighbours(i)) {
      if (space.has_dyad(i, j) && !maker.is_near(i, j)) ++not_far[space.block_of(groups, i, j)];
    }
  }

  auto taken = not_far.begin();
  bool fits = true;
  space.for_each_block(groups, [&](const Block& block) {
    const auto far = static_cast<double>(block.dyads - *taken++);
    if (far == 0 || !fits) return;
    const auto row =
        maker.row(groups.representatives[block.from], groups.representatives[block.to], false);
    blocks_repeat ? table.merge(row, far) : table.append(row, far);
    fits = !blocks_repeat || table.footprint() <= most_values;
  });
  if (!fits) return std::nullopt;
  return std::move(table).values();
}

std::optional<std::vector<double>> DyadRows::sampled(double most_values) const {
  // With so many non-ties for each tie, a case-control sample has nearly all the information.
  constexpr double draws_per_edge = 40;
  constexpr double least_draws = 2e5;
  const SampleSpace& space = model.space();
  const double affordable = most_values / 4 / static_cast<double>(model.size() + 1);
  const double wanted =
      std::max(draws_per_edge * static_cast<double>(graph.edge_count()), least_draws);
  const auto draws =
      static_cast<std::int64_t>(std::ceil(std::min(wanted, affordable) / graph.nodes()));
  RowTable table;
  RowMaker maker(*this);
  for (Node i = 0; i < graph.nodes(); ++i) {
    const auto is_observed = [&](Node j) {
      return space.has_dyad(i, j) && !space.is_missing(i, j);
    };
    for (const Node j : dependent ? maker.near(i) : graph.neighbours(i)) {
      if (is_observed(j)) table.append(maker.row(i, j, true), 1);
    }
    const std::span<const Node> block =
        space.fixed() != nullptr ? space.fixed()->block_of(i) : std::span<const Node>();
    const std::int64_t others = block.empty() ? graph.nodes() : std::ssize(block);
    Random random(0, "non-ties", i);
    for (std::int64_t k = 0; k < draws; ++k) {
      const auto drawn = static_cast<Node>(random.below(others));
      const Node j = block.empty() ? drawn : block[drawn];
      if (!is_observed(j) || maker.is_near(i, j) || graph.has_edge(i, j)) continue;
      table.append(maker.row(i, j, false),
                   static_cast<double>(others) / static_cast<double>(draws));
    }
    if (table.footprint() > most_values) return std::nullopt;
  }
  return std::move(table).values();
}

void DyadRows::visit(Node first, Node stride, const Visitor& visitor) const {
  const SampleSpace& space = model.space();
  RowMaker maker(*this);
  for (std::int64_t next = first; next < graph.nodes(); next += stride) {
    const auto i = static_cast<Node>(next);
    maker.near(i);
    space.for_each_dyad_of(i, [&](Node j) {
      if (!space.is_missing(i, j)) visitor(maker.row(i, j, maker.is_near(i, j)), 1);
    });
  }
}

void DyadRows::visit_ties(const Visitor& visitor) const {
  RowMaker maker(*this);
  for (const auto [i, j] : graph.edges()) {
    if (model.space().is_free(i, j) && !model.space().is_missing(i, j))
      visitor(maker.row(i, j, true), 1);
  }
}

}  // namespace vrbea
