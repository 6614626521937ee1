#pragma once

#include <string>
#include <vector>

namespace vrbea {

/// What defines a model beside its formula.
struct ModelSettings {
  std::vector<double>
      offset_coef;          ///< of the offset() terms, in order; natural, and may be infinite
  std::string constraints;  ///< as ergm's formula of that name
  /// For a caller that only counts statistics: offsets without `offset_coef` are then 0.
  bool offsets_optional = false;

  friend bool operator==(const ModelSettings&, const ModelSettings&) = default;
};

}  // namespace vrbea
