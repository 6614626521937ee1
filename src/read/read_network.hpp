#pragma once

#include <string>
#include <utility>
#include <vector>

#include "network/network.hpp"
#include "read/text/source.hpp"

namespace vrbea {

struct LoadedNetwork {
  Network network;
  /// One line: "edges.csv: edge list, 16 nodes, 20 edges, 1 isolate", then what was merged or
  /// dropped.
  std::string summary;
  std::vector<std::string> warnings;
};

/// The two arguments of each edgecov(x, attrname) of a model; the second may be empty. An attribute
/// is read from the file of --edgecov x=FILE as the covariate "x$attrname". Without that flag it
/// is the covariate "attrname": from --edgecov attrname=FILE, or else from the network's own file.
using EdgecovCalls = std::vector<std::pair<std::string, std::string>>;

/// Throws an InputError that names the file, the line, the cause and any flag that settles it.
LoadedNetwork read_network(const NetworkSource& source, const EdgecovCalls& calls = {});

/// The nodes of `source.nodes` with the covariates of `source.edgecov`, and no edges.
/// `source.path` is not used. For a table alone: `read_nodes({.nodes = path}).network`.
LoadedNetwork read_nodes(const NetworkSource& source, const EdgecovCalls& calls = {});

}  // namespace vrbea
