// The Graph Modelling Language.

#include <charconv>
#include <optional>
#include <utility>

#include "read/formats/formats.hpp"
#include "read/formats/keyed_graph.hpp"
#include "read/text/scanner.hpp"
#include "read/text/words.hpp"

namespace vrbea::read {
namespace {

std::string utf8(std::uint32_t code) {
  if (code < 0x80) return {static_cast<char>(code)};
  const int tail = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  std::string bytes(1, static_cast<char>(0xff80 >> tail | code >> 6 * tail));
  for (int k = tail - 1; k >= 0; --k) bytes += static_cast<char>(0x80 | (code >> 6 * k & 0x3f));
  return bytes;
}

/// What `&name;` stands for, or "".
std::string entity(std::string_view name) {
  if (name == "quot") return "\"";
  if (name == "amp") return "&";
  if (name == "lt") return "<";
  if (name == "gt") return ">";
  if (name == "apos") return "'";
  if (!name.starts_with('#')) return {};
  const bool hex = name.starts_with("#x");
  std::uint32_t code = 0;
  const char* end = name.data() + name.size();
  const bool whole =
      std::from_chars(name.data() + (hex ? 2 : 1), end, code, hex ? 16 : 10).ptr == end;
  const bool is_character = code > 0 && code < 0x110000 && (code < 0xd800 || code > 0xdfff);
  return whole && is_character ? utf8(code) : "";
}

std::string unescaped(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::size_t length =
        text[i] == '&' ? text.substr(i, 12).find(';') : std::string_view::npos;
    const std::string meaning =
        length == std::string_view::npos ? "" : entity(text.substr(i + 1, length - 1));
    meaning.empty() ? result += text[i] : result += meaning;
    if (!meaning.empty()) i += length;
  }
  return std::string(trimmed(result));
}

class GmlReader {
 public:
  GmlReader(const Input& input, RelationChoice& choice)
      : input_(input),
        choice_(choice),
        words_(input, {.separators = "", .marks = "[]", .comments = true}),
        graph_(input, "GML") {}

  ParsedNetwork read() && {
    // What stands outside a graph is passed over word by word: not every writer quotes it.
    while (const Token token = words_.next()) {
      if (token.is("[")) skip_list();
      if (token.is("]") || token.is("node") || token.is("edge")) {
        input_.fail(token.line, "{} stands outside the graph: the brackets do not match.",
                    shown(token.text));
      }
      if (token.quoted || lowered(token.text) != "graph" || !words_.peek().is("[")) continue;
      words_.next();
      choice_.wants("") ? read_graph() : skip_list();
    }
    choice_.confirm(graph_.parsed());
    return std::move(graph_).finish();
  }

 private:
  struct Pair {
    Token key;
    Token value;
  };

  Token expect() {
    const Token token = words_.next();
    if (!token) input_.fail(0, "the file is cut short: a list has no closing ']'.");
    return token;
  }

  /// Nothing at the end of a list. A value that opens a list is the token '['.
  std::optional<Pair> next_pair() {
    const Token key = expect();
    if (key.is("]")) return std::nullopt;
    const Token value = expect();
    if (key.quoted || key.is("[") || is_digit(key.text[0]) || value.is("]")) {
      input_.fail(key.line, "a name and a value should stand at {}.", shown(key.text));
    }
    return Pair{key, value};
  }

  void skip_list() {
    for (std::int64_t depth = 1; depth > 0;) {
      const Token token = expect();
      depth += token.is("[") ? 1 : token.is("]") ? -1 : 0;
    }
  }

  void read_graph() {
    bool directed = false;
    while (const std::optional<Pair> pair = next_pair()) {
      const std::string key = lowered(pair->key.text);
      if (!pair->value.is("[")) {
        if (key == "directed") directed = !is_one_of(lowered(pair->value.text), {"0", "false"});
      } else if (key == "node") {
        read_node(pair->key.line);
      } else if (key == "edge") {
        read_edge(pair->key.line);
      } else {
        skip_list();
      }
    }
    // The graph may say that it is directed after its edges.
    ParsedNetwork& parsed = graph_.parsed();
    parsed.direction = directed ? Direction::declared : Direction::none;
    if (!directed) return;
    std::swap(parsed.edges, parsed.arcs);
    for (ParsedNetwork::Value& value : parsed.values) value.way = Direction::declared;
    for (ParsedNetwork::Value& gap : parsed.missing) gap.way = Direction::declared;
  }

  void read_node(Line line) {
    std::optional<Node> node;
    std::vector<Pair> attributes;
    while (const std::optional<Pair> pair = next_pair()) {
      if (pair->value.is("[")) {
        skip_list();
      } else if (pair->key.is("id") && !node) {
        node = graph_.declare(unescaped(pair->value.text), line);
      } else {
        attributes.push_back(*pair);
      }
    }
    if (!node) input_.fail(line, "a node has no id.");
    for (const Pair& pair : attributes) {
      const std::size_t column = graph_.attributes().column(pair.key.text, pair.key.line);
      if (pair.value.quoted) graph_.attributes().set_text(column);
      // NetworkX writes a missing value as NAN, among words as well.
      graph_.attributes().set(column, *node,
                              pair.value.is("NAN") ? "" : unescaped(pair.value.text));
    }
  }

  void read_edge(Line line) {
    std::string source;
    std::string target;
    KeyedGraph::EdgeValues values;
    while (const std::optional<Pair> pair = next_pair()) {
      if (pair->value.is("[")) {
        skip_list();
      } else if (pair->key.is("source")) {
        source = unescaped(pair->value.text);
      } else if (pair->key.is("target")) {
        target = unescaped(pair->value.text);
      } else if (graph_.marks_missing(pair->key.text)) {
        values.unobserved = unescaped(pair->value.text);
      } else if (graph_.holds_weight(pair->key.text)) {
        values.weight = unescaped(pair->value.text);
      }
    }
    graph_.add_edge(source, target, values, Direction::none, line);
  }

  const Input& input_;
  RelationChoice& choice_;
  Scanner words_;
  KeyedGraph graph_;
};

}  // namespace

ParsedNetwork read_gml(const Input& input, RelationChoice& choice) {
  return GmlReader(input, choice).read();
}

}  // namespace vrbea::read
