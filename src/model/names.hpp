#pragma once

#include <string>
#include <vector>

#include "model/model.hpp"

namespace vrbea {

inline std::vector<std::string> coefficient_names(const Model& model) {
  std::vector<std::string> names;
  names.reserve(model.size());
  for (const Coefficient& coefficient : model.coefficients()) names.push_back(coefficient.name);
  return names;
}

}  // namespace vrbea
