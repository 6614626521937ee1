#include "sample/proposals/alias_table.hpp"

#include <algorithm>
#include <limits>

namespace vrbea {

/// Vose's construction: each light entry is filled up from a heavy one.
void AliasTable::assign(std::vector<double> probabilities) {
  std::vector<double>& masses = probabilities;
  std::vector<std::size_t> light;
  std::vector<std::size_t> heavy;
  entries_.resize(masses.size());
  for (std::size_t k = 0; k < masses.size(); ++k) {
    masses[k] *= static_cast<double>(masses.size());
    (masses[k] < 1 ? light : heavy).push_back(k);
    entries_[k] = {std::numeric_limits<std::uint64_t>::max(), k};
  }
  while (!light.empty() && !heavy.empty()) {
    const std::size_t small = light.back();
    const std::size_t large = heavy.back();
    light.pop_back();
    entries_[small] = {static_cast<std::uint64_t>(std::max(masses[small], 0.0) * 0x1p64), large};
    masses[large] -= 1 - masses[small];
    if (masses[large] < 1) {
      heavy.pop_back();
      light.push_back(large);
    }
  }
}

}  // namespace vrbea
