#include "read/formats/edge_columns.hpp"

#include <algorithm>

#include "read/formats/formats.hpp"
#include "read/text/numbers.hpp"
#include "read/text/words.hpp"

namespace vrbea::read {
namespace {

/// The columns that --columns names.
EndColumns given_ends(const Table& table, std::span<const std::string> header, std::size_t width) {
  const auto [from, to] = table.input().given_columns();
  return {table.column("--columns", from, header, width),
          table.column("--columns", to, header, width)};
}

/// Whether another row, not a copy of the first, has one of the first row's ids.
bool recurs(const Table& table, EndColumns ends, bool in_sample_only) {
  const std::string_view a = table.sample()[0][ends.from];
  const std::string_view b = table.sample()[0][ends.to];
  std::size_t seen = 0;
  for (Rows rows = table.rows(1); rows.next();) {
    const std::string_view from = rows[ends.from];
    const std::string_view to = rows[ends.to];
    if ((from == a || from == b || to == a || to == b) && (from != a || to != b)) return true;
    if (in_sample_only && ++seen >= table.sample().size()) break;
  }
  return false;
}

std::string without_digits(std::string_view text) {
  std::string stem = folded(text);
  std::erase_if(stem, is_digit);
  return stem;
}

/// Whether the first row's ids are like p1 and p2, or a and b, with more of their kind below.
bool resembles_rows_below(const Table& table, EndColumns ends) {
  const auto shape = [](std::string_view id) { return id.size() == 1 ? "" : without_digits(id); };
  const Row& first = table.sample()[0];
  const std::string kind = shape(first[ends.from]);
  const auto below = table.sample().subspan(1);
  return kind == shape(first[ends.to]) && std::ranges::any_of(below, [&](const Row& row) {
           return !is_number(row[ends.from]) && shape(row[ends.from]) == kind &&
                  row.cells != first.cells;
         });
}

bool has_header(const Table& table, const KnownId& is_known) {
  const Input& input = table.input();
  if (!input.settings().header.empty()) return input.settings().header == "yes";
  const std::string& mode = input.settings().bipartite;
  if (!mode.empty() && input.settings().nodes.empty() && !parse_count(mode)) return true;
  const Row& first = table.sample()[0];
  const auto below = table.sample().subspan(1);
  EndColumns ends{0, 1};
  if (!input.settings().columns.empty()) {
    const auto [from, to] = input.given_columns();
    if (!parse_count(from) || !parse_count(to)) return true;
    ends = given_ends(table, {}, table.sample().back().written);
  }
  if (names_index(first[0]) && first.size() >= 3) return true;
  if (const std::optional<EndColumns> named = named_ends(first.cells)) {
    const bool is_edge =
        recurs(table, *named, true) ||
        (!names_ends(first[named->from], first[named->to]) && resembles_rows_below(table, *named));
    return !is_edge;
  }

  const std::string_view a = first[ends.from];
  const std::string_view b = first[ends.to];
  const auto is_word = [&](const Row& row) { return !is_number(row[0]) && !is_number(row[1]); };
  if (a == "0" && b == "1" && !below.empty() && std::ranges::all_of(below, is_word)) {
    return true;  // pandas numbers the columns that have no names
  }
  if (is_number(a) || is_number(b) || is_missing(a) || is_missing(b)) return false;
  if (holds_numbers(below, ends.from) && holds_numbers(below, ends.to)) return true;
  if (recurs(table, ends, false)) return false;
  if (is_known && (is_known(a) || is_known(b))) return false;
  for (std::size_t column = 0; column < first.size(); ++column) {
    if (!is_missing(first[column]) && holds_numbers(below, column))
      return !is_number(first[column]);
  }
  const bool like_the_rest = resembles_rows_below(table, ends);
  const bool usual_letters = is_one_of(lowered(a) + lowered(b), {"ij", "uv", "xy"});
  if (like_the_rest && !usual_letters) return false;
  if (is_known || (!like_the_rest && common_stem(a, b))) return true;
  if (below.empty()) return false;
  input.fail(first.position.line,
             "{} and {} may be the names of the columns, or the first edge. {}", shown(a), shown(b),
             input.remedy("--header yes or --header no"));
}

/// Whether the column after the two that would be taken for the ends holds ids as well. Then the
/// first may be a row number or a year, or each row may list several neighbours.
bool third_column_holds_ids(const Table& table, const EdgeColumns& columns) {
  const auto rows = table.sample().subspan(columns.header.empty() ? 0 : 1);
  const std::size_t third = columns.ends.to + 1;
  if (third >= columns.width) return false;
  const std::string name = columns.header.empty() ? "" : columns.header[third];
  if (names_weight(name) || (!name.empty() && name == table.input().covariate())) return false;
  const auto firsts = values_in(rows, columns.ends.from);
  const auto seconds = values_in(rows, columns.ends.to);
  const auto thirds = values_in(rows, third);
  const auto among = [](const auto& some, const auto& all) -> std::size_t {
    return std::ranges::count_if(some, [&](std::string_view value) { return all.contains(value); });
  };
  if (thirds.empty() || thirds.begin()->starts_with('{')) return false;
  if (!holds_numbers(rows, third)) {
    const bool may_be_split_names = table.delimiter() == ' ' && columns.header.empty() &&
                                    !holds_numbers(rows, columns.ends.to) && !rows[0].quoted;
    const bool first_stands_out =
        holds_numbers(rows, columns.ends.from) && !holds_numbers(rows, columns.ends.to);
    return may_be_split_names || first_stands_out ||
           among(thirds, firsts) + among(thirds, seconds) > 0;
  }
  if (!name.empty() && common_stem(columns.header[columns.ends.to], name)) return true;
  // Small whole weights are also ids, so there must be many of them.
  const bool first_stands_out = counts_rows(rows, columns.ends.from) || among(firsts, seconds) == 0;
  return first_stands_out && thirds.size() >= 8 && 4 * among(thirds, seconds) >= thirds.size();
}

EndColumns find_ends(const Table& table, EdgeColumns columns) {
  const Input& input = table.input();
  const Line line = table.sample()[0].position.line;
  if (!input.settings().columns.empty()) {
    const EndColumns ends = given_ends(table, columns.header, columns.width);
    if (ends.from == ends.to) input.fail(0, "--columns names the same column twice.");
    return ends;
  }
  if (const std::optional<EndColumns> named = named_ends(columns.header)) return *named;
  std::size_t first = 0;
  while (first + 2 < columns.header.size() && names_index(columns.header[first])) ++first;
  columns.ends = {first, first + 1};
  if (third_column_holds_ids(table, columns)) {
    input.fail(line, "it is not clear which two of the {} hold the ends of an edge. {}{}",
               counted(columns.width, "column"),
               input.remedy("--columns FROM,TO with their names or numbers, as in --columns 1,2"),
               list_advice(input));
  }
  return columns.ends;
}

std::optional<std::size_t> find_weight(const Table& table, const EdgeColumns& columns) {
  const Input& input = table.input();
  const std::string& asked = input.settings().weight;
  if (asked == "none") return std::nullopt;
  if (!asked.empty()) {
    const std::size_t column =
        table.column(input.weight_flag(), asked, columns.header, columns.width);
    if (column == columns.ends.from || column == columns.ends.to) {
      input.fail(0, "{} names a column that holds ids.", input.weight_flag());
    }
    return column;
  }
  const auto rows = table.sample().subspan(columns.header.empty() ? 0 : 1);
  if (columns.header.empty()) {
    const std::size_t next = std::max(columns.ends.from, columns.ends.to) + 1;
    if (next >= columns.width) return std::nullopt;
    const auto is_value = [&](const Row& row) {
      return is_number(row[next]) || row[next].starts_with('{') || parse_truth(row[next]);
    };
    const std::size_t values = std::ranges::count_if(rows, is_value);
    return holds_numbers(rows, next) || 2 * values > rows.size() ? std::optional(next)
                                                                 : std::nullopt;
  }
  for (const std::size_t column : columns.ignored) {
    if (!input.covariate().empty() && lowered(columns.header[column]) == lowered(input.covariate()))
      return column;
  }
  for (const std::size_t column : columns.ignored) {
    if (names_weight(columns.header[column])) return column;
  }
  if (input.covariate().empty() || columns.ignored.empty()) return std::nullopt;
  if (columns.ignored.size() == 1) return columns.ignored[0];
  input.fail(table.sample()[0].position.line,
             "it is not clear which column holds the covariate. Call it {} or 'value'.",
             shown(input.covariate()));
}

/// R's write.table gives the row numbers no heading.
bool has_unheaded_index(const Table& table) {
  const auto below = table.sample().subspan(1);
  const bool blank_delimited = table.delimiter() == ' ' || table.delimiter() == '\t';
  return table.has_short_first_row() && values_in(below, 0).size() == below.size() &&
         holds_numbers(below, 0) && (below[0].quoted || (blank_delimited && counts_rows(below, 0)));
}

}  // namespace

std::string EdgeColumns::describe(std::size_t column) const {
  return header.empty() || header[column].empty() ? std::to_string(column + 1)
                                                  : shown(header[column]);
}

EdgeColumns find_edge_columns(const Table& table, const KnownId& is_known) {
  const Row& first = table.sample()[0];
  if (first.written < 2) {
    table.input().fail(first.position.line,
                       "{} is one cell, and an edge needs two ids. If they are there, name what "
                       "separates them with --delimiter.{}",
                       shown(first[0]), list_advice(table.input()));
  }
  EdgeColumns columns{.width = first.written};
  if (has_header(table, is_known)) {
    columns.header = first.cells;
    if (has_unheaded_index(table)) {
      columns.header.insert(columns.header.begin(), "");
      ++columns.width;
    }
    columns.header.resize(columns.width);
  }
  columns.ends = find_ends(table, columns);
  const auto rows = table.sample().subspan(columns.header.empty() ? 0 : 1);
  for (std::size_t column = 0; column < columns.width; ++column) {
    if (column == columns.ends.from || column == columns.ends.to) continue;
    const bool unnamed =
        columns.header.empty() ? column >= first.size() : names_index(columns.header[column]);
    if (unnamed && (column < columns.ends.from || values_in(rows, column).empty())) continue;
    const std::string name = columns.header.empty() ? "" : lowered(columns.header[column]);
    const std::string_view value = rows.empty() ? "" : rows[0][column];
    if (edge_type(value) || (name == "directed" && (parse_truth(value) || parse_count(value)))) {
      columns.type = column;
    } else if (name == "na" && table.input().covariate().empty() &&
               std::ranges::all_of(
                   rows, [&](const Row& row) { return parse_flag(row[column]).has_value(); })) {
      columns.unobserved = column;
    } else {
      if (!columns.relation && names_relation(name)) columns.relation = column;
      columns.ignored.push_back(column);
    }
  }
  columns.weight = find_weight(table, columns);
  if (columns.weight) std::erase(columns.ignored, *columns.weight);
  if (columns.weight == columns.unobserved) columns.unobserved.reset();
  for (const std::string& name : table.input().expected_attributes()) {
    std::erase_if(columns.ignored, [&](std::size_t column) {
      return !columns.header.empty() && columns.header[column] == name;
    });
  }
  if (columns.relation && !table.input().settings().relation.empty()) {
    std::erase(columns.ignored, *columns.relation);
  }
  return columns;
}

}  // namespace vrbea::read
