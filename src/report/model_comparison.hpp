#pragma once

#include <string>
#include <vector>

#include "store/fit_file.hpp"

namespace vrbea::report {

struct ComparedFit {
  std::string name;  ///< heads its column
  std::string path;
  store::FitRecord record;
  /// Whether its log-likelihood, AIC and BIC may be set against those of the others that are so.
  bool comparable = false;
};

struct ModelComparison {
  std::vector<ComparedFit> fits;
  /// What a reader must know beside the numbers, such as why some are left out.
  std::vector<std::string> notes;
};

/// Decides which of one or more fits are comparable. Throws an InputError unless all are of one
/// network: the same ids, in any order, with the same ties and the same missing dyads.
ModelComparison compare_fits(std::vector<ComparedFit> fits);

}  // namespace vrbea::report
