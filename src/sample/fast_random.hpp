#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "support/random.hpp"

namespace vrbea {

/// The high bits of a random word, as a number that is uniform on [0, 1).
inline double unit_interval(std::uint64_t bits) {
  return static_cast<double>(static_cast<std::int64_t>(bits >> 11U)) * 0x1p-53;
}

/// Blackman and Vigna's xoshiro256++, started from a keyed stream. A chain draws three numbers a
/// step, and Philox's would be a third of its time.
class FastRandom {
 public:
  using State = std::array<std::uint64_t, 4>;

  explicit FastRandom(Random key) : state_{key.bits(), key.bits(), key.bits(), key.bits() | 1U} {}
  explicit FastRandom(const State& state) : state_(state) {}

  [[nodiscard]] const State& state() const { return state_; }

  std::uint64_t bits() {
    auto& [a, b, c, d] = state_;
    const std::uint64_t result = std::rotl(a + d, 23) + a;
    const std::uint64_t shifted = b << 17U;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = std::rotl(d, 45);
    return result;
  }

  double uniform() { return unit_interval(bits()); }

 private:
  State state_;
};

/// Takes a uniform choice among `count` out of the random word `bits`, and leaves the rest of its
/// randomness there. Choices from one word are independent to within their product over 2^64.
inline std::uint64_t take_choice(std::uint64_t& bits, std::uint64_t count) {
  const __uint128_t product = static_cast<__uint128_t>(bits) * count;
  bits = static_cast<std::uint64_t>(product);
  return static_cast<std::uint64_t>(product >> 64U);
}

}  // namespace vrbea
