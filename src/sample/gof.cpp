#include "sample/gof.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "network/counts.hpp"
#include "network/triad_census.hpp"
#include "sample/workers.hpp"
#include "support/random.hpp"

namespace vrbea {
namespace {

/// What is measured on each network, by where its comparisons go.
using List = std::vector<Comparison> GoodnessOfFit::*;
using Profile = std::vector<std::pair<List, std::vector<double>>>;

/// Searches from every node take time n m, so a large network gets a sample of them.
std::vector<Node> distance_sources(Node nodes, std::uint64_t seed) {
  constexpr Node most_exact = 4096;
  constexpr Node sampled = 512;
  std::vector<Node> sources(nodes);
  std::iota(sources.begin(), sources.end(), 0);
  if (nodes <= most_exact) return sources;
  Random random(seed, "geodesic sources");
  for (Node i = 0; i < sampled; ++i) std::swap(sources[i], sources[i + random.below(nodes - i)]);
  sources.resize(sampled);
  return sources;
}

std::vector<double> scaled(const Histogram& counts, double factor = 1) {
  std::vector<double> values(counts.size());
  std::ranges::transform(counts, values.begin(),
                         [=](std::int64_t count) { return factor * count; });
  return values;
}

Profile profile(const Graph& graph, const Model& model, const std::vector<Node>& sources) {
  const double pairs_per_path =
      (graph.directed() ? 1 : 0.5) * graph.nodes() / static_cast<double>(sources.size());
  Profile lists{
      {&GoodnessOfFit::statistics, model.statistics(graph)},
      {&GoodnessOfFit::distance, scaled(geodesic_histogram(graph, sources), pairs_per_path)}};
  const auto add = [&](List list, const Histogram& counts) {
    lists.emplace_back(list, scaled(counts));
  };
  if (graph.type().bipartite()) {
    add(&GoodnessOfFit::first_mode_degree, degree_histogram(graph, Side::out, graph.mode(1)));
    add(&GoodnessOfFit::second_mode_degree, degree_histogram(graph, Side::out, graph.mode(2)));
    add(&GoodnessOfFit::dyadwise_partners, dyadwise_partner_histogram(graph));
    return lists;
  }
  add(&GoodnessOfFit::partners, edgewise_partner_histogram(graph));
  add(graph.directed() ? &GoodnessOfFit::out_degree : &GoodnessOfFit::degree,
      degree_histogram(graph));
  if (graph.directed()) {
    add(&GoodnessOfFit::in_degree, degree_histogram(graph, Side::in));
    const auto census = triad_census(graph);
    lists.emplace_back(&GoodnessOfFit::triads, std::vector(census.begin(), census.end()));
  }
  return lists;
}

/// Those of the draws, on every rank. `shape` has the same lists.
std::vector<Profile> draw_profiles(const Model& model, std::span<const double> theta,
                                   const Simulation& draws, const std::vector<Node>& sources,
                                   const Profile& shape, std::int64_t& unsettled) {
  std::vector<Profile> profiles(draws.count, shape);
  unsettled = draw_graphs(model, theta, draws, [&](std::int64_t number, const Graph& graph) {
    profiles[number] = profile(graph, model, sources);
  });
  const Workers workers{draws.ranks};
  for (int number = 0; number < draws.count; ++number) {
    for (auto& [list, values] : profiles[number]) workers.broadcast(draws.rank_of(number), values);
  }
  return profiles;
}

/// A comparison for each entry of one list of the profiles, named by its position.
std::vector<Comparison> compare(const std::vector<Profile>& observed,
                                const std::vector<Profile>& simulated, std::size_t list) {
  std::size_t length = 1;
  for (const auto* profiles : {&observed, &simulated}) {
    for (const Profile& one : *profiles) length = std::max(length, one[list].second.size());
  }
  std::vector<Comparison> rows;
  for (std::size_t k = 0; k < length; ++k) {
    const auto entries = [&](const std::vector<Profile>& profiles) {
      std::vector<double> values;
      values.reserve(profiles.size());
      for (const Profile& one : profiles)
        values.push_back(k < one[list].second.size() ? one[list].second[k] : 0);
      std::ranges::sort(values);
      return values;
    };
    std::vector<double> seen = entries(observed);
    const bool varies = seen.front() != seen.back();
    const double mean =
        varies ? std::accumulate(seen.begin(), seen.end(), 0.0) / static_cast<double>(seen.size())
               : seen.front();
    if (!varies) seen.clear();
    rows.push_back({std::to_string(k), mean, entries(simulated), std::move(seen)});
  }
  return rows;
}

}  // namespace

double Comparison::mean() const {
  return std::accumulate(simulated.begin(), simulated.end(), 0.0) /
         static_cast<double>(simulated.size());
}

double Comparison::sd() const {
  if (simulated.front() == simulated.back()) return 0;
  const double centre = mean();
  double squares = 0;
  for (const double value : simulated) squares += (value - centre) * (value - centre);
  return std::sqrt(squares / static_cast<double>(simulated.size() - 1));
}

double Comparison::p_value() const {
  const std::span<const double> values =
      imputed.empty() ? std::span(&observed, 1) : std::span(imputed);
  std::int64_t below = 0;
  std::int64_t above = 0;
  for (const double value : values) {
    below += std::ranges::upper_bound(simulated, value) - simulated.begin();
    above += simulated.end() - std::ranges::lower_bound(simulated, value);
  }
  return std::min(1.0, 2.0 * static_cast<double>(std::min(below, above)) /
                           static_cast<double>(simulated.size() * values.size()));
}

GoodnessOfFit goodness_of_fit(const Graph& observed, const Model& given,
                              std::span<const double> theta, const Simulation& draws) {
  const Model model = given.at(theta);
  const std::vector<Node> sources = distance_sources(observed.nodes(), draws.seed);
  const Profile shape = profile(observed, model, sources);
  Simulation from_observed = draws;
  from_observed.start = &observed;
  std::int64_t unsettled = 0;
  const std::vector<Profile> simulated =
      draw_profiles(model, theta, from_observed, sources, shape, unsettled);
  std::vector<Profile> seen{shape};
  if (model.space().missing() != nullptr) {
    from_observed.conditional = true;
    std::int64_t constant = 0;  // chains among a few unlikely dyads may well never move
    seen = draw_profiles(model, theta, from_observed, sources, shape, constant);
  }

  GoodnessOfFit result{
      .unsettled = unsettled,
      .distance_sources = std::ssize(sources) < observed.nodes() ? std::ssize(sources) : 0};
  for (std::size_t k = 0; k < shape.size(); ++k)
    result.*shape[k].first = compare(seen, simulated, k);
  for (std::size_t k = 0; k < result.triads.size(); ++k) result.triads[k].name = triad_names.at(k);
  for (std::size_t a = 0; a < model.size(); ++a)
    result.statistics[a].name = model.coefficients()[a].name;
  result.distance.front().name = "Inf";
  std::rotate(result.distance.begin(), result.distance.begin() + 1, result.distance.end());
  return result;
}

}  // namespace vrbea
