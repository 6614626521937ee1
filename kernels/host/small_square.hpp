#pragma once

#include "kernels/blas.hpp"

namespace vrbea::kernels {

/// The lower triangle of C = A A, and some entries above it, for a symmetric A that the cache
/// holds. A BLAS spends much of so small a product on copying its factors. The stride must be a
/// multiple of 8.
void small_square(const Panel& a, const Panel& c);

/// Copies the lower triangle of such an A onto its upper one, by transposing tiles in registers. It
/// may write zeros to the padding of the rows.
void small_mirror(Panel a);

}  // namespace vrbea::kernels
