#include "model/fixed_dyads.hpp"

#include <algorithm>
#include <utility>

namespace vrbea {
namespace {

/// The nodes that have each code.
std::vector<std::vector<Node>> members_by(std::span<const std::int32_t> codes) {
  std::vector<std::vector<Node>> members(codes.empty() ? 0 : std::ranges::max(codes) + 1);
  for (Node i = 0; i < std::ssize(codes); ++i) members[codes[i]].push_back(i);
  return members;
}

/// Whether the dyads between two classes are listed with i's class first. Either may be one node.
bool is_listed(GraphType type, Node i, Node j) {
  if (type.bipartite()) return i < type.first_mode && j >= type.first_mode;
  return type.directed || i <= j;
}

}  // namespace

FixedDyads::FixedDyads(const Graph& observed, const NodeClasses& modes,
                       std::vector<std::int32_t> blocks, std::vector<DyadRule> rules)
    : blocks_(std::move(blocks)),
      members_(members_by(blocks_.empty() ? one_class(observed.nodes()).class_of : blocks_)),
      rules_(std::move(rules)),
      by_rules_(modes) {
  constexpr std::int64_t most_tabulated = 4096;  // classes, whose table takes 2 MiB
  for (const DyadRule& rule : rules_) by_rules_ = refined(by_rules_, rule.codes);
  classes_ = refined(by_rules_, blocks_);
  if (by_rules_.count() <= most_tabulated) {
    const GraphType type = observed.type();
    for (const Node i : by_rules_.representatives) {
      for (const Node j : by_rules_.representatives) {
        const bool is_dyad = is_listed(type, i, j) || is_listed(type, j, i);
        table_.push_back(!is_dyad || state_by_rules(i, j) != DyadState::free);
      }
    }
  }
  count_and_find_ties(observed);
}

/// A rule that gives a value wins over one that only holds the dyad.
DyadState FixedDyads::state_by_rules(Node i, Node j) const {
  DyadState found = DyadState::free;
  for (const DyadRule& rule : rules_) {
    const DyadState state = rule.state(i, j);
    if (state == DyadState::absent || state == DyadState::present) return state;
    if (state == DyadState::as_observed) found = state;
  }
  return found;
}

void FixedDyads::count_and_find_ties(const Graph& observed) {
  const GraphType type = observed.type();
  const std::vector<std::vector<Node>> nodes_of = members_by(classes_.class_of);
  const auto add_pair = [&](const std::vector<Node>& tails, const std::vector<Node>& heads) {
    const DyadState state = state_by_rules(tails.front(), heads.front());
    const bool within = tails.front() == heads.front();
    if (state == DyadState::free) {
      free_count_ += within ? type.dyads_among(static_cast<Node>(tails.size()))
                            : std::ssize(tails) * std::ssize(heads);
    }
    if (state != DyadState::present) return;
    for (const Node i : tails) {
      for (const Node j : heads) {
        if (i != j) ties_.push_back({i, j});
      }
    }
  };
  for (const std::vector<Node>& tails : nodes_of) {
    for (const Node j : block_of(tails.front())) {
      const std::vector<Node>& heads = nodes_of[classes_.class_of[j]];
      if (j == heads.front() && is_listed(type, tails.front(), j)) add_pair(tails, heads);
    }
  }
  for (const auto [i, j] : observed.edges()) {
    if (contains(i, j) && state_by_rules(i, j) == DyadState::as_observed) ties_.push_back({i, j});
  }
  ties_ = Graph(observed.nodes(), std::move(ties_), type).edges();
}

}  // namespace vrbea
