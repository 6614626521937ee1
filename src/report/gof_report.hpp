#pragma once

#include <string>
#include <vector>

#include "sample/gof.hpp"
#include "store/fit_file.hpp"

namespace vrbea::report {

/// What a reader must know beside the numbers.
std::vector<std::string> gof_cautions(const store::FitRecord& record, const GoodnessOfFit& gof);

/// What `gof` shows in a terminal.
std::string gof_text(const store::FitRecord& record, const GoodnessOfFit& gof);

/// A row per comparison, with every digit.
std::string gof_csv(const GoodnessOfFit& gof);

/// The object that `gof --json` prints.
std::string gof_json(const store::FitRecord& record, const GoodnessOfFit& gof);

/// One self-contained page, with plots and tables.
std::string gof_html(const store::FitRecord& record, const GoodnessOfFit& gof);

}  // namespace vrbea::report
