#include "helpers/definitions.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace vrbea::test {
namespace {

using Count = std::function<double(const Graph&)>;
using OfPair = std::function<double(const Graph&, Node, Node)>;
using Weight = std::function<double(int)>;
using List = std::vector<Definition>;

char group(Node i) { return "abacba"[i % 6]; }
double age(Node i) { return std::fmod((i + 1) * 0.6180339887498949, 1.0); }
bool same(Node i, Node j) { return group(i) == group(j); }
int mode(const Graph& g, Node i) { return i < g.type().first_mode ? 1 : 2; }
bool both(const Graph& g, Node i, Node j) { return g.has_edge(i, j) && g.has_edge(j, i); }

Weight equals(int d) {
  return [d](int k) { return k == d ? 1 : 0; };
}
double geometric(int k) { return std::exp(0.7) * (1 - std::pow(1 - std::exp(-0.7), k)); }
double choose(int n, int k) { return k == 0 ? 1 : choose(n - 1, k - 1) * n / k; }

/// Over the ordered pairs of a directed graph, and else those with i < j.
Count over_pairs(const OfPair& value) {
  return [value](const Graph& g) {
    double sum = 0;
    for (Node i = 0; i < g.nodes(); ++i) {
      for (Node j = g.directed() ? 0 : i + 1; j < g.nodes(); ++j)
        sum += i == j ? 0 : value(g, i, j);
    }
    return sum;
  };
}

Count over_edges(const OfPair& value) {
  return over_pairs(
      [value](const Graph& g, Node i, Node j) { return g.has_edge(i, j) ? value(g, i, j) : 0; });
}

/// The sequences of nodes with an arc between each and the next, rightwards or leftwards as `steps`
/// says, that `counts` accepts, over the ways of writing one.
Count walks(const std::string& steps, double ways,
            const std::function<bool(const std::vector<Node>&)>& counts) {
  return [=](const Graph& g) {
    std::vector<Node> walk;
    const std::function<double()> extend = [&]() -> double {
      if (walk.size() > steps.size()) return counts(walk) ? 1 : 0;
      double sum = 0;
      for (Node k = 0; k < g.nodes(); ++k) {
        if (!walk.empty() && !(steps[walk.size() - 1] == 'R' ? g.has_edge(walk.back(), k)
                                                             : g.has_edge(k, walk.back())))
          continue;
        walk.push_back(k);
        sum += extend();
        walk.pop_back();
      }
      return sum;
    };
    return extend() / ways;
  };
}

bool is_cycle(const std::vector<Node>& walk) {
  std::vector<Node> nodes(walk.begin() + 1, walk.end());
  std::ranges::sort(nodes);
  return walk.front() == walk.back() && std::ranges::adjacent_find(nodes) == nodes.end();
}

Count trails(const std::string& steps, bool directed) {
  return walks(steps, directed ? 1 : 2, [=](const std::vector<Node>& walk) {
    std::vector<Edge> arcs;
    for (std::size_t k = 0; k < steps.size(); ++k) {
      const bool rightwards = directed ? steps[k] == 'R' : walk[k] < walk[k + 1];
      arcs.push_back(rightwards ? Edge{walk[k], walk[k + 1]} : Edge{walk[k + 1], walk[k]});
    }
    std::ranges::sort(arcs);
    return std::ranges::adjacent_find(arcs) == arcs.end();
  });
}

void add_dyadic(List& list, GraphType type) {
  const auto add = [&](const char* formula, const char* name,
                       const std::function<double(Node, Node)>& value) {
    list.push_back({formula, name, over_edges([value](const Graph& /*g*/, Node i, Node j) {
                      return value(i, j);
                    })});
  };
  const auto is_b = [](Node i) { return group(i) == 'b' ? 1.0 : 0.0; };
  add("edges", "edges", [](Node, Node) { return 1; });
  add("nodecov('age')", "nodecov.age", [](Node i, Node j) { return age(i) + age(j); });
  add("nodefactor('group', levels='b')", "nodefactor.group.b",
      [=](Node i, Node j) { return is_b(i) + is_b(j); });
  add("nodematch('group')", "nodematch.group", same);
  add("absdiff('age', 2)", "absdiff2.age",
      [](Node i, Node j) { return std::pow(age(i) - age(j), 2); });
  add("absdiffcat('floor', levels=2)", "absdiff.floor.2",
      [](Node i, Node j) { return std::abs(i % 4 - j % 4) == 2; });
  add("diff('floor')", "diff.t-h.floor", [](Node i, Node j) { return i % 4 - j % 4; });
  add("diff('age', 2, 'h-t', 'pos')", "diff2.posonly.h-t.age",
      [](Node i, Node j) { return std::pow(std::max(age(j) - age(i), 0.0), 2); });
  add("diff('floor', 0, sign.action='negonly')", "diff0.negonly.t-h.floor",
      [](Node i, Node j) { return i % 4 < j % 4 ? -1 : 0; });
  add("edgecov(w)", "edgecov.w",
      [](Node i, Node j) { return i + j == 1 ? 2.5 : (i * j == 3 ? -1 : 0); });
  add("nodecov(~log(age))", "nodecov.log(age)",
      [](Node i, Node j) { return std::log(age(i) * age(j)); });
  add("nodefactor(~floor > 1)", "nodefactor.floor>1.TRUE",
      [](Node i, Node j) { return int{i % 4 > 1} + int{j % 4 > 1}; });
  add("nodematch(c('group', 'floor'))", "nodematch.group.floor",
      [](Node i, Node j) { return group(i) == group(j) && i % 4 == j % 4; });
  add("diff('floor'):nodematch('group')", "diff.t-h.floor:nodematch.group",
      [](Node i, Node j) { return group(i) == group(j) ? i % 4 - j % 4 : 0; });
  add(type.bipartite() ? "nodemix('group', b1levels=2:1, b2levels='b', base=2)"
                       : "nodemix('group', levels=2:1, base=-1)",
      "mix.group.b.b", [=](Node i, Node j) { return is_b(i) * is_b(j); });
  list.push_back({"density", "density", [](const Graph& g) {
                    const double all = over_pairs([](const Graph& h, Node i, Node j) {
                      return !h.type().bipartite() || mode(h, i) != mode(h, j);
                    })(g);
                    return static_cast<double>(g.edge_count()) / all;
                  }});
  list.push_back({"meandeg", "meandeg", [](const Graph& g) {
                    return (g.directed() ? 1.0 : 2.0) * g.edge_count() / g.nodes();
                  }});
  if (type == GraphType{}) {
    add("nodemix('group', levels2=2)", "mix.group.a.b",
        [](Node i, Node j) { return group(i) + group(j) == 'a' + 'b'; });
  } else {
    add("nodemix('group', levels2=2)", "mix.group.b.a",
        [](Node i, Node j) { return group(i) == 'b' && group(j) == 'a'; });
    const bool d = type.directed;
    add(d ? "nodeocov('age')" : "b1cov('age')", d ? "nodeocov.age" : "b1cov.age",
        [](Node i, Node) { return age(i); });
    add(d ? "nodeicov('age')" : "b2cov('age')", d ? "nodeicov.age" : "b2cov.age",
        [](Node, Node j) { return age(j); });
    add(d ? "nodeofactor('group', levels=2)" : "b1factor('group', levels=2)",
        d ? "nodeofactor.group.b" : "b1factor.group.b", [=](Node i, Node) { return is_b(i); });
    add(d ? "nodeifactor('group', levels=2)" : "b2factor('group', levels=2)",
        d ? "nodeifactor.group.b" : "b2factor.group.b", [=](Node, Node j) { return is_b(j); });
    add(d ? "sender(nodes=3)" : "b1sociality(3)", d ? "sender3" : "b1sociality3",
        [](Node i, Node) { return i == 2; });
    const Node head = type.first_mode + 1;
    add(d ? "receiver(nodes=2)" : "b2sociality(2)",
        fmt::format("{}{}", d ? "receiver" : "b2sociality", head + 1).c_str(),
        [=](Node, Node j) { return j == head; });
  }
  if (!type.directed)
    add("sociality(nodes=2)", "sociality2", [](Node i, Node j) { return i == 1 || j == 1; });
}

/// `p` is ergm's prefix for whose degree it is.
void add_degrees(List& list, const std::string& p) {
  const auto add = [&](const std::string& formula, const std::string& name, const Weight& weight,
                       char only = 0, bool homophily = false) {
    list.push_back({formula, name, [=](const Graph& g) {
                      double sum = 0;
                      for (Node i = 0; i < g.nodes(); ++i) {
                        int degree = 0;
                        for (Node k = 0; k < g.nodes(); ++k) {
                          degree += (p == "i" ? g.has_edge(k, i) : g.has_edge(i, k)) &&
                                            (!homophily || same(i, k))
                                        ? 1
                                        : 0;
                        }
                        const bool counts = (only == 0 || group(i) == only) &&
                                            (p[0] != 'b' || p[1] - '0' == mode(g, i));
                        sum += counts ? weight(degree) : 0;
                      }
                      return sum;
                    }});
  };
  const std::string star = p.empty() ? "kstar" : p + "star";
  for (int k = 1; k <= 3; ++k) {
    add(fmt::format("{}({})", star, k), fmt::format("{}{}", star, k),
        [k](int d) { return choose(d, k); });
    add(fmt::format("{}degree({})", p, k - 1), fmt::format("{}degree{}", p, k - 1), equals(k - 1));
  }
  add(
      star + "(2, 'group')", star + "2.group", [](int d) { return choose(d, 2); }, 0, true);
  add(p + "degree(1, by='group', levels='b')", p + "deg1.groupb", equals(1), 'b');
  add(p + "degree(1, 'group', TRUE)", p + "deg1.homophily.group", equals(1), 0, true);
  add(p + "degrange(1, 3)", p + "deg1to3", [](int d) { return d == 1 || d == 2; });
  add(
      p + "degrange(2, Inf, 'group', levels=1)", p + "deg2+.groupa", [](int d) { return d >= 2; },
      'a');
  add("gw" + p + "degree(0.7, T)", "gw" + p + "deg.fixed.0.7", geometric);
  add("gw" + p + "degree(0.7, T, 'group', levels='a')", "gw" + p + "deg0.7.groupa", geometric, 'a');
  if (!p.starts_with('b'))
    add(p + "degree1.5", p + "degree1.5", [](int d) { return std::pow(d, 1.5); });
  if (p != "i" && p != "o") add(p + "concurrent", p + "concurrent", [](int d) { return d >= 2; });
  if (!p.empty()) return;
  add("altkstar(2, T)", "altkstar.2", [](int d) {
    double sum = 0;
    for (int k = 2; k <= d; ++k) sum += choose(d, k) * std::pow(-0.5, k - 2);
    return sum;
  });
}

int partners(const Graph& g, Node i, Node j, const std::string& type) {
  int count = 0;
  for (Node k = 0; k < g.nodes(); ++k) {
    const bool of_i =
        type == "RTP" ? both(g, i, k) : (type[0] == 'O' ? g.has_edge(i, k) : g.has_edge(k, i));
    const bool of_j = type == "RTP"
                          ? both(g, j, k)
                          : (type == "ITP" || type == "OSP" ? g.has_edge(j, k) : g.has_edge(k, j));
    count += of_i && of_j ? 1 : 0;
  }
  return count;
}

/// `stem` says which pairs count. A bipartite graph's lie within modes.
Count over_partners(const std::string& stem, const std::string& type, const Weight& weight) {
  return over_pairs([=](const Graph& g, Node i, Node j) {
    bool counts = stem == "esp" ? g.has_edge(i, j) : mode(g, i) == mode(g, j);
    if (stem == "nsp") counts = counts && !g.has_edge(i, j);
    if (stem[0] == 'b') counts = counts && mode(g, i) == stem[1] - '0';
    return counts ? weight(partners(g, i, j, type)) : 0;
  });
}

void add_partners(List& list, const std::string& stem, const std::string& type) {
  const std::string given = type.empty() ? "" : ", type='" + type + "'";
  const std::string name = type.empty() ? stem : stem + "." + type;
  const std::string meant = type.empty() ? "OTP" : type;
  for (int d = 0; d <= 2; ++d) {
    list.push_back({fmt::format("{}({}{})", stem, d, given), fmt::format("{}{}", name, d),
                    over_partners(stem, meant, equals(d))});
  }
  list.push_back({fmt::format("{}gw{}(0.7, T{})", type.empty() ? "" : "d", stem, given),
                  "gw" + name + ".fixed.0.7", over_partners(stem, meant, geometric)});
}

void add_directed(List& list) {
  const auto add = [&](const char* formula, const char* name, int arcs,
                       const std::function<double(Node, Node)>& value) {
    list.push_back({formula, name, over_pairs([=](const Graph& g, Node i, Node j) {
                      return i < j && int{g.has_edge(i, j)} + int{g.has_edge(j, i)} == arcs
                                 ? value(i, j)
                                 : 0;
                    })});
  };
  const auto any = [](Node, Node) { return 1; };
  const auto both_a = [](Node i, Node j) { return same(i, j) && group(i) == 'a'; };
  add("mutual", "mutual", 2, any);
  add("cycle(2)", "cycle2", 2, any);
  add("mutual(same='group')", "mutual.group", 2, same);
  add("mutual('group', levels='a')", "mutual.group", 2, both_a);
  add("mutual('group', diff=T, levels='a')", "mutual.same.group.a", 2, both_a);
  add("mutual(by='group', levels='b')", "mutual.by.group.b", 2,
      [](Node i, Node j) { return int{group(i) == 'b'} + int{group(j) == 'b'}; });
  add("asymmetric", "asymmetric", 1, any);
  add("asymmetric('group')", "asymmetric.group", 1, same);
  add("asymmetric('group', T, keep=1)", "asymmetric.group.a", 1, both_a);
  const Count transitive = walks("RRL", 1, is_cycle);
  const Count cyclic = walks("RRR", 3, is_cycle);
  list.push_back({"ttriple", "ttriple", transitive});
  list.push_back({"ctriad", "ctriple", cyclic});
  list.push_back(
      {"triangle", "triangle", [=](const Graph& g) { return transitive(g) + cyclic(g); }});
  list.push_back(
      {"m2star", "m2star", walks("RR", 1, [](const auto& walk) { return walk[0] != walk[2]; })});
  for (const std::string steps : {"RRR", "RRL", "LRR", "LRL"}) {
    list.push_back(
        {"threetrail(levels='" + steps + "')", "threetrail." + steps, trails(steps, true)});
  }
  for (const char* type : {"OTP", "ITP", "OSP", "ISP", "RTP"}) {
    for (const char* stem : {"esp", "dsp", "nsp"}) add_partners(list, stem, type);
  }
  for (const char* prefix : {"i", "o"}) add_degrees(list, prefix);
}

void add_bipartite(List& list) {
  for (const std::string p : {"b1", "b2"}) {
    add_degrees(list, p);
    add_partners(list, p + "dsp", "");
    const auto matches = [p](char only) {
      return over_pairs([=](const Graph& g, Node i, Node j) {
        return mode(g, i) == p[1] - '0' && same(i, j) && (only == 0 || group(i) == only)
                   ? partners(g, i, j, "OTP")
                   : 0;
      });
    };
    list.push_back({p + "nodematch('group')", p + "nodematch.group", matches(0)});
    list.push_back(
        {p + "nodematch('group', T, levels='a')", p + "nodematch.group.a", matches('a')});
  }
}

}  // namespace

std::vector<Definition> definitions(GraphType type) {
  List list;
  add_dyadic(list, type);
  const double ways = type.directed ? 1 : 2;
  list.push_back({"isolates", "isolates", [](const Graph& g) {
                    std::vector<int> tied(g.nodes());
                    for (const auto [i, j] : g.edges()) tied[i] = tied[j] = 1;
                    return static_cast<double>(std::ranges::count(tied, 0));
                  }});
  list.push_back({"twopath", "twopath",
                  walks("RR", ways, [](const auto& walk) { return walk[0] != walk[2]; })});
  list.push_back({"cycle(4)", "cycle4", walks("RRRR", 4 * ways, is_cycle)});
  add_partners(list, "dsp", "");
  if (type.bipartite()) {
    add_bipartite(list);
  } else {
    add_partners(list, "esp", "");
    add_partners(list, "nsp", "");
    const Weight any = [](int k) { return k > 0; };
    list.push_back({"cycle(3)", "cycle3", walks("RRR", 3 * ways, is_cycle)});
    list.push_back({"gwesp(0, T)", "gwesp.fixed.0", over_partners("esp", "OTP", any)});
    list.push_back({"transitiveties", "transitiveties", over_partners("esp", "OTP", any)});
    list.push_back({"cyclicalties", "cyclicalties", over_partners("esp", "ITP", any)});
  }
  if (type.directed) {
    add_directed(list);
  } else {
    add_degrees(list, "");
    list.push_back({"triangle", "triangle", walks("RRR", 6, is_cycle)});
    list.push_back({"threetrail", "threetrail", trails("RRR", false)});
  }
  return list;
}

}  // namespace vrbea::test
