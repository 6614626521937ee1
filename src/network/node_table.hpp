#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "network/graph.hpp"
#include "network/text_column.hpp"

namespace vrbea {

/// One value per node, as text. A term decides whether to read numbers or levels from it.
/// Numbers are written with a decimal point, and a missing value is the empty string.
class Attribute : public TextColumn {
 public:
  explicit Attribute(std::string name) : name_(std::move(name)) {}
  [[nodiscard]] const std::string& name() const { return name_; }

  /// If not empty, why the values cannot be trusted as numbers. It is an error only for a model
  /// that needs them.
  std::string doubt;

  friend bool operator==(const Attribute&, const Attribute&) = default;

 private:
  std::string name_;
};

/// TRUE or FALSE, as R, Python or JSON writes it.
std::optional<bool> truth_in(std::string_view text);

/// An attribute read as categories.
struct Factor {
  /// Sorted as R sorts them: by value if all are numbers, else alphabetically.
  std::vector<std::string> levels;
  /// Each node's position in `levels`.
  std::vector<std::int32_t> codes;
};

/// The nodes' ids and attributes.
struct NodeTable {
  TextColumn ids;
  std::vector<Attribute> attributes;
  /// For messages: the file that the attributes came from, and each node's line in it. Either
  /// may be empty.
  std::string source;
  std::vector<std::int64_t> lines;

  /// Throws an InputError if there is none of that name.
  [[nodiscard]] const Attribute& attribute(std::string_view name) const;
  /// "nodes.csv:7: node 'Medici'", with as much of the place as is known.
  [[nodiscard]] std::string describe(std::size_t node) const;

  /// Both throw an InputError for an unknown attribute, or one that names the node, file and line
  /// of a value that is missing or, for `numbers`, not a number. Nodes outside `only` need no
  /// value: they get 0, or the code after the last level's.
  [[nodiscard]] std::vector<double> numbers(std::string_view name,
                                            std::optional<NodeRange> only = {}) const;
  [[nodiscard]] Factor factor(std::string_view name, std::optional<NodeRange> only = {}) const;
};

}  // namespace vrbea
