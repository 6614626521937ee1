#include <memory>
#include <optional>

#include "app/run.hpp"
#include "app/save/outputs.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/progress_display.hpp"
#include "estimate/estimate.hpp"
#include "estimate/option_table.hpp"
#include "model/terms/edgecov.hpp"
#include "mpi/collective_errors.hpp"
#include "report/fit_report.hpp"
#include "store/fit_checkpoint.hpp"
#include "store/fit_file.hpp"

namespace vrbea::cli {
namespace {

struct FitFlags {
  NetworkSource source;
  std::string formula;
  FitOptions options;
  int threads = 0;
  bool json = false;
  bool diagnostics = false;
  double memory = 0;
  app::FitOutputs outputs;
};

app::Arguments long_fit_arguments(FitFlags& flags) {
  app::CheckpointFlags& checkpoints = flags.outputs.checkpoints;
  app::Arguments arguments{
      {"--resume", "", "Go on from the checkpoint beside --out, if there is one",
       into(checkpoints.resume)},
      app::max_time_argument(checkpoints.max_seconds),
      {"--checkpoint-every", "DURATION", "The time between checkpoints (default: 10m)",
       [&](const std::string& text) { checkpoints.interval = app::parse_duration(text); }},
      app::memory_argument(flags.memory),
      {"--save-mu", "FILE.h5", "Save the fitted tie probabilities", into(flags.outputs.mu_file)}};
  for (Argument& argument : arguments) argument.group = "Long fits";
  return arguments;
}

/// The terminal comes first, so that a full disk does not lose the estimates.
void print_and_save(store::FitRecord& record, const std::vector<std::string>& input_warnings,
                    const FitFlags& flags) {
  std::vector<std::string>& warnings = record.fit.warnings;
  print_warnings(warnings);
  warnings.insert(warnings.begin(), input_warnings.begin(), input_warnings.end());
  const auto detail = flags.diagnostics ? report::Detail::full : report::Detail::brief;
  print_result(flags.json ? report::fit_json(record, detail) : report::fit_text(record, detail));
  if (flags.outputs.out.empty()) return;
  app::StopRequest::catch_interrupts();  // the write is short, and holds all the work
  record.versions = store::versions();
  store::write_fit_file(flags.outputs.out, record);
}

int run_fit(const FitFlags& flags, const mpi::Communicator& ranks) {
  FitOptions options = settled(flags.options);
  const app::FitOutputs& outputs = flags.outputs;
  std::list<store::OutputLock> locks;
  mpi::on_root(ranks,
               [&] { locks = lock_outputs(outputs, flags.source, options.method, print_warning); });

  LoadedNetwork loaded;
  mpi::collective_try(ranks,
                      [&] { loaded = read_network(flags.source, edgecov_calls(flags.formula)); });
  if (ranks.is_root()) print_summary(loaded);
  std::optional<Model> model;
  mpi::collective_try(ranks, [&] { model.emplace(flags.formula, loaded.network, options.model); });
  options = settled(options, model.value());

  ProgressDisplay display(ranks.is_root());
  Resources resources{.ranks = ranks,
                      .threads = flags.threads,
                      .monitor = {display.progress()},
                      .memory = flags.memory};
  if (ranks.is_root()) resources.warn = print_warning;
  std::optional<app::FitCheckpoints> checkpoints;
  if (!outputs.out.empty()) {
    const store::Labels identity = store::fit_identity(loaded.network, flags.formula, options);
    resources.checkpoints = &checkpoints.emplace(ranks, outputs.out, identity, outputs.checkpoints);
    if (ranks.is_root() && !checkpoints->resumed().empty()) {
      print_note("Resuming from " + app::FitCheckpoints::path_for(outputs.out));
    }
  }
  if (!outputs.mu_file.empty()) {
    resources.take_mu = [&](const mpi::Communicator& holders, const NodeClasses& classes,
                            const StreamedMatrix& mu) {
      store::write_mu_file(holders, outputs.mu_file, loaded.network.nodes, classes, mu);
    };
  }
  auto [fit, seconds, threads] = app::fit(loaded.network.graph, *model, options, resources);
  display.clear();

  store::FitRecord record{.network = std::move(loaded.network),
                          .formula = flags.formula,
                          .options = options,
                          .fit = std::move(fit),
                          .input = flags.source.given(),
                          .seconds = seconds,
                          .ranks = ranks.size(),
                          .threads = threads};
  mpi::on_root(ranks, [&] { print_and_save(record, loaded.warnings, flags); });
  if (checkpoints && ranks.is_root()) checkpoints->remove();
  return record.fit.status == Status::converged ? exit_status::success : exit_status::not_converged;
}

}  // namespace

Command fit_command() {
  const auto flags = std::make_shared<FitFlags>();
  const app::Arguments own{
      model_argument(flags->formula),
      json_argument(flags->json),
      diagnostics_argument(flags->diagnostics),
      {"--out", "FILE.h5", "Save the fit, for gof and report; an earlier fit there is replaced",
       into(flags->outputs.out)},
      {"--overwrite", "", "Let --out replace a file of any other kind",
       into(flags->outputs.overwrite)},
      app::threads_argument(flags->threads)};
  return {.name = "fit",
          .summary = "Fit a model to a network",
          .example =
              "vrbea fit edges.csv --nodes nodes.csv --out fit.h5 \\\n"
              "      --model 'edges + nodematch(\"group\") + triangle'",
          .arguments =
              app::joined({own, app::network_arguments(flags->source),
                           app::estimator_arguments(flags->options), long_fit_arguments(*flags)}),
          .run = [flags](const mpi::Communicator& ranks) { return run_fit(*flags, ranks); },
          .collective = true};
}

}  // namespace vrbea::cli
