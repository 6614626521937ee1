#include <filesystem>
#include <memory>

#include <fmt/format.h>

#include "app/run.hpp"
#include "app/save/outputs.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/progress_display.hpp"
#include "model/names.hpp"
#include "model/terms/edgecov.hpp"
#include "network/counts.hpp"
#include "report/layout/number_text.hpp"
#include "report/layout/text_table.hpp"
#include "store/network_csv.hpp"
#include "support/error.hpp"

namespace vrbea::cli {
namespace {

constexpr std::int64_t most_nodes = 10'000'000;

struct SimulateFlags {
  NetworkSource source;
  Node size = 0;
  std::string formula;
  FitOptions options;  ///< for its scale and seed; its start holds the coefficients
  Simulation draws{.threads = 0};
  std::string out;
  std::string out_nodes;
};

/// What is kept of a draw.
struct DrawSummary {
  std::vector<double> statistics;
  double density = 0;
  std::int64_t isolates = 0;
};

Network nodes_of(const SimulateFlags& flags) {
  if ((flags.size == 0) == flags.source.nodes.empty())
    throw InputError("give one of --size and --nodes.");
  if (flags.size > 0) {
    if (!flags.source.edgecov.empty())
      throw InputError("--edgecov needs --nodes, which gives the ids.");
    if (!flags.source.bipartite.empty())
      throw InputError("--bipartite needs --nodes, which gives the modes.");
    return plain_network(Graph(flags.size, {}, {.directed = flags.source.is_directed()}));
  }
  LoadedNetwork loaded = read_nodes(flags.source, edgecov_calls(flags.formula));
  print_summary(loaded);
  return std::move(loaded.network);
}

/// "edges.csv" for a single draw; else "edges-1.csv", "edges-2.csv" and so on.
std::string edge_file(const SimulateFlags& flags, std::int64_t number) {
  if (flags.draws.count == 1) return flags.out;
  std::filesystem::path path = flags.out;
  return path.replace_filename(
      fmt::format("{}-{}{}", path.stem().string(), number + 1, path.extension().string()));
}

void check_outputs(const SimulateFlags& flags) {
  for (std::int64_t number = 0; !flags.out.empty() && number < flags.draws.count; ++number) {
    app::require_text_output(edge_file(flags, number), flags.source);
  }
  if (flags.out_nodes.empty()) return;
  if (flags.out_nodes == flags.out) throw InputError("--out and --out-nodes name the same file.");
  app::require_text_output(flags.out_nodes, flags.source);
}

void print_draws(const SimulateFlags& flags, const Model& model,
                 const std::vector<DrawSummary>& drawn) {
  std::vector<std::string> fields = coefficient_names(model);
  fmt::print("draw,{}", report::csv_line(fields));
  bool isolates = false;
  bool extreme = false;
  for (std::size_t number = 0; number < drawn.size(); ++number) {
    std::ranges::transform(drawn[number].statistics, fields.begin(), report::exact);
    fmt::print("{},{}", number + 1, report::csv_line(fields));
    isolates = isolates || drawn[number].isolates > 0;
    extreme = extreme || (model.nodes() >= 10 && drawn[number].density > 0.98);
  }
  if (extreme && !model.dyad_independent()) {
    print_warning(
        "a drawn network is nearly complete: the model may be degenerate at these coefficients.");
  }
  if (isolates && flags.size > 0 && !flags.out.empty() && flags.out_nodes.empty()) {
    print_warning(
        "an edge list cannot show the isolates that were drawn. To fit all the nodes, write them "
        "with --out-nodes, and give that file as --nodes.");
  }
}

int run_simulate(const SimulateFlags& flags) {
  const Network network = nodes_of(flags);
  const Model model(flags.formula, network);
  check_outputs(flags);

  ProgressDisplay display(true);
  Simulation draws = flags.draws;
  draws.monitor.progress = display.progress();
  std::vector<DrawSummary> drawn(draws.count);
  const std::int64_t unsettled = app::simulate(
      model, flags.options, "--coef", draws, [&](std::int64_t number, const Graph& graph) {
        drawn[number] = {model.statistics(graph), graph.density(), count_isolates(graph)};
        if (!flags.out.empty())
          store::write_edge_list(edge_file(flags, number), graph, network.nodes.ids);
      });
  display.clear();
  if (!flags.out_nodes.empty()) store::write_node_list(flags.out_nodes, network.nodes.ids);
  print_draws(flags, model, drawn);
  if (unsettled > 0) print_warning(unsettled_warning(unsettled));
  return exit_status::success;
}

}  // namespace

Command simulate_command() {
  const auto flags = std::make_shared<SimulateFlags>();
  const app::Arguments own{
      model_argument(flags->formula),
      {"--coef", "A,B,...", "The coefficients, one per term",
       app::into_option(flags->options, "start"), true},
      {"--scale", "NAME", "Their scale: natural (default) or paper",
       app::into_option(flags->options, "scale")},
      {"--size", "N", "The number of nodes, if they need no --nodes",
       app::into_whole(flags->size, 2, most_nodes)},
      {"--out", "EDGES.csv", "Write the edge list; several are numbered: EDGES-1.csv",
       into(flags->out)},
      {"--out-nodes", "NODES.csv", "Write the ids of all nodes, isolates too",
       into(flags->out_nodes)},
      {"--draws", "N", "The networks to draw (default: 1)",
       app::into_whole(flags->draws.count, 1, 1'000'000)},
      {"--seed", "N", "The seed of the draws (default: 1)",
       app::into_option(flags->options, "seed")},
      app::burn_in_argument(flags->draws.burn_in),
      app::threads_argument(flags->draws.threads)};
  return {.name = "simulate",
          .summary = "Draw networks from a model, and print their statistics as CSV",
          .example =
              "vrbea simulate --size 100 --model 'edges + triangle' --coef=-2,0.01 --out drawn.csv",
          .arguments = app::joined({own, app::node_arguments(flags->source)}),
          .run = [flags](const mpi::Communicator&) { return run_simulate(*flags); }};
}

}  // namespace vrbea::cli
