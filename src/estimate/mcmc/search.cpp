#include "estimate/mcmc/search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "estimate/curved.hpp"
#include "estimate/mcmc/extreme_graphs.hpp"

namespace vrbea::mcmc {
namespace {

/// When the search gives up.
struct Limits {
  static constexpr int iterations = 120;  ///< a sound model takes a tenth of them
  static constexpr int runaways = 8;      ///< each halves the way back to stable coefficients
  static constexpr int runs_without_maximum = 6;  ///< one can be bad luck, so many mean a boundary
  /// Runs near the observed statistics that would take a decay beyond its bound.
  static constexpr int runs_at_bound = 2;
  static constexpr double near_at_fixed_decays = 0.5;  ///< the squared distance that counts as near
};

/// A large network's MPLE can be hundreds of standard errors from the MLE, or from where the chains
/// turn unstable, which they then do sharply.
struct FarOff {
  static constexpr double distance = 20;
  /// With a smaller effective size a run is still drifting, perhaps on its way to run off.
  static constexpr double settled_size = 8;
  static constexpr int runaways = 3;  ///< at a step from a settled run that was so far off
  /// A step should take about this share of its slope away. One that takes less was too short.
  static constexpr double lost_slope = 0.3;
  static constexpr double most_growth = 4;  ///< of the radius at one step
};

/// The trust region of Newton's steps, in standard errors.
struct TrustRegion {
  static constexpr double first_radius = 4;     ///< the MPLE is seldom further from the MLE
  static constexpr double least_radius = 0.5;   ///< shorter steps are lost in Monte Carlo error
  static constexpr double good_progress = 0.3;  ///< of the radius: a step that gains it doubles it
  static constexpr double distance_noise = 1;   ///< a distance that grows by more halves it
  static constexpr double loglik_noise = 2;     ///< a step that loses more is halved
};

class Searcher {
 public:
  Searcher(Ensemble& chains, const SearchTask& task, double precision)
      : model_(chains.model()),
        chains_(chains),
        task_(task),
        runner_(chains, {precision, task.basis.cols(), task.stable_loglik, task.covariance}),
        basis_(task.basis),
        last_stable_(task.stable) {
    search_.theta = task.start;
    search_.trace.columns = {"step", "distance", "effective_size"};
    search_.draws.columns = {"chain"};
    for (const Coefficient& term : model_.coefficients()) {
      search_.trace.columns.push_back(term.name);
      search_.draws.columns.push_back(term.name);
    }
  }

  Search run() && {
    int runs_without_maximum = 0;
    for (; search_.iterations < Limits::iterations && !runner_.is_out_of_work();
         ++search_.iterations) {
      std::optional<Run> run = runner_.run(search_.theta, basis_, search_.iterations);
      if (!run) {
        runaways_far_off_ += settled_far_off_ ? 1 : 0;
        if (++search_.runaways == Limits::runaways || runaways_far_off_ == FarOff::runaways)
          return end(Search::End::ran_away);
        backtrack();
        continue;
      }
      record(run->sample);
      if (run->maximum) return conclude(*std::move(run->maximum));
      take_step(run->sample);
      if (runs_at_bound_ == Limits::runs_at_bound) return end(Search::End::decay_at_bound);
      runs_without_maximum += run->lacks_maximum ? 1 : 0;
      if (runs_without_maximum == Limits::runs_without_maximum) return end(Search::End::stuck);
    }
    return end(runner_.is_out_of_work() ? Search::End::out_of_work : Search::End::stuck);
  }

 private:
  Search end(Search::End how) {
    search_.end = how;
    search_.last_run = runner_.last_run();
    search_.last_runaway = runner_.last_runaway();
    search_.lacks_visits = runner_.lacks_visits();
    return std::move(search_);
  }

  Search conclude(Maximum maximum) {
    const CurvedStep step = damped_step(maximum.step, maximum.covariance);
    search_.theta += step.change;
    if (step.blocked) {
      search_.bounded_decay = *step.blocked;
      return end(Search::End::decay_at_bound);
    }
    if (may_leave_mode() && !runner_.stays_in_mode(search_.theta)) {
      ++search_.runaways;
      return end(Search::End::ran_away);
    }
    const Vector per_unit = curved_jacobian(model_, search_.theta).cwiseInverse();
    maximum.covariance = per_unit.asDiagonal() * maximum.covariance * per_unit.asDiagonal();
    search_.maximum = std::move(maximum);
    return end(Search::End::converged);
  }

  /// Whether there is a sign of another mode, which a run as short as the last could have missed.
  /// Only small networks cross to one soon enough for the complete graph's weight to be such a
  /// sign.
  [[nodiscard]] bool may_leave_mode() const {
    constexpr Node most_nodes = 60;
    if (search_.runaways > 0) return true;
    if (model_.nodes() > most_nodes || model_.space().is_constrained()) return false;
    const Vector weights = to_vector(model_.weights(to_list(search_.theta)));
    return weights.dot(complete_statistics(model_) - to_vector(chains_.start_statistics())) > 0;
  }

  /// A step within a trust radius, which grows while steps bring the draws nearer.
  void take_step(const ImportanceSample& sample) {
    const Vector score = curved_jacobian(model_, search_.theta).cwiseProduct(sample.score());
    // Whether the last step lowered the likelihood is judged by the slopes at its two ends.
    if (step_.size() > 0 && step_.dot(last_score_ + score) / 2 < -TrustRegion::loglik_noise) {
      step_ /= 2;
      search_.theta -= step_;
      shrink_radius();
      return;
    }

    const double distance = sample.distance();
    const bool far_off = is_large(chains_.start()) && distance > FarOff::distance;
    const bool settled = !far_off || sample.effective_size() >= FarOff::settled_size;
    if (settled) settled_far_off_ = far_off;
    resize_radius(distance, far_off, score);
    last_distance_ = distance;
    if (settled) last_stable_ = search_.theta;
    last_score_ = score;
    // Draws that are stuck at a bound hardly vary, and would call any step short.
    const double length = std::max(distance, sample.step_in_basis() / 2);
    step_ = std::min(1.0, radius_ / length) * sample.newton_step();
    if (model_.is_curved()) bend_step(sample);
    search_.theta += step_;
    for (Eigen::Index a = 0; a < step_.size(); ++a) {
      if (model_.coefficients()[a].decay) search_.theta[a] = std::max(search_.theta[a], 0.0);
    }
  }

  /// Turns a step of the touching model into one of the curved model. The likelihood is concave
  /// only at fixed decays, so they wait until the other coefficients have brought the draws near.
  void bend_step(const ImportanceSample& sample) {
    const Matrix covariance = sample.units() * sample.units().transpose();
    basis_ = sample.units();  // the statistics themselves change with the decays
    const Vector at_fixed_decays = without_derivatives(model_, sample.newton_step(), covariance);
    const double distance = std::sqrt(std::max(at_fixed_decays.dot(sample.score()), 0.0));
    if (distance * distance > Limits::near_at_fixed_decays + sample.noise()) {
      step_ = std::min(1.0, radius_ / distance) * at_fixed_decays;
      return;
    }
    const CurvedStep step = damped_step(step_, covariance);
    step_ = step.change;
    runs_at_bound_ = step.blocked ? runs_at_bound_ + 1 : 0;
    search_.bounded_decay = step.blocked.value_or(0);
  }

  /// Fisher scoring can overshoot a decay by as much as it corrects it. Where a step has turned
  /// back, the two give the share of it to take.
  CurvedStep damped_step(const Vector& step, const Matrix& covariance) {
    constexpr double least_share = 0.4;
    Vector shares = Vector::Ones(step.size());
    const Vector scoring = curved_step(model_, search_.theta, step, covariance, shares).scoring;
    for (Eigen::Index a = 0; a < last_scoring_.size(); ++a) {
      if (scoring[a] * last_scoring_[a] >= 0) continue;
      const double share = (search_.theta[a] - last_decays_[a]) / (last_scoring_[a] - scoring[a]);
      shares[a] = std::clamp(share, least_share, 1.0);
    }
    last_decays_ = search_.theta;
    last_scoring_ = scoring;
    return curved_step(model_, search_.theta, step, covariance, shares);
  }

  /// Far off, the distance is too noisy to show progress, but the slope along the last step is not.
  void resize_radius(double distance, bool far_off, const Vector& score) {
    if (far_off) {
      const double lost = step_.size() > 0 ? 1 - step_.dot(score) / step_.dot(last_score_) : 1;
      if (lost < FarOff::lost_slope)
        radius_ *= lost < FarOff::lost_slope / FarOff::most_growth ? FarOff::most_growth : 2;
      radius_ = std::max(radius_, TrustRegion::first_radius);
    } else if (distance > last_distance_ + TrustRegion::distance_noise) {
      shrink_radius();
    } else if (distance < last_distance_ - TrustRegion::good_progress * radius_ &&
               std::isfinite(last_distance_)) {
      radius_ *= 2;
    }
  }

  void shrink_radius() { radius_ = std::max(radius_ / 2, TrustRegion::least_radius); }

  void backtrack() {
    chains_.restart();
    step_ = {};
    last_distance_ = std::numeric_limits<double>::infinity();
    if (search_.iterations == 0 && task_.second_start.size() > 0) {
      search_.theta = task_.second_start;
      search_.left_start = true;
      search_.runaways = 0;
      return;
    }
    search_.theta = (search_.theta + last_stable_) / 2;
    last_stable_ =
        (3 * last_stable_ + task_.stable) / 4;  // a short run may have vouched for too much
    shrink_radius();
  }

  void record(const ImportanceSample& sample) {
    search_.distance = sample.distance();
    search_.effective_size = sample.effective_size();
    search_.r_hat = sample.r_hat();
    search_.constant = sample.constant();
    search_.draws.values = sample.thinned();
    std::vector<double>& rows = search_.trace.values;
    rows.insert(rows.end(), {static_cast<double>(search_.iterations), search_.distance,
                             search_.effective_size});
    rows.insert(rows.end(), search_.theta.begin(), search_.theta.end());
  }

  const Model& model_;  ///< follows the chains' decays
  Ensemble& chains_;
  const SearchTask& task_;
  Runner runner_;
  Matrix basis_;
  Vector last_stable_;
  Vector step_;  ///< that led from there to the present theta; empty if none did
  Vector last_score_;
  double radius_ = TrustRegion::first_radius;
  double last_distance_ = std::numeric_limits<double>::infinity();
  bool settled_far_off_ = false;  ///< of the last run that had settled
  int runaways_far_off_ = 0;
  int runs_at_bound_ = 0;
  Vector last_decays_;   ///< the theta from which the decays last took a step
  Vector last_scoring_;  ///< and what that step would have been undamped
  Search search_;
};

}  // namespace

Search search_for_mle(Ensemble& chains, const SearchTask& task, double precision) {
  return Searcher(chains, task, precision).run();
}

}  // namespace vrbea::mcmc
