// usage: fit_example EDGES.csv NODES.csv

#include <iostream>

#include <vrbea/vrbea.hpp>

int main(int argc, char** argv) try {
  if (argc != 3) throw vrbea::InputError("give an edge list and a node table.");
  const char* formula = "edges + triangle";
  const vrbea::Network network = vrbea::read_network(argv[1], {{"nodes", argv[2]}});
  const vrbea::Fit fit = vrbea::fit(network, formula, {{"method", "vrbea"}});
  if (!fit.converged()) {
    std::cerr << fit.status() << ": " << fit.message() << '\n';
    return 3;
  }
  for (std::size_t k = 0; k < fit.names().size(); ++k) {
    std::cout << fit.names()[k] << ' ' << fit.estimates()[k] << ' ' << fit.standard_errors()[k]
              << '\n';
  }
  const vrbea::Network draw = vrbea::simulate(network, formula, fit.estimates(), {{"seed", "7"}});
  std::cout << "A draw from the fit has " << draw.edge_count() << " edges.\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
