#include "model/formula.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include <fmt/format.h>

#include "model/syntax/evaluator.hpp"
#include "model/syntax/parser.hpp"
#include "support/error.hpp"

namespace vrbea {
namespace {

/// Each is one more level of recursion, and can double the coefficients.
constexpr int most_interactions = 10;

/// Of a chain of interactions, or of several within each other.
int interaction_depth(const std::vector<Call>& calls) {
  int depth = 0;
  for (const Call& call : calls) {
    if (call.left.empty()) continue;
    depth = std::max({depth, 1 + interaction_depth(call.left), 1 + interaction_depth(call.right)});
  }
  return depth;
}

/// The grammar of terms. As in R, `:` binds before `*`, and `*` before `+`.
class FormulaParser {
 public:
  explicit FormulaParser(std::string_view text) : text_(text), parser_(text), evaluate_(text) {}

  std::vector<Call> formula() {
    parser_.skip_left_side();  // it names the network, which we have already
    std::vector<Call> calls = sum(0);
    if (!parser_.at_end()) refuse_what_follows("expected '+' between terms");
    return calls;
  }

 private:
  [[noreturn]] void refuse_what_follows(std::string_view otherwise) {
    const char next = parser_.peek();
    if (next == ',') {
      parser_.fail(
          "the formula ends here. ergm's other arguments are flags, such as --constraints and "
          "--offset-coef");
    }
    if (next == '-') parser_.fail("a term cannot be taken away. Leave it out");
    if (next == '^') parser_.fail("a term has no powers. Write its interactions with ':' or '*'");
    parser_.fail(otherwise);
  }

  std::vector<Call> sum(int depth) {
    if (depth > syntax::deepest_nesting) parser_.fail("this is nested too deeply");
    std::vector<Call> calls;
    bool more = true;
    while (more) {
      parser_.take("+");  // R takes one too many, as where lines both end and begin with one
      std::ranges::move(interactions("*", depth), std::back_inserter(calls));
      more = parser_.take("+");
    }
    return calls;
  }

  std::vector<Call> interactions(std::string_view sign, int depth) {
    const auto side = [&] { return sign == "*" ? interactions(":", depth) : terms(depth); };
    std::vector<Call> calls = side();
    for (std::size_t at = parser_.position(); parser_.take(sign); at = parser_.position()) {
      Call both{
          .name = std::string(sign), .position = at, .left = std::move(calls), .right = side()};
      if (std::ranges::any_of(both.left, &Call::offset) ||
          std::ranges::any_of(both.right, &Call::offset))
        fail_at(text_, at, "an offset cannot be part of an interaction. Write offset(a:b)");
      calls.clear();
      calls.push_back(std::move(both));
      if (interaction_depth(calls) > most_interactions)
        fail_at(text_, at, "these interactions are nested too deeply");
    }
    return calls;
  }

  /// One term, or those in parentheses.
  std::vector<Call> terms(int depth) {
    Call call{.position = parser_.position()};
    call.name = parser_.name();
    if (call.name == "ergm" || parser_.take("<-"))
      fail_at(text_, call.position, "give only the formula, without the call of ergm() around it");
    if (!parser_.take("(")) {
      if (call.name.empty()) parser_.fail("expected a term, such as edges");
      call.end = parser_.position();
      return {call};
    }
    if (call.name == "offset") return offset(depth);
    if (call.name.empty()) {
      std::vector<Call> calls = sum(depth + 1);
      if (!parser_.take(")")) refuse_what_follows("expected '+' or ')'");
      return calls;
    }
    if (is_term_operator(call.name)) {
      fail_at(text_, call.position,
              fmt::format("{} is one of statnet's operators on terms, which vrbea does not support",
                          call.name));
    }
    for (const syntax::Expression& given : parser_.arguments())
      call.arguments.push_back(argument(given));
    call.end = parser_.position();
    return {call};
  }

  std::vector<Call> offset(int depth) {
    const std::size_t begin = parser_.position();
    std::vector<Call> calls = sum(depth + 1);
    if (calls.size() > 1 || calls[0].offset)
      fail_at(text_, begin, "offset() holds one term. Write offset(a) + offset(b)");
    if (parser_.peek() == ',') {
      parser_.fail(
          "offset() holds all of a term's coefficients, and --offset-coef gives their values. To "
          "hold only some, split the term with levels=");
    }
    if (!parser_.take(")")) parser_.fail("expected ')'");
    calls[0].offset = true;
    return calls;
  }

  /// Their arguments are formulas of terms, which would be misread as attributes.
  static bool is_term_operator(const std::string& name) {
    constexpr std::string_view operators =
        " Curve Exp F For Label Log NodematchFilter Offset Parametrise Parametrize Prod S Sum "
        "Symmetrize ";
    return operators.find(' ' + name + ' ') != std::string_view::npos;
  }

  TermArgument argument(const syntax::Expression& given) {
    using Kind = syntax::Expression::Kind;
    if (given.kind != Kind::operation || given.text != "~") return {evaluate_(given), given.label};
    if (given.operands[0].kind != Kind::name) return {{}, given.label, given};
    return {{TermArgument::Type::texts, {}, {given.operands[0].text}}, given.label};
  }

  std::string_view text_;
  syntax::Parser parser_;
  syntax::Evaluator evaluate_;
};

}  // namespace

std::vector<Call> parse_formula(std::string_view formula) {
  if (formula.size() > longest_formula) {
    throw InputError(fmt::format("the model has {} characters; the limit is {}.", formula.size(),
                                 longest_formula));
  }
  return FormulaParser(formula).formula();
}

std::string on_one_line(std::string_view formula) { return syntax::Parser(formula).on_one_line(); }

}  // namespace vrbea
