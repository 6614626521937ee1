#pragma once

#include <span>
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

/// From the parameters theta that a user gives or is shown, to the natural parameters eta by which
/// estimators and chains weigh the statistics.
class ParameterMap {
 public:
  /// `model` must outlive it.
  explicit ParameterMap(const Model& model, Scale scale = Scale::natural)
      : model_(model), units_(natural_units(model, scale)) {}

  /// eta(theta), with each offset at its own value. An infinite parameter of a dependent term
  /// becomes so large that it acts alike. A decay stays as it is: see Model::at. `theta` may leave
  /// out the offsets, or be empty. `source` is what an InputError calls it.
  [[nodiscard]] std::vector<double> natural(std::span<const double> theta,
                                            std::string_view source = "the vector") const;
  /// The diagonal of the Jacobian d eta / d theta, which has no other entries.
  [[nodiscard]] const std::vector<double>& jacobian() const { return units_; }

 private:
  const Model& model_;
  std::vector<double> units_;
};

}  // namespace vrbea
