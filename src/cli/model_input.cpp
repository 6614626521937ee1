#include "cli/model_input.hpp"

#include <cstdio>

#include <fmt/format.h>

#include "io/atomic_file.hpp"
#include "io/fit_file.hpp"
#include "io/study_file.hpp"
#include "io/text_table.hpp"
#include "support/error.hpp"

namespace vrbea::cli {

Argument model_argument(std::string& formula) {
  return {.name = "--model",
          .value = "FORMULA",
          .help = "The right-hand side of a statnet formula, such as 'edges + triangle'",
          .take = into(formula),
          .required = true};
}

Argument json_argument(bool& json) {
  return {"--json", "", "Print one JSON object instead of the table", into(json)};
}

void print_warnings(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    fmt::print(stderr, "vrbea: warning: {}\n", io::printable(warning));
  }
}

void announce(const LoadedNetwork& loaded) {
  fmt::print(stderr, "{}\n", io::printable(loaded.summary));
  print_warnings(loaded.warnings);
}

void require_output(const std::string& path, const NetworkSource& source) {
  io::require_distinct(path, source.path);
  io::require_distinct(path, source.nodes);
  for (const std::string& covariate : source.edgecov) {
    io::require_distinct(path, covariate.substr(covariate.find('=') + 1));
  }
  io::require_writable(path);
}

void require_text_output(const std::string& path) {
  if (io::hdf5::holds(path, io::fit_format) || io::hdf5::holds(path, io::study_format)) {
    throw InputError(
        fmt::format("{} holds results, which would be lost. Name another file.", path));
  }
  io::require_writable(path);
}

}  // namespace vrbea::cli
