#include <cstdint>

#include "support/error.hpp"
#include "target.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    vrbea::test::try_input({reinterpret_cast<const char*>(data), size});
  } catch (const vrbea::InputError& error) {
    vrbea::test::require(*error.what() != '\0');
  }
  return 0;
}
