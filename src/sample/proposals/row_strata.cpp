#include "sample/proposals/row_strata.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace vrbea {
namespace {

/// Returns the sum of the masses. If that is 0, the table must not be used.
double set_in_proportion(AliasTable& table, std::vector<double> masses) {
  const double total = std::accumulate(masses.begin(), masses.end(), 0.0);
  if (total == 0) return 0;
  for (double& mass : masses) mass /= total;
  table.assign(std::move(masses));
  return total;
}

}  // namespace

RowStrata::RowStrata(const Strata& strata) : strata_(strata) {
  const NodeClasses& classes = strata.stratification().classes;
  const NodeClasses& groups = strata.stratification().groups;
  by_class_.resize(classes.class_of.size());
  std::iota(by_class_.begin(), by_class_.end(), 0);
  std::ranges::stable_sort(by_class_, {}, [&](Node i) { return classes.class_of[i]; });
  for (const std::int64_t size : classes.sizes) {
    const Node first = classes_.empty() ? 0 : classes_.back().last;
    classes_.push_back({first, first + static_cast<Node>(size)});
  }
  class_choices_.resize(classes_.size());

  by_group_ = by_class_;
  std::ranges::stable_sort(by_group_, {}, [&](Node i) { return groups.class_of[i]; });
  part_of_.resize(by_group_.size());
  std::size_t first_in_group = 0;
  for (Node k = 0; k < std::ssize(by_group_); ++k) {
    const Node i = by_group_[k];
    const bool new_group = k == 0 || !strata.share_group(i, by_group_[k - 1]);
    if (new_group) first_in_group = parts_.size();
    if (new_group || classes.class_of[i] != parts_.back().node_class)
      parts_.push_back({{k, k}, classes.class_of[i], first_in_group, 0});
    parts_.back().nodes.last = k + 1;
    parts_[first_in_group].last_in_group = parts_.size();
    part_of_[i] = static_cast<std::uint32_t>(parts_.size() - 1);
  }
  for (Part& part : parts_) part.last_in_group = parts_[part.first_in_group].last_in_group;
}

/// A draw from a whole class may fall within the group too, so those from its parts add only the
/// rest.
void RowStrata::update() {
  const bool has_groups = strata_.stratification().groups.count() > 1;
  const auto between = [&](Node i, Node j) {
    return has_groups ? strata_.cell(i, j, false).probability : 0;
  };
  std::vector<double> totals;
  for (std::size_t a = 0; a < classes_.size(); ++a) {
    std::vector<double> masses;
    masses.reserve(classes_.size());
    for (const NodeRange& other : classes_)
      masses.push_back(between(by_class_[classes_[a].first], by_class_[other.first]) *
                       other.size());
    totals.push_back(set_in_proportion(class_choices_[a], std::move(masses)));
  }
  for (Part& part : parts_) {
    const Node i = by_group_[part.nodes.first];
    std::vector<double> masses;
    for (std::size_t other = part.first_in_group; other < part.last_in_group; ++other) {
      const Node j = by_group_[parts_[other].nodes.first];
      masses.push_back(std::max(strata_.cell(i, j, true).probability - between(i, j), 0.0) *
                       parts_[other].nodes.size());
    }
    if (totals[part.node_class] > 0) masses.push_back(totals[part.node_class]);
    const double total = set_in_proportion(part.choice, std::move(masses));
    part.scale = total > 0 ? 1 / total : 0;
  }
}

}  // namespace vrbea
