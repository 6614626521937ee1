#include "estimate/mcmc/runs.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "estimate/mcmc/extreme_graphs.hpp"

namespace vrbea::mcmc {
namespace {

/// When chains are said to mix too slowly.
struct WorkLimit {
  static constexpr double per_draw = 2e6;           ///< proposals for one effective draw,
  static constexpr double intervals_per_draw = 60;  ///< or so many intervals, in a large network
  static constexpr double least_draws = 200;        ///< that of the default precision
};

/// A sound model's chains range over all densities of a small network. Their rare visits to the
/// extremes make up much of the variance, so a run needs many more draws, and those are cheap.
struct SmallNetwork {
  static constexpr std::int64_t dyads = 60;
  static constexpr double effective_size = 2000;
  static constexpr double work_per_draw = 2e5;  ///< it is crossed sooner
  static constexpr double usual_gain = 1;       ///< in log-likelihood, of its dependent terms
  static constexpr double most_draws = 5e4;     ///< a chain: about what the limit of work allows
};

/// How long the chains run at one theta.
struct Runs {
  static constexpr std::size_t shortest = 24;      ///< draws a chain: fewer give no autocorrelation
  static constexpr double least_size = 50;         ///< effective draws that a covariance needs,
  static constexpr double size_per_direction = 5;  ///< and more for many coefficients
  static constexpr double mixed_size = 12;    ///< with fewer, the chains still lag behind theta
  static constexpr double most_r_hat = 1.05;  ///< the usual limit
  /// Runs for a mean alone are a quarter as long, and reach 1.05 by chance. The older limit.
  static constexpr double most_r_hat_of_mean = 1.1;
  /// Two of their Monte Carlo errors make the precision, which bounds a variational fit that is
  /// kept.
  static constexpr double share_of_precision = 0.5;
  static constexpr double most_overrun = 4;     ///< of the wanted size, to beat the asked precision
  static constexpr double least_growth = 0.15;  ///< of a run between checks, which cost time too
  static constexpr double most_growth = 0.6;    ///< as an early forecast of its length is rough
  /// The squared distance up to which a run goes on. Reweighting adds an error that grows with it,
  /// and that control variates do not remove.
  static constexpr double near = 0.4;
  static constexpr double near_with_controls = 0.04;
  static constexpr double noise_margin = 2.5;  ///< so that Monte Carlo error alone ends no run
  static constexpr double at_boundary = 0.5;   ///< the distance within which a maximum should exist
};

/// Where control variates give the covariance too, a few draws are enough.
struct LargeNetwork {
  static constexpr std::size_t shortest =
      12;  ///< draws a chain: enough to see that theta is far off
  /// Of what the controls leave unexplained. With fewer effective draws its error is itself
  /// unknown, and so is a drift of the chains.
  static constexpr double residual_size = 32;
  static constexpr double most_r_hat = 1.15;  ///< chance alone gives 1.12 at that size
  /// The statistics' skewness is about this over the root of the edges, and a step of Newton's
  /// method errs by half that times its squared length.
  static constexpr double skewness = 6;
  static constexpr double share_of_precision = 0.6;  ///< the errors are rough at that size
};

bool is_small(const Model& model) { return model.space().size() <= SmallNetwork::dyads; }

/// The effective sample size that gives `precision`, with room.
double size_for(double precision, Eigen::Index directions) {
  return std::max({2 / (precision * precision), Runs::least_size,
                   Runs::size_per_direction * static_cast<double>(directions)});
}

/// The work after which chains are said to mix too slowly for an effective sample of `size`.
double work_limit(const Model& model, double size, std::int64_t interval) {
  const double per_draw = is_small(model) ? SmallNetwork::work_per_draw : WorkLimit::per_draw;
  return std::max(size, WorkLimit::least_draws) *
         std::max(per_draw, WorkLimit::intervals_per_draw * static_cast<double>(interval));
}

double bias_per_squared_distance(const Ensemble& chains) {
  return LargeNetwork::skewness / 2 / std::sqrt(static_cast<double>(chains.start().edge_count()));
}

void add_bias(Maximum& maximum, double bias) {
  for (double& error : maximum.errors) error = error > 0 ? std::hypot(error, bias) : 0;
}

}  // namespace

double target_precision(double precision, const Ensemble& chains, Eigen::Index values) {
  const double share = std::min(0.3, 0.8 / std::sqrt(values));
  return precision * (chains.has_controls() ? share : 1);
}

Runner::Runner(Ensemble& chains, RunSettings settings)
    : chains_(chains),
      settings_(std::move(settings)),
      target_precision_(target_precision(settings_.precision, chains, settings_.directions)),
      longest_run_(static_cast<std::size_t>(std::clamp(1.5 * full_size(), 256.0, 1e6))),
      // Each further chain has a burn-in and a shortest run of its own.
      most_work_(std::max(1.0, chains.size() / static_cast<double>(EnsembleSettings{}.chains)) *
                 work_limit(chains.model(), size_for(settings_.precision, settings_.directions),
                            chains.no_draws().interval)),
      shortest_(is_large(chains.start()) ? LargeNetwork::shortest : Runs::shortest),
      proposals_(static_cast<std::int64_t>(shortest_) * chains.no_draws().interval) {
  if (is_small(chains.model())) settings_.covariance = {};
  if (chains.has_covariances()) controlled_interval_ = 2 * chains.no_draws().interval;
}

bool Runner::stays_in_mode(const Vector& theta) {
  constexpr std::int64_t least_run = 200'000;
  chains_.set_parameters(to_list(theta));
  chains_.announce("Check for degeneracy", 0, 1);
  Draws draws = chains_.no_draws();
  return extend(draws, std::max(least_run, last_run_ / 2) / draws.interval);
}

/// False if a chain runs away.
bool Runner::extend(Draws& draws, std::size_t count) {
  const Runaway way = chains_.extend(draws, count, chains_.plausible_range());
  if (way != Runaway::none) last_runaway_ = way;
  return way == Runaway::none;
}

std::optional<Run> Runner::run(const Vector& theta, const Matrix& basis, int iteration) {
  const std::string stage = fmt::format("MCMC-MLE, iteration {}", iteration + 1);
  chains_.set_parameters(to_list(theta));
  chains_.announce(stage);
  const Vector observed = to_vector(chains_.start_statistics());
  Draws draws = no_draws();
  while (proposals_ / draws.interval > static_cast<std::int64_t>(longest_run_ / 2))
    draws.interval *= 2;
  std::size_t more = std::max<std::size_t>(proposals_ / draws.interval, shortest_);
  for (bool first = true;; first = false) {
    if (!extend(draws, more)) return std::nullopt;
    // A large network's run is so few autocorrelation times long that its burn-in must grow with
    // it.
    if (draws.covariances > 0) {
      draws.drop_first(more / 4);
    } else if (first) {
      draws.drop_first(draws.length() / (controlled_interval_ > 0 ? 8 : 4));
    }
    Run run{ImportanceSample(draws, observed, basis)};
    last_run_ = static_cast<std::int64_t>(draws.length()) * draws.interval;
    const double done = share_done(run, theta);
    const double size = run.sample.effective_size();
    if (done >= 1) {
      // Runs that are too short lag behind the coefficients, and then the steps overshoot.
      proposals_ =
          std::max(size < Runs::mixed_size ? proposals_ * 5 / 4 : proposals_, last_run_ / 2);
      return run;
    }
    if (chains_.has_controls() && controlled_interval_ == 0 && size > Runs::mixed_size) {
      // The estimate is near. From now on, four controlled draws to an autocorrelation time.
      controlled_interval_ =
          static_cast<std::int64_t>(chains_.size() * static_cast<double>(last_run_) / size / 4);
      draws = no_draws();
      more = 2 * Runs::shortest;
      continue;
    }
    if (draws.length() > longest_run_) draws.thin();
    const double growth = std::clamp(1.05 / done - 1, Runs::least_growth, Runs::most_growth);
    more = 1 + static_cast<std::size_t>(growth * static_cast<double>(draws.length()));
    chains_.announce(stage, std::min(done, 0.95), std::min(done * (1 + growth), 0.95));
  }
}

Draws Runner::no_draws() const {
  if (controlled_interval_ == 0) return chains_.no_draws();
  Draws draws = chains_.no_controlled_draws(chains_.has_covariances());
  draws.interval = std::max(draws.interval, controlled_interval_);
  return draws;
}

/// The effective sample size at which a run that estimates the covariance may end.
double Runner::full_size() const {
  return std::max(size_for(settings_.precision, settings_.directions),
                  is_small(chains_.model()) ? SmallNetwork::effective_size : 0);
}

bool Runner::is_far(const ImportanceSample& sample, double done) const {
  double tolerated = sample.controlled() && done < 0.5 ? Runs::near_with_controls : Runs::near;
  if (chains_.has_covariances()) {
    const double allowed =
        LargeNetwork::share_of_precision * settings_.precision / std::numbers::sqrt2;
    tolerated = std::max(tolerated, allowed / bias_per_squared_distance(chains_));
  }
  return std::pow(sample.distance(), 2) > tolerated + Runs::noise_margin * sample.noise();
}

/// The longest step of a decay to the maximum, in standard errors.
double Runner::decay_step(const Maximum& maximum) const {
  double longest = 0;
  for (Eigen::Index a = 0; a < maximum.step.size(); ++a) {
    if (!chains_.model().coefficients()[a].decay || !(maximum.covariance(a, a) > 0)) continue;
    longest = std::max(longest, std::abs(maximum.step[a]) / std::sqrt(maximum.covariance(a, a)));
  }
  return longest;
}

/// What a curved term's step may miss, in standard errors: the touching model knows the weights'
/// slope by the decay, but not their bend.
double Runner::curvature_error(const Maximum& maximum) const {
  constexpr double share_of_step = 0.3;  // about the rate at which Fisher scoring converges
  return share_of_step * decay_step(maximum);
}

/// The share of a run that is done: 1 if it has the estimate, or should give way to a step.
double Runner::share_done(Run& run, const Vector& theta) {
  const double by_controls = share_done_by_controls(run);
  if (by_controls >= 1) return 1;
  const ImportanceSample& sample = run.sample;
  const double size = sample.effective_size();
  Matrix& covariance = settings_.covariance;
  if (covariance.size() > 0 && size >= Runs::least_size && !sample.agrees_with(covariance))
    covariance = {};
  const bool given = covariance.size() > 0;
  double done = size / (given ? Runs::least_size : full_size());
  const bool far = is_far(sample, done);
  if (done >= 1 && !(given && far)) {
    std::optional<Maximum> maximum = given ? sample.maximum_given(covariance) : sample.maximum();
    if (!maximum) {
      run.lacks_maximum = sample.distance() < Runs::at_boundary;
      return 1;
    }
    // Reweighting cannot carry the covariance to another decay, and it changes quickly with that.
    if (decay_step(*maximum) > settings_.precision) return 1;
    const double error = maximum->monte_carlo_error();
    const double target =
        std::max(target_precision_, given ? Runs::share_of_precision * settings_.precision : 0);
    const bool precise =
        error < target || (error < settings_.precision && size / full_size() > Runs::most_overrun);
    const double seen = share_of_visits(sample, *maximum, theta);
    lacks_visits_ = seen < 1;
    if (precise && maximum->r_hat < (given ? Runs::most_r_hat_of_mean : Runs::most_r_hat) &&
        !lacks_visits_) {
      add_bias(*maximum, curvature_error(*maximum));
      run.maximum = std::move(maximum);
      return 1;
    }
    done = std::min({std::pow(target / error, 2), seen, 0.99});
  }
  return far || is_out_of_work() ? 1 : std::max(done, by_controls);
}

/// The standard errors must be as precise as the usual effective size would make them.
double Runner::share_done_by_controls(Run& run) const {
  std::optional<Maximum> maximum = run.sample.maximum_by_controls();
  if (!maximum) return 0;
  const double target = LargeNetwork::share_of_precision * settings_.precision;
  const double bias =
      std::max(bias_per_squared_distance(chains_) * std::pow(run.sample.distance(), 2),
               curvature_error(*maximum));
  if (bias > target && maximum->residual_size >= LargeNetwork::residual_size) return 1;
  add_bias(*maximum, bias);
  const double done = std::min({maximum->residual_size / LargeNetwork::residual_size,
                                std::pow(target / maximum->monte_carlo_error(), 2),
                                std::pow(settings_.precision / 2 / maximum->se_error, 2)});
  if (!(done >= 1 && maximum->r_hat < LargeNetwork::most_r_hat)) return done < 0.99 ? done : 0.99;
  run.maximum = std::move(maximum);
  return 1;
}

/// The share that a run has of the draws that a small network's extreme graphs call for. Makes
/// room for the rest.
double Runner::share_of_visits(const ImportanceSample& sample, const Maximum& maximum,
                               const Vector& theta) {
  const Model& model = chains_.model();
  if (!is_small(model) || !extremes_have_known_weights(model)) return 1;
  const double size =
      size_to_see_extremes(model, to_vector(chains_.start_statistics()),
                           to_vector(model.weights(to_list(theta))) + maximum.step,
                           maximum.covariance, settings_.stable_loglik + SmallNetwork::usual_gain);
  if (size <= sample.effective_size()) return 1;
  longest_run_ =
      std::max(longest_run_, static_cast<std::size_t>(std::min(size, SmallNetwork::most_draws)));
  return sample.effective_size() / size;
}

}  // namespace vrbea::mcmc
