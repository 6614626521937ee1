#pragma once

#include <functional>
#include <string_view>

#include "mpi/communicator.hpp"

namespace vrbea::mpi {

/// Runs `work`, which must not communicate, on every rank. If it throws on any, then every rank
/// throws the error of the lowest such rank; an InputError or a Stopped keeps its type. Collective.
void collective_try(const Communicator& ranks, const std::function<void()>& work);

/// The same for work that only rank 0 does.
void on_root(const Communicator& ranks, const std::function<void()>& work);

/// Lets a rank that leaves on an error learn whether all the others are leaving too. If they are
/// not, they may wait for it for ever, and it must abort the job. Making one is collective.
class AbortBarrier {
 public:
  explicit AbortBarrier(const Communicator& ranks);

  /// Whether every rank calls this within a few seconds. Call it once at most.
  [[nodiscard]] bool all_arrive() const;

  struct Failures {
    int least_status;
    bool first_with_message;  ///< whether no lower rank has this rank's message
  };
  /// Once all have arrived, sets this rank's failure beside those of the others. Collective.
  [[nodiscard]] Failures compare(int status, std::string_view message) const;

 private:
  Communicator ranks_;
  /// Its own, so that it cannot match a collective call in which other ranks wait. This is the
  /// integer form of the handle, which keeps mpi.h out of this header.
  int communicator_ = 0;
};

}  // namespace vrbea::mpi
