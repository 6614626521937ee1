#include "estimate/mcmc/constant_terms.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include <fmt/format.h>

#include "estimate/linear_algebra.hpp"
#include "support/error.hpp"
#include "support/random.hpp"
#include "support/text.hpp"

namespace vrbea::mcmc {
namespace {

/// The Gram matrix of what the moves that keep the space's counts do to the dyad-independent
/// statistics. Each move adds a dyad between two classes, and takes its other dyads from a fixed
/// tie.
Matrix gram_of_moves(const Model& model) {
  constexpr std::int64_t most_pairs = 1'000'000;  // beyond it, each class meets a random few
  const SampleSpace& space = model.space();
  const KeptCounts& kept = space.kept();
  const auto size = static_cast<Eigen::Index>(model.size());
  const auto values = [&](Node i, Node j) {
    Vector row = Vector::Zero(size);
    const Edge dyad{i, j};
    model.add_dyadic({&dyad, 1}, row.data());
    return row;
  };
  const NodeClasses classes = model.classes();
  const Node split = space.type().first_mode;
  const auto is_dyad = [&](Node i, Node j) {
    if (split > 0) return i < split && j >= split && space.is_free(i, j);
    return (i != j || classes.sizes[classes.class_of[i]] > 1) && space.is_free(i, j);
  };
  Matrix gram = Matrix::Zero(size, size);
  std::optional<Edge> tie;
  Random random(0, "constant terms");
  const std::int64_t partners = std::min<std::int64_t>(
      std::max<std::int64_t>(most_pairs / classes.count(), 2), classes.count());
  for (const Node i : classes.representatives) {
    for (std::int64_t b = 0; b < partners; ++b) {
      const Node j =
          classes.representatives[partners == classes.count() ? b : random.below(classes.count())];
      if (!is_dyad(i, j)) continue;
      if (!tie) tie = Edge{i, j};
      const auto [k, l] = *tie;
      if (split == 0 && ((kept.tail_degrees && i == l && classes.sizes[classes.class_of[i]] == 1) ||
                         (kept.head_degrees && j == k && classes.sizes[classes.class_of[j]] == 1)))
        continue;  // the move would make a loop
      const Vector own = values(i, j);
      Vector move =
          own - values(kept.tail_degrees ? i : k, kept.head_degrees && !kept.tail_degrees ? j : l);
      if (kept.tail_degrees && kept.head_degrees) move += values(k, l) - values(k, j);
      const Vector rounding = 1e-12 * (own.cwiseAbs() + values(k, l).cwiseAbs());
      move = (move.array().abs() > rounding.array()).select(move, 0);
      gram.noalias() += move * move.transpose();
    }
  }
  return gram;
}

}  // namespace

std::vector<std::size_t> constant_terms(const Model& model) {
  const KeptCounts& kept = model.space().kept();
  std::vector<std::size_t> constant;
  if (!kept.edges) return constant;
  const Matrix gram = gram_of_moves(model);
  std::vector<Eigen::Index> varying;
  for (std::size_t a = 0; a < model.size(); ++a) {
    const Coefficient& term = model.coefficients()[a];
    const auto place = static_cast<Eigen::Index>(a);
    if (term.offset || term.dependence) continue;
    gram(place, place) > 0 ? varying.push_back(place) : constant.push_back(a);
  }
  for (const auto& [term, place] : model.dependent_terms()) {
    if (!model.coefficients()[place].offset &&
        term->follows_from_degrees(kept.tail_degrees, kept.head_degrees))
      constant.push_back(place);
  }
  std::ranges::sort(constant);

  const Matrix rest = gram(varying, varying);
  const std::vector<bool> involved = involved_in(split_by_rank(rest).null, rest);
  std::vector<std::string> names;
  for (std::size_t c = 0; c < varying.size(); ++c) {
    if (involved[c]) names.push_back(model.coefficients()[varying[c]].name);
  }
  if (names.empty()) return constant;
  throw InputError(
      fmt::format("the constraints hold a combination of {} constant, so no data can tell their "
                  "coefficients apart. Remove one of them.",
                  listed(names)));
}

}  // namespace vrbea::mcmc
