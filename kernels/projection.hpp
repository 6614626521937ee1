#pragma once

#include "kernels/batch.hpp"

// The steps of Algorithm 1, for a batch. theta is on the paper's scale. The slope is
// n^2 df/dmu = logit(mu) - field, and mu is projected onto [zeta, 1 - zeta].

namespace vrbea::kernels {

/// The sums of an outer step: at mu_t and at mu^K, the statistics and then the penalised entropy.
struct OuterSums {
  Index before = 0;
  Index after;
  Index slope_squared;
  Index count;

  explicit OuterSums(Index terms)
      : after(terms + 1), slope_squared(2 * after), count(slope_squared + 1) {}
};

/// What an outer step saw before it moved.
struct OuterMeasures {
  double upper;         ///< F
  double gap;           ///< q-hat
  double multiplier;    ///< lambda
  double stationarity;  ///< |delta|^2 + q-hat
  double energy;        ///< F + gamma q-hat
};

/// A member's state beside theta and mu.
struct OuterState {
  double steps;
  double trace_rows;
  double mu_rate;  ///< of the outer step under way
  OuterMeasures last;
};

/// A row of the trace has the step, its measures, and then the natural coefficients.
inline constexpr Index trace_columns_before_theta = 1 + sizeof(OuterMeasures) / sizeof(double);

/// The settings of Algorithm 1, and its device memory beside the batch's.
struct Projection {
  double eta;
  double inner_rate;
  double outer_rate;
  double zeta;
  double gamma;

  const double* observed;  ///< per member and term: the paper's statistics over n^2
  const double* free;      ///< per term: 1, or 0 for an offset
  double* start;           ///< packed: mu_t
  double* slope;           ///< packed, at mu_t
  OuterState* states;
  double* traces;
  Index to_trace;  ///< from a member's trace to the next one's
};

/// The first inner step. It keeps mu_t and its slope, and sums the slope's square.
void first_descent(const Block& block, const Batch& batch, const Projection& projection);

/// mu = project(mu - inner_rate slope)
void descend(const Block& block, const Batch& batch, const Projection& projection);

/// From the totals: the multiplier and the step in theta. If `traced`, the totals have the
/// entropies, and a row is added to the trace; if not, only the multiplier is measured. A member
/// stops once its theta is not finite.
void move_theta(const Block& block, const Batch& batch, const Projection& projection, bool traced);

/// Stops the members whose theta is not finite.
void stop_if_not_finite(const Batch& batch);

/// mu = project(mu_t - mu_rate slope)
void move_mu(const Block& block, const Batch& batch, const Projection& projection);

}  // namespace vrbea::kernels
