#include <algorithm>
#include <filesystem>
#include <memory>

#include <fmt/format.h>

#include "app/save/outputs.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "read/text/words.hpp"
#include "report/comparison_report.hpp"
#include "store/atomic_file.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea::cli {
namespace {

struct CompareFlags {
  std::vector<std::string> paths;
  std::string names;
  bool csv = false;
  bool latex = false;
  bool json = false;
  std::string html;
};

/// Those that were given, or else the files' names, with their folders if that tells them apart.
std::vector<std::string> column_names(const CompareFlags& flags) {
  std::vector<std::string> names;
  if (flags.names.empty()) {
    for (const std::string& path : flags.paths) names.push_back(std::filesystem::path(path).stem());
    const auto recurs = [&](const std::string& name) {
      return std::ranges::count(names, name) > 1;
    };
    return std::ranges::any_of(names, recurs) ? flags.paths : names;
  }
  for (const std::string_view name : read::split(flags.names, ','))
    names.emplace_back(read::trimmed(name));
  if (names.size() != flags.paths.size() || std::ranges::count(names, "") > 0) {
    throw InputError(fmt::format("--names needs {}, one for each fit, with commas between them.",
                                 counted(std::ssize(flags.paths), "name")));
  }
  return names;
}

int run_compare(const CompareFlags& flags) {
  if (flags.csv + flags.latex + flags.json + !flags.html.empty() > 1)
    throw InputError("choose one of --csv, --latex, --json and --html.");
  if (!flags.html.empty()) app::require_text_output(flags.html);
  const std::vector<std::string> names = column_names(flags);
  std::vector<report::ComparedFit> fits(names.size());
  for (std::size_t f = 0; f < fits.size(); ++f)
    fits[f] = {names[f], flags.paths[f], store::read_fit_file(flags.paths[f])};
  const report::ModelComparison comparison = report::compare_fits(std::move(fits));

  for (const report::ComparedFit& compared : comparison.fits) {
    for (const std::string& warning : compared.record.fit.warnings)
      print_warning(fmt::format("{}: {}", compared.path, warning));
  }
  if (!flags.html.empty()) {
    store::write_text_file(flags.html, report::comparison_html(comparison));
  } else if (flags.csv) {
    print_warnings(comparison.notes);
    print_result(report::comparison_csv(comparison));
  } else if (flags.json) {
    print_result(report::comparison_json(comparison));
  } else {
    print_result(flags.latex ? report::comparison_latex(comparison)
                             : report::comparison_text(comparison));
  }
  return exit_status::success;
}

}  // namespace

Command compare_command() {
  const auto flags = std::make_shared<CompareFlags>();
  return {.name = "compare",
          .summary = "Set fits of one network side by side, with AIC and BIC",
          .example = "vrbea compare small.h5 large.h5 --names 'Model 1,Model 2' --latex",
          .arguments = {fit_files_argument(flags->paths),
                        {"--names", "A,B,...", "The columns' headings (default: the files' names)",
                         into(flags->names)},
                        {"--csv", "", "Print CSV, with every digit", into(flags->csv)},
                        {"--latex", "", "Print a LaTeX table", into(flags->latex)},
                        json_argument(flags->json),
                        {"--html", "FILE", "Write one self-contained page", into(flags->html)}},
          .run = [flags](const mpi::Communicator&) { return run_compare(*flags); }};
}

}  // namespace vrbea::cli
