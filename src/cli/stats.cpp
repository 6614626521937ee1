#include <memory>

#include <fmt/format.h>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "model/model.hpp"
#include "model/terms/edgecov.hpp"
#include "report/fit_report.hpp"

namespace vrbea::cli {
namespace {

struct StatsFlags {
  NetworkSource source;
  std::string formula;
  bool json = false;
  FitOptions options{.model = {.offsets_optional = true}};  ///< for the settings of its model
};

int run_stats(const StatsFlags& flags) {
  const LoadedNetwork loaded = read_network(flags.source, edgecov_calls(flags.formula));
  print_summary(loaded);
  const Graph& graph = loaded.network.graph;
  const Model model(flags.formula, loaded.network, flags.options.model);
  model.space().require_contains(graph);
  const auto [names, observed] = model.sufficient_statistics(graph);
  fmt::print("{}", flags.json ? report::statistics_json(flags.formula, graph, names, observed,
                                                        loaded.warnings)
                              : report::statistics_text(names, observed));
  return exit_status::success;
}

}  // namespace

Command stats_command() {
  const auto flags = std::make_shared<StatsFlags>();
  return {.name = "stats",
          .summary = "Count a model's statistics on a network",
          .example = "vrbea stats edges.csv --model 'edges + kstar(2) + triangle'",
          .arguments = app::joined({{model_argument(flags->formula), json_argument(flags->json)},
                                    app::network_arguments(flags->source),
                                    app::model_arguments(flags->options)}),
          .run = [flags](const mpi::Communicator&) { return run_stats(*flags); }};
}

}  // namespace vrbea::cli
