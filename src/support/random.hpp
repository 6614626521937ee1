#pragma once

#include <cstdint>
#include <string_view>

#include <Random123/philox.h>

namespace vrbea {

/// A Philox stream, keyed by the seed and by what is drawn: a purpose and up to three indices
/// (a chain, a replication, a dyad). It never depends on a rank or a thread.
class Random {
 public:
  Random(std::uint64_t seed, std::string_view purpose, std::uint64_t first = 0,
         std::uint64_t second = 0, std::uint64_t third = 0)
      : key_{{seed, hash(purpose)}}, counter_{{0, first, second, third}} {}

  std::uint64_t bits() {
    if (used_ == block_.size()) {
      block_ = Philox()(counter_, key_);
      ++counter_[0];
      used_ = 0;
    }
    return block_[used_++];
  }

  /// Uniform on the open interval (0, 1).
  double uniform() { return (static_cast<double>(bits() >> 12U) + 0.5) * 0x1p-52; }

  /// Uniform on 0, ..., count - 1, with a bias below count / 2^64.
  std::uint64_t below(std::uint64_t count) {
    return static_cast<std::uint64_t>(static_cast<__uint128_t>(bits()) * count >> 64U);
  }

  /// Standard normal.
  double normal();

 private:
  using Philox = r123::Philox4x64;

  /// FNV-1a.
  static constexpr std::uint64_t hash(std::string_view text) {
    std::uint64_t value = 0xcbf29ce484222325;
    for (const char c : text) value = (value ^ static_cast<unsigned char>(c)) * 0x100000001b3;
    return value;
  }

  Philox::key_type key_;
  Philox::ctr_type counter_;
  Philox::ctr_type block_{};
  std::size_t used_ = Philox::ctr_type::static_size;
};

}  // namespace vrbea
