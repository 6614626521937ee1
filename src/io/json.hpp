#pragma once

#include <string>
#include <vector>

#include "io/fit_file.hpp"
#include "network/graph.hpp"

/// The objects that --json prints. An infinity is the string "Inf" or "-Inf", and NaN is null.
namespace vrbea::io {

std::string fit_json(const FitRecord& record);

std::string statistics_json(const std::string& formula, const Graph& graph,
                            const std::vector<std::string>& names,
                            const std::vector<double>& observed,
                            const std::vector<std::string>& warnings);

}  // namespace vrbea::io
