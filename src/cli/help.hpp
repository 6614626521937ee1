#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// What `vrbea help TOPIC` prints, from the tables that formulas and plans are read by.

namespace vrbea::cli {

/// "terms", "plan", and the name of each term.
std::vector<std::string> help_topics();

/// Nothing for any other topic.
std::optional<std::string> help_on(std::string_view topic);

}  // namespace vrbea::cli
