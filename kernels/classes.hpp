#pragma once

#include "kernels/block.hpp"

// What sums over nodes need when a row or column stands for a whole class of them. The matrices
// are full. Per-class outputs hold this block's share, and 0 for classes that it does not touch.

namespace vrbea::kernels {

/// For each class, three sums over the other nodes j of one of its nodes i: of A_ij, of A_ij^2
/// and of A_ij B_ij. `out` holds the three vectors one after another.
void row_sums(const Block& block, const Buffer& a, const Buffer& b, Buffer& out);

/// out_i = factor_i A_ii. `factor` may be null.
void diagonal(const Block& block, const Buffer& a, const Buffer* factor, Buffer& out);

/// out_i = sqrt(size_i factor_i). `factor` may be null.
void root_weights(const Block& block, const Buffer* factor, Buffer& out);

/// A product weighted by class sizes counts the two ends of a dyad among the nodes between them.
/// This takes them out: product_ij -= a_diagonal_i B_ij + A_ij b_diagonal_j.
void remove_ends(const Block& block, const Buffer& a, const Buffer& a_diagonal, const Buffer& b,
                 const Buffer& b_diagonal, Buffer& product);

}  // namespace vrbea::kernels
