#include "model/terms/edgecov.hpp"

#include <fmt/format.h>

#include "model/node_classes.hpp"
#include "model/term_request.hpp"
#include "support/text.hpp"

namespace vrbea::terms {
namespace {

/// The sum over edges of a value that is given for each dyad.
class EdgeCov final : public DyadicTerm {
 public:
  EdgeCov(const std::string& name, const DyadValues& values, const SampleSpace& space)
      : values_(values), codes_(singleton_classes(space.nodes()).class_of) {
    double lowest = 0;
    double highest = 0;
    for (const auto& [dyad, value] : values.entries()) {
      const bool both_ways = !values.directed() && space.has_dyad(dyad.to, dyad.from);
      (value < 0 ? lowest : highest) +=
          value * (int{space.has_dyad(dyad.from, dyad.to)} + int{both_ways});
    }
    add_coefficient("edgecov." + name, lowest, highest);
  }

  void add(std::span<const Edge> dyads, double* sums) const override {
    for (const auto [i, j] : dyads) sums[0] += values_(i, j);
  }
  [[nodiscard]] std::span<const std::int32_t> node_codes() const override { return codes_; }

 private:
  DyadValues values_;
  std::vector<std::int32_t> codes_;
};

/// x, and attrname or "".
std::pair<std::string, std::string> edgecov_arguments(TermRequest& request) {
  request.bind({"x", "attrname"});
  return {request.text("x"), request.has_value("attrname") ? request.text("attrname") : ""};
}

void find_edgecov(std::string_view formula, const std::vector<Call>& calls,
                  std::vector<std::pair<std::string, std::string>>& found) {
  const Network not_yet_read;
  for (const Call& call : calls) {
    find_edgecov(formula, call.left, found);
    find_edgecov(formula, call.right, found);
    if (call.name != "edgecov") continue;
    TermRequest request(formula, call, not_yet_read, call.name, Ends::both);
    found.push_back(edgecov_arguments(request));
  }
}

}  // namespace

Terms edgecov(TermRequest& request) {
  const auto [x, attribute] = edgecov_arguments(request);
  const std::string& name = attribute.empty() ? x : attribute;
  const std::map<std::string, DyadValues>& known = request.network().edge_covariates;
  auto found = attribute.empty() ? known.end() : known.find(x + '$' + attribute);
  if (found == known.end()) found = known.find(name);
  if (found == known.end()) {
    std::vector<std::string> names;
    names.reserve(known.size());
    for (const auto& [given, values] : known) names.push_back(given);
    request.fail(
        fmt::format("needs its values: add --edgecov {}=FILE.{}", name, suggestion(name, names)));
  }
  if (found->second.directed() && !request.space().type().directed) {
    request.fail(
        fmt::format("needs symmetric values in '{}', as the network is not directed", name));
  }
  return {std::make_shared<EdgeCov>(name, found->second, request.space())};
}

}  // namespace vrbea::terms

std::vector<std::pair<std::string, std::string>> vrbea::edgecov_calls(std::string_view formula) {
  std::vector<std::pair<std::string, std::string>> found;
  terms::find_edgecov(formula, parse_formula(formula), found);
  return found;
}
