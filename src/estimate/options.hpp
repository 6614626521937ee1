#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "model/parameter_map.hpp"

namespace vrbea {

enum class Method { automatic, vrbea, mele_zhu, mple, mcmc_mle };
enum class Schedule { adaptive, paper };
enum class ObjectiveKind { corrected, mean_field, cluster };

/// The hyperparameters of Algorithm 1, with the paper's values.
struct PaperSettings {
  double eta = 0.8;
  std::int64_t inner_steps = 10;      ///< K
  std::int64_t outer_steps = 100000;  ///< T
  double inner_rate = 0.002;          ///< alpha
  double outer_rate = 0.03;           ///< xi
  double zeta = 1e-6;                 ///< mu is projected onto [zeta, 1 - zeta]
  double gamma = 1;                   ///< the weight of the gap in the traced energy

  friend bool operator==(const PaperSettings&, const PaperSettings&) = default;
};

struct MeleZhuSettings {
  std::int64_t restarts = 5;  ///< random starts of each fixed-point iteration
  double tolerance = 1e-8;    ///< it stops when Gamma / n^2 gains less than this

  friend bool operator==(const MeleZhuSettings&, const MeleZhuSettings&) = default;
};

struct McmcSettings {
  double precision = 0.1;  ///< the largest Monte Carlo error, in standard errors
  std::int64_t chains = 4;

  friend bool operator==(const McmcSettings&, const McmcSettings&) = default;
};

/// Everything that the user can choose about a fit. option_table.hpp gives each its name.
struct FitOptions {
  Method method = Method::automatic;
  Scale scale = Scale::natural;
  std::vector<double> start;  ///< on `scale`; empty lets the estimator choose
  std::uint64_t seed = 1;
  bool loglik = true;

  Schedule schedule = Schedule::adaptive;
  std::optional<ObjectiveKind> objective;  ///< unset: the schedule's or the model's own
  std::optional<double> epsilon;           ///< unset: 0.01 for the paper's schedule, else 0
  bool dense = false;
  PaperSettings paper;
  MeleZhuSettings mele_zhu;
  McmcSettings mcmc;
  ModelSettings model;  ///< for whoever binds the formula: estimators ask the Model
};

}  // namespace vrbea
