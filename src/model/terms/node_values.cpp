#include "model/terms/node_values.hpp"

#include <unordered_map>
#include <utility>

namespace vrbea::terms {

NumericTerm::NumericTerm(std::string name, std::vector<double> given)
    : attribute(std::move(name)), values(std::move(given)) {
  std::unordered_map<double, std::int32_t> codes;
  codes_.reserve(values.size());
  for (const double value : values)
    codes_.push_back(codes.try_emplace(value, codes.size()).first->second);
}

Factor factor_of(const TermRequest& request) {
  return request.attribute_factor("attr", request.counted_nodes());
}

FactorTerm::FactorTerm(const TermRequest& request, Factor given)
    : factor(std::move(given)),
      type_(request.space().type()),
      tails_(factor.levels.size() + 1),
      heads_(tails_) {
  for (Node i = 0; i < request.nodes(); ++i) {
    if (i < type_.first_mode || !type_.bipartite()) ++tails_[factor.codes[i]];
    if (i >= type_.first_mode) ++heads_[factor.codes[i]];
  }
}

std::vector<std::int32_t> places_among(const std::vector<std::size_t>& chosen, std::size_t count) {
  std::vector<std::int32_t> places(count, -1);
  for (std::size_t k = 0; k < chosen.size(); ++k) places[chosen[k]] = static_cast<std::int32_t>(k);
  return places;
}

}  // namespace vrbea::terms
