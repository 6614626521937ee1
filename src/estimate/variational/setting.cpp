#include "estimate/variational/setting.hpp"

#include <limits>
#include <utility>

#include "estimate/variational/independent_fit.hpp"
#include "estimate/variational/memory_plan.hpp"

namespace vrbea::variational {

Setting::Setting(const Problem& given, NodeClasses node_classes)
    : problem(given),
      classes(std::move(node_classes)),
      model(ranks_for(given.resources.ranks, classes.count()), classes, given.model),
      observed(to_vector(given.observed)),
      independent(independent_fit(model, given)) {
  const auto triangle = model.triangle();
  if (!triangle || observed[*triangle] > 0) return;
  forbids_triangles = true;
  independent.limits[*triangle] = -std::numeric_limits<double>::infinity();
  std::vector<Index> others;
  for (Index column = 0; column < independent.free.cols(); ++column) {
    if (independent.free(*triangle, column) == 0) others.push_back(column);
  }
  independent.free = independent.free(Eigen::all, others).eval();
}

Vector Setting::start() const {
  Vector theta = independent.theta;
  if (!problem.start.empty()) {
    for (const Index a : model.dependent()) theta[a] = problem.start[a];
  }
  if (forbids_triangles) theta[*model.triangle()] = -1;
  return theta;
}

}  // namespace vrbea::variational
