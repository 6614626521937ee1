#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "mpi/communicator.hpp"
#include "support/journal.hpp"
#include "support/monitor.hpp"

namespace vrbea {

/// The ranks and threads among which numbered tasks are dealt. They change nothing but the time.
struct Workers {
  using Task = std::function<void(int number, std::span<double> result)>;

  mpi::Communicator ranks;
  int threads = 1;
  Monitor monitor;
  Journal* journal = nullptr;  ///< if the work has checkpoints

  [[nodiscard]] int owner_of(int task) const { return task % ranks.size(); }
  [[nodiscard]] bool owns(int task) const { return owner_of(task) == ranks.rank(); }

  /// Calls `task` with this rank's numbers below `count`, on its threads. If one throws, every rank
  /// does. Collective.
  void for_own(int count, const std::function<void(int)>& task) const;

  /// Gives every rank the results of all the tasks, `width` values each, which start as zeros. It
  /// is one step of the journal, with `key`. Collective.
  [[nodiscard]] std::vector<double> share(int count, std::size_t width, std::span<const double> key,
                                          const Task& task) const;

  /// Gives this rank the values that the owner of `task` has. Collective.
  void broadcast(int task, std::vector<double>& values) const;
};

}  // namespace vrbea
