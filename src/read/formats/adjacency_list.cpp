// Adjacency lists: a row for each node, with its id and then those of its neighbours.

#include <algorithm>

#include "read/formats/formats.hpp"
#include "read/text/delimiter.hpp"
#include "read/text/headings.hpp"
#include "read/text/numbers.hpp"
#include "read/text/words.hpp"

namespace vrbea::read {
namespace {

/// `row` stands at the first row. A header is a row of words that are no node's id.
bool has_list_header(const Input& input, Rows row, const KnownId& is_known) {
  if (!input.settings().header.empty()) return input.settings().header == "yes";
  const std::vector<std::string> first(row.cells().begin(), row.cells().end());
  const Line line = row.line();
  const auto is_id = [&](const std::string& cell) {
    return is_number(cell) || (is_known && is_known(cell));
  };
  if (is_from_networkx(input) || is_id(first[0]) || is_id(first.back())) return false;
  IdIndex words;
  for (const std::string& cell : first) {
    if (!cell.empty()) words.insert(cell);
  }
  bool numbers_below = true;
  bool any_below = false;
  for (; row.next(); any_below = true) {
    for (const std::string_view cell : row.cells()) {
      if (words.find(cell) != no_node) return false;
    }
    numbers_below = numbers_below && is_number(row[0]);
  }
  if (names_respondent(first[0]) || is_known || (any_below && numbers_below)) return true;
  if (!any_below) return false;
  input.fail(line, "the row that begins {} may be the names of the columns, or the first node. {}",
             shown(first[0]), input.remedy("--header yes or --header no"));
}

/// Below the first row, `#metoo #timesup` may as well be a node as a comment.
void check_for_hashtags(const Input& input, Position first_row) {
  const std::string_view text = input.text();
  for (std::size_t at = first_row.offset; (at = text.find("\n#", at)) != std::string_view::npos;
       ++at) {
    if (folded(text.substr(at + 2, 1)).empty()) continue;
    input.fail(2 + std::count(text.begin(), text.begin() + at, '\n'),
               "this may be a comment, or a row whose id begins like one. Give --comments yes or "
               "--comments no.");
  }
}

/// NetworkX's multiline form has a row with a node and a count, then a row for each neighbour.
bool is_multiline(Rows row) {
  do {
    if (row.size() != 2 || row[1] != "0") return row.next() && row[1].starts_with('{');
  } while (row.next());
  return true;
}

void read_multiline(const Input& input, Rows& row, Direction way, ParsedNetwork& parsed) {
  Numbers numbers(input);
  do {
    const Line line = row.line();
    const Node from = parsed.ids.intern(input, row[0], line);
    const std::optional<std::int64_t> count = parse_count(row[1]);
    if (!count) input.fail(line, "the node {} lacks the count of its neighbours.", shown(row[0]));
    for (std::int64_t k = 0; k < *count; ++k) {
      if (!row.next()) input.fail(line, "the file is cut short in this node's neighbours.");
      std::string data;
      for (const std::string_view cell : row.cells().subspan(1)) data += cell;
      parsed.add(input, {from, parsed.ids.intern(input, row[0], row.line())},
                 numbers.tie(weight_in_dictionary(data), row.line()), way, row.line());
    }
  } while (row.next());
}

}  // namespace

bool is_from_networkx(const Input& input) {
  const std::string_view text = input.text();
  return text.starts_with('#') && text.substr(text.find('\n')).starts_with("\n# GMT ");
}

std::string_view list_advice(const Input& input) {
  if (!input.is_network()) return {};
  return " If a row lists a node and its neighbours, give --format adjlist; for a survey's table "
         "with a header, --format nominations.";
}

ParsedNetwork read_adjacency_list(const Input& input, const KnownId& is_known) {
  Position start;
  const bool comments = input.settings().comments != "no";
  const char delimiter = find_delimiter(input, comments, start, RowLengths::any);
  Rows row(input, {delimiter, comments}, start);
  if (!row.next()) input.fail(0, "the file has no rows.");
  if (input.settings().comments.empty()) check_for_hashtags(input, row.position());
  const Direction way = stated_direction(input, row.position().offset);
  ParsedNetwork parsed{.format = "adjacency list"};
  const auto from_first_row = [&] {
    Rows rows(input, {delimiter, comments}, start);
    rows.next();
    return rows;
  };
  if (is_from_networkx(input) && is_multiline(from_first_row())) {
    read_multiline(input, row, way, parsed);
    return parsed;
  }
  for (bool more = !has_list_header(input, from_first_row(), is_known) || row.next(); more;
       more = row.next()) {
    const Node from = parsed.ids.intern(input, row[0], row.line());
    for (const std::string_view cell : row.cells().subspan(1)) {
      if (cell.starts_with('{')) {
        input.fail(row.line(), "{} is no id. For an edge in each row: {}", shown(cell),
                   input.remedy("--format edgelist"));
      }
      if (cell.empty() || (is_missing(cell) && !(is_known && is_known(cell)))) continue;
      parsed.add(input, {from, parsed.ids.intern(input, cell, row.line())}, 1, way, row.line());
    }
  }
  return parsed;
}

}  // namespace vrbea::read
