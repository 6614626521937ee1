#include "model/syntax/argument_matching.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "support/text.hpp"

namespace vrbea::syntax {

std::vector<std::string> matched_parameters(std::span<const std::string> labels,
                                            std::span<const std::string> parameters,
                                            const std::function<void(std::string_view)>& fail) {
  std::vector<std::string> matched(labels.size());
  const auto is_free = [&](const std::string& name) {
    return std::ranges::count(matched, name) == 0;
  };
  const auto match = [&](std::size_t k, const std::string& name) {
    if (!is_free(name)) fail(fmt::format("is given '{}' twice", name));
    matched[k] = name;
  };
  for (std::size_t k = 0; k < labels.size(); ++k) {
    if (std::ranges::count(parameters, labels[k]) > 0) match(k, labels[k]);
  }
  for (std::size_t k = 0; k < labels.size(); ++k) {
    if (labels[k].empty() || !matched[k].empty()) continue;
    std::vector<std::string> begun;
    for (const std::string& name : parameters) {
      if (name.starts_with(labels[k])) begun.push_back(name);
    }
    if (begun.empty())
      fail(fmt::format("has no argument '{}'.{}", labels[k], suggestion(labels[k], parameters)));
    const std::string first = begun.at(0);
    std::erase_if(begun,
                  [&](const std::string& name) { return std::ranges::count(labels, name) > 0; });
    if (begun.size() > 1)
      fail(fmt::format("cannot tell whether '{}' is {}", labels[k], listed(begun, "or")));
    match(k, begun.empty() ? first : begun[0]);
  }
  for (std::size_t k = 0; k < labels.size(); ++k) {
    if (!labels[k].empty()) continue;
    const auto next = std::ranges::find_if(parameters, is_free);
    if (next == parameters.end())
      fail(parameters.empty() ? "takes no arguments" : "has too many arguments");
    match(k, *next);
  }
  return matched;
}

}  // namespace vrbea::syntax
