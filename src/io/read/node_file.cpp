#include "io/read/node_file.hpp"

#include <algorithm>

#include "io/read/headings.hpp"
#include "io/read/limits.hpp"
#include "io/read/numbers.hpp"
#include "io/read/words.hpp"

namespace vrbea::read {
namespace {

bool is_used(const IdIndex& used, std::string_view id) {
  std::string buffer;
  return used.find(canonical_id(id, buffer)) != no_node;
}

bool has_header(const Table& table, const IdIndex& used) {
  const Input& input = table.input();
  const NetworkSource& settings = input.settings();
  if (!settings.node_header.empty()) return settings.node_header == "yes";
  if (!settings.node_id.empty() && !parse_count(settings.node_id)) return true;
  const Row& first = table.sample()[0];
  const auto below = table.sample().subspan(1);
  if (names_index(first[0]) || table.has_short_first_row()) return true;
  if (is_number(first[0]) || is_used(used, first[0])) return false;
  if (names_id(first[0])) return true;
  for (std::size_t column = 0; column < first.size(); ++column) {
    if (holds_numbers(below, column) && !is_missing(first[column]) && !is_number(first[column])) {
      return true;
    }
  }
  // What is left is a header or an isolate. Names of columns are words that no cell repeats.
  bool like_values = first.size() == 1;
  for (std::size_t column = 1; column < first.size(); ++column) {
    const auto repeats = [&](const Row& row) { return row[column] == first[column]; };
    like_values = like_values || is_number(first[column]) || std::ranges::any_of(below, repeats);
  }
  if (!like_values) return true;
  input.fail(first.position.line,
             "{} may be the name of a column, or the first node. Give --node-header yes or "
             "--node-header no.",
             shown(first[0]));
}

std::vector<std::string> column_names(const Table& table, bool headed) {
  const Row& first = table.sample()[0];
  std::vector<std::string> names = headed ? first.cells : std::vector<std::string>();
  names.resize(first.written);
  const bool blank_delimited = table.delimiter() == ' ' || table.delimiter() == '\t';
  if (headed && table.has_short_first_row()) {
    const auto below = table.sample().subspan(1);
    const bool names_rows = !names_id(names[0]) || counts_rows(below, 0) || first.quoted;
    if (names_rows && (below[0].quoted || blank_delimited)) names.insert(names.begin(), "");
  }
  if (names.size() > limits::attributes) {
    table.input().fail(first.position.line, "the table has more than the limit of {}.",
                       counted(limits::attributes, "column"));
  }
  return names;
}

/// How many of the ids in `used` a column has; -1 if its values cannot be ids.
std::int64_t coverage(const Attribute& column, const IdIndex& used) {
  IdIndex seen;
  std::string buffer;
  std::int64_t count = 0;
  for (std::size_t row = 0; row < column.size(); ++row) {
    const std::string_view id = canonical_id(column[row], buffer);
    if (id.empty() || !seen.insert(id).second) return -1;
    count += used.find(id) != no_node ? 1 : 0;
  }
  return count;
}

/// The ids are in the first column, unless that is the row numbers of R or pandas. But such a
/// column without a name may also be the ids themselves, and then the network's ids decide.
/// They also favour a later column called id over a first one that cannot be meant.
std::size_t find_id_column(const Table& table, const std::vector<std::string>& names, bool headed,
                           const std::vector<Attribute>& columns, const IdIndex& used) {
  const Input& input = table.input();
  if (!input.settings().node_id.empty()) {
    return table.column("--node-id", input.settings().node_id,
                        headed ? names : std::vector<std::string>(), names.size());
  }
  std::size_t next = 0;
  while (next < names.size() && names_index(names[next])) ++next;
  if (!headed || next == names.size()) return 0;
  const std::size_t called_id = std::ranges::find(names, "id", folded) - names.begin();
  if (called_id > next && called_id < names.size() &&
      coverage(columns[called_id], used) == used.size() &&
      coverage(columns[0], used) < used.size() && coverage(columns[next], used) < used.size()) {
    return called_id;
  }
  if (next == 0) return 0;

  const std::int64_t by_index = coverage(columns[0], used);
  const std::int64_t by_next = coverage(columns[next], used);
  const bool numbered = holds_numbers(table.sample().subspan(1), 0);
  if (numbered && names_id(names[next]) && folded(names[next]).ends_with("id")) return next;
  if (by_next < 0) return by_index < used.size() && names_id(names[next]) ? next : 0;
  if (by_next == used.size() && by_index < used.size()) return next;
  if (!numbered) return 0;
  if (2 * by_next < used.size()) return by_index >= by_next ? 0 : next;
  const bool same = static_cast<const TextColumn&>(columns[0]) == columns[next];
  if (same || names_id(names[next]) || by_index < by_next) return next;
  input.fail(table.sample()[0].position.line,
             "the ids may be in the first column, which has no name, or in {}. Give --node-id 1 or "
             "--node-id {}.",
             shown(names[next]), next + 1);
}

/// Missing values become empty, and in a column of numbers each is written plainly.
Attribute cleaned(const Attribute& column, const std::vector<Line>& lines, Numbers& numbers,
                  const Input& input) {
  bool numeric = true;
  for (std::size_t row = 0; row < column.size() && numeric; ++row) {
    numeric = is_missing(column[row]) || is_number(column[row]);
  }
  Attribute result(column.name());
  for (std::size_t row = 0; row < column.size(); ++row) {
    const std::string_view cell = column[row];
    if (is_missing(cell)) {
      result.push_back("");
    } else if (!numeric || parse_count(cell)) {
      result.push_back(cell);
    } else if (const std::string doubt = numbers.doubt(cell); !doubt.empty()) {
      if (result.doubt.empty())
        result.doubt = fmt::format("{}:{}: {}", input.path(), lines[row], doubt);
      result.push_back(cell);
    } else {
      result.push_back(numbers.plain(cell).value_or(std::string(cell)));
    }
  }
  return result;
}

/// A row of totals or a footnote would become an isolate.
void check_last_row(const Input& input, const NodeFile& file, const IdIndex& used) {
  const Node last = file.roll.ids.size() - 1;
  const std::string_view id = file.roll.ids[last];
  if (last == 0 || used.find(id) != no_node) return;
  if (names_total(id)) {
    input.fail(file.roll.lines[last], "the last row, {}, looks like a row of totals. Delete it.",
               shown(id));
  }
  const auto is_empty = [&](const Attribute& attribute) { return attribute[last].empty(); };
  const bool bare = !file.attributes.empty() && std::ranges::all_of(file.attributes, is_empty);
  if (!is_number(id) &&
      (bare || (is_number(file.roll.ids[0]) && is_number(file.roll.ids[last - 1])))) {
    input.warn(file.roll.lines[last],
               "the last row, {}, counts as an isolate. If it is a footnote, delete it.",
               shown(id));
  }
}

}  // namespace

NodeFile read_node_file(const Table& table, const IdIndex& used) {
  const Input& input = table.input();
  if (table.sample().empty()) input.fail(0, "the node table has no rows.");
  const bool headed = has_header(table, used);
  const std::vector<std::string> names = column_names(table, headed);
  const std::size_t fewest = table.sample()[0].size() + names.size() - table.sample()[0].written;

  std::vector<Attribute> columns;
  columns.reserve(names.size());
  for (const std::string& name : names) {
    columns.emplace_back(name.empty() ? fmt::format("V{}", columns.size() + 1) : name);
  }
  std::vector<Line> lines;
  for (Rows row = table.rows(headed ? 1 : 0); row.next();) {
    if (row.size() > names.size() || row.written() < fewest) {
      input.fail(row.line(),
                 "the row that begins {} has {}, and the first row has {}. Write NA for a missing "
                 "value, and quotes around a cell that holds the delimiter.",
                 shown(row[0]), counted(row.written(), "cell"), table.sample()[0].size());
    }
    if (headed && std::ranges::equal(row.cells(), table.sample()[0].cells)) continue;
    for (std::size_t k = 0; k < columns.size(); ++k) columns[k].push_back(row[k]);
    lines.push_back(row.line());
  }
  if (lines.empty()) input.fail(0, "the node table has a header but no nodes.");

  const std::size_t id = find_id_column(table, names, headed, columns, used);
  NodeFile file;
  for (std::size_t row = 0; row < lines.size(); ++row)
    file.roll.declare(input, columns[id][row], lines[row]);
  Numbers numbers(input, &table);
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const bool is_kept = headed ? !names_index(names[k]) : k < fewest;
    if (k != id && is_kept) file.attributes.push_back(cleaned(columns[k], lines, numbers, input));
    columns[k] = Attribute("");
  }
  if (!headed && !file.attributes.empty() && input.settings().node_header.empty()) {
    input.warn(0, "the node table has no header, so its attributes are called V2, V3 and so on.");
  }
  check_last_row(input, file, used);
  return file;
}

bool mentions(const Table& table, std::string_view id) {
  const std::size_t columns = table.input().settings().node_id.empty() ? 2 : limits::attributes;
  // A header's names are not ids, though an edge list may have the same one: name,friend.
  const bool headed = !table.sample().empty() && names_id(table.sample()[0][0]);
  for (Rows row = table.rows(headed ? 1 : 0); row.next();) {
    const auto cells = row.cells().first(std::min(columns, row.size()));
    if (std::ranges::find(cells, id) != cells.end()) return true;
  }
  return false;
}

}  // namespace vrbea::read
