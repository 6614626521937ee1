#pragma once

#include <string>
#include <string_view>

/// What plots and drawings of graphs share.
namespace vrbea::report {

/// In pixels, at the 11 px of every figure's font.
inline constexpr double line_height = 15;
double text_width(std::string_view text);

/// `text`, or its two ends around an ellipsis if it is wider than `room`.
std::string elided(std::string_view text, double room);

/// The colour at a position of a palette that the colour-blind can read, and that repeats.
inline constexpr int palette_size = 8;
const char* palette_colour(int position);

/// The outermost element around `markup`.
std::string svg_element(std::string_view title, double width, double height,
                        std::string_view markup);

}  // namespace vrbea::report
