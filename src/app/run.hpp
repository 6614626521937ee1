#pragma once

#include <functional>
#include <string>
#include <vector>

#include "estimate/problem.hpp"
#include "sample/gof.hpp"
#include "sample/simulation.hpp"

/// The work of the commands. A count of threads that is 0 asks for the rank's share of the cores.
namespace vrbea::app {

/// Starts the kernels' runtime and returns its number of threads. Collective.
int start_threads(int asked, const mpi::Communicator& ranks);

struct TimedFit {
  Fit fit;
  double seconds;  ///< of the estimator alone
  int threads;
};

/// Collective over `resources.ranks`.
TimedFit fit(const Graph& graph, const Model& model, const FitOptions& options,
             Resources resources);

/// The natural coefficients for `options.start`, on the scale of `options`. `source` is what a
/// message calls them.
std::vector<double> given_coefficients(const Model& model, const FitOptions& options,
                                       const std::string& source);

/// Those of a fit of `observed`, which was read from `path`.
std::vector<double> fitted_coefficients(const Model& model, const Graph& observed, const Fit& fit,
                                        const std::string& path);

/// As `draw_graphs`, with the threads that `draws` asks for.
std::int64_t simulate(const Model& model, const std::vector<double>& theta, Simulation draws,
                      const std::function<void(std::int64_t, const Graph&)>& take);

/// The same at the given coefficients, with the seed of `options`.
std::int64_t simulate(const Model& model, const FitOptions& options, const std::string& source,
                      Simulation draws,
                      const std::function<void(std::int64_t, const Graph&)>& take);

/// The chains that `gof` takes unless it is told: one for each draw, but only a few in a network so
/// large that their burn-in would be most of the work.
int usual_gof_chains(const Graph& observed, const Simulation& draws);

/// As `goodness_of_fit`, with the threads that `draws` asks for.
GoodnessOfFit check_fit(const Graph& observed, const Model& model, const std::vector<double>& theta,
                        Simulation draws);

}  // namespace vrbea::app
