#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "sample/excursions.hpp"
#include "sample/exp_cache.hpp"
#include "sample/target.hpp"

namespace vrbea {

/// A Metropolis-Hastings chain on the graphs of a sample space, with the proposals that suit the
/// target. Where the target has barriers, each run ends with as many Excursions.
class alignas(64) Chain {  // chains on different threads share no cache line
 public:
  /// `start` is in the sample space, and `statistics` are those of the target's present model
  /// there.
  Chain(const Target& target, const Graph& start, std::span<const double> statistics, Random key);

  void run(std::int64_t proposals);

  [[nodiscard]] const DynamicGraph& graph() const { return graph_; }
  /// The edges that it can remove, or more: in a conditional chain, the imputed ones.
  [[nodiscard]] std::span<const Edge> own_edges() const {
    return graph_.edges().subspan(observed_edges_);
  }
  /// Writes the model's statistics after a run, in time proportional to those edges.
  void measure(std::span<double> statistics) const;
  /// The effort so far, in units of about one simple proposal. Unlike time, a seed repeats it.
  [[nodiscard]] double work() const { return work_; }

  /// Appends all that decides its further course.
  void save(std::vector<double>& state);
  /// Takes that from the front of `state`. Throws an InputError if it is no such thing.
  void restore(std::span<const double>& state);

 private:
  struct Dependent {
    std::shared_ptr<const DependentTerm> term;
    std::size_t index;  ///< among the model's dependent terms
    std::size_t place;
    double value;
    double change;
  };

  /// Takes up the target's present terms and weights.
  void follow_target();
  template <Proposal P>
  void metropolis_hastings(P proposal, std::int64_t steps);

  // The moves that keep the count of edges, in chain_exchanges.cpp.
  void move_edges(const Target::AnyProposal& proposal, std::int64_t steps);
  void rewire(std::int64_t steps);
  /// Adds `sign` times the change statistic of `dyad` to each term's `change`. Returns the part of
  /// its log-odds that the strata lack.
  double weigh(const Dyad& dyad, double sign);
  [[nodiscard]] Dyad describe(Edge dyad, bool present, NeighbourhoodDepth least_depth);
  /// Ends a move: the terms take up their changes, or forget them.
  void settle(bool accepted);

  const Target* target_;
  std::int64_t revision_ = -1;
  bool sweeps_ = false;
  DynamicGraph graph_;
  std::size_t observed_edges_ = 0;  ///< that lead the graph's edges, and stay
  std::vector<double> observed_statistics_;
  FastRandom random_;
  /// Those with a weight come first. The others are evaluated only for toggles that are accepted.
  std::vector<Dependent> dependent_;
  std::size_t weighted_ = 0;
  std::vector<Node> partners_;
  std::vector<double> scratch_;
  double work_ = 0;
  Excursions excursions_;
  ExpCache exp_;
};

}  // namespace vrbea
