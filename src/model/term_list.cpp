#include "model/term_list.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>

#include "model/terms/interaction.hpp"
#include "support/text.hpp"

namespace vrbea {

namespace terms {
using Maker = Terms(TermRequest& request);
// The functions of terms/.
Maker absdiff, absdiffcat, altkstar, asymmetric, concurrent, ctriple, cycle, cyclicalties, degrange,
    degree, degree_popularity, density, diff, dsp, edgecov, edges, esp, gwdegree, gwdsp, gwesp,
    gwnsp, isolates, kstar, meandeg, mode_nodematch, mutual, nodecov, nodefactor, nodematch,
    nodemix, nsp, sociality, threetrail, transitiveties, triangle, ttriple, twopath;
}  // namespace terms

namespace {

/// The networks that a term is for. Bipartite ones are undirected too.
enum class Networks { all, undirected, directed, bipartite };

struct TermRow {
  std::string_view name;
  terms::Maker* make;
  std::string_view arguments;
  std::string_view description;
  Networks networks = Networks::all;
  Ends ends = Ends::both;
};

// Every term, by ergm's name. A new term is one row here.
constexpr auto term_table = std::to_array<TermRow>({
    {"edges", terms::edges, "", "The number of edges"},
    {"density", terms::density, "", "The share of dyads with an edge"},
    {"meandeg", terms::meandeg, "", "The mean degree"},
    {"nodecov", terms::nodecov, "attr", "A numeric attribute, summed over the ends of edges"},
    {"nodefactor", terms::nodefactor, "attr, base=1, levels=-1", "The ends of edges in each level"},
    {"sociality", terms::sociality, "nodes=-1", "The ends of edges at each node",
     Networks::undirected},
    {"nodematch", terms::nodematch, "attr, diff=FALSE, keep=NULL, levels=NULL",
     "Edges within a level; with diff, for each"},
    {"nodemix", terms::nodemix,
     "attr, base=NULL, b1levels=NULL, b2levels=NULL, levels=NULL, levels2=-1",
     "Edges for each pair of levels"},
    {"absdiff", terms::absdiff, "attr, pow=1", "The absolute difference between an edge's ends"},
    {"absdiffcat", terms::absdiffcat, "attr, base=NULL, levels=NULL",
     "Edges for each absolute difference"},
    {"diff", terms::diff, R"(attr, pow=1, dir="t-h", sign.action="identity")",
     "The tail's value less the head's"},
    {"edgecov", terms::edgecov, "x, attrname=NULL",
     "A number for each dyad, from --edgecov or an attribute of the edges"},
    {"mutual", terms::mutual, "same=NULL, by=NULL, diff=FALSE, keep=NULL, levels=NULL",
     "Pairs with both arcs", Networks::directed},
    {"asymmetric", terms::asymmetric, "attr=NULL, diff=FALSE, keep=NULL, levels=NULL",
     "Pairs with one arc", Networks::directed},
    {"kstar", terms::kstar, "k, attr=NULL, levels=NULL", "Stars of k edges", Networks::undirected},
    {"degree", terms::degree, "d, by=NULL, homophily=FALSE, levels=NULL", "Nodes of degree d",
     Networks::undirected},
    {"degrange", terms::degrange, "from, to=Inf, by=NULL, homophily=FALSE, levels=NULL",
     "Nodes with from <= degree < to", Networks::undirected},
    {"concurrent", terms::concurrent, "by=NULL, levels=NULL", "Nodes with two edges or more",
     Networks::undirected},
    {"isolates", terms::isolates, "", "Nodes without edges"},
    {"degree1.5", terms::degree_popularity, "", "The degrees to the power 1.5",
     Networks::undirected},
    {"altkstar", terms::altkstar, "lambda, fixed=TRUE", "Alternating k-stars",
     Networks::undirected},
    {"gwdegree", terms::gwdegree, "decay, fixed=FALSE, attr=NULL, cutoff=30, levels=NULL",
     "Geometrically weighted degrees", Networks::undirected},
    {"b1nodematch", terms::mode_nodematch, "attr, diff=FALSE, keep=NULL, levels=NULL",
     "Two-stars whose ends are of mode 1, and share a level", Networks::bipartite, Ends::b1},
    {"twopath", terms::twopath, "", "Paths of two edges"},
    {"m2star", terms::twopath, "", "Paths of two arcs", Networks::directed},
    {"threetrail", terms::threetrail, "keep=NULL, levels=NULL", "Trails of three edges"},
    {"triangle", terms::triangle, "", "Triangles; with direction, ttriple and ctriple together"},
    {"ttriple", terms::ttriple, "", "Transitive triples", Networks::directed},
    {"ctriple", terms::ctriple, "", "Cyclic triples", Networks::directed},
    {"cycle", terms::cycle, "k", "Cycles of k edges, up to 4"},
    {"transitiveties", terms::transitiveties, "", "Edges that a path of two edges runs beside"},
    {"cyclicalties", terms::cyclicalties, "", "Edges that are in a cycle of three"},
    {"esp", terms::esp, R"(d, type="OTP")", "Edges with d shared partners"},
    {"dsp", terms::dsp, R"(d, type="OTP")", "Pairs with d shared partners"},
    {"nsp", terms::nsp, R"(d, type="OTP")", "Pairs without an edge that have d shared partners"},
    {"gwesp", terms::gwesp, R"(decay, fixed=FALSE, cutoff=30, type="OTP")",
     "Geometrically weighted shared partners of edges"},
    {"gwdsp", terms::gwdsp, R"(decay, fixed=FALSE, cutoff=30, type="OTP")",
     "Geometrically weighted shared partners of all pairs"},
    {"gwnsp", terms::gwnsp, R"(decay, fixed=FALSE, cutoff=30, type="OTP")",
     "Geometrically weighted shared partners of pairs without an edge"},
});

/// A term for only the tails, the heads, mode 1 or mode 2.
struct Twins {
  std::string_view of;
  std::array<std::string_view, 4> names;
};

constexpr std::array twin_ends{Ends::out, Ends::in, Ends::b1, Ends::b2};
constexpr std::array twin_descriptions{"the tails of arcs", "the heads of arcs", "mode 1",
                                       "mode 2"};

constexpr auto twin_table = std::to_array<Twins>({
    {"nodecov", {"nodeocov", "nodeicov", "b1cov", "b2cov"}},
    {"nodefactor", {"nodeofactor", "nodeifactor", "b1factor", "b2factor"}},
    {"sociality", {"sender", "receiver", "b1sociality", "b2sociality"}},
    {"kstar", {"ostar", "istar", "b1star", "b2star"}},
    {"degree", {"odegree", "idegree", "b1degree", "b2degree"}},
    {"degrange", {"odegrange", "idegrange", "b1degrange", "b2degrange"}},
    {"concurrent", {"", "", "b1concurrent", "b2concurrent"}},
    {"degree1.5", {"odegree1.5", "idegree1.5"}},
    {"gwdegree", {"gwodegree", "gwidegree", "gwb1degree", "gwb2degree"}},
    {"b1nodematch", {"", "", "", "b2nodematch"}},
    {"dsp", {"", "", "b1dsp", "b2dsp"}},
    {"gwdsp", {"", "", "gwb1dsp", "gwb2dsp"}},
});

struct Alias {
  std::string_view name;
  std::string_view usual;
  bool is_kept = false;  ///< the term is told this name, since its coefficients' depend on it
};

constexpr auto alias_table = std::to_array<Alias>({
    {"nodemain", "nodecov"},
    {"match", "nodematch"},
    {"triangles", "triangle"},
    {"ttriad", "ttriple"},
    {"ctriad", "ctriple"},
    {"threepath", "threetrail"},
    {"degreepopularity", "degree1.5", true},
    {"odegreepopularity", "odegree1.5", true},
    {"idegreepopularity", "idegree1.5", true},
    {"desp", "esp", true},
    {"ddsp", "dsp", true},
    {"dnsp", "nsp", true},
    {"dgwesp", "gwesp", true},
    {"dgwdsp", "gwdsp", true},
    {"dgwnsp", "gwnsp", true},
});

constexpr std::string_view other_statnet_terms =
    " attrcov b1mindegree b1starmix b1twostar b2mindegree b2starmix b2twostar balance coincidence "
    "concurrentties degcor degcrossprod dyadcov hamming hammingmix intransitive isolatededges "
    "localtriangle mm nearsimmelian nodecovar opentriad simmelian simmelianties smalldiff "
    "transitive triadcensus tripercent ";

/// Those of `term_table`, each followed by its twins, which have no description of their own.
std::vector<TermRow> term_rows() {
  std::vector<TermRow> rows;
  for (const TermRow& row : term_table) {
    rows.push_back(row);
    const auto* twins = std::ranges::find(twin_table, row.name, &Twins::of);
    for (std::size_t k = 0; twins != twin_table.end() && k < twin_ends.size(); ++k) {
      if (twins->names[k].empty()) continue;
      rows.push_back({twins->names[k], row.make, row.arguments, "",
                      k < 2 ? Networks::directed : Networks::bipartite, twin_ends[k]});
    }
  }
  return rows;
}

void check_network(const TermRow& row, const TermRequest& request) {
  const GraphType type = request.space().type();
  if (row.networks == Networks::directed && !type.directed) {
    request.fail(fmt::format(
        "needs a directed network, and this one is {}.{}", type.name(),
        type.bipartite()
            ? ""
            : " If its ties are arcs, read it with --directed and without --symmetrize"));
  }
  if (row.networks == Networks::bipartite && !type.bipartite()) {
    request.fail(
        "needs a bipartite network. Name the node table's column of modes with --bipartite");
  }
  if (row.networks == Networks::undirected && type.directed) {
    std::vector<std::string> twins;
    for (const TermRow& other : term_rows()) {
      if (other.make == row.make && other.networks == Networks::directed)
        twins.emplace_back(other.name);
    }
    request.fail(
        fmt::format("needs an undirected network, and this one is directed. Use {}",
                    twins.empty() ? "--symmetrize" : listed(twins, "or") + ", or --symmetrize"));
  }
}

/// a:b is the products of the two sides' statistics, dyad by dyad, and a*b is a + b + a:b.
Terms make_interaction(std::string_view formula, const Call& call, const Network& network) {
  const auto check_size = [&](std::size_t count) {
    if (count <= most_coefficients) return;
    fail_at(formula, call.position,
            fmt::format("a model may have at most {} coefficients", most_coefficients));
  };
  Terms made;
  const auto side = [&](const std::vector<Call>& calls) {
    terms::DyadicTerms factors;
    for (const Call& operand : calls) {
      for (const AnyTerm& term : make_terms(formula, operand, network)) {
        const auto* dyadic = std::get_if<0>(&term);
        if (dyadic == nullptr) {
          fail_at(formula, operand.position,
                  operand.name +
                      " ties dyads together, and only dyad-independent terms have "
                      "interactions. Some dependent terms take an attribute, as in mutual(same=)");
        }
        factors.push_back(*dyadic);
        if (call.name == "*") made.push_back(term);
      }
      check_size(terms::coefficient_count(factors));
    }
    return factors;
  };
  terms::DyadicTerms left = side(call.left);
  terms::DyadicTerms right = side(call.right);
  check_size(terms::coefficient_count(left) * terms::coefficient_count(right));
  made.emplace_back(terms::interaction(std::move(left), std::move(right), network.graph.nodes()));
  return made;
}

}  // namespace

Terms make_terms(std::string_view formula, const Call& call, const Network& network) {
  if (!call.left.empty()) return make_interaction(formula, call, network);
  const auto* alias = std::ranges::find(alias_table, call.name, &Alias::name);
  const bool is_alias = alias != alias_table.end();
  const std::string_view name = is_alias ? alias->usual : call.name;
  std::vector<std::string> names;
  for (const TermRow& row : term_rows()) {
    names.emplace_back(row.name);
    if (row.name != name) continue;
    TermRequest request(formula, call, network, is_alias && alias->is_kept ? alias->name : name,
                        row.ends);
    check_network(row, request);
    return row.make(request);
  }

  const TermRequest request(formula, call, network, name, Ends::both);
  if (other_statnet_terms.find(fmt::format(" {} ", name)) != std::string_view::npos) {
    request.fail("is a statnet term that vrbea does not support. docs/terms.md lists those it has");
  }
  for (const Alias& other : alias_table) names.emplace_back(other.name);
  const std::string hint = suggestion(name, names);
  request.fail(hint.empty() ? "is not a term. docs/terms.md lists them" : "is not a term." + hint);
}

std::vector<TermDescription> term_descriptions() {
  constexpr std::array networks{"any", "undirected", "directed", "bipartite"};
  std::vector<TermDescription> all;
  std::string_view family;
  for (const TermRow& row : term_rows()) {
    TermDescription& term = all.emplace_back(
        TermDescription{std::string(row.name), networks.at(static_cast<std::size_t>(row.networks)),
                        std::string(row.arguments), std::string(row.description)});
    if (row.description.empty()) {
      term.description = fmt::format(
          "As {}, for {}", family,
          twin_descriptions.at(std::ranges::find(twin_ends, row.ends) - twin_ends.begin()));
    } else {
      family = row.name;
    }
    for (const Alias& alias : alias_table) {
      if (alias.usual == row.name) term.aliases.emplace_back(alias.name);
    }
  }
  return all;
}

}  // namespace vrbea
