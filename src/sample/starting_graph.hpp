#pragma once

#include "model/sample_space.hpp"
#include "support/random.hpp"

namespace vrbea {

/// A sparse graph of the space, at which a chain can start. Throws an InputError if it finds none.
Graph starting_graph(const SampleSpace& space, Random key);

/// `observed` with ties at as few missing dyads as its nodes' least degrees call for. Throws alike.
Graph completed_graph(const SampleSpace& space, const Graph& observed, Random key);

}  // namespace vrbea
