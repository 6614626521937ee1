#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "mpi/communicator.hpp"
#include "support/journal.hpp"

namespace vrbea {

/// A square matrix over node classes that may be spread over ranks. `stream` is collective, and
/// calls its argument at rank 0 for consecutive groups of rows.
struct StreamedMatrix {
  using Rows = std::function<void(std::int64_t first_row, std::span<double> rows)>;
  std::int64_t order = 0;  ///< 0 for no matrix
  std::function<void(const Rows&)> stream;
  int layers = 1;  ///< such matrices, one below another
};

/// Where a long fit keeps its state. `ranks` are those that share the fit; the calls
/// that take them are collective.
class Checkpoints {
 public:
  virtual ~Checkpoints() = default;

  virtual bool due(const mpi::Communicator& ranks) = 0;
  /// Throws Stopped, once the state is safe, if a stop was asked for.
  virtual void save(const mpi::Communicator& ranks, const Snapshot& snapshot,
                    const StreamedMatrix& matrix) = 0;

  /// The state to go on from; empty for a fresh start.
  [[nodiscard]] virtual const Snapshot& resumed() const = 0;
  /// Fills the rows of the matrix that was saved with it.
  virtual void load(const mpi::Communicator& ranks, const StreamedMatrix& matrix) = 0;
};

}  // namespace vrbea
