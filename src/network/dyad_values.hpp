#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "network/graph.hpp"

namespace vrbea {

/// A number for every dyad, as `edgecov` needs. Dyads that are not listed have 0.
class DyadValues {
 public:
  struct Entry {
    Edge dyad;
    double value;
    friend bool operator==(const Entry&, const Entry&) = default;
  };

  DyadValues() = default;

  /// Each dyad may be listed once, in either direction; otherwise throws std::invalid_argument.
  DyadValues(Node nodes, std::vector<Entry> entries);

  [[nodiscard]] double operator()(Node i, Node j) const;

  /// The dyads whose value is not 0, with from < to, in sorted order.
  [[nodiscard]] std::span<const Entry> entries() const { return entries_; }

  friend bool operator==(const DyadValues&, const DyadValues&) = default;

 private:
  std::vector<Entry> entries_;
  std::vector<std::int64_t> starts_;
};

}  // namespace vrbea
