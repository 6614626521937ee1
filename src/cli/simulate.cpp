#include <cmath>
#include <filesystem>
#include <memory>
#include <optional>

#include <fmt/format.h>

#include "app/run.hpp"
#include "app/save/outputs.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/progress_display.hpp"
#include "model/names.hpp"
#include "model/terms/edgecov.hpp"
#include "mpi/collective_errors.hpp"
#include "network/counts.hpp"
#include "report/layout/number_text.hpp"
#include "report/layout/text_table.hpp"
#include "store/fit_file.hpp"
#include "store/network_csv.hpp"
#include "support/error.hpp"

namespace vrbea::cli {
namespace {

constexpr std::int64_t most_nodes = 10'000'000;

struct SimulateFlags {
  NetworkSource source;
  Node size = 0;
  std::string formula;
  std::string from;
  FitOptions coefficients;  ///< its offset_coef holds those of --coef, as that may be infinite too
  FitOptions options;       ///< for its scale, its seed and the settings of its model
  Simulation draws{.threads = 0};
  std::string out;
  std::string out_nodes;
};

/// What to draw from.
struct Distribution {
  Network network;
  Model model;  ///< at the decays of `theta`
  std::vector<double> theta;
};

/// A row for each draw: its statistics, its density, and its count of isolates.
using DrawTable = std::vector<double>;
constexpr std::size_t columns_beside_statistics = 2;

Network nodes_of(const SimulateFlags& flags, bool prints) {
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
  if (prints) print_summary(loaded);
  return std::move(loaded.network);
}

Distribution at_given_coefficients(Network network, const std::string& formula,
                                   const ModelSettings& settings, const SimulateFlags& flags) {
  FitOptions options = flags.options;
  options.start = flags.coefficients.model.offset_coef;
  options.model = settings;
  if (settings.offset_coef.empty()) {  // then --coef gives the offsets too
    const Model terms(formula, network, {.offsets_optional = true});
    const std::vector<double> units = ParameterMap(terms, options.scale).jacobian();
    for (std::size_t a = 0; a < terms.size() && options.start.size() == terms.size(); ++a) {
      if (terms.coefficients()[a].offset)
        options.model.offset_coef.push_back(units[a] * options.start[a]);
    }
  }
  const Model model(formula, network, options.model);
  std::vector<double> theta = app::given_coefficients(model, options, "--coef");
  const std::vector<double> units = ParameterMap(model, options.scale).jacobian();
  for (std::size_t a = 0; a < model.size() && options.start.size() == model.size(); ++a) {
    const Coefficient& term = model.coefficients()[a];
    const double given = units[a] * options.start[a];
    if (given == term.offset.value_or(given) ||
        std::abs(given - term.offset.value_or(given)) < 1e-9)
      continue;
    throw InputError(
        fmt::format("--coef gives {} the value {}, but that offset is {}. Leave it out of --coef.",
                    term.name, given, term.offset.value_or(given)));
  }
  return {std::move(network), model.at(theta), std::move(theta)};
}

Distribution distribution_of(const SimulateFlags& flags, bool prints) {
  if (flags.from.empty()) {
    if (flags.formula.empty())
      throw InputError("--model is required, unless a fit is given with --from.");
    return at_given_coefficients(nodes_of(flags, prints), flags.formula, flags.options.model,
                                 flags);
  }
  if (!flags.formula.empty() || flags.size > 0 || !flags.source.given().empty() ||
      flags.options.model != ModelSettings{}) {
    throw InputError(
        "--from takes the nodes, the model and its constraints from the fit, so give none of them "
        "beside it.");
  }
  store::FitRecord record = store::read_fit_file(flags.from);
  if (!flags.coefficients.model.offset_coef.empty())
    return at_given_coefficients(std::move(record.network), record.formula, record.options.model,
                                 flags);
  const Model model(record.formula, record.network, record.options.model);
  std::vector<double> theta =
      app::fitted_coefficients(model, record.network.graph, record.fit, flags.from);
  if (prints && record.fit.status != Status::converged) {
    print_warning(
        fmt::format("the fit in {} is {}, so its networks may be nothing like the observed one.",
                    flags.from, name_of(record.fit.status)));
  }
  return {std::move(record.network), model.at(theta), std::move(theta)};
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

void print_draws(const SimulateFlags& flags, const Model& model, const DrawTable& drawn) {
  std::vector<std::string> fields = coefficient_names(model);
  fmt::print("draw,{}", report::csv_line(fields));
  bool isolates = false;
  bool extreme = false;
  const std::size_t width = model.size() + columns_beside_statistics;
  for (std::size_t number = 0; number < drawn.size() / width; ++number) {
    const auto row = std::span(drawn).subspan(number * width, width);
    std::ranges::transform(row.first(model.size()), fields.begin(), report::exact);
    fmt::print("{},{}", number + 1, report::csv_line(fields));
    extreme = extreme || (model.nodes() >= 10 && row[model.size()] > 0.98);
    isolates = isolates || row.back() > 0;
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

int run_simulate(const SimulateFlags& flags, const mpi::Communicator& ranks) {
  std::optional<Distribution> source;
  mpi::collective_try(ranks, [&] { source = distribution_of(flags, ranks.is_root()); });
  mpi::on_root(ranks, [&] { check_outputs(flags); });
  const Network& network = source.value().network;
  const Model& model = source.value().model;

  ProgressDisplay display(ranks.is_root());
  Simulation draws = flags.draws;
  draws.seed = flags.options.seed;
  draws.ranks = ranks;
  draws.monitor.progress = display.progress();
  if (!flags.from.empty()) draws.start = &network.graph;
  if (ranks.is_root() && draws.chain_count() < std::min(ranks.size(), draws.count))
    print_warning(idle_ranks_warning(ranks.size(), draws.chain_count()));
  const std::size_t width = model.size() + columns_beside_statistics;
  DrawTable drawn(draws.count * width);
  const std::int64_t unsettled = app::simulate(
      model, source.value().theta, draws, [&](std::int64_t number, const Graph& graph) {
        std::vector<double> row = model.statistics(graph);
        row.insert(row.end(), {graph.density(), static_cast<double>(count_isolates(graph))});
        std::ranges::copy(row, &drawn[number * width]);
        if (!flags.out.empty())
          store::write_edge_list(edge_file(flags, number), graph, network.nodes.ids);
      });
  ranks.sum(drawn);
  display.clear();
  mpi::on_root(ranks, [&] {
    if (!flags.out_nodes.empty()) store::write_node_list(flags.out_nodes, network.nodes.ids);
    print_draws(flags, model, drawn);
    if (unsettled > 0) print_warning(unsettled_warning(unsettled));
  });
  return exit_status::success;
}

}  // namespace

Command simulate_command() {
  const auto flags = std::make_shared<SimulateFlags>();
  Argument formula = model_argument(flags->formula);
  formula.required = false;
  const app::Arguments own{
      formula,
      {"--coef", "A,B,...",
       "The coefficients, one per term; those of --offset-coef may be left out",
       app::into_option(flags->coefficients, "offset_coef")},
      {"--from", "FIT.h5",
       "Draw from this fit, with its nodes and model, and its estimates unless --coef is given",
       into(flags->from)},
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
      app::chains_argument(flags->draws.chains, "one for each"),
      app::threads_argument(flags->draws.threads)};
  return {.name = "simulate",
          .summary = "Draw networks from a model, and print their statistics as CSV",
          .example =
              "vrbea simulate --size 100 --model 'edges + triangle' --coef=-2,0.01 --out drawn.csv",
          .arguments = app::joined(
              {own, app::model_arguments(flags->options), app::node_arguments(flags->source)}),
          .run = [flags](const mpi::Communicator& ranks) { return run_simulate(*flags, ranks); },
          .collective = true};
}

}  // namespace vrbea::cli
