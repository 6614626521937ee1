#pragma once

#include <functional>
#include <vector>

#include "estimate/options.hpp"
#include "estimate/variational/solvers/mean_field_batch.hpp"
#include "kernels/projection.hpp"

namespace vrbea::variational {

/// Choi's Algorithm 1, exactly: projected gradient steps on mu, and a dynamic barrier that moves
/// (theta, mu) down the upper objective F while it closes the lower level's gap q. It advances a
/// batch of problems, and no step waits for the device. theta is on the paper's scale.
class Algorithm1 {
 public:
  struct Start {
    kernels::Columns columns;
    Vector observed;  ///< the natural statistics
    Vector theta;
    /// Writes the packed mu, which is then projected.
    std::function<void(Buffer&)> write_mu;
  };

  struct State {
    Index steps;  ///< those taken: a member stops once its theta is not finite
    Vector theta;
    kernels::OuterMeasures last;
    std::vector<double> trace;  ///< in rows of the step, its measures and the natural theta
  };

  /// `units` holds the natural value of each coefficient's unit. The first step has the number
  /// `first_step`, and at most `traced_steps` are traced.
  Algorithm1(ClassModel& model, const PaperSettings& settings, double epsilon, const Vector& units,
             const std::vector<Start>& starts, Index first_step, Index traced_steps);

  /// One outer step. F and q-hat cost two passes of logarithms, and are `missing` unless `traced`.
  void outer_step(bool traced);

  /// One inner step, with its product. It is public for the benchmark's sake.
  void inner_step();

  /// These two wait for the device.
  [[nodiscard]] bool all_stopped() const { return batch_.all_stopped(); }
  [[nodiscard]] std::vector<State> states() const;

  /// A member's mu. The packed one lasts until the next step.
  [[nodiscard]] Buffer packed_mu(Index member);
  [[nodiscard]] Buffer full_mu(Index member) const { return batch_.mu(member); }

 private:
  Index inner_steps_;
  Index traced_steps_left_;
  kernels::OuterSums sums_;
  MeanFieldBatch batch_;
  Buffer start_, slope_;  // packed
  Buffer observed_, free_, states_, traces_;
  kernels::Projection projection_;
};

}  // namespace vrbea::variational
