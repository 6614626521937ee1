#include "model/terms/weights.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace vrbea::terms {

NamedStatistics CurvedPart::named(Histogram histogram) const {
  NamedStatistics counts;
  if (derivative) return counts;
  while (!histogram.empty() && histogram.back() == 0) histogram.pop_back();
  histogram.resize(std::max<std::size_t>(histogram.size(), least_counts + 1));
  for (std::size_t k = 1; k < histogram.size(); ++k) {
    counts.names.push_back(fmt::format("{}#{}", stem, k));
    counts.values.push_back(static_cast<double>(histogram[k]));
  }
  return counts;
}

void CurvedPart::set_decay(Coefficient& coefficient, double decay) const {
  coefficient.highest = unbounded;
  if (!derivative) return;
  coefficient.lowest = -unbounded;
  coefficient.decay = decay;
}

Weights::Weights(Node most, const std::function<double(Node)>& weight_of) {
  for (Node k = 0; k <= most; ++k) weight.push_back(weight_of(k));
  for (Node k = 0; k < most; ++k) gain.push_back(weight[k + 1] - weight[k]);
}

Weights Weights::geometric(Node most, double decay) {
  Weights made(0, [](Node /*k*/) { return 0; });
  made.decay = decay;
  const double ratio = -std::expm1(-decay);
  double power = 1;
  for (Node k = 0; k < most; ++k) {
    made.gain.push_back(power);
    made.weight.push_back(made.weight.back() + power);
    power = power > 1e-100 ? power * ratio : 0;  // subnormal numbers are slow
  }
  return made;
}

Weights Weights::curved(Node most, double decay, const CurvedPart& part) {
  Weights made = geometric(most, decay);
  if (!part.derivative) return made;
  const std::vector<double> powers = made.gain;
  made.decay.reset();
  for (Node k = 0; k < most; ++k) {
    made.gain[k] = k == 0 ? 0 : std::exp(-decay) * k * powers[k - 1];
    made.weight[k + 1] = made.weight[k] + made.gain[k];
  }
  return made;
}

double Weights::weigh(const Histogram& histogram) const {
  double sum = 0;
  for (std::size_t k = 0; k < histogram.size(); ++k) {
    sum += weight[k] * static_cast<double>(histogram[k]);
  }
  return sum;
}

Monotonicity Weights::monotonicity() const {
  if (std::ranges::is_sorted(weight)) return Monotonicity::increasing;
  return std::ranges::is_sorted(weight, std::greater()) ? Monotonicity::decreasing
                                                        : Monotonicity::none;
}

bool Weights::saturated(const Histogram& histogram) const {
  constexpr double least_gain = 0.02;  // of one more on average, as a share of the first one's
  if (!decay) return false;
  double gains = 0;
  double units = 0;
  for (std::size_t k = 0; k < histogram.size(); ++k) {
    gains += gain[k] * static_cast<double>(histogram[k]);
    units += static_cast<double>(histogram[k]);
  }
  return gains < least_gain * units;
}

PartnerWeight geometric_weight(double decay) {
  return [gap = std::exp(-decay)](Node k) -> double {  // 1 - r
    return k == 0 || gap == 0 ? k : -std::expm1(k * std::log1p(-gap)) / gap;
  };
}

PartnerWeight curved_weight(double decay, const CurvedPart& part) {
  if (!part.derivative) return geometric_weight(decay);
  return [weight = geometric_weight(decay), ratio = -std::expm1(-decay)](Node k) -> double {
    return k < 2 ? 0 : weight(k) - k * std::pow(ratio, k - 1);
  };
}

double decay_of(const TermRequest& request) {
  constexpr double usual_start = 0.5;  // most published estimates lie between 0.1 and 1.5
  if (!request.flag("fixed") && !request.has_value("decay")) return usual_start;
  const double value = request.number("decay");
  if (value < 0) request.fail("needs a decay of 0 or more");
  return value + 0.0;  // not -0, which would show in a name
}

std::array<CurvedPart, 2> curved_parts(const TermRequest& request, const std::string& stem,
                                       Node most) {
  constexpr Node usual_cutoff = 30;  // ergm's
  const Node cutoff =
      request.has_value("cutoff") ? request.whole_numbers("cutoff", 1).front() : usual_cutoff;
  const Node counts = std::clamp(most, 0, cutoff);
  return {CurvedPart{false, stem, counts}, CurvedPart{true, stem, counts}};
}

}  // namespace vrbea::terms
