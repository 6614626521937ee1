// The terms that sum a weight of each node's degree.

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "model/terms/degree_term.hpp"
#include "model/terms/edges.hpp"
#include "network/levels.hpp"

namespace vrbea::terms {
namespace {

/// The terms of `statistics`: as they are without the attribute `parameter`, else for each of its
/// levels or, given `homophily`, on the edges within levels. Then their names begin with `stems`.
Terms by_attribute(const TermRequest& request, const std::string& parameter,
                   std::vector<DegreeStatistic> statistics, const std::vector<std::string>& stems) {
  Terms made;
  if (!request.has_value(parameter)) {
    for (const DegreeStatistic& statistic : statistics)
      made.push_back(degree_term(request, statistic));
    return made;
  }
  const bool homophily = request.flag("homophily");
  const Groups groups(request, parameter,
                      homophily ? NodeRange{0, request.nodes()} : request.counted_nodes());
  const std::int32_t count = homophily ? 1 : groups.count();
  request.require_room(count * statistics.size());
  for (std::int32_t group = 0; group < count; ++group) {
    for (std::size_t k = 0; k < statistics.size(); ++k) {
      statistics[k].name =
          homophily ? fmt::format("{}.homophily.{}", stems[k], groups.attribute())
                    : fmt::format("{}.{}{}", stems[k], groups.attribute(), groups.label(group));
      statistics[k].by = {groups, homophily ? std::nullopt : std::optional(group)};
      statistics[k].out_of_reach = 0;
      made.push_back(degree_term(request, statistics[k]));
    }
  }
  return made;
}

std::function<double(Node)> is_within(double from, double to) {
  return [=](Node degree) { return degree >= from && degree < to ? 1 : 0; };
}

double choose(Node n, Node k) {
  if (n < k) return 0;
  double ways = 1;
  for (Node t = 1; t <= std::min(k, n - k) && std::isfinite(ways); ++t)
    ways = ways * (n - t + 1) / t;
  return ways;
}

}  // namespace

Terms degree(TermRequest& request) {
  request.bind({"d", "by", "homophily", "levels"});
  std::vector<DegreeStatistic> statistics;
  std::vector<std::string> stems;
  for (const Node d : request.whole_numbers("d", 0)) {
    // All degrees sum to an even number.
    const bool odd_sum = request.ends() == Ends::both && request.nodes() % 2 == 1 && d % 2 == 1;
    statistics.push_back({.name = fmt::format("{}{}", request.name(), d),
                          .weight = is_within(d, d + 1),
                          .out_of_reach = odd_sum && d <= request.space().max_degree(0) &&
                                                  !request.space().type().bipartite()
                                              ? 1.0
                                              : 0.0});
    stems.push_back(fmt::format("{}deg{}", request.prefix(), d));
  }
  return by_attribute(request, "by", std::move(statistics), stems);
}

Terms degrange(TermRequest& request) {
  request.bind({"from", "to", "by", "homophily", "levels"});
  const std::vector<Node> from = request.whole_numbers("from", 0);
  const std::vector<Node> to =
      request.has("to") ? request.whole_numbers("to", 1, true) : std::vector{no_limit};
  if (from.size() != to.size() && from.size() > 1 && to.size() > 1) {
    request.fail("needs as many numbers in 'from' as in 'to', or a single one in either");
  }
  std::vector<DegreeStatistic> statistics;
  std::vector<std::string> stems;
  for (std::size_t k = 0; k < std::max(from.size(), to.size()); ++k) {
    const Node low = from[k % from.size()];
    const Node high = to[k % to.size()];
    if (low >= high) request.fail("needs 'from' below 'to'");
    stems.push_back(fmt::format("{}deg{}{}", request.prefix(), low,
                                high > request.nodes() ? "+" : fmt::format("to{}", high)));
    statistics.push_back({stems.back(), is_within(low, high)});
  }
  return by_attribute(request, "by", std::move(statistics), stems);
}

Terms concurrent(TermRequest& request) {
  request.bind({"by", "levels"});
  return by_attribute(request, "by", {{request.name(), is_within(2, unbounded)}}, {request.name()});
}

Terms isolates(TermRequest& request) {
  request.bind({});
  return {degree_term(request, {"isolates", is_within(0, 1)})};
}

Terms degree_popularity(TermRequest& request) {
  request.bind({});
  return {degree_term(request,
                      {request.name(), [](Node degree) { return degree * std::sqrt(degree); }})};
}

Terms gwdegree(TermRequest& request) {
  request.bind({"decay", "fixed", "attr", "cutoff", "levels"});
  const double decay = decay_of(request);
  const Weights weights = Weights::geometric(request.nodes(), decay);
  DegreeStatistic statistic{
      .name = fmt::format("gw{}deg.fixed.{}", request.prefix(), name_in_r(decay)),
      .weight = [&](Node degree) { return weights.weight[degree]; },
      .decay = decay};
  if (request.flag("fixed")) {
    return by_attribute(request, "attr", {statistic},
                        {fmt::format("gw{}deg{}", request.prefix(), name_in_r(decay))});
  }
  if (request.has_value("attr")) request.fail("needs fixed=TRUE with 'attr', as in ergm");
  const Node most = request.space().max_degree(request.counted_nodes().first);
  Terms made;
  for (const CurvedPart& part : curved_parts(request, request.name(), most)) {
    statistic.name = part.derivative ? request.name() + ".decay" : request.name();
    statistic.curved = part;
    made.push_back(degree_term(request, statistic));
  }
  return made;
}

/// The k-stars from k = 2, with the weights 1, -1 / lambda, 1 / lambda^2 and so on.
Terms altkstar(TermRequest& request) {
  request.bind({"lambda", "fixed"});
  if (!request.flag("fixed")) {
    request.fail(
        "needs fixed=TRUE, as in ergm. To estimate lambda, use edges + gwdegree(), whose decay is "
        "log(lambda)");
  }
  const double lambda = request.number("lambda");
  if (lambda < 1) request.fail("needs a lambda of 1 or more");
  const Weights geometric = Weights::geometric(request.nodes(), std::log(lambda));
  std::vector<double> weights{0};
  for (const double gain : geometric.weight) weights.push_back(weights.back() + gain);
  return {degree_term(request, {fmt::format("altkstar.{}", name_in_r(lambda)),
                                [&](Node degree) { return weights[degree]; }})};
}

AnyTerm stars(const TermRequest& request, std::string name, Node k) {
  if (k == 1)
    return per_edge(std::move(name), request.ends() == Ends::both ? 2 : 1, request.space());
  DegreeStatistic statistic{std::move(name), [k](Node degree) { return choose(degree, k); }};
  if (k == 2 && request.space().type() == GraphType{})
    statistic.dependence.subgraph = Subgraph::two_star;
  return degree_term(request, statistic);
}

Terms kstar(TermRequest& request) {
  request.bind({"k", "attr", "levels"});
  std::optional<DegreeGroups> by;
  if (request.has_value("attr")) by = {Groups(request, "attr")};
  Terms made;
  for (const Node k : request.whole_numbers("k", 1)) {
    const std::string name = fmt::format("{}{}", request.name(), k);
    made.push_back(by ? degree_term(request, {name + "." + by->groups.attribute(),
                                              [k](Node degree) { return choose(degree, k); }, by})
                      : stars(request, name, k));
  }
  return made;
}

}  // namespace vrbea::terms
