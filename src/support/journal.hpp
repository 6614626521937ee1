#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace vrbea {

/// What an estimator needs to go on, by name. It does not depend on the ranks.
using Snapshot = std::map<std::string, std::vector<double>>;

/// The results of the costly steps of a deterministic computation. One that is run again with its
/// journal takes those results instead of the steps, and so reaches the point where it stopped with
/// every decision as it was. Only the state that the steps themselves change needs saving beside
/// it.
class Journal {
 public:
  using Values = std::vector<double>;
  /// Such state.
  struct Part {
    std::function<Values()> save;
    std::function<void(const Values&)> restore;
  };

  /// The message for a snapshot that no journal can have given.
  static constexpr const char* damaged =
      "the checkpoint is damaged. To start afresh, give --overwrite in place of --resume.";

  /// `resumed` is empty or an earlier `snapshot()`. `after_step` is called after each step that is
  /// really taken, and may take a snapshot.
  Journal(const Snapshot& resumed, std::function<void(const Journal&)> after_step);

  [[nodiscard]] static bool wrote(const Snapshot& snapshot) { return snapshot.contains(log_name); }

  /// `key` says what is asked of the step. If the journal has another there, as a release that
  /// decides otherwise would have written, the rest of it is dropped.
  Values step(std::span<const double> key, const std::function<Values()>& take);

  /// Saves `part` with each snapshot, and restores it when the resumed steps run out. One at a
  /// time.
  void attach(Part part) { part_ = std::move(part); }
  void detach() { part_ = {}; }

  [[nodiscard]] Snapshot snapshot() const;

 private:
  static constexpr const char* log_name = "journal";
  static constexpr const char* part_name = "journal_state";

  /// The record at `position`, which it moves on. A record is a length, and so many values.
  [[nodiscard]] std::span<const double> read(std::size_t& position) const;
  void end_replay();

  Values log_;  ///< a key and a result for each step
  std::size_t position_ = 0;
  Values saved_part_;
  Part part_;
  std::function<void(const Journal&)> after_step_;
};

}  // namespace vrbea
