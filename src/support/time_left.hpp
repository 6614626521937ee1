#pragma once

#include <optional>
#include <vector>

namespace vrbea {

/// Forecasts the end of a stage from its reports of progress.
class TimeLeft {
 public:
  /// A fraction below the last begins the stage again.
  void add(double seconds, double fraction);

  /// Nothing unless the stage has gone at about one pace in both halves of its time so far.
  [[nodiscard]] std::optional<double> seconds() const;

 private:
  struct Report {
    double seconds;
    double fraction;
  };
  std::vector<Report> reports_;  ///< the first, the last, and ever fewer of those between
};

}  // namespace vrbea
