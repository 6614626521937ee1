#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "study/plan.hpp"

namespace vrbea::read {

/// A plan beyond any of these is refused before anything is allocated for it.
namespace plan_limits {
inline constexpr std::size_t bytes = 256 << 10;
inline constexpr std::int64_t dots = 10'000;  ///< each can nest a table, and toml++ recurses
inline constexpr std::int64_t size = 10'000'000;
inline constexpr std::int64_t cells = 10'000;
inline constexpr std::int64_t estimates = 20'000'000;  ///< fits times coefficients
inline constexpr std::int64_t traces = 20;
inline constexpr std::int64_t dyads_with_missing = 200'000'000;  ///< each gets a random number
}  // namespace plan_limits

struct PlanKey {
  std::string_view name;
  std::string_view meaning;
  std::string_view fallback;  ///< what holds without it; empty if it is required
};

/// The keys of a whole plan, and those of a [[covariates]] table.
std::span<const PlanKey> plan_keys();
std::span<const PlanKey> covariate_keys();
/// Those of an [[estimators]] table: "label", and rows of the option table.
std::vector<std::string> estimator_keys();

/// Gives the node table that a plan's key `nodes` names.
using NodeLoader = std::function<NodeTable(const std::string& path)>;

/// Reads a plan in TOML, and touches no file: without a loader, the key `nodes` is refused. Throws
/// an InputError that begins with `source` and the line. Whether the model suits the rest of the
/// plan is for study::checked_terms to say.
study::Plan parse_plan(std::string_view text, const std::string& source = "plan",
                       const NodeLoader& load_nodes = {});

/// The same for a file. The path of its node table is taken from the plan's own folder, and
/// `warnings` are those of reading that table.
study::Plan read_plan(const std::string& path, std::vector<std::string>& warnings);

}  // namespace vrbea::read
