#pragma once

#include <string>
#include <vector>

#include "store/fit_file.hpp"

namespace vrbea::report {

/// In full, a text has the diagnostics' numbers, and JSON the chains' draws and the iteration's
/// trace.
enum class Detail { brief, full };

/// What `fit` shows in a terminal.
std::string fit_text(const store::FitRecord& record, Detail detail = Detail::brief);

/// The table of coefficients, with the status in its caption.
std::string fit_latex(const store::FitRecord& record);

/// A row per coefficient, with every digit.
std::string fit_csv(const Fit& fit);

/// One self-contained page.
std::string fit_html(const store::FitRecord& record);

/// What `stats` shows in a terminal.
std::string statistics_text(const std::vector<std::string>& names,
                            const std::vector<double>& observed);

/// The objects that --json prints. An infinity is the string "Inf" or "-Inf", and NaN is null.
std::string fit_json(const store::FitRecord& record, Detail detail = Detail::brief);
std::string statistics_json(const std::string& formula, const Graph& graph,
                            const std::vector<std::string>& names,
                            const std::vector<double>& observed,
                            const std::vector<std::string>& warnings);

}  // namespace vrbea::report
