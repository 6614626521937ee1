#pragma once

#include "kernels/block.hpp"

// Moves between packed matrices, full matrices and the panels of a product.

namespace vrbea::kernels {

/// Copies the kept cells between a packed and a full matrix.
void pack(const Block& block, const Buffer& full, Buffer& packed);
void unpack(const Block& block, const Buffer& packed, Buffer& full);

/// to = from, with row r times row_scale[r] and column c times column_scale[c]. A scale may be
/// null. One of the two panels may be of floats.
template <class From, class To>
void copy_panel(const PanelOf<From>& from, const PanelOf<To>& to, const double* row_scale = nullptr,
                const double* column_scale = nullptr);

/// to = from'. The two must not overlap.
void transpose(const Panel& from, const Panel& to);

enum class Triangle { lower, upper };

/// Copies one triangle of a square panel onto the other.
void mirror(const Panel& square, Triangle source);

}  // namespace vrbea::kernels
