#include "estimate/mcmc/verdict.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "support/text.hpp"

namespace vrbea::mcmc {
namespace {

std::string remedy_for(const Graph& graph, const Model& model, const Vector& limits) {
  std::vector<std::string> saturated;
  for (const auto& [term, place] : model.dependent_terms()) {
    if (limits[static_cast<Eigen::Index>(place)] == 0 && term->saturated(graph)) {
      saturated.push_back(model.coefficients()[place].name);
    }
  }
  if (!saturated.empty()) {
    return fmt::format(
        "The weights of {} are saturated at this network's counts, which leaves a statistic that "
        "is nearly constant or nearly collinear with edges. Try a larger decay, or remove it.",
        listed(saturated));
  }
  const bool counts_without_limit = std::ranges::any_of(model.coefficients(), [](const auto& term) {
    constexpr std::array stems{"triangle", "kstar",   "istar",   "ostar",   "b1star", "b2star",
                               "m2star",   "twopath", "ttriple", "ctriple", "cycle",  "threetrail"};
    return std::ranges::any_of(stems,
                               [&](const char* stem) { return term.name.starts_with(stem); });
  });
  if (counts_without_limit) {
    const char* replacement = "triangle or kstar by gwesp or gwdegree";
    if (graph.directed())
      replacement = "counts of triples, paths or stars by gwesp, gwdsp, gwidegree or gwodegree";
    if (graph.type().bipartite())
      replacement = "counts of cycles or stars by gwb1dsp, gwb1degree or their twins for mode 2";
    return fmt::format(
        "Replace {} with a small decay, or add covariates that explain the clustering.",
        replacement);
  }
  if (model.is_curved()) return "Choose the decays, and add fixed=TRUE.";
  const bool has_decay = std::ranges::any_of(model.coefficients(), [](const auto& term) {
    return term.name.starts_with("gw") && !term.name.ends_with(".fixed.0");
  });
  return fmt::format("{} covariates that explain the clustering and the degrees.",
                     has_decay ? "Try a smaller decay, or add" : "Add");
}

}  // namespace

void give_verdict(Fit& fit, const Search& search, const Graph& graph, const Model& model,
                  const Vector& limits) {
  const std::string remedy =
      search.end == Search::End::converged ? "" : remedy_for(graph, model, limits);
  const bool sparser = search.last_runaway == Runaway::sparser;
  if (search.end == Search::End::converged) {
    fit.status = Status::converged;
    fit.message = fmt::format("The Monte Carlo error is about {:.2g} standard errors.",
                              search.maximum->monte_carlo_error());
    if (search.runaways > 1) {
      fit.warnings.push_back(fmt::format(
          "On the way, chains ran off to much {} networks at nearby coefficients, so the model "
          "is close to degenerate. Check the fit with gof.",
          sparser ? "sparser" : "denser"));
    }
  } else if (search.end == Search::End::ran_away || search.runaways >= 3) {
    fit.status = Status::degenerate;
    fit.message = fmt::format(
        "The model is degenerate: at the coefficients that the observed statistics call for, "
        "simulated networks run off to far {} edges. The last coefficients tried are "
        "shown. {}",
        sparser ? "fewer" : "more", remedy);
  } else if (search.end == Search::End::out_of_work && search.lacks_visits) {
    fit.message = fmt::format(
        "The standard errors hang on the empty or the complete network, which chains visit too "
        "seldom to weigh, so the model is close to degenerate. {}",
        remedy);
  } else if (model.space().is_constrained() && !search.constant.empty()) {
    std::vector<std::string> names;
    for (const Eigen::Index a : search.constant) names.push_back(fit.names[a]);
    fit.status = Status::not_identified;
    fit.message = fmt::format(
        "No move of the chains changed {}: the constraints hold that constant, or keep it at a "
        "bound. Remove it.",
        listed(names, "or"));
  } else if (search.end == Search::End::stuck) {
    fit.message = fmt::format(
        "No coefficients were found whose networks surround the observed statistics. These may lie "
        "on the boundary of what is possible, so that no finite MLE exists, or the model may be "
        "close to degenerate. Remove a dependent term. {}",
        remedy);
  } else {
    fit.message = fmt::format(
        "The chains mix too slowly: at the limit of work the effective sample size was {:.0f}, and "
        "the observed statistics were {:.1f} standard deviations from the simulated ones. Go on "
        "from here with --start, ask for a coarser --precision, or change the model. {}",
        search.effective_size, search.distance, remedy);
  }
}

}  // namespace vrbea::mcmc
