// An input is a study's plan. It must give a plan within the limits, or an InputError.

#include <cstdint>

#include "io/plan_reader.hpp"
#include "memory_file.hpp"
#include "support/error.hpp"

namespace vrbea::test {
namespace {

void check(std::string_view text) {
  try {
    const study::Plan plan = io::parse_plan(text);
    require(plan.cells() >= 1 && plan.cells() <= io::plan_limits::cells);
    require(plan.fits() >= 1 && plan.fits() <= io::plan_limits::estimates);
    require(plan.number(plan.cell(plan.cells() - 1)) == plan.cells() - 1);
    require(!difference(plan, plan));
  } catch (const InputError& error) {
    require(*error.what() != '\0');
  }
}

}  // namespace
}  // namespace vrbea::test

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  vrbea::test::check({reinterpret_cast<const char*>(data), size});
  return 0;
}
