#pragma once

#include <string>
#include <vector>

#include "estimate/fit.hpp"
#include "store/versions.hpp"

namespace vrbea::report {

/// The diagnostics in words, a sentence each.
std::vector<std::string> diagnostic_sentences(const Fit& fit);

/// The diagnostics that have a meaning for this fit, by name.
store::Labels diagnostic_numbers(const Fit& fit);

}  // namespace vrbea::report
