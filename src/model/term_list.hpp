#pragma once

#include "model/term_request.hpp"

namespace vrbea {

/// The terms of one call. Throws an InputError for a term that is unknown or wrongly called.
Terms make_terms(std::string_view formula, const Call& call, const Network& network);

struct TermDescription {
  std::string name;
  std::string networks;   ///< that it is for: "any", "undirected", "directed" or "bipartite"
  std::string arguments;  ///< with their defaults, as in "attr, pow=1"
  std::string description;
  std::vector<std::string> aliases;
};

/// Every term, each followed by its twins for directed and bipartite networks.
std::vector<TermDescription> term_descriptions();

}  // namespace vrbea
