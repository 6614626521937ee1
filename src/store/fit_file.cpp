#include "store/fit_file.hpp"

#include <algorithm>
#include <numbers>

#include "estimate/option_table.hpp"
#include "store/stored_parts.hpp"

namespace vrbea::store {
namespace {

void save_fit(const hdf5::Group& root, const Fit& fit) {
  root.set({{"method", std::string(name_of(fit.method))},
            {"scale", std::string(name_of(fit.scale))},
            {"status", std::string(name_of(fit.status))},
            {"message", fit.message},
            {"dyads", fit.dyads},
            {"loglik", fit.loglik},
            {"null_loglik", fit.null_loglik},
            {"aic", fit.aic()},
            {"bic", fit.bic()}});
  const std::int64_t size = std::ssize(fit.names);
  std::vector<double> errors(size);
  for (std::size_t a = 0; a < errors.size(); ++a) errors[a] = fit.standard_error(a);
  root.write("terms", fit.names);
  root.write("observed", fit.observed);
  root.write("start", fit.start);
  root.write("estimate", fit.estimate);
  root.write("se", errors);
  root.write("covariance", fit.covariance, {size, size});
  root.write("warnings", fit.warnings);
  root.add_group("diagnostics").set(fit.diagnostics);
  save(root.add_group("trace"), fit.trace);
  if (!fit.offset.empty())
    root.write("offset", std::vector<std::int32_t>(fit.offset.begin(), fit.offset.end()));
  if (!fit.mc_error.empty()) root.write("mc_error", fit.mc_error);
  if (!fit.draws.columns.empty()) save(root.add_group("draws"), fit.draws);
}

/// What only some fits have, and no file of release 0.1.0.
void load_optional_parts(const hdf5::Group& root, Fit& fit) {
  const std::int64_t size = std::ssize(fit.names);
  fit.null_loglik = root.has_attribute("null_loglik")
                        ? root.number("null_loglik")
                        : -std::numbers::ln2 * static_cast<double>(fit.dyads);
  if (root.has("offset")) {
    const std::vector<std::int32_t> flags = root.read<std::int32_t>("offset", size);
    fit.offset.assign(flags.begin(), flags.end());
  }
  if (root.has("mc_error")) fit.mc_error = root.read<double>("mc_error", size);
  if (root.has("draws")) fit.draws = load_trace(root.group("draws"));
}

Fit load_fit(const hdf5::Group& root) {
  const auto* const status = std::ranges::find(status_names, root.text("status"));
  if (status == status_names.end()) root.too_new("status", root.text("status"));
  FitOptions chosen;
  load_option(root, "method", chosen);
  load_option(root, "scale", chosen);
  std::vector<std::string> names = root.texts("terms");
  const std::int64_t size = std::ssize(names);
  Fit fit{.method = chosen.method,
          .scale = chosen.scale,
          .status = static_cast<Status>(status - status_names.begin()),
          .message = root.text("message"),
          .names = std::move(names),
          .observed = root.read<double>("observed", size),
          .start = root.read<double>("start", size),
          .estimate = root.read<double>("estimate", size),
          .covariance = root.read<double>("covariance", size * size),
          .loglik = root.number("loglik"),
          .dyads = root.integer("dyads"),
          .diagnostics = root.group("diagnostics").attributes(),
          .warnings = root.texts("warnings"),
          .trace = load_trace(root.group("trace"))};
  load_optional_parts(root, fit);
  return fit;
}

std::int64_t lowest_version(const FitRecord& record) {
  if (!record.network.missing.empty() || record.options.model != ModelSettings{}) return 3;
  for (std::size_t a = 0; a < record.fit.names.size(); ++a) {
    if (record.fit.is_offset(a) || is_decay(record.fit, a)) return 3;
  }
  return record.network.graph.type() == GraphType{} ? 1 : 2;
}

}  // namespace

bool is_decay(const Fit& fit, std::size_t term) {
  // An attribute may be called "decay" too, as in nodecov.decay.
  const std::string& name = fit.names.at(term);
  return name.ends_with(".decay") && (name.starts_with("gw") || name.starts_with("dgw"));
}

void write_fit_file(const std::string& path, const FitRecord& record) {
  hdf5::NewFile file(path, {fit_format.name, lowest_version(record)});
  const hdf5::Group& root = file.root();
  root.set("model", record.formula);
  save_fit(root, record.fit);
  save(root.add_group("network"), record.network);
  save(root.add_group("configuration"), record.options);
  save(root.add_group("input"), record.input);
  save(root.add_group("versions"), record.versions);
  root.add_group("run").set({{"seconds", record.seconds},
                             {"ranks", std::int64_t{record.ranks}},
                             {"threads", std::int64_t{record.threads}}});
  file.commit();
}

FitRecord read_fit_file(const std::string& path) {
  const hdf5::Group root = hdf5::open(path, fit_format);
  const hdf5::Group run = root.group("run");
  return {.network = load_network(root.group("network")),
          .formula = root.text("model"),
          .options = load_options(root.group("configuration")),
          .fit = load_fit(root),
          .input = load_labels(root.group("input")),
          .seconds = run.number("seconds"),
          .ranks = static_cast<int>(run.integer("ranks")),
          .threads = static_cast<int>(run.integer("threads")),
          .versions = load_labels(root.group("versions"))};
}

}  // namespace vrbea::store
