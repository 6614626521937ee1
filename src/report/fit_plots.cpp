#include <algorithm>
#include <cmath>
#include <map>

#include "report/fit_summary.hpp"
#include "report/layout/density.hpp"
#include "report/plots.hpp"

namespace vrbea::report {
namespace {

/// As many as there are colours.
constexpr std::size_t most_traced_chains = 8;
/// About one to a pixel.
constexpr std::size_t most_traced_draws = 250;

/// The finite values of one column, chain by chain.
std::vector<Plot::Values> by_chain(const Trace& draws, std::size_t column) {
  std::map<double, Plot::Values> chains;
  for (std::size_t row = 0; row < draws.values.size(); row += draws.columns.size()) {
    const double value = draws.values[row + column];
    if (std::isfinite(value) && std::isfinite(draws.values[row]))
      chains[draws.values[row]].push_back(value);
  }
  std::vector<Plot::Values> series;
  series.reserve(chains.size());
  for (auto& chain : chains) series.push_back(std::move(chain.second));
  return series;
}

Plot draws_plot(const std::string& name, const std::vector<Plot::Values>& chains) {
  Plot plot(name, {.label = "draw", .whole = true}, {.label = "less observed"});
  for (std::size_t c = 0; c < std::min(chains.size(), most_traced_chains); ++c) {
    const std::size_t stride = 1 + (chains[c].size() - 1) / most_traced_draws;
    Plot::Values x;
    Plot::Values y;
    for (std::size_t k = 0; k < chains[c].size(); k += stride) {
      x.push_back(static_cast<double>(k + 1));
      y.push_back(chains[c][k]);
    }
    plot.line(x, y, {.colour = static_cast<int>(c), .opacity = 0.6, .width = 0.7});
  }
  return plot.horizontal(0);
}

Plot density_plot(const std::string& name, const std::vector<Plot::Values>& chains) {
  Plot plot(name, {.label = "less observed"}, {.label = "density", .include = {0}});
  // Where there are more chains than colours, those of one colour are pooled.
  std::vector<Plot::Values> pools(std::min(chains.size(), most_traced_chains));
  for (std::size_t c = 0; c < chains.size(); ++c) {
    Plot::Values& pool = pools[c % pools.size()];
    pool.insert(pool.end(), chains[c].begin(), chains[c].end());
  }
  for (std::size_t c = 0; c < pools.size(); ++c) {
    const Style style{.colour = static_cast<int>(c), .opacity = 0.8};
    if (const Curve density = kernel_density(pools[c]); !density.x.empty()) {
      plot.line(density.x, density.y, style);
    } else {
      plot.vertical(pools[c].front(), style);
    }
  }
  return plot.vertical(0);
}

}  // namespace

std::vector<Plot> coefficient_plots(const Fit& fit) {
  std::vector<std::size_t> shown;
  Axis terms;
  for (std::size_t a = 0; a < fit.names.size(); ++a) {
    if (!std::isfinite(confidence_interval(fit, a).low)) continue;
    terms.ticks.emplace_back(shown.size(), fit.names[a]);
    shown.push_back(a);
  }
  if (shown.empty()) return {};
  Plot plot("Estimates with 95% intervals", terms, {.label = "coefficient"});
  plot.horizontal(0, {Style::grey, "", true});
  for (std::size_t row = 0; row < shown.size(); ++row) {
    const auto x = static_cast<double>(row);
    const auto [low, high] = confidence_interval(fit, shown[row]);
    plot.line({x, x}, {low, high}).points({x}, {fit.estimate[shown[row]]});
  }
  return {plot.in_rows()};
}

std::vector<Plot> chain_plots(const Trace& draws) {
  std::vector<Plot> plots;
  for (std::size_t column = 1; column < draws.columns.size(); ++column) {
    const std::vector<Plot::Values> chains = by_chain(draws, column);
    if (chains.empty()) continue;
    plots.push_back(draws_plot(draws.columns[column], chains));
    plots.push_back(density_plot(draws.columns[column], chains));
  }
  return plots;
}

}  // namespace vrbea::report
