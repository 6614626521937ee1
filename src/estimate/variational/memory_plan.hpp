#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "estimate/problem.hpp"

namespace vrbea::variational {

/// The ranks over which `classes` classes are spread: all, or this one alone if the blocks would
/// be too small to be worth a message.
mpi::Communicator ranks_for(const mpi::Communicator& ranks, std::int64_t classes);

/// Whether any number of ranks would spread them.
bool may_spread(std::int64_t classes);

/// The classes on which the chosen variational method keeps mu.
NodeClasses classes_for(const Problem& problem);

/// The most bytes of matrices that any of `ranks` ranks holds during the fit.
double bytes_per_rank(const Problem& problem, std::int64_t classes, int ranks);

/// The bytes that each rank can have for matrices now, if all on its node or GPU take as many.
/// Collective.
double share_of_free_memory(const mpi::Communicator& ranks);

/// Why `auto` should pass VRBEA over for its size; nothing if it should not. This follows from the
/// problem, the ranks and the stated memory, and never from the state of the machine.
std::optional<std::string> over_memory_budget(const Problem& problem);

/// Why the fit cannot run in the memory at hand, and on how many ranks it could; nothing if it
/// can. Collective over the ranks that would run it.
std::optional<std::string> memory_shortage(const Problem& problem, std::int64_t classes);

}  // namespace vrbea::variational
