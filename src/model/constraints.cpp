#include "model/constraints.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "model/term_list.hpp"
#include "model/terms/groups.hpp"
#include "support/text.hpp"

namespace vrbea {
namespace {

/// One call of the formula.
struct ConstraintCall {
  std::string_view formula;
  const Call& call;
  TermRequest request;

  [[nodiscard]] const Graph& graph() const { return request.network().graph; }
};

void keep_a_count(ConstraintCall& given, Constraints& made) {
  given.request.bind({});
  if (given.graph().edge_count() == 0) {
    given.request.fail(
        "keeps a count of an observed network, and there is none with ties. To draw networks under "
        "it, fit one and use simulate --from");
  }
  if (!given.request.network().missing.empty()) {
    given.request.fail("keeps a count that the missing ties leave unknown. Bound it with bd()");
  }
  made.uses_observed_counts = true;
}

void keep_edge_count(ConstraintCall& given, Constraints& made) {
  keep_a_count(given, made);
  made.keeps_edge_count = true;
}

void keep_degrees(ConstraintCall& given, Constraints& made) {
  const TermRequest& request = given.request;
  const Graph& graph = given.graph();
  const Ends ends = request.ends();
  if ((ends == Ends::out || ends == Ends::in) && !graph.directed())
    request.fail("needs a directed network. Use degrees, or read it with --directed");
  if ((ends == Ends::b1 || ends == Ends::b2) && !graph.type().bipartite())
    request.fail("needs a bipartite network. Use degrees, or read it with --bipartite");
  keep_a_count(given, made);
  const NodeRange nodes = request.counted_nodes();
  for (const Side side : {Side::out, Side::in}) {
    if (!(side == Side::out ? request.counts_tails() : request.counts_heads())) continue;
    for (Node i = nodes.first; i < nodes.last; ++i)
      made.degrees.narrow(graph, i, side, {graph.degree(i, side), graph.degree(i, side)});
  }
}

/// A bound for each node, or `none` where it is NA.
std::vector<Node> bounds_in(const TermRequest& request, const std::string& parameter, Node none) {
  const std::vector<double> values = request.numbers(parameter);
  const bool whole =
      std::ranges::none_of(values, [](double x) { return x < 0 || x > std::floor(x); });
  if (!whole || (values.size() != 1 && std::ssize(values) != request.nodes())) {
    request.fail(fmt::format(
        "needs for '{}' one whole number from 0, or one for each of the {} nodes, with NA for no "
        "bound",
        parameter, request.nodes()));
  }
  std::vector<Node> bounds(request.nodes());
  for (Node i = 0; i < request.nodes(); ++i) {
    const double value = values[i % values.size()];
    bounds[i] = std::isnan(value) ? none : static_cast<Node>(std::min<double>(value, no_limit));
  }
  return bounds;
}

void bound_degrees(ConstraintCall& given, Constraints& made) {
  TermRequest& request = given.request;
  const Graph& graph = given.graph();
  request.bind({"!attribs", "maxout", "maxin", "minout", "minin"});
  for (const std::string parameter : {"maxout", "maxin", "minout", "minin"}) {
    if (!request.has_value(parameter)) continue;
    const bool is_most = parameter.starts_with("max");
    const Side side = parameter.ends_with("out") ? Side::out : Side::in;
    const std::vector<Node> bounds = bounds_in(request, parameter, is_most ? no_limit : 0);
    for (Node i = 0; i < graph.nodes(); ++i) {
      if (bounds[i] == (is_most ? no_limit : 0)) continue;
      made.degrees.narrow(graph, i, side,
                          {is_most ? 0 : bounds[i], is_most ? bounds[i] : no_limit});
      const auto [least, most] = made.degrees.of(i, side);
      if (least <= std::min(most, request.space().max_degree(i))) continue;
      request.fail(fmt::format("leaves no degree that the node '{}' can have",
                               request.network().nodes.ids[i]));
    }
  }
}

void keep_within_blocks(ConstraintCall& given, Constraints& made) {
  given.request.bind({"attr"});
  const terms::Groups groups(given.request, "attr");
  NodeClasses blocks = refined(one_class(given.graph().nodes()), made.blocks);
  made.blocks = refined(blocks, groups.codes()).class_of;
}

/// As in ergm, it holds the dyads that `nodemix` with the same arguments would count.
void hold_blocks(ConstraintCall& given, Constraints& made) {
  Call mixing = given.call;
  mixing.name = "nodemix";
  given.request.bind({"attr", "b1levels", "b2levels", "levels", "levels2"});
  if (!given.request.has("levels2") ||
      std::ranges::count(mixing.arguments, "", &TermArgument::name) > 1) {
    given.request.fail(
        "needs levels2=, by that name, which chooses the pairs of levels to hold as in nodemix");
  }
  const auto term = std::get<0>(make_terms(given.formula, mixing, given.request.network()).front());
  const auto state = [term](Node i, Node j) {
    std::vector<double> counts(term->coefficients().size());
    const Edge dyad{i, j};
    term->add({&dyad, 1}, counts.data());
    return std::ranges::max(counts) > 0 ? DyadState::as_observed : DyadState::free;
  };
  made.rules.push_back({"blocks", {term->node_codes().begin(), term->node_codes().end()}, state});
}

struct ConstraintRow {
  std::string_view name;
  void (*add)(ConstraintCall&, Constraints&);
  Ends ends = Ends::both;
};

constexpr auto constraint_table = std::to_array<ConstraintRow>({
    {"bd", bound_degrees},
    {"edges", keep_edge_count},
    {"degrees", keep_degrees},
    {"nodedegrees", keep_degrees},
    {"odegrees", keep_degrees, Ends::out},
    {"idegrees", keep_degrees, Ends::in},
    {"b1degrees", keep_degrees, Ends::b1},
    {"b2degrees", keep_degrees, Ends::b2},
    {"blockdiag", keep_within_blocks},
    {"blocks", hold_blocks},
});

/// ergm's default, `~.`, stands for no constraint, alone or at the head of a sum.
std::string without_dot(std::string_view formula) {
  std::string text(formula);
  constexpr const char* filler = " \t\r\n~";
  const std::size_t dot = text.find_first_not_of(filler);
  if (dot == std::string::npos) return {};
  if (text[dot] != '.') return text;
  const std::size_t plus = text.find_first_not_of(filler, dot + 1);
  if (plus == std::string::npos) return {};
  if (text[plus] == '+') text[dot] = text[plus] = ' ';
  return text;
}

}  // namespace

void DegreeBounds::narrow(const Graph& graph, Node i, Side side, Range range) {
  for (const Side own : {Side::out, Side::in}) {
    std::vector<Range>& ranges = ranges_[own == Side::in ? 1 : 0];
    ranges.resize(graph.nodes(), {0, no_limit});
    if (own != side && graph.directed()) continue;
    ranges[i] = {std::max(ranges[i].least, range.least), std::min(ranges[i].most, range.most)};
  }
}

Constraints parse_constraints(std::string_view formula, const Network& network) {
  Constraints made;
  const std::string text = without_dot(formula);
  if (text.empty()) return made;
  for (const Call& call : parse_formula(text)) {
    const auto* row = std::ranges::find(constraint_table, call.name, &ConstraintRow::name);
    const bool is_known = row != constraint_table.end() && !call.offset;
    ConstraintCall given{
        text, call, {text, call, network, call.name, is_known ? row->ends : Ends::both}};
    if (is_known) {
      row->add(given, made);
      continue;
    }
    std::vector<std::string> names;
    names.reserve(std::size(constraint_table));
    for (const ConstraintRow& known : constraint_table) names.emplace_back(known.name);
    given.request.fail(fmt::format("is not a constraint that vrbea has. It has {}", listed(names)));
  }
  return made;
}

}  // namespace vrbea
