#include "estimate/mcmc/search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace vrbea::mcmc {
namespace {

constexpr int most_runaways = 8;
constexpr int most_iterations = 120;
constexpr std::size_t shortest_run = 24;  // draws a chain

class Searcher {
 public:
  Searcher(const Problem& problem, Ensemble& chains, const SearchTask& task)
      : problem_(problem),
        chains_(chains),
        task_(task),
        observed_(to_vector(problem.observed)),
        precision_(problem.options.mcmc.precision),
        wanted_size_(std::max({2 / (precision_ * precision_), 50.0, 5.0 * task.basis.cols()})),
        longest_run_(static_cast<std::size_t>(std::clamp(1.5 * wanted_size_, 256.0, 1e6))),
        most_work_(std::max(wanted_size_, 200.0) *
                   std::max(2e6, 60.0 * chains.no_draws().interval)),
        last_safe_(task.safe),
        proposals_(shortest_run * chains.no_draws().interval) {
    search_.theta = task.start;
    search_.trace.columns = {"step", "distance", "effective_size"};
    for (const Coefficient& term : problem.model.coefficients())
      search_.trace.columns.push_back(term.name);
  }

  Search run() && {
    for (; search_.iterations < most_iterations && chains_.work() < most_work_;
         ++search_.iterations) {
      const std::optional<Cloud> cloud = sample();
      if (!cloud) {
        if (++search_.runaways == most_runaways) return end(Search::End::ran_away);
        retreat();
        continue;
      }
      record(*cloud);
      if (search_.maximum) {
        search_.theta += search_.maximum->step;
        if (!may_escape() || stays()) return end(Search::End::converged);
        search_.maximum.reset();
        ++search_.runaways;
        return end(Search::End::ran_away);
      }
      advance(*cloud);
      if (fruitless_runs_ == 6) return end(Search::End::stuck);
    }
    return end(chains_.work() < most_work_ ? Search::End::stuck : Search::End::out_of_work);
  }

 private:
  Search end(Search::End how) {
    search_.end = how;
    return std::move(search_);
  }

  /// Whether there is a sign of a denser mode, which a run as short as the last could have missed.
  /// Only small networks cross to one soon enough for the complete graph's weight to be such a
  /// sign.
  [[nodiscard]] bool may_escape() const {
    const Node nodes = problem_.graph.nodes();
    if (search_.runaways > 0) return true;
    if (nodes > 60) return false;
    std::vector<Edge> dyads;
    for (Node i = 0; i < nodes; ++i) {
      for (Node j = 0; j < i; ++j) dyads.push_back({j, i});
    }
    const Vector complete = to_vector(problem_.model.statistics(Graph(nodes, dyads)));
    return search_.theta.dot(complete - observed_) > 0;
  }

  /// Whether the chains keep away from such a mode through a further long run at the estimate.
  bool stays() {
    constexpr std::int64_t least_run = 200'000;
    chains_.aim(to_list(search_.theta));
    Draws draws = chains_.no_draws();
    return chains_.extend(draws, std::max(least_run, search_.last_run / 2) / draws.interval,
                          runaway_edges(problem_.graph));
  }

  /// Draws at the present theta until they settle the estimate or call for a step. Nothing if a
  /// chain runs away.
  std::optional<Cloud> sample() {
    chains_.aim(to_list(search_.theta));
    const double most_edges = runaway_edges(problem_.graph);
    Draws draws = chains_.no_draws();
    while (proposals_ / draws.interval > static_cast<std::int64_t>(longest_run_ / 2))
      draws.interval *= 2;
    if (!chains_.extend(draws, proposals_ / draws.interval, most_edges)) return std::nullopt;
    draws.drop_first(draws.length() / 4);
    for (;;) {
      Cloud cloud(draws, observed_, task_.basis);
      const double size = cloud.effective_size();
      search_.last_run = static_cast<std::int64_t>(draws.length()) * draws.interval;
      problem_.resources.progress.report("MCMC-MLE", std::min(size / wanted_size_, 0.95));
      if (size >= wanted_size_) {
        const std::optional<Maximum> maximum = cloud.maximum();
        if (!maximum) {
          fruitless_runs_ += cloud.distance() < 0.5 ? 1 : 0;
          return cloud;
        }
        if (maximum->monte_carlo_error < precision_ && maximum->r_hat < 1.05) {
          search_.maximum = maximum;
          return cloud;
        }
      }
      const double noise = static_cast<double>(task_.basis.cols()) / size;
      if (std::pow(cloud.distance(), 2) > 0.4 + 2.5 * noise || chains_.work() > most_work_)
        return cloud;

      if (draws.length() > longest_run_) draws.thin();
      const double growth = std::clamp(1.1 * wanted_size_ / size - 1, 0.2, 0.6);
      const auto more = static_cast<std::size_t>(growth * static_cast<double>(draws.length()));
      if (!chains_.extend(draws, more, most_edges)) return std::nullopt;
    }
  }

  /// A step within a trust radius, which grows while steps bring the draws nearer.
  void advance(const Cloud& cloud) {
    const double distance = cloud.distance();
    if (distance > last_distance_ + 1) radius_ = std::max(radius_ / 2, 0.5);
    if (distance < last_distance_ - 0.3 * radius_ && std::isfinite(last_distance_)) radius_ *= 2;
    last_distance_ = distance;
    last_safe_ = search_.theta;
    search_.theta += std::min(1.0, radius_ / distance) * cloud.newton_step();

    // Runs that are too short lag behind the coefficients, and then the steps overshoot.
    const bool lags = cloud.effective_size() < 12;
    proposals_ = std::max(lags ? proposals_ * 5 / 4 : proposals_, search_.last_run / 2);
  }

  void retreat() {
    chains_.restart();
    last_distance_ = std::numeric_limits<double>::infinity();
    if (search_.iterations == 0 && task_.second_start.size() > 0) {
      search_.theta = task_.second_start;
      search_.left_start = true;
      search_.runaways = 0;
      return;
    }
    search_.theta = (search_.theta + last_safe_) / 2;
    last_safe_ = (3 * last_safe_ + task_.safe) / 4;  // a short run may have vouched for too much
    radius_ = std::max(radius_ / 2, 0.5);
  }

  void record(const Cloud& cloud) {
    search_.distance = cloud.distance();
    search_.effective_size = cloud.effective_size();
    search_.r_hat = cloud.r_hat();
    std::vector<double>& rows = search_.trace.values;
    rows.insert(rows.end(), {static_cast<double>(search_.iterations), search_.distance,
                             search_.effective_size});
    rows.insert(rows.end(), search_.theta.begin(), search_.theta.end());
  }

  const Problem& problem_;
  Ensemble& chains_;
  const SearchTask& task_;
  Vector observed_;
  double precision_;
  double wanted_size_;       ///< the effective sample size that gives that precision, with room
  std::size_t longest_run_;  ///< beyond it, draws are thinned
  double most_work_;
  Vector last_safe_;
  std::int64_t proposals_;  ///< with which each chain begins a run
  double radius_ = 4;
  double last_distance_ = std::numeric_limits<double>::infinity();
  int fruitless_runs_ = 0;  ///< long ones, near the observed statistics, that have no maximum
  Search search_;
};

}  // namespace

double runaway_edges(const Graph& graph) {
  const auto edges = static_cast<double>(graph.edge_count());
  const double room = static_cast<double>(graph.dyad_count()) - edges;
  return edges + std::max(std::min(edges, 0.7 * room), 10 * std::sqrt(std::min(edges, room)) + 10);
}

Search search_for_mle(const Problem& problem, Ensemble& chains, const SearchTask& task) {
  return Searcher(problem, chains, task).run();
}

}  // namespace vrbea::mcmc
