#pragma once

#include <span>
#include <string>
#include <vector>

#include "estimate/logistic.hpp"
#include "estimate/problem.hpp"
#include "estimate/variational/class_model.hpp"

namespace vrbea::variational {

/// The infinite value to which a statistic at its bound sends its coefficient; else 0.
double own_limit(const Coefficient& term, double observed);

/// Whether that limit only rules out some counts of shared partners, which the objectives can do.
bool forbids_partners(const Coefficient& term, double limit);

/// Whether a statistic that counts every triangle is 0, and so has the coefficient -Inf.
bool shows_no_triangle(const Model& model, std::span<const double> observed);

/// A problem laid out on node classes, with the independent fit from which its solutions set out.
struct VariationalProblem {
  VariationalProblem(const Problem& problem, NodeClasses node_classes);

  /// The user's start, or else the independent fit, with the offsets or their finite stand-ins.
  [[nodiscard]] std::vector<double> whole_start(const Problem& problem) const;
  /// Whether the coefficient has a finite estimate, and so a standard error.
  [[nodiscard]] bool is_estimated(Index a) const {
    return independent.limits[a] == 0 && !model.is_offset(a);
  }

  NodeClasses classes;
  ClassModel model;
  std::vector<std::string> names;
  Vector observed;
  double density;
  /// The dependent coefficients are free in it, but for offsets and those whose statistics are 0.
  LogisticFit independent;
  bool forbids_triangles;

  /// The independent fit's coefficients, with the dependent offsets, and a finite stand-in for the
  /// infinite dependent coefficients.
  Vector independent_start;
  /// The same with the dependent coefficients of the user's start, if there is one. The rest of a
  /// start cannot matter: Gamma is linear in it, so the first step would undo it.
  Vector start;
};

}  // namespace vrbea::variational
