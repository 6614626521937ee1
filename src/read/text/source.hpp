#pragma once

#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace vrbea {

/// What the user says about a network's files, as the flags of the same names spell it. An empty
/// string leaves the matter to the file's content.
struct NetworkSource {
  std::string path;
  std::string nodes;
  std::vector<std::string> edgecov;  ///< each NAME=FILE
  std::string missing;               ///< the file of the dyads that were not observed

  // These say what type of network it is, also where only its nodes are read.
  std::string directed;   ///< true or false
  std::string bipartite;  ///< the node attribute whose first level is mode 1

  // These concern the network's file alone.
  std::string symmetrize;  ///< either or both
  std::string format;      ///< edgelist, matrix, graphml and so on
  std::string relation;    ///< which one of a file that holds several, by name or number
  std::string header;      ///< yes or no
  std::string columns;     ///< FROM,TO: the columns of an edge's ends, by name or number
  std::string weight;      ///< the column or attribute in which 0 means no edge, or none

  // These concern the node table.
  std::string node_id;      ///< the column of ids, by name or number
  std::string node_header;  ///< yes or no

  // These concern every file.
  std::string delimiter;  ///< comma, semicolon, tab, bar or space
  std::string decimal;    ///< point or comma
  std::string comments;   ///< yes or no
  std::string encoding;   ///< of text that is not Unicode, as iconv names it

  [[nodiscard]] bool is_directed() const { return directed == "true"; }
  /// The name and value of each setting that was given, for the record in a result.
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> given() const;
  /// The paths of all files that are read.
  [[nodiscard]] std::vector<std::string> files() const;
  /// Throws the InputError of a value that makes no sense.
  void check() const;
};

/// A field of NetworkSource that says how to read a file. The flags come from the table of these.
struct InputSetting {
  enum class Scope { type, network, nodes, every_file };

  std::string_view name;  ///< the flag without its dashes
  std::string NetworkSource::*field;
  Scope scope;
  /// The choices, joined by '|', or a word for what the value is. A switch has nothing here.
  std::string_view takes;
  std::string_view help;
};

std::span<const InputSetting> input_settings();

}  // namespace vrbea
