#pragma once

#include <cstdint>

#include "network/network.hpp"
#include "study/plan.hpp"

namespace vrbea::study {

/// The `size` nodes of one replication, without edges: the first rows of the plan's table, if it
/// has one, and the covariates that it draws. Each `attempt` is an independent draw.
Network drawn_nodes(const Plan& plan, Node size, std::int64_t replication, int attempt = 0);

/// Such nodes with every level of every drawn covariate, as far as `size` allows.
Network nodes_with_every_level(const Plan& plan, Node size);

}  // namespace vrbea::study
