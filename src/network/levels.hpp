#pragma once

#include <span>
#include <string>
#include <string_view>

#include "network/node_table.hpp"

namespace vrbea {

/// R's name for a double: 15 significant digits at most, in scientific form if that is shorter.
std::string name_in_r(double value);

/// The levels that distinct `spellings` make, in R's order and with R's names. The codes are those
/// of the spellings.
///
/// As among ids, `7.0` is `7`. Other spellings of one number, such as `1.1` and `1.10`, are codes,
/// and make the levels text: a reader writes a column of numbers with one spelling for each.
Factor sorted_levels(std::span<const std::string_view> spellings);
/// The same, but as text even if all are numbers: 10 comes before 7.
Factor text_levels(std::span<const std::string_view> spellings);

/// The nodes `range` by their texts, with the levels that one of those two gives. Other nodes have
/// the code after the last level's.
Factor factor_of_texts(const TextColumn& texts, NodeRange range,
                       decltype(sorted_levels)* levels_of);

}  // namespace vrbea
