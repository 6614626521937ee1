#pragma once

#include <cstddef>
#include <vector>

#include "model/model.hpp"

namespace vrbea::mcmc {

/// The places of the free coefficients whose statistics the model's constraints hold constant.
/// Throws an InputError that names dyad-independent terms of which they hold a combination
/// constant.
std::vector<std::size_t> constant_terms(const Model& model);

}  // namespace vrbea::mcmc
