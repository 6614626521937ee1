#pragma once

#include <string>
#include <vector>

#include "report/layout/plot.hpp"
#include "report/study_view.hpp"

/// The figures of fits and studies. An estimator has the same colour in each.
namespace vrbea::report {

/// Bias, s.d. and coverage of one term against the size, with a line per estimator.
std::vector<Plot> size_plots(const StudyView& view, study::Cell design, std::size_t term);

/// The estimates of one term in one cell, with the truth.
Plot histogram(const StudyView& view, const study::Cell& cell, std::size_t term);

/// Those estimates against their starts.
Plot start_plot(const StudyView& view, const study::Cell& cell, std::size_t term);

/// Estimators that differ only in the number that one option takes, in ascending order of it.
struct Sweep {
  std::string title;
  std::string option;
  std::vector<std::pair<double, std::size_t>> points;  ///< the value and the estimator
};

std::vector<Sweep> sweeps(const study::Plan& plan);

/// The mean and variance of each term, and the means of F and the gap, along a sweep. There is a
/// line for each of the designs, under its name.
std::vector<Plot> path_plots(const StudyView& view, const Sweep& sweep,
                             const std::vector<std::pair<std::string, study::Cell>>& designs);

/// The estimates that have intervals, in one plot; none if there are no such.
std::vector<Plot> coefficient_plots(const Fit& fit);

/// For each statistic of Fit::draws, its traces and then its densities.
std::vector<Plot> chain_plots(const Trace& draws);

/// A plot for each column against the first, with a line for each trace that has the columns of
/// the first trace.
std::vector<Plot> trace_plots(const std::vector<const Trace*>& traces);

}  // namespace vrbea::report
