#include "read/text/source.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "read/text/sheet.hpp"
#include "read/text/words.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea {
namespace {

using Scope = InputSetting::Scope;

constexpr std::array settings_table{
    InputSetting{"directed", &NetworkSource::directed, Scope::type, "",
                 "Ties are arcs, from the first id to the second"},
    InputSetting{"bipartite", &NetworkSource::bipartite, Scope::type, "COLUMN",
                 "The node table's column that gives the mode; its first level is mode 1"},
    InputSetting{"symmetrize", &NetworkSource::symmetrize, Scope::network, "either|both",
                 "Make a directed network undirected: keep a tie in either direction, or in both"},
    InputSetting{"format", &NetworkSource::format, Scope::network,
                 "edgelist|matrix|biadjacency|adjlist|nominations|graphml|gml|pajek|dl|mtx",
                 "The network's format"},
    InputSetting{"relation", &NetworkSource::relation, Scope::network, "NAME",
                 "Which relation of a file with several, by name or number"},
    InputSetting{"header", &NetworkSource::header, Scope::network, "yes|no",
                 "Whether the network's first row names its columns"},
    InputSetting{"columns", &NetworkSource::columns, Scope::network, "FROM,TO",
                 "The columns of an edge's ends, by name or number"},
    InputSetting{"weight", &NetworkSource::weight, Scope::network, "COLUMN",
                 "The column or edge attribute in which 0 means no edge, or none"},
    InputSetting{"node-id", &NetworkSource::node_id, Scope::nodes, "COLUMN",
                 "The node table's column of ids, by name or number"},
    InputSetting{"node-header", &NetworkSource::node_header, Scope::nodes, "yes|no",
                 "Whether the node table's first row names its columns"},
    InputSetting{"delimiter", &NetworkSource::delimiter, Scope::every_file,
                 "comma|semicolon|tab|bar|space", "What separates the cells of a table"},
    InputSetting{"decimal", &NetworkSource::decimal, Scope::every_file, "point|comma",
                 "The decimal mark in numbers like 1,234 and 1.234"},
    InputSetting{"comments", &NetworkSource::comments, Scope::every_file, "yes|no",
                 "Whether a table's lines that begin with # or % are comments"},
    InputSetting{"encoding", &NetworkSource::encoding, Scope::every_file, "NAME",
                 "The code page of text that is not Unicode, such as windows-1250"},
};

void check_choice(const InputSetting& setting, const std::string& value) {
  const std::vector<std::string_view> items =
      read::split(setting.takes.empty() ? "true|false" : setting.takes, '|');
  const std::vector<std::string> choices(items.begin(), items.end());
  if (choices.size() == 1 || std::ranges::count(choices, value) > 0) return;
  throw InputError(fmt::format("--{} takes {}, not {}.{}", setting.name, listed(choices, "or"),
                               read::shown(value), suggestion(value, choices)));
}

}  // namespace

std::span<const InputSetting> input_settings() { return settings_table; }

std::vector<std::pair<std::string, std::string>> NetworkSource::given() const {
  std::vector<std::pair<std::string, std::string>> pairs;
  const auto add = [&](std::string name, const std::string& value) {
    if (!value.empty()) pairs.emplace_back(std::move(name), value);
  };
  add("network", path);
  add("nodes", nodes);
  add("missing", missing);
  for (std::size_t k = 0; k < edgecov.size(); ++k)
    add(fmt::format("edgecov-{}", k + 1), edgecov[k]);
  for (const InputSetting& setting : settings_table)
    add(std::string(setting.name), this->*setting.field);
  return pairs;
}

std::vector<std::string> NetworkSource::files() const {
  std::vector<std::string> paths{path, nodes, missing};
  for (const std::string& pair : edgecov) paths.push_back(pair.substr(pair.find('=') + 1));
  std::erase(paths, "");
  std::ranges::transform(paths, paths.begin(), read::file_of);
  return paths;
}

void NetworkSource::check() const {
  for (const InputSetting& setting : settings_table) {
    const std::string& value = this->*setting.field;
    if (value.empty()) continue;
    check_choice(setting, value);
    if (setting.scope == Scope::nodes && nodes.empty()) {
      throw InputError(fmt::format("--{} needs a node table: give --nodes.", setting.name));
    }
  }
  if (is_directed() && !symmetrize.empty())
    throw InputError("choose one of --directed and --symmetrize.");
  if (is_directed() && !bipartite.empty()) {
    throw InputError(
        "choose one of --directed and --bipartite: a bipartite network is undirected.");
  }
  if (!columns.empty() && std::ranges::count(columns, ',') != 1) {
    throw InputError("--columns takes two columns, as in --columns from,to or --columns 2,3.");
  }
}

}  // namespace vrbea
