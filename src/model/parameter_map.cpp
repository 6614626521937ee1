#include "model/parameter_map.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "model/names.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea {

std::string_view name_of(Scale scale) { return scale == Scale::natural ? "natural" : "paper"; }

std::vector<double> natural_units(const Model& model, Scale scale) {
  if (const GraphType type = model.space().type(); scale == Scale::paper && type != GraphType{}) {
    throw InputError(fmt::format(
        "the paper's scale is not defined for {} networks. Use the natural one.", type.name()));
  }
  std::vector<double> units(model.size(), 1);
  for (std::size_t a = 0; a < units.size() && scale == Scale::paper; ++a) {
    const Coefficient& coefficient = model.coefficients()[a];
    if (coefficient.dependence && !coefficient.subgraph()) {
      throw InputError(fmt::format("the paper's scale is not defined for {}. Use the natural one.",
                                   coefficient.name));
    }
    units[a] = coefficient.dyad_independent() ? 2 : 1.0 / model.nodes();
  }
  return units;
}

std::vector<double> ParameterMap::natural(std::span<const double> theta,
                                          std::string_view source) const {
  const std::vector<Coefficient>& coefficients = model_.coefficients();
  const auto free = std::ranges::count_if(coefficients, [](const auto& c) { return !c.offset; });
  if (theta.empty() && free > 0) return {};
  const bool has_all = theta.size() == coefficients.size();
  if (!has_all && std::ssize(theta) != free) {
    throw InputError(fmt::format("{} has {} values, but the model has {} coefficients: {}.", source,
                                 theta.size(), coefficients.size(),
                                 listed(coefficient_names(model_))));
  }
  std::vector<double> eta;
  auto next = theta.begin();
  for (const Coefficient& coefficient : coefficients) {
    const double given = has_all || !coefficient.offset ? *next++ * units_[eta.size()] : 0;
    const double value = coefficient.offset.value_or(given);
    const bool is_capped = std::isinf(value) && (coefficient.dependence || coefficient.offset);
    eta.push_back(is_capped && !coefficient.decay ? coefficient.weight_at(value) : value);
  }
  return eta;
}

}  // namespace vrbea
