#pragma once

#include <initializer_list>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "model/formula.hpp"
#include "model/sample_space.hpp"
#include "model/term.hpp"
#include "network/network.hpp"

namespace vrbea {

inline constexpr std::size_t most_coefficients = 1000;

using AnyTerm =
    std::variant<std::shared_ptr<const DyadicTerm>, std::shared_ptr<const DependentTerm>>;
/// One call may make several, as kstar(2:3) does.
using Terms = std::vector<AnyTerm>;

/// The ends of edges that a term counts: all, tails, heads, or those in one mode.
enum class Ends { both, out, in, b1, b2 };

/// Stands for Inf among whole numbers.
inline constexpr Node no_limit = std::numeric_limits<Node>::max();

/// One call of a formula, for the function that makes its terms. Errors point at the call.
class TermRequest {
 public:
  TermRequest(std::string_view formula, const Call& call, const Network& network,
              std::string_view name, Ends ends)
      : formula_(formula), call_(call), network_(network), name_(name), ends_(ends) {}

  /// The term's usual name, which may not be the call's.
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] Ends ends() const { return ends_; }
  /// What ergm's names say for those ends: nothing, "o", "i", "b1" or "b2".
  [[nodiscard]] std::string_view prefix() const;
  [[nodiscard]] bool counts_tails() const { return ends_ != Ends::in; }
  [[nodiscard]] bool counts_heads() const { return ends_ != Ends::out; }
  [[nodiscard]] NodeRange counted_nodes() const;

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] SampleSpace space() const { return SampleSpace(network_.graph); }
  [[nodiscard]] Node nodes() const { return network_.graph.nodes(); }

  /// Matches the arguments to ergm's `parameters` as R does: by name, by the beginning of a name,
  /// then by position. One that begins with '!' is supported only as NULL or FALSE.
  void bind(std::initializer_list<std::string_view> parameters);

  [[nodiscard]] bool has(const std::string& parameter) const { return bound_.contains(parameter); }
  /// It is given, and not as NULL.
  [[nodiscard]] bool has_value(const std::string& parameter) const {
    return has(parameter) && !argument(parameter).is_null();
  }
  [[nodiscard]] bool has_text(const std::string& parameter) const {
    return has(parameter) && !argument(parameter).texts.empty();
  }
  [[nodiscard]] std::string text(const std::string& parameter) const;
  [[nodiscard]] const std::vector<std::string>& texts(const std::string& parameter) const {
    return argument(parameter).texts;
  }
  [[nodiscard]] double number(const std::string& parameter) const;  ///< a finite one
  /// One or more. They may be infinite, and NA is NaN.
  [[nodiscard]] std::vector<double> numbers(const std::string& parameter) const;
  [[nodiscard]] bool flag(const std::string& parameter) const;  ///< false if absent
  [[nodiscard]] std::vector<Node> whole_numbers(const std::string& parameter, Node least,
                                                bool allows_inf = false) const;

  /// A node attribute: "x", several as c("x", "y"), or a formula such as ~log(x). Nodes outside
  /// `only` need no value: they get 0, or the code after the last level's.
  [[nodiscard]] std::string attribute_name(const std::string& parameter) const;
  [[nodiscard]] std::vector<double> attribute_numbers(const std::string& parameter,
                                                      std::optional<NodeRange> only = {}) const;
  [[nodiscard]] Factor attribute_factor(const std::string& parameter,
                                        std::optional<NodeRange> only = {}) const;

  /// The positions in `labels` that the parameter picks, as ergm's `levels` does: labels, numbers
  /// in I() as labels, positions from 1, negative positions to leave out, TRUE or FALSE for each,
  /// or NULL for all. If it is absent, all but the first `dropped`.
  [[nodiscard]] std::vector<std::size_t> selection(const std::string& parameter,
                                                   const std::vector<std::string>& labels,
                                                   std::size_t dropped) const;
  /// The same or, if the parameter is absent, ergm's older way: all but the positions in `base`,
  /// or only those if they are negative. There must be room for them.
  [[nodiscard]] std::vector<std::size_t> selection_or_base(const std::string& parameter,
                                                           const std::vector<std::string>& labels,
                                                           std::size_t dropped) const;

  /// Refuses a term with no coefficient, or with more than a model may have.
  void require_room(std::size_t coefficients) const;
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  [[nodiscard]] const TermArgument& argument(const std::string& parameter) const;
  [[nodiscard]] const TermArgument& attribute_argument(const std::string& parameter) const;
  [[nodiscard]] std::vector<std::size_t> places_of_labels(
      const TermArgument& given, const std::vector<std::string>& labels) const;
  [[noreturn]] void refuse(const std::string& parameter, std::string_view needed) const;
  void require_distinct(std::vector<std::size_t> picked) const;

  std::string_view formula_;
  const Call& call_;
  const Network& network_;
  std::string name_;
  Ends ends_;
  std::map<std::string, const TermArgument*> bound_;
};

}  // namespace vrbea
