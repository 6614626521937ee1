#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "network/modes.hpp"
#include "read/formats/ids.hpp"
#include "read/text/input.hpp"

namespace vrbea::read {

/// What a file says about the direction of a tie.
enum class Direction {
  none,      ///< it has none
  unstated,  ///< nothing: the row of a plain edge list
  matrix,    ///< it is a cell, and undirected if its mirror image agrees
  declared,  ///< it has one
};

/// Ids, with the line on which each first stands.
struct IdTable : IdIndex {
  std::vector<Line> lines;

  /// The number of the node with this id, which is added if it is new.
  Node intern(const Input& input, std::string_view id, Line line);
  /// The same for an id that must be new.
  Node declare(const Input& input, std::string_view id, Line line);
};

/// What a reader finds in a file, in the file's own terms. Every format is read into this.
struct ParsedNetwork {
  enum class Nodes {
    from_ties,  ///< only the ends of ties are known
    named,      ///< the file lists its nodes
    numbered,   ///< the file counts its nodes, which have the ids 1 to n
  };

  std::string format;  ///< as the summary names it
  Nodes nodes = Nodes::from_ties;
  IdTable ids;
  std::vector<Attribute> attributes;
  Modes modes;  ///< empty unless the file says that it has two
  /// A square matrix whose columns are only numbered need not have the nodes of its rows.
  bool may_have_two_modes = false;

  std::vector<Edge> edges;                ///< undirected
  std::vector<Edge> arcs;                 ///< all other ties
  Direction direction = Direction::none;  ///< of the arcs
  std::vector<Edge> zeros;                ///< pairs that are listed with the weight 0
  std::int64_t loops = 0;
  std::int64_t weighted = 0;  ///< ties whose weight is neither 0 nor 1
  std::int64_t negative = 0;

  /// In the file of a covariate, the ties are kept here instead.
  struct Value {
    Edge pair;
    double value;
    Line line;
    Direction way;
  };
  std::vector<Value> values;
  std::vector<Value> missing;  ///< the pairs that were not observed; their values say nothing

  /// The covariate's file has several relations, and must be read again for the right one.
  bool undecided = false;
  std::vector<std::string> notes;  ///< for the summary

  /// A weight of NaN says that the pair was not observed.
  void add(const Input& input, Edge pair, double weight, Direction way, Line line);
  /// Gives the nodes the ids 1 to `count`. Readers call it last, so that a count which the rest of
  /// the file belies is never allocated. If `first_mode` is not 0, so many are of mode 1.
  void number_nodes(Node count, Node first_mode = 0);
  /// The same for a two-mode matrix, whose rows come before its columns. Where the names of one
  /// side are lacking, or are also those of the other, the ids are "row 1", "column 1" and so on.
  void name_modes(const Input& input, const IdTable& rows, Node row_count, const IdTable& columns,
                  Node column_count);
};

/// The count of nodes that a header claims, checked against the limit.
Node node_count(const Input& input, std::string_view text, Line line);

/// The node that a format which numbers them from 1 to `count` calls `text`.
Node numbered_node(const Input& input, std::string_view text, Node count, Line line);

/// Collects attributes from formats in which each node gives those it has, in any order.
class AttributeCollector {
 public:
  explicit AttributeCollector(const Input& input) : input_(input) {}

  /// The position of the attribute of that name, which is added if it is new.
  std::size_t column(std::string_view name, Line line);
  void set(std::size_t column, Node node, std::string_view value);
  void set_default(std::size_t column, std::string_view value);
  /// Says that the values are text, so that `1.1` and `1.10` are not one.
  void set_text(std::size_t column) { columns_[column].is_text = true; }
  [[nodiscard]] std::vector<Attribute> finish(Node nodes) const;

 private:
  struct Column {
    TextColumn values;
    std::vector<Node> nodes;
    std::string fallback;
    bool is_text = false;
  };

  const Input& input_;
  IdIndex names_;
  std::vector<Column> columns_;
};

/// Picks the one relation to read from a file that may hold several.
class RelationChoice {
 public:
  enum class Reads { chosen, none };

  explicit RelationChoice(const Input& input, Reads reads = Reads::chosen)
      : input_(input), reads_(reads) {}

  [[nodiscard]] std::size_t count() const { return names_.size(); }

  [[nodiscard]] bool is_settled() const { return chosen_.size() == 1; }
  /// Notes the file's next relation, and says whether to read it. Unless `by_number`, its position
  /// does not pick it.
  bool wants(std::string_view name, bool by_number = true);
  /// Fails unless exactly one was meant; notes in `parsed` which it was.
  void confirm(ParsedNetwork& parsed) const;

 private:
  const Input& input_;
  Reads reads_;
  std::vector<std::string> names_;
  std::vector<std::size_t> chosen_;
};

}  // namespace vrbea::read
