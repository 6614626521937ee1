#include "network/levels.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <optional>
#include <tuple>
#include <unordered_map>

#include <fmt/format.h>

#include "support/text.hpp"
#include "support/unicode.hpp"

namespace vrbea {
namespace {

std::string_view without_zero_fraction(std::string_view number) {
  const std::size_t last = number.find_last_not_of('0');
  return last != std::string_view::npos && number[last] == '.' ? number.substr(0, last) : number;
}

std::vector<std::int32_t> first_positions(std::size_t count) {
  std::vector<std::int32_t> positions(count);
  std::iota(positions.begin(), positions.end(), 0);
  return positions;
}

std::optional<Factor> numeric_levels(std::span<const std::string_view> spellings) {
  std::vector<double> values;
  bool integers = true;  // as read.csv decides it; R never writes those in scientific form
  for (const std::string_view spelling : spellings) {
    // Past 2^53 a double no longer tells whole numbers apart, so such codes are compared as text.
    const std::optional<double> value = parse_number(spelling);
    if (!value || std::abs(*value) >= 0x1p53) return std::nullopt;
    values.push_back(*value + 0.0);
    integers = integers && spelling.find_first_of(".eE") == std::string_view::npos &&
               std::abs(*value) <= std::numeric_limits<std::int32_t>::max();
  }
  std::vector<std::int32_t> order = first_positions(values.size());
  std::ranges::sort(order, {}, [&](std::int32_t k) { return values[k]; });

  Factor result{.codes = std::vector<std::int32_t>(values.size())};
  std::string last_name;
  for (std::size_t k = 0; k < order.size(); ++k) {
    const double value = values[order[k]];
    if (k == 0 || value != values[order[k - 1]]) {
      const std::string name = integers ? fmt::format("{:.0f}", value) : name_in_r(value);
      // R would give two coefficients one name. All their digits tell them apart.
      if (name == last_name) result.levels.back() = fmt::format("{}", values[order[k - 1]]);
      result.levels.push_back(name == last_name ? fmt::format("{}", value) : name);
      last_name = name;
    } else if (value != 0 && without_zero_fraction(spellings[order[k]]) !=
                                 without_zero_fraction(spellings[order[k - 1]])) {
      return std::nullopt;
    }
    result.codes[order[k]] = static_cast<std::int32_t>(result.levels.size() - 1);
  }
  return result;
}

}  // namespace

Factor text_levels(std::span<const std::string_view> spellings) {
  std::vector<std::u32string> keys;
  keys.reserve(spellings.size());
  for (const std::string_view spelling : spellings) keys.push_back(collation_key(spelling));
  std::vector<std::int32_t> order = first_positions(keys.size());
  std::ranges::sort(order, {}, [&](std::int32_t k) { return std::tie(keys[k], spellings[k]); });
  Factor result{.codes = std::vector<std::int32_t>(keys.size())};
  for (const std::int32_t k : order) {
    result.codes[k] = static_cast<std::int32_t>(result.levels.size());
    result.levels.emplace_back(spellings[k]);
  }
  return result;
}

std::string name_in_r(double value) {
  std::string scientific = fmt::format("{:.14e}", value);
  const std::size_t e = scientific.find('e');
  const int exponent = std::stoi(scientific.substr(e + 1));
  const std::size_t last = scientific.find_last_not_of('0', e - 1);
  const int decimals = static_cast<int>(last - scientific.find('.'));
  const std::size_t end = decimals == 0 ? last : last + 1;
  scientific.erase(end, e - end);
  const std::string fixed = fmt::format("{:.{}f}", value, std::max(decimals - exponent, 0));
  return fixed.size() <= scientific.size() ? fixed : scientific;
}

Factor sorted_levels(std::span<const std::string_view> spellings) {
  std::optional<Factor> numeric = numeric_levels(spellings);
  return numeric ? std::move(*numeric) : text_levels(spellings);
}

Factor factor_of_texts(const TextColumn& texts, NodeRange range,
                       decltype(sorted_levels)* levels_of) {
  std::vector<std::int32_t> codes(texts.size(), -1);
  std::vector<std::string_view> spellings;
  std::unordered_map<std::string_view, std::int32_t> code_of;
  for (Node node = range.first; node < range.last; ++node) {
    const auto [entry, is_new] = code_of.try_emplace(texts[node], spellings.size());
    if (is_new) spellings.push_back(entry->first);
    codes[node] = entry->second;
  }
  Factor sorted = levels_of(spellings);
  for (std::int32_t& code : codes)
    code = code < 0 ? static_cast<std::int32_t>(sorted.levels.size()) : sorted.codes[code];
  return {std::move(sorted.levels), std::move(codes)};
}

}  // namespace vrbea
