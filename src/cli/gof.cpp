#include <memory>

#include "app/run.hpp"
#include "app/save/outputs.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/progress_display.hpp"
#include "mpi/collective_errors.hpp"
#include "report/gof_report.hpp"
#include "support/error.hpp"

namespace vrbea::cli {
namespace {

struct GofFlags {
  std::string path;
  std::string html;
  bool csv = false;
  bool json = false;
  Simulation draws{.count = 100, .threads = 0};
  FitOptions options;  ///< for its seed
};

void print_gof(const GofFlags& flags, const store::FitRecord& record, const GoodnessOfFit& gof) {
  if (flags.csv) {
    print_warnings(report::gof_cautions(record, gof));
    print_result(report::gof_csv(gof));
  } else {
    print_result(flags.json ? report::gof_json(record, gof) : report::gof_text(record, gof));
  }
  if (!flags.html.empty()) store::write_text_file(flags.html, report::gof_html(record, gof));
}

int run_gof(const GofFlags& flags, const mpi::Communicator& ranks) {
  if (flags.csv && flags.json) throw InputError("choose one of --csv and --json.");
  store::FitRecord record;
  mpi::collective_try(ranks, [&] { record = store::read_fit_file(flags.path); });
  mpi::on_root(ranks, [&] {
    if (!flags.html.empty()) app::require_text_output(flags.html);
  });
  const Graph& observed = record.network.graph;
  const Model model(record.formula, record.network, record.options.model);
  const std::vector<double> theta =
      app::fitted_coefficients(model, observed, record.fit, flags.path);

  ProgressDisplay display(ranks.is_root());
  Simulation draws = flags.draws;
  draws.seed = flags.options.seed;
  draws.ranks = ranks;
  draws.monitor.progress = display.progress();
  if (draws.chains == 0) draws.chains = app::usual_gof_chains(observed, draws);
  if (ranks.is_root() && ranks.size() > draws.chains)
    print_warning(idle_ranks_warning(ranks.size(), draws.chains));
  const GoodnessOfFit gof = app::check_fit(observed, model, theta, draws);
  display.clear();
  mpi::on_root(ranks, [&] { print_gof(flags, record, gof); });
  return exit_status::success;
}

}  // namespace

Command gof_command() {
  const auto flags = std::make_shared<GofFlags>();
  return {.name = "gof",
          .summary = "Compare a network with networks drawn from its fit",
          .example = "vrbea gof fit.h5 --html gof.html",
          .arguments = {{"FIT", "FIT.h5", "The --out file of fit", into(flags->path)},
                        {"--html", "FILE", "Also write one self-contained page with plots",
                         into(flags->html)},
                        {"--csv", "", "Print CSV instead of the tables", into(flags->csv)},
                        json_argument(flags->json),
                        {"--draws", "N", "The networks to draw (default: 100)",
                         app::into_whole(flags->draws.count, 10, 100'000)},
                        {"--seed", "N", "The seed of the draws (default: 1)",
                         app::into_option(flags->options, "seed")},
                        app::burn_in_argument(flags->draws.burn_in),
                        app::chains_argument(flags->draws.chains,
                                             "one for each, or 4 in a large network"),
                        app::threads_argument(flags->draws.threads)},
          .run = [flags](const mpi::Communicator& ranks) { return run_gof(*flags, ranks); },
          .collective = true};
}

}  // namespace vrbea::cli
