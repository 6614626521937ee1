#pragma once

#include <string>

#include "io/fit_file.hpp"
#include "io/study_file.hpp"

/// The self-contained HTML pages of `report`.
namespace vrbea::io {

std::string study_html(const StudyRecord& record);
std::string fit_html(const FitRecord& record);

}  // namespace vrbea::io
