#include <algorithm>
#include <array>
#include <cmath>

#include "read/formats/edge_columns.hpp"
#include "read/formats/formats.hpp"
#include "read/text/numbers.hpp"
#include "read/text/words.hpp"

namespace vrbea::read {
namespace {

/// Keeps the rows of the relation that --relation names, where a column tells relations apart.
class RelationFilter {
 public:
  RelationFilter(const Input& input, const EdgeColumns& columns)
      : input_(input), columns_(columns), choice_(input) {
    if (!columns.relation && !input.settings().relation.empty()) {
      input.fail(0,
                 "--relation has no meaning for this file: it is an edge list with no column such "
                 "as 'relation' or 'type'.");
    }
  }

  bool keeps(const Rows& row) {
    if (!columns_.relation) return true;
    const bool asked = !input_.settings().relation.empty();
    if (!asked && names_.size() > 1) return true;
    const std::string_view name = row[*columns_.relation];
    if (!wanted_.empty() && name == names_[0]) return wanted_[0];
    const auto [relation, is_new] = names_.insert(name);
    if (is_new) wanted_.push_back(!asked || choice_.wants(name, !parse_count(name)));
    return wanted_[relation];
  }

  void report(ParsedNetwork& parsed) const {
    if (!columns_.relation) return;
    if (!input_.settings().relation.empty()) return choice_.confirm(parsed);
    if (names_.size() < 2 || !input_.is_network()) return;
    input_.warn(0,
                "the column {} has kinds such as {} and {}, and all were read as one relation. "
                "Choose one with --relation.",
                columns_.describe(*columns_.relation), shown(names_[0]), shown(names_[1]));
  }

 private:
  const Input& input_;
  const EdgeColumns& columns_;
  RelationChoice choice_;
  IdIndex names_;
  std::vector<bool> wanted_;
};

Direction direction_in(std::string_view cell) {
  if (cell == "Undirected") return Direction::none;
  if (const std::optional<Direction> type = edge_type(cell)) return *type;
  return cell == "1" || parse_truth(cell) == 1.0 ? Direction::declared : Direction::none;
}

/// A column of unknown name with zeros among its numbers may say which pairs are tied.
class ZeroColumnCheck {
 public:
  ZeroColumnCheck(const Table& table, const EdgeColumns& columns)
      : table_(table), columns_(columns) {
    const Input& input = table.input();
    if (columns.weight || !input.settings().weight.empty() || columns.header.empty()) return;
    const auto rows = table.sample().subspan(1);
    for (const std::size_t column : columns.ignored) {
      const bool counts = names_id(columns.header[column]) || columns.header[column] == "key" ||
                          (rows.size() > 2 && counts_rows(rows, column));
      const auto is_truth = [&](const Row& row) { return parse_truth(row[column]).has_value(); };
      if (!counts && (holds_numbers(rows, column) || std::ranges::all_of(rows, is_truth))) {
        suspects_.push_back(column);
      }
      const auto is_na = [&](const Row& row) { return row[column] == "NA"; };
      if (input.is_network() && std::ranges::any_of(rows, is_na) &&
          std::ranges::all_of(values_in(rows, column),
                              [](std::string_view cell) { return cell == "1"; })) {
        input.warn(
            0,
            "every row was read as an edge. If NA in the column {} marks a missing tie, give "
            "--weight {}.",
            columns.describe(column), column + 1);
      }
    }
  }

  void check(const Rows& row) const {
    for (const std::size_t column : suspects_) {
      const std::string_view cell = row[column];
      const bool is_zero = cell.starts_with('0')
                               ? cell.find_first_not_of("0.,") == std::string_view::npos
                               : parse_truth(cell) == 0.0;
      if (!is_zero) continue;
      if (table_.input().lists_missing()) {
        table_.input().fail(row.line(),
                            "the column {} holds {}, so the pair may have been observed. {}",
                            columns_.describe(column), shown(cell), table_.input().remedy(""));
      }
      table_.input().fail(row.line(),
                          "the column {} holds {}. If that means no edge, give --weight {}; if "
                          "every row is an edge, give --weight none.",
                          columns_.describe(column), shown(cell), column + 1);
    }
  }

 private:
  const Table& table_;
  const EdgeColumns& columns_;
  std::vector<std::size_t> suspects_;
};

/// Adds rows to a network in batches, for which the ids can be prefetched.
class RowQueue {
 public:
  RowQueue(const Input& input, ParsedNetwork& parsed) : input_(input), parsed_(parsed) {}

  void push(std::string_view from, std::string_view to, double weight, Direction way, Line line) {
    ids_[2 * rows_.size()] = from;
    ids_[2 * rows_.size() + 1] = to;
    rows_.push_back({weight, way, line});
    if (2 * rows_.size() == ids_.size()) flush();
  }

  void flush() {
    IdTable& ids = parsed_.ids;
    ids.prefetch(std::span(ids_).first(2 * rows_.size()));
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      const auto [weight, way, line] = rows_[k];
      const Edge pair{ids.intern(input_, ids_[2 * k], line),
                      ids.intern(input_, ids_[2 * k + 1], line)};
      parsed_.add(input_, pair, weight, way, line);
      for (const Node end : {pair.from, pair.to}) {
        if (end < 2) ++uses_.at(end);
      }
    }
    rows_.clear();
  }

  /// How many rows have each of the first two ids.
  [[nodiscard]] std::array<std::int64_t, 2> uses() const { return uses_; }

 private:
  struct Waiting {
    double weight;
    Direction way;
    Line line;
  };

  const Input& input_;
  ParsedNetwork& parsed_;
  std::vector<std::string> ids_ = std::vector<std::string>(128);
  std::vector<Waiting> rows_;
  std::array<std::int64_t, 2> uses_{};
};

/// Gives the nodes their modes where each of the two columns holds one: in KONECT's files, and
/// where
/// --bipartite, for want of a node table, names the column of mode 1.
class ModeColumns {
 public:
  ModeColumns(const Table& table, const EdgeColumns& columns)
      : input_(table.input()),
        numbered_apart_(is_konect_bipartite(input_)),
        applies_(numbered_apart_) {
    const std::string& asked = input_.settings().bipartite;
    if (asked.empty() || !input_.settings().nodes.empty()) return;
    const std::size_t column =
        parse_count(asked) || std::ranges::count(columns.header, lowered(asked), lowered) > 0
            ? table.column("--bipartite", asked, columns.header, columns.width)
            : columns.width;
    if (column != columns.ends.from && column != columns.ends.to) {
      input_.fail(
          0,
          "--bipartite names {}. Give a node table with that column by --nodes, or name the "
          "list's column that holds mode 1: {} or {}.",
          shown(asked), columns.describe(columns.ends.from), columns.describe(columns.ends.to));
    }
    applies_ = true;
    first_end_ = column == columns.ends.from ? 0 : 1;
  }

  /// The id under which the node in end 0 or 1 of a row is known. It lasts until the next row.
  std::string_view id(ParsedNetwork& parsed, int end, std::string_view cell, Line line) {
    if (!applies_ || cell.empty()) return cell;
    if (numbered_apart_) cell = buffers_.at(end).assign(end == 0 ? "row " : "column ").append(cell);
    const Node node = parsed.ids.intern(input_, cell, line);
    if (node == parsed.modes.size()) parsed.modes.push_back(end != first_end_);
    if (parsed.modes[node] != (end != first_end_)) {
      input_.fail(
          line,
          "the id {} is in both columns, here and on line {}. Each mode needs ids of its own.",
          shown(cell), parsed.ids.lines[node]);
    }
    return cell;
  }

 private:
  const Input& input_;
  bool numbered_apart_;  ///< each mode counts from 1
  bool applies_;
  int first_end_ = 0;
  std::array<std::string, 2> buffers_;
};

void check_shape(const Table& table, const EdgeColumns& columns, const Rows& row) {
  const Input& input = table.input();
  // Without a header or a mark for an empty cell, a short row could lack any of its cells.
  const bool must_be_full = columns.header.empty() || table.delimiter() == ' ';
  const std::size_t fewest = must_be_full ? table.sample()[0].size() : 0;
  if (row[columns.ends.from].empty() || row[columns.ends.to].empty()) {
    input.fail(row.line(),
               "the row that begins {} lacks an id: an edge needs two. Nodes without edges belong "
               "in the node table (--nodes).{}",
               shown(row[0]), list_advice(input));
  }
  if (row.size() > columns.width || row.written() < fewest) {
    input.fail(row.line(),
               "the row has {}, and the first row has {}. Each row must be one edge, with quotes "
               "around a cell that holds the delimiter.{}",
               counted(row.written(), "cell"), table.sample()[0].size(), list_advice(input));
  }
}

/// A first row may look like an edge and be none: pandas writes 0,1 for columns that have no names,
/// spreadsheets have A,B, and some programs begin with the numbers of nodes and edges. `uses`
/// counts the rows with its two ids.
void check_first_row(const Table& table, const ParsedNetwork& parsed, std::int64_t rows,
                     std::array<std::int64_t, 2> uses) {
  const Input& input = table.input();
  const Row& first = table.sample()[0];
  if (!input.settings().header.empty() || rows < 5) return;
  const bool from_pandas = first[0] == "0" && first[1] == "1";
  const bool letters = lowered(first[0]) == "a" && lowered(first[1]) == "b" && uses[1] == 1 &&
                       input.settings().nodes.empty();
  if ((from_pandas || letters) && uses[0] == 1) {
    input.warn(
        first.position.line,
        "the first row is the only edge of the node {}. It may be the header that {} writes. {}",
        first[0], letters ? "a spreadsheet" : "pandas", input.remedy("--header yes to skip it"));
  }
  const std::optional<std::int64_t> nodes = parse_count(first[0]);
  const std::optional<std::int64_t> edges = parse_count(first[first.size() - 1]);
  if (uses[1] > 1 || !nodes || edges != rows - 1 || *nodes + 2 < parsed.ids.size()) return;
  for (Node i = 2; i < parsed.ids.size(); ++i) {
    if (parse_count(parsed.ids[i]).value_or(*nodes + 1) > *nodes) return;
  }
  input.fail(first.position.line,
             "the first row may be an edge, or the numbers of nodes and edges. {}",
             input.remedy("--header yes to skip it, or --header no"));
}

void note_columns(const EdgeColumns& columns, ParsedNetwork& parsed) {
  if (!columns.header.empty() && !named_ends(columns.header)) {
    parsed.notes.push_back(fmt::format("ends in columns {} and {}",
                                       columns.describe(columns.ends.from),
                                       columns.describe(columns.ends.to)));
  }
  std::vector<std::string> names;
  for (const std::size_t column : columns.ignored) names.push_back(columns.describe(column));
  if (!names.empty()) {
    parsed.notes.push_back(
        fmt::format("ignored column{} {}", names.size() > 1 ? "s" : "", first_few(names, 5)));
  }
}

}  // namespace

ParsedNetwork read_edge_list(const Table& table, const KnownId& is_known) {
  const Input& input = table.input();
  ParsedNetwork parsed{.format = "edge list"};
  if (table.sample().empty()) {
    // A graph without edges may be written so, but it is more often an export that failed.
    if (input.settings().nodes.empty() && !input.lists_missing())
      input.fail(0, "the file has no rows.");
    input.warn(0, "the file has no rows.");
    return parsed;
  }
  const EdgeColumns columns = find_edge_columns(table, is_known);
  const Direction direction = stated_direction(input, table.sample()[0].position.offset);
  RelationFilter relations(input, columns);
  ModeColumns modes(table, columns);
  const ZeroColumnCheck zero_check(table, columns);
  Numbers numbers(input, &table);

  std::int64_t count = 0;
  std::int64_t headers = 0;
  RowQueue queue(input, parsed);
  for (Rows row = table.rows(columns.header.empty() ? 0 : 1); row.next();) {
    std::string_view from = row[columns.ends.from];
    std::string_view to = row[columns.ends.to];
    if (!columns.header.empty() && !from.empty() && !is_digit(from[0]) &&
        from == columns.header[columns.ends.from] && to == columns.header[columns.ends.to]) {
      ++headers;  // files that were joined end to end
      continue;
    }
    from = modes.id(parsed, 0, from, row.line());
    to = modes.id(parsed, 1, to, row.line());
    if (!relations.keeps(row)) {  // its nodes are still those of the network
      for (const std::string_view id : {from, to}) {
        if (!is_missing(id)) parsed.ids.intern(input, id, row.line());
      }
      continue;
    }
    check_shape(table, columns, row);
    zero_check.check(row);
    double weight = 1;
    if (columns.unobserved && is_marked_missing(input, row[*columns.unobserved], row.line())) {
      weight = NAN;
    } else if (columns.unobserved && input.lists_missing()) {
      continue;  // all of statnet's edges, of which only some are missing
    } else if (columns.weight) {
      const std::string_view cell = row[*columns.weight];
      weight = numbers.tie(cell.starts_with('{') ? weight_in_dictionary(cell) : cell, row.line());
    }
    const Direction way = columns.type ? direction_in(row[*columns.type]) : direction;
    queue.push(from, to, weight, way, row.line());
    ++count;
  }
  queue.flush();
  if (columns.header.empty()) check_first_row(table, parsed, count, queue.uses());
  if (headers > 0) parsed.notes.push_back("skipped " + counted(headers, "repeated header"));
  relations.report(parsed);
  check_for_further_ids(table, columns, parsed.ids);
  note_columns(columns, parsed);
  return parsed;
}

}  // namespace vrbea::read
