#pragma once

#include <vector>

#include "estimate/fit.hpp"
#include "io/plot.hpp"

namespace vrbea::io {

/// A plot for each column against the first, with a line for each trace that has the columns of
/// the first trace.
std::vector<Plot> trace_plots(const std::vector<const Trace*>& traces);

}  // namespace vrbea::io
