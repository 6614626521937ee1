#include "mpi/collective_errors.hpp"

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <new>
#include <string>
#include <thread>
#include <vector>

#include <mpi.h>

#include "support/error.hpp"
#include "support/stopwatch.hpp"

namespace vrbea::mpi {
namespace {

/// Waits without spinning, since the ranks that still work may share this one's core.
bool completes_within(MPI_Request& request, double seconds) {
  for (const Stopwatch clock; clock.seconds() < seconds;) {
    int done = 0;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    if (done != 0) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return false;
}

}  // namespace

void collective_try(const Communicator& ranks, const std::function<void()>& work) {
  if (ranks.size() == 1) return work();
  constexpr char input = 'i';
  constexpr char stopped = 's';
  constexpr char other = 'o';
  std::string failure;  // its kind, then its message
  try {
    work();
  } catch (const InputError& error) {
    failure = input + std::string(error.what());
  } catch (const Stopped& stop) {
    failure = stopped + std::string(stop.what());
  } catch (const std::bad_alloc&) {
    failure = other + ("out of memory on rank " + std::to_string(ranks.rank()));
  } catch (const std::exception& error) {
    failure = other + std::string(error.what());
  }

  const int first = static_cast<int>(-ranks.max(failure.empty() ? -ranks.size() : -ranks.rank()));
  if (first == ranks.size()) return;
  ranks.broadcast(failure, first);
  const std::string message = failure.substr(1);
  if (failure.front() == input) throw InputError(message);
  if (failure.front() == stopped) throw Stopped(message);
  throw std::runtime_error(message);
}

void on_root(const Communicator& ranks, const std::function<void()>& work) {
  collective_try(ranks, [&] {
    if (ranks.is_root()) work();
  });
}

AbortBarrier::AbortBarrier(const Communicator& ranks) : ranks_(ranks) {
  if (ranks_.size() == 1) return;
  MPI_Comm copy = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_WORLD, &copy);
  communicator_ = MPI_Comm_c2f(copy);
}

bool AbortBarrier::all_arrive() const {
  if (ranks_.size() == 1) return true;
  constexpr double timeout_seconds = 5;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(MPI_Comm_f2c(communicator_), &request);
  return completes_within(request, timeout_seconds);
}

AbortBarrier::Failures AbortBarrier::compare(int status, std::string_view message) const {
  if (ranks_.size() == 1) return {status, true};
  MPI_Comm own = MPI_Comm_f2c(communicator_);
  MPI_Allreduce(MPI_IN_PLACE, &status, 1, MPI_INT, MPI_MIN, own);
  const std::uint64_t hash = std::hash<std::string_view>()(message);
  std::vector<std::uint64_t> hashes(ranks_.size());
  MPI_Allgather(&hash, 1, MPI_UINT64_T, hashes.data(), 1, MPI_UINT64_T, own);
  return {status, std::ranges::find(hashes, hash) - hashes.begin() == ranks_.rank()};
}

}  // namespace vrbea::mpi
