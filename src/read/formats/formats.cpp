#include "read/formats/formats.hpp"

#include <utility>

#include "read/text/unsupported.hpp"
#include "read/text/words.hpp"

namespace vrbea::read {
namespace {

constexpr std::size_t npos = std::string_view::npos;

/// The start of the text in lower case, without its comments.
std::string opening(std::string_view text) {
  constexpr std::size_t length = 8192;
  std::string start;
  while (!text.empty() && start.size() < length) {
    const std::size_t end = text.find('\n');
    const std::string_view line = trimmed(text.substr(0, end)).substr(0, length);
    if (!line.empty() && !is_comment(line)) start += lowered(line) + '\n';
    text.remove_prefix(end + 1);
  }
  return start;
}

bool is_gml(std::string_view start) {
  for (std::size_t at = start.find("graph"); at != npos; at = start.find("graph", at + 1)) {
    const bool begins_word = at == 0 || start[at - 1] == '\n' || start.starts_with("creator");
    if (begins_word && start.find('{') > at && trimmed(start.substr(at + 5)).starts_with('['))
      return true;
  }
  return false;
}

/// DL is also an airline, so the word alone does not show the format.
bool is_dl(std::string_view start) {
  if (!start.starts_with("dl") || (!is_space(start[2]) && start[2] != ',')) return false;
  return start.substr(0, 80).find('=') != npos || start.find("data:") != npos;
}

/// The format as --format names it, or "" for a table.
std::string_view recognised(const Input& input) {
  const std::string first = lowered(trimmed(input.text().substr(0, 100)));
  if (first.starts_with("%%matrixmarket") || first.starts_with("%matrixmarket")) return "mtx";
  const std::string start = opening(input.text());
  if (start.starts_with('<') &&
      (start.find("<graphml") != npos || start.find(":graphml") != npos)) {
    return "graphml";
  }
  if (start.starts_with("*vertices") || start.find("\n*vertices") != npos) return "pajek";
  if (is_dl(start)) return "dl";
  if (is_gml(start)) return "gml";
  if (is_from_networkx(input)) return "adjlist";
  refuse_unsupported_text(input);
  refuse_lgl(input);
  return {};
}

/// A flag that has no meaning for the format shows that the user expects another reading.
void refuse_unused(const Input& input, const ParsedNetwork& parsed,
                   std::initializer_list<std::string_view> flags) {
  for (const InputSetting& setting : input_settings()) {
    if (!is_one_of(setting.name, flags) || (input.settings().*setting.field).empty()) continue;
    // As in ergm, the attribute's name only labels a covariate that has no attributes.
    if (setting.name == "weight" && !input.is_network()) continue;
    input.fail(0, "--{} has no meaning for this file, which was read as: {}.", setting.name,
               parsed.format);
  }
}

ParsedNetwork read_table(const Input& input, const KnownId& is_known) {
  const NetworkSource& settings = input.settings();
  const Table table(input, Table::Subject::ties);
  if (auto covariate = read_covariate_biadjacency(table, is_known)) return std::move(*covariate);
  const bool is_list =
      settings.format == "edgelist" ||
      (settings.format.empty() && (!settings.columns.empty() || is_konect_bipartite(input)));
  const bool may_be_survey =
      settings.format == "nominations" ||
      (settings.format.empty() && !is_list && settings.weight.empty() && input.is_network());
  std::optional<ParsedNetwork> parsed =
      may_be_survey ? read_nominations(table, is_known) : std::nullopt;
  if (!parsed) {
    if (!is_list)
      parsed =
          settings.format == "biadjacency" ? read_biadjacency(table) : read_matrix(table, is_known);
    if (!parsed) return read_edge_list(table, is_known);
    refuse_unused(input, *parsed, {"columns", "relation"});
  }
  refuse_unused(input, *parsed, {"weight"});
  return std::move(*parsed);
}

/// Until a relation is chosen the first is read. A fault in it must not hide that there are others.
ParsedNetwork read_relation(const Input& input,
                            ParsedNetwork (*read)(const Input&, RelationChoice&)) {
  try {
    RelationChoice choice(input);
    return read(input, choice);
  } catch (const InputError&) {
    if (!input.settings().relation.empty()) throw;
    RelationChoice survey(input, RelationChoice::Reads::none);
    try {
      read(input, survey);
    } catch (const InputError&) {  // the relations up to the fault have been counted
    }
    if (survey.count() < 2) throw;
    ParsedNetwork parsed;
    survey.confirm(parsed);
    return parsed;
  }
}

}  // namespace

ParsedNetwork parse_network(const Input& input, const KnownId& is_known) {
  const NetworkSource& settings = input.settings();
  const std::string_view format = settings.format.empty() ? recognised(input) : settings.format;
  if (is_konect_bipartite(input) && !is_one_of(format, {"", "edgelist"})) {
    input.fail(1,
               "the file says that it is a two-mode edge list, and can be read in no other way.");
  }
  if (is_one_of(format, {"", "edgelist", "matrix", "biadjacency", "nominations"}))
    return read_table(input, is_known);
  ParsedNetwork parsed = format == "graphml"   ? read_relation(input, read_graphml)
                         : format == "gml"     ? read_relation(input, read_gml)
                         : format == "pajek"   ? read_relation(input, read_pajek)
                         : format == "dl"      ? read_relation(input, read_dl)
                         : format == "adjlist" ? read_adjacency_list(input, is_known)
                                               : read_matrix_market(input);
  const bool has_relations = !is_one_of(format, {"mtx", "adjlist"});
  const bool has_attributes = is_one_of(format, {"graphml", "gml"});
  refuse_unused(input, parsed,
                {"columns", format == "adjlist" ? "" : "header", has_relations ? "" : "relation",
                 has_attributes ? "" : "weight"});
  return parsed;
}

}  // namespace vrbea::read
