#pragma once

#include <string>

#include "report/model_comparison.hpp"

/// Fits side by side, a column each.
namespace vrbea::report {

/// As journals print them: estimates with stars, over their standard errors in parentheses.
std::string comparison_text(const ModelComparison& comparison);
std::string comparison_latex(const ModelComparison& comparison);
std::string comparison_html(const ModelComparison& comparison);

/// With every digit, and without the notes.
std::string comparison_csv(const ModelComparison& comparison);

std::string comparison_json(const ModelComparison& comparison);

}  // namespace vrbea::report
