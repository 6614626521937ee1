#pragma once

#include "kernels/block.hpp"

// The elementwise parts of the variational objective, in the notation of docs/method.md.

namespace vrbea::kernels {

/// The coefficients that tie dyads together, and the penalty.
struct Coupling {
  double beta = 0;
  double tau = 0;
  double omega = 0;  ///< exp(tau) - 1
  double phi = 0;    ///< omega - tau
  double epsilon = 0;
};

struct ProbabilitySums {
  double log_partition;  ///< <log(1 + exp z)>
  double entropy;
};

/// mu = logistic(z) and v = mu (1 - mu), all packed.
ProbabilitySums probabilities(const Block& block, const Buffer& z, Buffer& mu, Buffer& v);

/// out = 1 where dyads * v > least_variance and |move| < most_move, else 0.
void mark_undecided(const Block& block, const Buffer& v, const Buffer& move, double least_variance,
                    double most_move, Buffer& out);

/// The change statistic of two-stars, packed: out = d_i + d_j - 2 mu.
void star_changes(const Block& block, const Buffer& degrees, const Buffer& mu, Buffer& out);

/// Sums over all nodes, and so the same for every block.
struct RingSums {
  double value;          ///< the ring term; NaN where some x >= 1
  double wedges;         ///< <vv>
  double closed_wedges;  ///< <mu (vv)>
  double d_beta;         ///< the ring term's derivatives by beta and by omega
  double d_omega;
};

/// From the row sums of v, v^2 and v (v mu), each class's x and c = x^2 / (2 (1 - x) u).
RingSums ring_nodes(const Block& block, const Coupling& coupling, const Buffer& row_sums, Buffer& x,
                    Buffer& c);

/// What the field is made of. A pointer is null when the model or the level has no use for it.
struct FieldParts {
  // Packed.
  const double* z;
  const double* mu;
  const double* v;
  const double* stars;
  const double* mu_mu;
  const double* v_v;
  const double* v_mu;
  const double* mu_v;  ///< the transpose of v mu
  // Full: v diag(c) v.
  const double* v_c_v;
  // Per class.
  const double* u;
  const double* x;
  const double* c;
};

struct FieldSums {
  double mu_squared;  ///< <mu^2>
  double mu2_v_v;     ///< <mu^2 (vv)>
  double v_v_v;       ///< <v (vv)>
};

/// Turns `h`, the dyad-independent part of the field, into the residual field - z.
FieldSums residual(const Block& block, const Coupling& coupling, const FieldParts& parts,
                   Buffer& h);

}  // namespace vrbea::kernels
