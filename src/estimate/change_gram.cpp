#include "estimate/change_gram.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "support/random.hpp"

namespace vrbea {
namespace {

/// The first few of each class that dependent terms tell apart: they treat its other nodes alike.
std::vector<Node> telling_nodes(const Model& model) {
  constexpr std::int64_t usual_count = 64;
  constexpr std::int64_t least_per_class = 4;  // as many as the largest subgraph has
  constexpr std::size_t most_nodes = 256;      // then one of each class: time grows with the cube
  NodeClasses classes = model.space().unrestricted().classes();
  for (const auto& placed : model.dependent_terms())
    classes = refined(classes, placed.term->node_codes());
  const std::int64_t quota = model.nodes() <= usual_count
                                 ? usual_count
                                 : std::max(usual_count / classes.count(), least_per_class);
  std::vector<std::int64_t> taken(classes.count());
  std::vector<Node> nodes;
  for (Node i = 0; i < model.nodes(); ++i) {
    const std::int64_t earlier = taken[classes.class_of[i]]++;
    if (earlier < (nodes.size() < most_nodes ? quota : 1)) nodes.push_back(i);
  }
  return nodes;
}

}  // namespace

Matrix change_gram(const Model& model) {
  constexpr std::int64_t least_rows = 4000;  // enough to meet the rare shapes of a tiny network
  const std::vector<Node> nodes = telling_nodes(model);
  std::vector<Edge> dyads = model.space().unrestricted().dyads_among(nodes);
  const auto size = static_cast<Eigen::Index>(model.size());
  Matrix gram = Matrix::Zero(size, size);
  Vector row(size);
  std::vector<Node> partners(nodes.size() + 1);
  Random random(0, "change gram");
  std::int64_t rows = 0;
  for (; rows < least_rows; rows += std::ssize(dyads)) {
    DynamicGraph graph(model.space().graph_of({}));
    for (std::size_t d = 0; d < dyads.size(); ++d) {  // fills the graph in a random order
      std::swap(dyads[d], dyads[d + random.below(dyads.size() - d)]);
      const auto [i, j] = dyads[d];
      model.changes(graph, describe_dyad(graph, i, j, false, model.depth(), partners.data()),
                    {row.data(), model.size()});
      gram.noalias() += row * row.transpose();
      graph.add(i, j);
    }
  }
  return gram / static_cast<double>(rows);
}

}  // namespace vrbea
