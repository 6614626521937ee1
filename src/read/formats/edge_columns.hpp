#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "read/formats/formats.hpp"
#include "read/text/headings.hpp"
#include "read/text/table.hpp"

namespace vrbea::read {

/// What the columns of an edge list hold.
struct EdgeColumns {
  std::vector<std::string> header;  ///< empty if there is none
  std::size_t width = 0;
  EndColumns ends{0, 1};
  std::optional<std::size_t> weight;
  std::optional<std::size_t> type;  ///< Gephi's Directed or Undirected, or a truth value
  std::optional<std::size_t> relation;
  std::optional<std::size_t> unobserved;  ///< statnet's `na`: TRUE where the tie is missing
  std::vector<std::size_t> ignored;

  /// The column's name in quotes, or its number.
  [[nodiscard]] std::string describe(std::size_t column) const;
};

/// Works it out from the flags, the names and the values, or fails and names the flag to give.
/// The table must have a row.
EdgeColumns find_edge_columns(const Table& table, const KnownId& is_known);

/// Looks in an edge list for ids that reading two of each row would lose. Fails if a cell lists
/// several nodes, and warns of a column of ids.
void check_for_further_ids(const Table& table, const EdgeColumns& columns, const IdIndex& ids);

}  // namespace vrbea::read
