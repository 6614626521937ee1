#include "model/model.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "model/term_list.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea {
namespace {

void set_offsets(std::vector<Coefficient>& coefficients, const std::vector<std::size_t>& places,
                 const std::vector<double>& values) {
  std::vector<std::string> names;
  for (const std::size_t place : places) {
    coefficients[place].name = fmt::format("offset({})", coefficients[place].name);
    names.push_back(coefficients[place].name);
  }
  if (places.empty() && !values.empty()) {
    throw InputError("--offset-coef is given, but the model has no offset() term.");
  }
  if (values.size() != places.size()) {
    throw InputError(fmt::format("--offset-coef must give {}, for {}, but gives {}.",
                                 counted(std::ssize(places), "value"), listed(names),
                                 values.size()));
  }
  for (std::size_t k = 0; k < places.size(); ++k) coefficients[places[k]].offset = values[k];
}

}  // namespace

Model::Model(std::string_view formula, const Network& network, const ModelSettings& settings)
    : formula_(formula), space_(network.graph) {
  std::vector<std::size_t> offsets;
  for (const Call& call : parse_formula(formula)) {
    const std::size_t first = size();
    for (const AnyTerm& made : make_terms(formula, call, network)) {
      if (const auto* term = std::get_if<0>(&made)) {
        dyadic_.push_back({*term, size()});
        for (const Coefficient& added : (*term)->coefficients()) coefficients_.push_back(added);
      } else {
        const auto& dependent = std::get<1>(made);
        dependent_.push_back({dependent, size()});
        coefficients_.push_back(dependent->coefficient());
        depth_ = std::max(depth_, dependent->traits().depth);
        uses_degrees_ = uses_degrees_ || dependent->traits().uses_degrees;
      }
    }
    if (size() > most_coefficients) {
      fail_at(formula, call.position,
              fmt::format("a model may have at most {} coefficients", most_coefficients));
    }
    for (std::size_t a = first; a < size() && call.offset; ++a) offsets.push_back(a);
  }
  set_offsets(coefficients_, offsets, settings.offset_coef);
}

std::vector<double> Model::statistics(const Graph& graph) const {
  std::vector<double> sums(size());
  add_dyadic(graph.edges(), sums.data());
  for (const auto& [term, place] : dependent_) sums[place] = term->count(graph);
  for (std::size_t a = 0; a < size(); ++a) {
    if (std::abs(sums[a]) < 1e100) continue;  // its square must be a number too
    throw InputError(
        fmt::format("the statistic {} is too large to work with. Rescale or remove it.",
                    coefficients_[a].name));
  }
  return sums;
}

NodeClasses Model::classes() const {
  NodeClasses classes = space_.classes();
  for (const auto& placed : dyadic_) classes = refined(classes, placed.term->node_codes());
  for (const auto& placed : dependent_) classes = refined(classes, placed.term->node_codes());
  return classes;
}

std::vector<kernels::Covariate> Model::covariates(const NodeClasses& classes) const {
  std::vector<kernels::Covariate> all;
  for (const auto& placed : dyadic_) {
    std::vector<kernels::Covariate> added = placed.term->covariates(classes.representatives);
    for (std::size_t a = added.size(); a < placed.term->coefficients().size(); ++a) {
      const auto lookup = [term = placed.term, a, nodes = classes.representatives](auto i, auto j) {
        std::array<double, most_coefficients> values;
        std::fill_n(values.begin(), term->coefficients().size(), 0);
        const Edge dyad{nodes[i], nodes[j]};
        term->add({&dyad, 1}, values.data());
        return values[a];
      };
      added.push_back({.kind = kernels::Covariate::Kind::listed, .lookup = lookup});
    }
    std::ranges::move(added, std::back_inserter(all));
  }
  return all;
}

}  // namespace vrbea
