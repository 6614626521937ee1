#include "app/save/fit_checkpoints.hpp"

#include <filesystem>
#include <utility>

#include <fmt/format.h>

#include "mpi/collective_errors.hpp"
#include "store/atomic_file.hpp"
#include "store/fit_checkpoint.hpp"
#include "support/error.hpp"

namespace vrbea::app {

FitCheckpoints::FitCheckpoints(const mpi::Communicator& ranks, const std::string& out,
                               store::Labels identity, const CheckpointFlags& flags)
    : path_(path_for(out)),
      identity_(std::move(identity)),
      interval_(flags.interval),
      stop_(flags.max_seconds) {
  if (!flags.resume) return;
  bool exists = ranks.is_root() && store::holds_data(path_);
  ranks.broadcast(std::as_writable_bytes(std::span(&exists, 1)));
  if (!exists) return;
  mpi::collective_try(ranks, [&] { resumed_ = store::read_snapshot(path_, identity_); });
}

bool FitCheckpoints::due(const mpi::Communicator& ranks) {
  enum Need { nothing, checkpoint, stop };
  Need own = stop_.due() ? stop : (since_saved_.seconds() >= interval_ ? checkpoint : nothing);
  if (!std::exchange(has_worked_, true)) {
    StopRequest::catch_interrupts();  // only now is the estimator known to have checkpoints
    own = nothing;                    // every run gets at least one step further
  }
  const double need = ranks.max(own);
  stopping_ = need == static_cast<double>(stop);
  return need > 0;
}

void FitCheckpoints::save(const mpi::Communicator& ranks, const Snapshot& snapshot,
                          const StreamedMatrix& matrix) {
  store::write_checkpoint(ranks, path_, identity_, snapshot, matrix);
  since_saved_ = {};
  if (!stopping_) return;
  throw Stopped(
      fmt::format("Stopped, with a checkpoint in {}. Run again with --resume to go on.", path_));
}

void FitCheckpoints::load(const mpi::Communicator& ranks, const StreamedMatrix& matrix) {
  store::read_checkpoint_matrix(ranks, path_, matrix);
}

void FitCheckpoints::remove() const {
  std::error_code ignored;  // a checkpoint left behind does the result no harm
  std::filesystem::remove(path_, ignored);
  store::remove_scratch_files(path_);
}

}  // namespace vrbea::app
