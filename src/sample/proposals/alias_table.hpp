#pragma once

#include <cstdint>
#include <vector>

#include "sample/fast_random.hpp"

namespace vrbea {

/// Walker's alias method: a weighted choice in constant time.
class AliasTable {
 public:
  /// `probabilities` sum to 1.
  void assign(std::vector<double> probabilities);

  [[nodiscard]] std::size_t draw(FastRandom& random) const {
    if (entries_.size() == 1) return 0;
    std::uint64_t bits = random.bits();
    const std::size_t k = take_choice(bits, entries_.size());
    return bits < entries_[k].threshold ? k : entries_[k].alias;
  }

 private:
  struct Entry {
    std::uint64_t threshold;
    std::size_t alias;
  };
  std::vector<Entry> entries_;
};

}  // namespace vrbea
