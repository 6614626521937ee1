#include "estimate/variational/solvers/algorithm1.hpp"

#include <cmath>
#include <stdexcept>

#include "kernels/layout.hpp"

namespace vrbea::variational {

Algorithm1::Algorithm1(ClassModel& model, const PaperSettings& settings, double epsilon,
                       const Vector& units, const std::vector<Start>& starts, Index first_step,
                       Index traced_steps)
    : inner_steps_(settings.inner_steps),
      traced_steps_left_(traced_steps),
      sums_(model.size()),
      batch_(model, std::ssize(starts), units, epsilon, sums_.count) {
  const kernels::Block& block = model.block();
  const Index members = std::ssize(starts);
  const Index to_packed = batch_.on_device().to_packed;
  start_ = Buffer("mu at t", members * to_packed);

  std::vector<kernels::Columns> columns;
  Matrix theta(model.size(), members);
  Matrix observed(model.size(), members);
  for (Index member = 0; member < members; ++member) {
    const Start& start = starts[member];
    columns.push_back(start.columns);
    theta.col(member) = start.theta;
    observed.col(member) = units.cwiseProduct(start.observed) / std::pow(block.classes(), 2);
    Buffer mu = start_.part(member * to_packed, block.cells());
    start.write_mu(mu);
  }
  batch_.load(columns, theta);

  const Index to_trace = traced_steps * (kernels::trace_columns_before_theta + model.size());
  slope_ = Buffer("slope", members * to_packed);
  observed_ = Buffer("observed", to_list(observed));
  Vector free = Vector::Ones(model.size());
  free(model.offsets()).setZero();
  free_ = Buffer("free", to_list(free));
  states_ = kernels::to_device(
      "states",
      std::vector(members, kernels::OuterState{.steps = static_cast<double>(first_step)}));
  traces_ = Buffer("traces", members * to_trace);
  projection_ = {.eta = settings.eta,
                 .inner_rate = settings.inner_rate,
                 .outer_rate = settings.outer_rate,
                 .zeta = settings.zeta,
                 .gamma = settings.gamma,
                 .observed = observed_.data(),
                 .free = free_.data(),
                 .start = start_.data(),
                 .slope = slope_.data(),
                 .states = states_.as<kernels::OuterState>(),
                 .traces = traces_.data(),
                 .to_trace = to_trace};
  kernels::move_mu(block, batch_.on_device(), projection_);  // at the rate 0, it only projects
  kernels::stop_if_not_finite(batch_.on_device());
}

void Algorithm1::inner_step() {
  kernels::descend(batch_.block(), batch_.on_device(), projection_);
  batch_.multiply();
}

void Algorithm1::outer_step(bool traced) {
  if (traced && traced_steps_left_-- <= 0) throw std::logic_error("the trace is full");
  const kernels::Block& block = batch_.block();
  const kernels::Batch& batch = batch_.on_device();
  const auto measure = [&](Index first_sum) {
    kernels::sum_statistics(block, batch, first_sum);
    if (traced) kernels::sum_entropy(block, batch, first_sum + batch.terms);
  };

  // 1. K steps down f from mu_t. The first finds the slope that the gap's gradient needs.
  kernels::linear_parts(block, batch);
  batch_.multiply();
  measure(sums_.before);
  kernels::first_descent(block, batch, projection_);
  batch_.multiply();
  for (Index k = 1; k < inner_steps_; ++k) inner_step();
  measure(sums_.after);
  batch_.add_up();

  // 2 and 3. The gradients of F and of the gap, the multiplier, and the step.
  kernels::move_theta(block, batch, projection_, traced);
  kernels::move_mu(block, batch, projection_);
}

std::vector<Algorithm1::State> Algorithm1::states() const {
  const Matrix theta = batch_.theta();
  const std::vector<double> traces = traces_.on_host();
  const Index width = kernels::trace_columns_before_theta + theta.rows();
  std::vector<State> all;
  for (const kernels::OuterState& state : kernels::to_host<kernels::OuterState>(states_)) {
    const Index member = std::ssize(all);
    const auto trace = traces.begin() + member * projection_.to_trace;
    all.push_back({static_cast<Index>(state.steps),
                   theta.col(member),
                   state.last,
                   {trace, trace + static_cast<Index>(state.trace_rows) * width}});
  }
  return all;
}

Buffer Algorithm1::packed_mu(Index member) {
  Buffer packed = start_.part(member * batch_.on_device().to_packed, batch_.block().cells());
  kernels::pack(batch_.block(), batch_.mu(member), packed);
  return packed;
}

}  // namespace vrbea::variational
