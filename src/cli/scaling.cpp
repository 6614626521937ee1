#include <algorithm>
#include <memory>

#include "app/save/outputs.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "report/scaling_report.hpp"
#include "store/atomic_file.hpp"

namespace vrbea::cli {
namespace {

struct ScalingFlags {
  std::vector<std::string> paths;
  std::string html;
};

int run_scaling(const ScalingFlags& flags) {
  if (!flags.html.empty()) app::require_text_output(flags.html);
  std::vector<report::ScalingRun> runs;
  for (const std::string& path : flags.paths) runs.push_back(report::read_scaling_run(path));
  std::ranges::stable_sort(runs, {}, &report::ScalingRun::ranks);
  print_result(report::scaling_text(runs));
  if (!flags.html.empty()) store::write_text_file(flags.html, report::scaling_html(runs));
  return exit_status::success;
}

}  // namespace

Command scaling_command() {
  const auto flags = std::make_shared<ScalingFlags>();
  return {.name = "scaling",
          .summary = "Compare the time and memory of large fits on several numbers of ranks",
          .example = "vrbea scaling 1.h5 4.h5 16.h5 --html scaling.html",
          .arguments = {fit_files_argument(flags->paths),
                        {"--html", "FILE", "Also write a page with plots", into(flags->html)}},
          .run = [flags](const mpi::Communicator& /*ranks*/) { return run_scaling(*flags); }};
}

}  // namespace vrbea::cli
