#pragma once

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <initializer_list>
#include <set>
#include <string>

#include <gmock/gmock.h>

#include "read/read_network.hpp"
#include "support/error.hpp"

namespace vrbea::test {

inline constexpr const char* path_of_three = "1,5\n5,10\n";

/// Reads `text` as the network. In `source`, `nodes` and `missing` are texts and each `edgecov`
/// is NAME=TEXT. Messages call the files `net`, `nodes`, `missing` and NAME.
inline LoadedNetwork read_text(const std::string& text, NetworkSource source = {},
                               const EdgecovCalls& calls = {}) {
  struct Scratch {
    std::filesystem::path before = std::filesystem::current_path();
    std::string folder = std::filesystem::temp_directory_path() / "vrbea-XXXXXX";
    Scratch() { std::filesystem::current_path(mkdtemp(folder.data())); }
    ~Scratch() {
      std::error_code ignored;
      std::filesystem::current_path(before, ignored);
      std::filesystem::remove_all(folder, ignored);
    }
  } scratch;
  const auto save = [](const std::string& name, const std::string& content) {
    std::ofstream(name, std::ios::binary) << content;
    return name;
  };
  source.path = save("net", text);
  if (!source.nodes.empty()) source.nodes = save("nodes", source.nodes);
  if (!source.missing.empty()) source.missing = save("missing", source.missing);
  for (std::string& pair : source.edgecov) {
    const std::string name = pair.substr(0, pair.find('='));
    pair.replace(name.size() + 1, std::string::npos, save(name, pair.substr(name.size() + 1)));
  }
  return read_network(source, calls);
}

/// The edges by their ids in sorted order, then the missing dyads and isolates: "a-b b-c d". An arc
/// is "a>b", and a missing dyad "a?b". A bipartite network ends with the nodes of mode 1 in their
/// order: "a-x b [b a]".
inline std::string picture(const Network& network) {
  std::set<std::string> edges;
  std::set<std::string> isolates;
  for (Node i = 0; i < network.graph.nodes(); ++i) {
    const std::string id(network.nodes.ids[i]);
    if (network.graph.degree(i) + network.graph.degree(i, Side::in) == 0) isolates.insert(id);
    for (const Node j : network.graph.neighbours(i)) {
      const std::string other(network.nodes.ids[j]);
      const bool directed = network.graph.directed();
      if (directed || id < other)
        edges.insert(std::string(id).append(directed ? ">" : "-").append(other));
    }
  }
  std::set<std::string> missing;
  for (const auto [i, j] : network.missing) {
    std::array ids{std::string(network.nodes.ids[i]), std::string(network.nodes.ids[j])};
    if (!network.graph.directed()) std::ranges::sort(ids);
    missing.insert(ids[0] + '?' + ids[1]);
  }
  std::string text;
  for (const auto& items : {edges, missing, isolates}) {
    for (const std::string& item : items) text.append(text.empty() ? "" : " ").append(item);
  }
  const Node first_mode = network.graph.type().first_mode;
  for (Node i = 0; i < first_mode; ++i)
    text.append(i == 0 ? " [" : " ").append(network.nodes.ids[i]);
  return first_mode > 0 ? text + ']' : text;
}

/// The picture of the network, or the error.
inline std::string outcome(const std::string& text, const NetworkSource& source = {}) {
  try {
    return picture(read_text(text, source).network);
  } catch (const InputError& error) {
    return error.what();
  }
}

inline void expect_all(const std::string& expected, std::initializer_list<std::string> texts,
                       const NetworkSource& source = {}) {
  for (const std::string& text : texts) EXPECT_EQ(outcome(text, source), expected) << text;
}

inline void expect_refused(const std::string& words, std::initializer_list<std::string> texts,
                           const NetworkSource& source = {}) {
  for (const std::string& text : texts) {
    EXPECT_THAT([&] { return picture(read_text(text, source).network); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr(words)))
        << text;
  }
}

/// All warnings in one string.
inline std::string warnings_of(const std::string& text, const NetworkSource& source = {}) {
  std::string all;
  for (const std::string& warning : read_text(text, source).warnings) all.append(warning) += '\n';
  return all;
}

}  // namespace vrbea::test
