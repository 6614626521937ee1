#include "model/model.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "model/term_list.hpp"
#include "model/terms/edges.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea {
namespace {

/// The change statistic of one of a term's coefficients.
double value_at(const DyadicTerm& term, std::size_t coefficient, Edge dyad) {
  std::array<double, most_coefficients> values;
  std::fill_n(values.begin(), term.coefficients().size(), 0);
  term.add({&dyad, 1}, values.data());
  return values[coefficient];
}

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

/// An infinite coefficient of a dyad-independent term decides every dyad at which it is not 0.
void add_offset_rules(const Model& model, std::vector<DyadRule>& rules) {
  for (const auto& placed : model.dyadic_terms()) {
    const std::shared_ptr<const DyadicTerm>& term = placed.term;
    for (std::size_t a = 0; a < term->coefficients().size(); ++a) {
      const Coefficient& coefficient = model.coefficients()[placed.place + a];
      const double offset = coefficient.offset.value_or(0);
      if (!std::isinf(offset)) continue;
      const auto state = [term, a, offset](Node i, Node j) {
        const double value = value_at(*term, a, {i, j});
        if (value == 0) return DyadState::free;
        return (value > 0) == (offset > 0) ? DyadState::present : DyadState::absent;
      };
      rules.push_back({fmt::format("{} at {}Inf", coefficient.name, offset > 0 ? "" : "-"),
                       {term->node_codes().begin(), term->node_codes().end()},
                       state});
    }
  }
}

}  // namespace

Model::Model(std::string_view formula, const Network& network, const ModelSettings& settings)
    : formula_(formula), space_(network.graph) {
  std::vector<std::size_t> offsets;
  for (const Call& call : parse_formula(formula)) {
    const std::size_t first = size();
    for (const AnyTerm& made : make_terms(formula, call, network))
      std::visit([&](const auto& term) { add(term); }, made);
    if (size() > most_coefficients) {
      fail_at(formula, call.position,
              fmt::format("a model may have at most {} coefficients", most_coefficients));
    }
    for (std::size_t a = first; a < size() && call.offset; ++a) offsets.push_back(a);
  }
  const bool by_default = settings.offsets_optional && settings.offset_coef.empty();
  set_offsets(coefficients_, offsets,
              by_default ? std::vector<double>(offsets.size()) : settings.offset_coef);
  std::vector<double> decays;
  for (const Coefficient& coefficient : coefficients_)
    decays.push_back(coefficient.offset.value_or(coefficient.decay.value_or(0)));
  move_to(decays);

  Constraints constraints = parse_constraints(settings.constraints, network);
  has_constraints_ = constraints.keeps_edge_count || !constraints.degrees.empty() ||
                     !constraints.blocks.empty() || !constraints.rules.empty();
  add_offset_rules(*this, constraints.rules);
  space_ = SampleSpace(network, std::move(constraints));
}

void Model::add(const std::shared_ptr<const DyadicTerm>& term) {
  dyadic_.push_back({term, size()});
  for (const Coefficient& added : term->coefficients()) coefficients_.push_back(added);
}

void Model::add(const std::shared_ptr<const DependentTerm>& term) {
  dependent_.push_back({term, size()});
  coefficients_.push_back(term->coefficient());
  depth_ = std::max(depth_, term->traits().depth);
  uses_degrees_ = uses_degrees_ || term->traits().uses_degrees;
}

void Model::move_to(std::span<const double> theta) {
  for (std::size_t t = 0; t < dependent_.size(); ++t) {
    const std::size_t place = dependent_[t].place;
    const double decay = theta[place];
    if (!coefficients_[place].decay || coefficients_[place].decay == decay) continue;
    if (!(decay >= 0 && std::isfinite(decay))) {
      throw InputError(fmt::format("{} must be a number that is 0 or more, and not {}.",
                                   coefficients_[place].name, decay));
    }
    for (auto& [term, own] : std::span(dependent_).subspan(t - 1, 2)) {
      term = term->at_decay(decay);
      coefficients_[own].dependence = term->coefficient().dependence;
    }
    coefficients_[place].decay = decay;
  }
}

Model Model::at(std::span<const double> theta) const {
  Model moved = *this;
  moved.move_to(theta);
  return moved;
}

std::vector<double> Model::weights(std::span<const double> theta) const {
  std::vector<double> made(size());
  for (std::size_t a = 0; a < size(); ++a) made[a] = coefficients_[a].weight_at(theta[a]);
  return made;
}

Model Model::holding(std::size_t place, double value) const {
  Model held = *this;
  held.coefficients_.at(place).offset = value;
  return held;
}

Model Model::relaxed(bool with_edges) const {
  Model wider = *this;
  wider.space_ = space_.unconstrained();
  if (with_edges) wider.add(std::get<0>(terms::per_edge("edges", 1, space_.unrestricted())));
  return wider;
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

NamedStatistics Model::sufficient_statistics(const Graph& graph) const {
  const std::vector<double> values = statistics(graph);
  NamedStatistics all;
  for (std::size_t a = 0; a < size(); ++a) {
    if (coefficients_[a].decay) continue;
    NamedStatistics own{{coefficients_[a].name}, {values[a]}};
    if (a + 1 < size() && coefficients_[a + 1].decay)
      own = std::ranges::find(dependent_, a, &Placed<DependentTerm>::place)
                ->term->weighed_counts(graph);
    all.names.insert(all.names.end(), own.names.begin(), own.names.end());
    all.values.insert(all.values.end(), own.values.begin(), own.values.end());
  }
  return all;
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
        return value_at(*term, a, {nodes[i], nodes[j]});
      };
      added.push_back({.kind = kernels::Covariate::Kind::listed, .lookup = lookup});
    }
    std::ranges::move(added, std::back_inserter(all));
  }
  return all;
}

}  // namespace vrbea
