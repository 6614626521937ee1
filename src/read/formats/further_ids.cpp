#include <algorithm>

#include "read/formats/edge_columns.hpp"
#include "read/text/numbers.hpp"
#include "read/text/words.hpp"

namespace vrbea::read {
namespace {

bool looks_like_ids(std::span<const Row> rows, const EdgeColumns& columns, std::size_t column,
                    const IdIndex& ids) {
  const std::set<std::string_view> values = values_in(rows, column);
  std::set<std::string_view> ends;
  std::size_t copies = 0;  // of an end in the same row
  for (const Row& row : rows) {
    ends.insert({row[columns.ends.from], row[columns.ends.to]});
    if (is_missing(row[column])) continue;
    copies += row[column] == row[columns.ends.from] || row[column] == row[columns.ends.to] ? 1 : 0;
  }
  const std::string name = columns.header.empty() ? "" : columns.header[column];
  if (values.empty() || 2 * copies > rows.size()) return false;
  // V1, V2 and V3 say nothing, unlike alter and alter2.
  const std::string stem = column_stem(name);
  if ((names_id(stem) || names_nominee(stem)) &&
      stem == column_stem(columns.header[columns.ends.to])) {
    return true;
  }
  const std::size_t known =
      std::ranges::count_if(values, [&](std::string_view value) { return ids.has(value); });
  if (!holds_numbers(rows, column)) return 2 * known >= values.size();
  // Small counts, waves and the edges' own numbers are also ids, so numbers must be as many and as
  // varied as the nodes, and next to all of them must be nodes.
  return !names_id(name) && !names_weight(name) && !counts_rows(rows, column) && known >= 3 &&
         10 * known >= 9 * values.size() && 3 * known >= ends.size();
}

}  // namespace

void check_for_further_ids(const Table& table, const EdgeColumns& columns, const IdIndex& ids) {
  const Input& input = table.input();
  if (!input.is_network()) return;
  const auto rows = table.sample().subspan(columns.header.empty() ? 0 : 1);
  const auto is_node = [&](std::string_view id) { return ids.has(id); };
  if (input.settings().format.empty() && is_distinct(rows, columns.ends.from)) {
    for (const Row& row : rows) {
      std::string buffer;
      const std::string_view cell = canonical_id(row[columns.ends.to], buffer);
      const std::vector<std::string_view> items = list_items(cell);
      if (items.size() < 2 || !std::ranges::all_of(items, is_node)) continue;
      input.fail(row.position.line,
                 "{} may be one id, or a list of nodes. Give --format edgelist or --format "
                 "nominations.",
                 shown(cell));
    }
  }

  std::vector<std::size_t> suspects = columns.ignored;
  if (columns.weight && columns.header.empty() && input.settings().weight.empty() &&
      is_distinct(rows, columns.ends.from)) {
    suspects.insert(suspects.begin(), *columns.weight);
  }
  for (const std::size_t column : suspects) {
    if (!looks_like_ids(rows, columns, column, ids)) continue;
    input.warn(table.sample()[0].position.line,
               "the column {} seems to hold further ids, but only columns {} and {} make edges.{}",
               columns.describe(column), columns.describe(columns.ends.from),
               columns.describe(columns.ends.to), list_advice(input));
    return;
  }
}

}  // namespace vrbea::read
