#include <algorithm>
#include <cstdio>
#include <memory>
#include <optional>

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/model_input.hpp"
#include "cli/network_flags.hpp"
#include "cli/progress_display.hpp"
#include "cli/threads.hpp"
#include "estimate/estimate.hpp"
#include "estimate/option_table.hpp"
#include "io/fit_file.hpp"
#include "io/fit_text.hpp"
#include "io/json.hpp"
#include "mpi/agreement.hpp"
#include "support/error.hpp"
#include "support/stopwatch.hpp"

namespace vrbea::cli {
namespace {

struct FitFlags {
  NetworkSource source;
  std::string formula;
  FitOptions options;
  int threads = 0;
  bool json = false;
  std::string out;
  bool overwrite = false;
};

/// The flag of one row of the option table. A switch that is on by default becomes --no-NAME.
Argument option_argument(const Option& option, FitOptions& options) {
  std::string name = option.name;
  std::ranges::replace(name, '_', '-');
  const std::string usual = option.get(FitOptions{});
  Argument argument{.name = "--" + name, .help = option.help, .group = "Estimator"};
  if (option.type == Option::Type::flag) {
    const bool on = usual == "true";
    if (on) argument.name = "--no-" + name;
    if (on) argument.help = "Switch off: " + option.help;
    argument.take = [&, on](const std::string&) { option.set(options, on ? "false" : "true"); };
    return argument;
  }
  argument.value = "X";
  if (option.type == Option::Type::integer) argument.value = "N";
  if (option.type == Option::Type::numbers) argument.value = "A,B,...";
  if (option.type == Option::Type::choice) argument.value = "NAME";
  if (!usual.empty()) argument.help += fmt::format(" (default: {})", usual);
  argument.take = [&](const std::string& text) { option.set(options, text); };
  return argument;
}

void check_output(const FitFlags& flags) {
  if (flags.out.empty()) return;
  require_output(flags.out, flags.source);
  if (!flags.overwrite && io::holds_data(flags.out) &&
      !io::hdf5::holds(flags.out, io::fit_format)) {
    throw InputError(fmt::format(
        "{} exists and is not an earlier fit. Choose another --out, or add --overwrite.",
        flags.out));
  }
}

/// The terminal comes first, so that a full disk does not lose the estimates.
void deliver(io::FitRecord& record, const std::vector<std::string>& input_warnings,
             const FitFlags& flags) {
  std::vector<std::string>& warnings = record.fit.warnings;
  print_warnings(warnings);
  warnings.insert(warnings.begin(), input_warnings.begin(), input_warnings.end());
  fmt::print("{}", flags.json ? io::fit_json(record) : io::fit_text(record));
  if (!flags.out.empty()) io::write_fit_file(flags.out, record);
}

int run_fit(const FitFlags& flags, const mpi::Group& ranks) {
  const FitOptions options = settled(flags.options);
  mpi::on_root(ranks, [&] { check_output(flags); });
  LoadedNetwork loaded;
  std::optional<Model> model;
  mpi::together(ranks, [&] {
    loaded = read_network(flags.source);
    if (ranks.is_root()) announce(loaded);
    model.emplace(flags.formula, loaded.network);
  });

  ProgressDisplay display(ranks.is_root());
  const Resources resources{.ranks = ranks,
                            .threads = start_threads(flags.threads, ranks),
                            .progress = display.progress()};
  const Stopwatch clock;
  Fit fit = estimate(loaded.network.graph, model.value(), options, resources);
  display.clear();

  io::FitRecord record{.network = std::move(loaded.network),
                       .formula = flags.formula,
                       .options = options,
                       .fit = std::move(fit),
                       .input = flags.source.given(),
                       .seconds = clock.seconds(),
                       .ranks = ranks.size(),
                       .threads = resources.threads,
                       .versions = io::versions()};
  mpi::on_root(ranks, [&] { deliver(record, loaded.warnings, flags); });
  return record.fit.status == Status::converged ? exit_status::success : exit_status::not_converged;
}

}  // namespace

Command fit_command() {
  const auto flags = std::make_shared<FitFlags>();
  Command command{
      .name = "fit",
      .summary = "Fit a model to a network",
      .example =
          "vrbea fit edges.csv --nodes nodes.csv --out fit.h5 \\\n"
          "      --model 'edges + nodematch(\"group\") + triangle'",
      .arguments = {model_argument(flags->formula),
                    json_argument(flags->json),
                    {"--out", "FILE.h5",
                     "Save the fit, for gof and report; an earlier fit there is replaced",
                     into(flags->out)},
                    {"--overwrite", "", "Let --out replace a file of any other kind",
                     into(flags->overwrite)},
                    threads_argument(flags->threads)},
      .run = [flags](const mpi::Group& ranks) { return run_fit(*flags, ranks); },
      .collective = true};
  add_network_flags(command, flags->source);
  for (const Option& option : option_table()) {
    command.arguments.push_back(option_argument(option, flags->options));
  }
  return command;
}

}  // namespace vrbea::cli
