#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>

#include <fmt/format.h>

#include "model/terms/node_values.hpp"
#include "network/levels.hpp"
#include "support/text.hpp"

namespace vrbea::terms {
namespace {

/// The argument `parameter`, which as in R may be the beginning of one of `choices`. The first is
/// the default.
std::string choice(const TermRequest& request, const std::string& parameter,
                   const std::vector<std::string>& choices) {
  if (!request.has(parameter)) return choices[0];
  std::string given = request.text(parameter);
  for (char& letter : given)
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  const auto begins = [&](const std::string& whole) { return whole.starts_with(given); };
  if (std::ranges::count_if(choices, begins) != 1) {
    request.fail(fmt::format("needs {} for '{}'", listed(choices, "or"), parameter));
  }
  return *std::ranges::find_if(choices, begins);
}

/// The sum over edges of (x_tail - x_head)^pow, or of the opposite difference. Without direction
/// the tail is the earlier node, which in a bipartite network is that of mode 1.
class Diff final : public NumericTerm {
 public:
  explicit Diff(const TermRequest& request)
      : NumericTerm(request),
        directed_(request.space().type().directed),
        power_(request.has("pow") ? request.number("pow") : 1) {
    const std::string direction =
        choice(request, "dir", {"t-h", "tail-head", "b1-b2", "h-t", "head-tail", "b2-b1"});
    const std::string action =
        choice(request, "sign.action", {"identity", "abs", "posonly", "negonly"});
    sign_ = direction.starts_with('t') || direction.starts_with("b1") ? 1 : -1;
    absolute_ = action == "abs";
    if (action == "posonly") least_ = 0;
    if (action == "negonly") greatest_ = 0;
    const bool never_negative = absolute_ || least_ == 0;
    if (power_ < 0) request.fail("needs a 'pow' of 0 or more");
    if (!never_negative && power_ != std::round(power_))
      request.fail("needs a whole 'pow' for differences that may be negative");
    add_coefficient(fmt::format("diff{}{}{}.{}", power_ == 1 ? "" : name_in_r(power_),
                                action == "identity" ? "" : "." + action,
                                absolute_ ? "" : "." + direction, attribute),
                    never_negative ? 0 : -unbounded, unbounded);
    // Then the order of two nodes matters, and not only their values.
    if (request.space().type() == GraphType{} && !absolute_)
      own_codes_ = singleton_classes(request.nodes()).class_of;
  }

  [[nodiscard]] std::span<const std::int32_t> node_codes() const override {
    return own_codes_.empty() ? NumericTerm::node_codes() : own_codes_;
  }
  void add(std::span<const Edge> dyads, double* sums) const override {
    for (const auto [i, j] : dyads) {
      const double signed_gap = (directed_ || i < j ? sign_ : -sign_) * (values[i] - values[j]);
      const double gap =
          absolute_ ? std::abs(signed_gap) : std::clamp(signed_gap, least_, greatest_);
      if (gap == 0) continue;
      sums[0] += power_ == 1 ? gap : (power_ == 0 ? std::copysign(1, gap) : std::pow(gap, power_));
    }
  }

 private:
  bool directed_;
  double power_;
  double sign_;
  bool absolute_;
  double least_ = -unbounded;
  double greatest_ = unbounded;
  std::vector<std::int32_t> own_codes_;
};

}  // namespace

Terms diff(TermRequest& request) {
  request.bind({"attr", "pow", "dir", "sign.action"});
  return {std::make_shared<Diff>(request)};
}

}  // namespace vrbea::terms
