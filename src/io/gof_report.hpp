#pragma once

#include <string>
#include <vector>

#include "io/fit_file.hpp"
#include "sample/gof.hpp"

namespace vrbea::io {

/// What a reader must know beside the numbers.
std::vector<std::string> gof_cautions(const FitRecord& record, const GoodnessOfFit& gof);

/// What `gof` shows in a terminal.
std::string gof_text(const FitRecord& record, const GoodnessOfFit& gof);

/// A row per comparison, with every digit.
std::string gof_csv(const GoodnessOfFit& gof);

/// One self-contained page, with plots and tables.
std::string gof_html(const FitRecord& record, const GoodnessOfFit& gof);

}  // namespace vrbea::io
