// GraphML, as a stream of events from Expat.

#include <exception>
#include <map>
#include <memory>
#include <new>
#include <optional>

#include <expat.h>

#include "read/formats/formats.hpp"
#include "read/formats/keyed_graph.hpp"
#include "read/text/numbers.hpp"
#include "read/text/words.hpp"

namespace vrbea::read {
namespace {

/// An element's attributes as Expat gives them: names and values in turn.
std::string_view value_of(const char** attributes, std::string_view name) {
  for (; *attributes != nullptr; attributes += 2) {
    if (attributes[0] == name) return trimmed(attributes[1]);
  }
  return {};
}

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

class GraphmlReader {
 public:
  GraphmlReader(const Input& input, RelationChoice& choice)
      : input_(input),
        parser_(XML_ParserCreate("UTF-8"), XML_ParserFree),
        graph_(input, "GraphML"),
        choice_(choice) {
    if (!parser_) throw std::bad_alloc();
  }

  ParsedNetwork read() && {
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* name, const char** attributes) {
          guarded(self,
                  [&](GraphmlReader& reader) { reader.open(without_prefix(name), attributes); });
        },
        [](void* self, const char* name) {
          guarded(self, [&](GraphmlReader& reader) { reader.close(without_prefix(name)); });
        });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int length) {
      guarded(self, [&](GraphmlReader& reader) {
        if (reader.key_ != nullptr && reader.skipped_ == 0) reader.text_.append(text, length);
      });
    });
    // Entities serve only to swell a file or to name other files, and no writer of GraphML uses
    // any.
    XML_SetEntityDeclHandler(parser_.get(), [](void* self, const char*, int, const char*, int,
                                               const char*, const char*, const char*, const char*) {
      guarded(self, [](GraphmlReader& reader) {
        reader.input_.fail(reader.line(), "XML entities are not supported.");
      });
    });
    parse();
    choice_.confirm(graph_.parsed());
    return std::move(graph_).finish();
  }

 private:
  /// What a <key> declares.
  struct Key {
    std::optional<std::size_t> column;  ///< if it is an attribute of the nodes
    bool is_weight = false;
    bool marks_missing = false;
    bool is_boolean = false;
  };
  struct PendingEdge {
    std::string source;
    std::string target;
    KeyedGraph::EdgeValues values;
    Direction way;
    Line line;
  };

  /// An exception must not pass through Expat's C.
  template <class Handle>
  static void guarded(void* self, const Handle& handle) {
    GraphmlReader& reader = *static_cast<GraphmlReader*>(self);
    if (reader.failure_) return;
    try {
      handle(reader);
    } catch (...) {
      reader.failure_ = std::current_exception();
      XML_StopParser(reader.parser_.get(), XML_FALSE);
    }
  }

  [[nodiscard]] Line line() const {
    return lines_above_ + static_cast<Line>(XML_GetCurrentLineNumber(parser_.get()));
  }

  void parse() {
    std::string_view text = input_.text();
    for (; !text.empty() && is_space(text[0]); text.remove_prefix(1))
      lines_above_ += text[0] == '\n' ? 1 : 0;
    do {
      const std::string_view piece = text.substr(0, 1 << 22);
      text.remove_prefix(piece.size());
      if (XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()),
                    text.empty() ? 1 : 0) == XML_STATUS_OK)
        continue;
      if (failure_) std::rethrow_exception(failure_);
      input_.fail(line(), "the XML is cut short or malformed: {}.",
                  XML_ErrorString(XML_GetErrorCode(parser_.get())));
    } while (!text.empty());
  }

  void open(std::string_view name, const char** attributes) {
    const bool in_item = node_ || edge_;
    if (skipped_ > 0 || key_ != nullptr) {
      ++skipped_;
    } else if (name == "hyperedge" || (name == "graph" && in_graph_) ||
               ((name == "node" || name == "edge") && in_item)) {
      input_.fail(line(), "nested graphs and hyperedges are not supported.");
    } else if (name == "key" && !in_graph_) {
      open_key(attributes);
    } else if (name == "default" && declaring_ != nullptr) {
      key_ = declaring_;
    } else if (name == "graph") {
      open_graph(attributes);
    } else if (name == "node" && in_graph_) {
      node_ = graph_.declare(value_of(attributes, "id"), line());
    } else if (name == "edge" && in_graph_) {
      const std::string_view directed = value_of(attributes, "directed");
      const Direction own =
          is_one_of(directed, {"true", "1"}) ? Direction::declared : Direction::none;
      edge_ = {std::string(value_of(attributes, "source")),
               std::string(value_of(attributes, "target")), defaults_,
               directed.empty() ? way_ : own, line()};
    } else if (name == "data" && in_item) {
      const auto key = keys_.find(value_of(attributes, "key"));
      if (key == keys_.end())
        input_.fail(line(), "no <key> declares {}.", shown(value_of(attributes, "key")));
      key_ = &key->second;
    } else if (name != "graphml") {
      skipped_ = 1;
    }
  }

  void open_key(const char** attributes) {
    const std::string_view id = value_of(attributes, "id");
    const std::string_view domain = value_of(attributes, "for");
    std::string_view name = value_of(attributes, "attr.name");
    if (name.empty()) name = id;
    declaring_ = &keys_[std::string(id)];  // Gephi uses one id for a node's and an edge's label
    declaring_edges_ = is_one_of(domain, {"edge", "all", ""});
    declaring_nodes_ = is_one_of(domain, {"node", "all", ""});
    if (!value_of(attributes, "yfiles.type").empty()) return;
    if (declaring_edges_) {
      declaring_->marks_missing = graph_.marks_missing(name);
      declaring_->is_weight = !declaring_->marks_missing && graph_.holds_weight(name);
    }
    if (!declaring_nodes_) return;
    declaring_->column = graph_.attributes().column(name, line());
    if (value_of(attributes, "attr.type") == "string")
      graph_.attributes().set_text(*declaring_->column);
    declaring_->is_boolean = value_of(attributes, "attr.type") == "boolean";
  }

  void open_graph(const char** attributes) {
    if (!choice_.wants(value_of(attributes, "id"))) {
      skipped_ = 1;
      return;
    }
    in_graph_ = true;
    const std::string_view stated = value_of(attributes, "edgedefault");
    way_ = stated == "directed"     ? Direction::declared
           : stated == "undirected" ? Direction::none
                                    : Direction::unstated;
    graph_.parsed().direction = way_;
  }

  void close(std::string_view name) {
    if (skipped_ > 0) {
      --skipped_;
    } else if (key_ != nullptr) {
      store(*key_, trimmed(text_));
      key_ = nullptr;
      text_.clear();
    } else if (name == "key") {
      declaring_ = nullptr;
    } else if (name == "node") {
      node_.reset();
    } else if (name == "edge" && edge_) {
      graph_.add_edge(edge_->source, edge_->target, edge_->values, edge_->way, edge_->line);
      edge_.reset();
    } else if (name == "graph") {
      in_graph_ = false;
    }
  }

  void store(const Key& key, std::string_view value) {
    const bool is_default = !node_ && !edge_;
    if (key.is_weight || key.marks_missing) {
      const auto field =
          key.is_weight ? &KeyedGraph::EdgeValues::weight : &KeyedGraph::EdgeValues::unobserved;
      if (edge_) edge_->values.*field = value;
      if (is_default && declaring_edges_) defaults_.*field = value.substr(0, 400);
    }
    if (!key.column) return;
    if (key.is_boolean && (value == "1" || parse_truth(value) == 1.0)) value = "TRUE";
    if (key.is_boolean && (value == "0" || parse_truth(value) == 0.0)) value = "FALSE";
    if (node_) graph_.attributes().set(*key.column, *node_, value);
    if (is_default && declaring_nodes_) graph_.attributes().set_default(*key.column, value);
  }

  const Input& input_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::exception_ptr failure_;
  Line lines_above_ = 0;
  KeyedGraph graph_;
  RelationChoice& choice_;

  std::map<std::string, Key, std::less<>> keys_;
  KeyedGraph::EdgeValues defaults_;
  Direction way_ = Direction::none;

  // Where the parser is.
  std::int64_t skipped_ = 0;  ///< how deep in elements that are of no use
  Key* declaring_ = nullptr;
  bool declaring_nodes_ = false;
  bool declaring_edges_ = false;
  bool in_graph_ = false;
  std::optional<Node> node_;
  std::optional<PendingEdge> edge_;
  const Key* key_ = nullptr;  ///< of the <data> or <default> whose text is being collected
  std::string text_;
};

}  // namespace

ParsedNetwork read_graphml(const Input& input, RelationChoice& choice) {
  return GraphmlReader(input, choice).read();
}

}  // namespace vrbea::read
