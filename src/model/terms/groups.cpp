#include "model/terms/groups.hpp"

#include "model/terms/node_values.hpp"

namespace vrbea::terms {

Groups::Groups(const TermRequest& request, const std::string& parameter,
               std::optional<NodeRange> only)
    : attribute_(request.attribute_name(parameter)) {
  const Factor factor = request.attribute_factor(parameter, only);
  const std::vector<std::size_t> chosen =
      request.selection(request.has("levels") ? "levels" : "keep", factor.levels, 0);
  if (chosen.empty()) request.require_room(0);
  for (const std::size_t level : chosen) labels_->push_back(factor.levels[level]);
  const std::vector<std::int32_t> places = places_among(chosen, factor.levels.size() + 1);
  for (const std::int32_t code : factor.codes)
    codes_->push_back(places[code] < 0 ? count() : places[code]);
}

}  // namespace vrbea::terms
