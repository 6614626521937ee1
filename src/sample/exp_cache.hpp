#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

#include "model/term.hpp"

namespace vrbea {

/// exp, with a direct-mapped cache. Change statistics are counts or sums of a few weights, so the
/// same logits come again and again.
class ExpCache {
 public:
  double operator()(double x) {
    constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;  // for Fibonacci hashing
    const auto bits = std::bit_cast<std::uint64_t>(x);
    Entry& entry = entries_[bits * golden_ratio >> (64U - index_bits)];
    if (entry.bits != bits) entry = {bits, std::exp(x)};
    return entry.value;
  }
  /// For the logit of a dyad, in a model whose terms look so far.
  double operator()(double x, const Dyad& dyad, NeighbourhoodDepth depth) {
    // Sums over more partners come again too seldom: each hit or miss would be mispredicted.
    constexpr Node few = 2;
    const bool is_rare = depth >= NeighbourhoodDepth::partners && dyad.partner_count > few;
    return is_rare ? std::exp(x) : (*this)(x);
  }

 private:
  static constexpr unsigned index_bits = 9;  ///< 8 KiB leave most of the first cache to the graph
  struct Entry {
    std::uint64_t bits = 0;
    double value = 1;
  };
  std::array<Entry, std::size_t{1} << index_bits> entries_{};
};

}  // namespace vrbea
