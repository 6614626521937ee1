#include "kernels/host/small_square.hpp"

#include <cstring>
#include <utility>

namespace vrbea::kernels {
namespace {

using Index = std::int64_t;

#if defined(__AVX512F__)
constexpr int width = 8;
#elif defined(__AVX__)
constexpr int width = 4;
#else
constexpr int width = 2;
#endif
using Doubles [[gnu::vector_size(width * sizeof(double))]] = double;

/// With `width` rows, so many vectors of sums and their factors fill the registers.
constexpr int most_vectors = 3;

/// g++ would otherwise load a factor anew for each product, and loads would limit the loop.
void keep_in_register([[maybe_unused]] Doubles& value) {
#ifdef __AVX__
  asm("" : "+v"(value));
#endif
}

/// `Rows` rows of C from `row` on, and `Vectors` vectors of columns from `column` on. As A is
/// symmetric, both factors of term k lie in its row k.
template <int Rows, int Vectors>
[[gnu::always_inline]] inline void square_tile(const Panel& a, const Panel& c, Index row,
                                               Index column) {
  Doubles sums[Rows][Vectors] = {};
  const double* line = a.data;
  for (Index k = 0; k < a.rows; ++k, line += a.stride) {
    Doubles right[Vectors];
#pragma GCC unroll most_vectors
    for (Index v = 0; v < Vectors; ++v) {
      Doubles factor;
      std::memcpy(&factor, line + column + v * width, sizeof factor);
      keep_in_register(factor);
      right[v] = factor;
    }
#pragma GCC unroll width
    for (int r = 0; r < Rows; ++r) {
#pragma GCC unroll most_vectors
      for (int v = 0; v < Vectors; ++v) sums[r][v] += line[row + r] * right[v];
    }
  }
#pragma GCC unroll width
  for (int r = 0; r < Rows; ++r) {
    if (row + r >= c.rows) break;
#pragma GCC unroll most_vectors
    for (Index v = 0; v < Vectors; ++v) {
      const Doubles sum = sums[r][v];
      std::memcpy(c.data + (row + r) * c.stride + column + v * width, &sum, sizeof sum);
    }
  }
}

/// `Rows` rows of C, as far as the diagonal.
template <int Rows>
void square_rows(const Panel a, const Panel c, Index row) {
  Index column = 0;
  for (Index left = row / width + 1; left > 0;) {
    const Index vectors = left == 4 || left == 2 ? 2 : left == 1 ? 1 : most_vectors;
    if (vectors == 1) square_tile<Rows, 1>(a, c, row, column);
    if (vectors == 2) square_tile<Rows, 2>(a, c, row, column);
    if (vectors == most_vectors) square_tile<Rows, most_vectors>(a, c, row, column);
    left -= vectors;
    column += vectors * width;
  }
}

/// Transposes the 2 x 2 arrays of blocks of `Span` entries a side, and then those of larger blocks.
template <int Span, int... Places>
[[gnu::always_inline]] inline void transpose_lines(Doubles (&lines)[width],
                                                   std::integer_sequence<int, Places...> places) {
#pragma GCC unroll width
  for (int r = 0; r < width; ++r) {
    if ((r & Span) != 0) continue;
    const Doubles x = lines[r];
    const Doubles y = lines[r + Span];
    lines[r] =
        __builtin_shufflevector(x, y, ((Places & Span) != 0 ? width + Places - Span : Places)...);
    lines[r + Span] =
        __builtin_shufflevector(x, y, ((Places & Span) != 0 ? width + Places : Places + Span)...);
  }
  if constexpr (2 * Span < width) transpose_lines<2 * Span>(lines, places);
}

/// Transposes the tile at (row, column) onto its mirror image. Rows past its first `rows` count as
/// 0.
[[gnu::always_inline]] inline void mirror_tile(const Panel& a, Index row, Index column,
                                               Index rows) {
  Doubles lines[width];
#pragma GCC unroll width
  for (int r = 0; r < width; ++r) {
    Doubles line{};
    if (r < rows) std::memcpy(&line, a.data + (row + r) * a.stride + column, sizeof line);
    lines[r] = line;
  }
  transpose_lines<1>(lines, std::make_integer_sequence<int, width>());
  Doubles place{};
  for (int t = 0; t < width; ++t) place[t] = t;
#pragma GCC unroll width
  for (int r = 0; r < width; ++r) {
    if (row == column && r >= rows) break;
    double* const target = a.data + (column + r) * a.stride + row;
    Doubles line = lines[r];
    if (row == column) {
      Doubles old;
      std::memcpy(&old, target, sizeof old);
      line = place > static_cast<double>(r) ? line : old;
    }
    std::memcpy(target, &line, sizeof line);
  }
}

}  // namespace

void small_mirror(const Panel a) {
  for (Index row = 0; row < a.rows; row += width) {
    for (Index column = 0; column < row; column += width) mirror_tile(a, row, column, a.rows - row);
    mirror_tile(a, row, row, a.rows - row);
  }
}

void small_square(const Panel& a, const Panel& c) {
  for (Index row = 0; row < a.rows; row += width) {
    if (a.rows - row > width / 2) {
      square_rows<width>(a, c, row);
    } else {
      square_rows<width / 2>(a, c, row);
    }
  }
}

}  // namespace vrbea::kernels
