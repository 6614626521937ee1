#pragma once

#include <string>

#include "estimate/fit.hpp"
#include "estimate/options.hpp"
#include "network/network.hpp"
#include "store/hdf5.hpp"
#include "store/versions.hpp"

namespace vrbea::store {

/// A fit is written in the lowest version whose readers do not misread it. Version 2 added directed
/// and bipartite networks; version 3 missing ties, constraints, offsets and estimated decays.
inline constexpr hdf5::Format fit_format{"vrbea-fit", 3};

/// A fit with all that is needed to repeat it or to simulate from it.
struct FitRecord {
  Network network;
  std::string formula;
  FitOptions options;
  Fit fit;
  Labels input;  ///< the files that were read, and how
  double seconds = missing;
  int ranks = 1;
  int threads = 1;
  Labels versions;
};

/// Whether a coefficient is the decay of the curved term before it.
bool is_decay(const Fit& fit, std::size_t term);

/// Replaces the file at `path` atomically.
void write_fit_file(const std::string& path, const FitRecord& record);

/// Throws an InputError for a file that is missing, damaged, foreign or of a newer format.
FitRecord read_fit_file(const std::string& path);

}  // namespace vrbea::store
