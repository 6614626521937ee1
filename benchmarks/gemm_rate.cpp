// The rates of bare products of order N on one thread, in operations a second, as JSON. Each is the
// median of three runs.
//
//     gemm_rate N

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <vector>

#include "kernels/blas.hpp"
#include "kernels/runtime.hpp"
#include "kernels/vectors.hpp"
#include "support/stopwatch.hpp"

namespace {

using namespace vrbea::kernels;

double median_seconds(const std::function<void()>& product) {
  std::array<double, 3> seconds{};
  for (double& run : seconds) {
    const vrbea::Stopwatch watch;
    product();
    fence();
    run = watch.seconds();
  }
  std::ranges::sort(seconds);
  return seconds[1];
}

}  // namespace

int main(int argc, char** argv) {
  const Index n = argc > 1 ? std::atoi(argv[1]) : 2000;
  start_runtime(1);
  const Tile whole{{0, n}, {0, n}};
  const Block block(whole, {whole}, std::vector<Index>(n, 1));
  Buffer factor = block.full("factor");
  const Buffer product = block.full("product");
  fill(factor, 0.5);
  const Panel a = block.panel(factor, whole);
  const Panel c = block.panel(product, whole);
  const auto cube = static_cast<double>(n * n * n);
  std::printf("{\"rate\": %g, \"syrk_rate\": %g, \"blas\": \"%s\"}\n",
              2 * cube / median_seconds([&] { gemm(a, a, 0, c); }),
              cube / median_seconds([&] { syrk(a, 0, c); }), blas_version().c_str());
}
