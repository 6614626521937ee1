#pragma once

#include <string>
#include <vector>

#include "model/model.hpp"
#include "study/plan.hpp"
#include "support/random.hpp"

// A study draws each network from one model, and fits it by another that knows what was observed.

namespace vrbea::study {

/// The plan's model on `nodes`, without the constraints that keep counts of an observed network.
/// Given its counts, a draw from this is one from the model that keeps them.
Model model_to_draw_from(const Plan& plan, const Network& nodes);

/// What the estimators see of a network.
struct Observation {
  Graph graph;  ///< without the hidden ties
  Model model;
};

/// Hides the plan's share of the free dyads of `drawn`, which is a draw from `source` on `nodes`.
Observation observed(const Plan& plan, Network nodes, Model source, Graph drawn, Random random);

/// A model like those that the estimators will get, to check them by.
Model model_to_check(const Plan& plan, Network nodes);

/// Those of the coefficients that are no offsets.
std::vector<std::string> estimated_names(const Model& model);

}  // namespace vrbea::study
