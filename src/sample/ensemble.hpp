#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sample/chain.hpp"
#include "sample/mixing.hpp"
#include "sample/pseudo_score.hpp"
#include "sample/runaway.hpp"
#include "sample/workers.hpp"

namespace vrbea {

/// What each chain of an Ensemble has measured, at equal intervals.
struct Draws {
  // A draw has so many values of each of these four kinds, in this order.
  std::size_t statistics = 0;
  std::size_t conditional = 0;  ///< the statistics of a draw given the observed dyads
  std::size_t controls = 0;     ///< the PseudoScore of the first, and then of the second
  std::size_t covariances = 0;  ///< of the controls with the statistics, as PseudoScore gives them

  std::int64_t interval = 1;                ///< proposals between draws
  std::vector<std::vector<double>> chains;  ///< each draw after draw

  [[nodiscard]] std::size_t width() const {
    return statistics + conditional + controls + covariances;
  }
  [[nodiscard]] std::size_t length() const {
    return chains.empty() ? 0 : chains[0].size() / width();
  }
  /// Forgets each chain's first `count` draws.
  void drop_first(std::size_t count);
  /// Keeps every second draw, and doubles the interval.
  void thin();
};

struct EnsembleSettings {
  int chains = 4;
  Proposals proposals;
};

/// Chains that run side by side, dealt over ranks and threads. Each has its own stream, and every
/// rank gets all their draws, so the workers change nothing but the time. Where ties are missing,
/// each chain has a second that holds the observed dyads. Every rank makes the same calls.
class Ensemble {
 public:
  /// All start at `start`, a graph of the sample space that must outlive the ensemble.
  Ensemble(const Model& model, const Graph& start, Random key, Workers workers,
           const EnsembleSettings& settings = {});
  Ensemble(const Ensemble&) = delete;
  Ensemble& operator=(const Ensemble&) = delete;
  ~Ensemble();

  [[nodiscard]] int size() const { return static_cast<int>(work_.size()); }
  [[nodiscard]] const Graph& start() const { return start_; }
  // These two are at the present decays.
  [[nodiscard]] const Model& model() const { return target_.model(); }
  [[nodiscard]] const std::vector<double>& start_statistics() const { return start_statistics_; }
  /// Beyond it, a chain has run away from the start.
  [[nodiscard]] EdgeRange plausible_range() const {
    return plausible_edges(start_, model().space());
  }

  /// Sets the natural coefficients, which must be finite. The chains go on from where they are.
  void set_parameters(std::span<const double> theta);
  /// Puts the chains back at the start, on fresh streams.
  void restart();

  /// No draws yet, at the interval in which about every edge is offered for removal once.
  [[nodiscard]] Draws no_draws() const;
  /// Whether a PseudoScore is cheap for this model and network.
  [[nodiscard]] bool has_controls() const { return score_.has_value(); }
  /// Whether its covariances are worth measuring too.
  [[nodiscard]] bool has_covariances() const;
  /// The same with that score, if so, at an interval that repays it.
  [[nodiscard]] Draws no_controlled_draws(bool with_covariances = false) const;

  /// What the monitor is told during each `extend` from now on, in which the stage goes from one
  /// share to the other.
  void announce(std::string stage, double from = 0, double to = 0);
  /// Adds `count` draws from each chain. If the edges of one leave `range`, it adds fewer, and the
  /// chains need a restart.
  Runaway extend(Draws& draws, std::size_t count, const EdgeRange& range = {});

  /// The sum of Chain::work, restarts included.
  [[nodiscard]] double work() const;

 private:
  struct Member {
    Chain free;
    std::optional<Chain> conditional;
  };

  Runaway extend_together(Draws& draws, std::size_t count, const EdgeRange& range);
  void draw(Member& member, const Draws& shape, std::span<double> values) const;
  [[nodiscard]] std::vector<double> save();
  void restore(std::span<const double> state);

  const Graph& start_;
  std::vector<double> start_statistics_;
  std::vector<double> theta_;
  Target target_;
  std::optional<Target> conditional_;
  double imputed_share_ = 0;  ///< of the start's edges
  std::optional<PseudoScore> score_;
  std::optional<PseudoScore> conditional_score_;
  Random key_;
  Workers workers_;
  std::vector<std::optional<Member>> members_;  ///< those of this rank
  std::vector<double> work_;                    ///< of each, on any rank
  double earlier_work_ = 0;
  double work_per_proposal_ = 1;  ///< of late
  std::string stage_;
  double stage_from_ = 0;
  double stage_to_ = 0;
};

}  // namespace vrbea
