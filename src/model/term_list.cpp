#include "model/term_list.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "support/text.hpp"

// Every term, by the name of its function in terms/. A new term is one line here.
#define VRBEA_TERMS(TERM) \
  TERM(edges)             \
  TERM(nodecov)           \
  TERM(nodefactor)        \
  TERM(nodematch)         \
  TERM(nodemix)           \
  TERM(absdiff)           \
  TERM(edgecov)           \
  TERM(kstar)             \
  TERM(degree)            \
  TERM(isolates)          \
  TERM(gwdegree)          \
  TERM(triangle)          \
  TERM(gwesp)             \
  TERM(gwdsp)

namespace vrbea {

namespace terms {
#define VRBEA_DECLARE(name) Terms name(TermRequest& request);
VRBEA_TERMS(VRBEA_DECLARE)
}  // namespace terms

namespace {

struct Maker {
  std::string_view name;
  Terms (*make)(TermRequest&);
};
#define VRBEA_ENTRY(name) Maker{#name, terms::name},
constexpr std::array makers{VRBEA_TERMS(VRBEA_ENTRY)};

constexpr std::string_view other_undirected_terms =
    " absdiffcat altkstar attrcov balance concurrent concurrentties cycle cyclicalties degcor "
    "degcrossprod degrange degree1.5 density dgwdsp dgwesp diff dsp dyadcov esp gwnsp hamming "
    "isolatededges localtriangle meandeg mm nsp offset opentriad smalldiff sociality threetrail "
    "transitiveties triadcensus tripercent twopath Curve Exp F For Label Log Offset Prod S Sum ";
constexpr std::string_view directed_terms =
    " asymmetric ctriple ctriad gwidegree gwodegree idegree intransitive istar m2star mutual "
    "nodeicov nodeifactor nodeocov nodeofactor odegree ostar receiver sender simmelian "
    "transitive ttriple ttriad ";

}  // namespace

Terms make_terms(std::string_view formula, const Call& call, const Network& network) {
  TermRequest request(formula, call, network);
  std::string_view name = call.name;
  if (name == "triangles") name = "triangle";  // ergm's synonyms
  if (name == "nodemain") name = "nodecov";
  std::vector<std::string> names;
  for (const Maker& maker : makers) {
    if (maker.name == name) return maker.make(request);
    names.emplace_back(maker.name);
  }

  const auto is_in = [&](std::string_view list) {
    return list.find(fmt::format(" {} ", name)) != std::string_view::npos;
  };
  const bool bipartite =
      name.starts_with("b1") || name.starts_with("b2") || name.starts_with("gwb");
  if (is_in(directed_terms) || bipartite) {
    request.fail(
        "is a statnet term for directed or bipartite networks, which vrbea does not support");
  }
  if (is_in(other_undirected_terms)) {
    request.fail(
        fmt::format("is a statnet term that vrbea does not support. It has {}", listed(names)));
  }
  const std::string hint = suggestion(name, names);
  request.fail(hint.empty() ? fmt::format("is not a term. The terms are {}", listed(names))
                            : "is not a term." + hint);
}

}  // namespace vrbea
