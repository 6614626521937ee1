#pragma once

#include "io/read/input.hpp"
#include "io/read/rows.hpp"

namespace vrbea::read {

/// The delimiter that --delimiter or Excel's line `sep=;` names, or else the one that splits the
/// most of the first lines. `start` is moved past Excel's line.
char find_delimiter(const Input& input, bool comments, Position& start);

}  // namespace vrbea::read
