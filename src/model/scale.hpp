#pragma once

#include <string_view>
#include <vector>

#include "model/model.hpp"

namespace vrbea {

/// Natural is statnet's scale, in which all code works. Paper is that of Choi and of Mele and Zhu.
enum class Scale { natural, paper };

std::string_view name_of(Scale scale);

/// Per coefficient, the natural value of one unit on `scale`: on the paper's, 2 for a
/// dyad-independent term and 1/n for two-stars and triangles. Throws an InputError for a term
/// that has no such scale.
std::vector<double> natural_units(const Model& model, Scale scale);

}  // namespace vrbea
