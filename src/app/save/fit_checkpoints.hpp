#pragma once

#include <string>

#include "app/save/stop_request.hpp"
#include "estimate/checkpoints.hpp"
#include "store/versions.hpp"
#include "support/stopwatch.hpp"

namespace vrbea::app {

struct CheckpointFlags {
  bool resume = false;
  double max_seconds = StopRequest::never;
  double interval = 600;

  friend bool operator==(const CheckpointFlags&, const CheckpointFlags&) = default;
};

/// The checkpoints of `vrbea fit`, in a file beside its --out.
class FitCheckpoints final : public Checkpoints {
 public:
  static std::string path_for(const std::string& out) { return out + ".checkpoint"; }

  /// Collective. With `flags.resume` it reads the checkpoint, if there is one.
  FitCheckpoints(const mpi::Communicator& ranks, const std::string& out, store::Labels identity,
                 const CheckpointFlags& flags);

  bool due(const mpi::Communicator& ranks) override;
  void save(const mpi::Communicator& ranks, const Snapshot& snapshot,
            const StreamedMatrix& matrix) override;
  [[nodiscard]] const Snapshot& resumed() const override { return resumed_; }
  void load(const mpi::Communicator& ranks, const StreamedMatrix& matrix) override;

  /// Deletes the checkpoint, once the result is safe.
  void remove() const;

 private:
  std::string path_;
  store::Labels identity_;
  double interval_;
  StopRequest stop_;
  Stopwatch since_saved_;
  bool has_worked_ = false;
  bool stopping_ = false;
  Snapshot resumed_;
};

}  // namespace vrbea::app
