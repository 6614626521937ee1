#include <cmath>
#include <span>

#include <nlohmann/json.hpp>

#include "estimate/option_table.hpp"
#include "report/comparison_report.hpp"
#include "report/diagnostics_text.hpp"
#include "report/fit_report.hpp"
#include "report/fit_summary.hpp"
#include "report/gof_parts.hpp"
#include "report/gof_report.hpp"

namespace vrbea::report {
namespace {

using Json = nlohmann::ordered_json;

Json number(double value) {
  if (std::isnan(value)) return nullptr;
  if (std::isinf(value)) return value > 0 ? "Inf" : "-Inf";
  return value;
}

/// Most statistics are counts, and read best as such.
Json statistic(double value) {
  if (value == std::floor(value) && std::abs(value) < 0x1p53)
    return static_cast<std::int64_t>(value);
  return number(value);
}

Json diagnostic(const Diagnostic& value) {
  if (const auto* real = std::get_if<double>(&value)) return number(*real);
  if (const auto* count = std::get_if<std::int64_t>(&value)) return *count;
  return std::get<std::string>(value);
}

Json observations(const std::string& formula, const Graph& graph,
                  const std::vector<std::string>& names, const std::vector<double>& observed) {
  Json object;
  object["model"] = formula;
  object["kind"] = graph.type().name();
  object["nodes"] = graph.nodes();
  if (graph.type().bipartite()) object["modes"] = {graph.mode(1).size(), graph.mode(2).size()};
  object["edges"] = graph.edge_count();
  object["dyads"] = graph.dyad_count();
  Json& terms = object["terms"] = Json::array();
  for (std::size_t a = 0; a < names.size(); ++a) {
    terms[a]["name"] = names[a];
    terms[a]["observed"] = statistic(observed[a]);
  }
  return object;
}

Json term_object(const Fit& fit, std::size_t a) {
  const auto [low, high] = confidence_interval(fit, a);
  Json term;
  term["start"] = number(fit.start[a]);
  term["estimate"] = number(fit.estimate[a]);
  term["se"] = number(fit.standard_error(a));
  term["z"] = number(fit.z_value(a));
  term["p"] = number(fit.p_value(a));
  term["ci_low"] = number(low);
  term["ci_high"] = number(high);
  term["mc_error"] = number(monte_carlo_error(fit, a));
  term["offset"] = fit.is_offset(a);
  return term;
}

Json numbers(std::span<const double> values) {
  Json array = Json::array();
  for (const double value : values) array.push_back(number(value));
  return array;
}

Json number_rows(std::span<const double> values, std::size_t columns) {
  Json rows = Json::array();
  for (std::size_t first = 0; first < values.size(); first += columns)
    rows.push_back(numbers(values.subspan(first, columns)));
  return rows;
}

Json trace_object(const Trace& trace) {
  if (trace.values.empty()) return nullptr;
  Json object;
  object["columns"] = trace.columns;
  object["values"] = number_rows(trace.values, trace.columns.size());
  return object;
}

Json text_or_null(std::string_view text) { return text.empty() ? Json() : Json(text); }

Json fit_object(const store::FitRecord& record) {
  const Fit& fit = record.fit;
  const std::size_t size = fit.names.size();
  Json object;
  object["method"] = name_of(fit.method);
  object["status"] = name_of(fit.status);
  object["message"] = fit.message;
  object["scale"] = name_of(fit.scale);
  object.update(observations(record.formula, record.network.graph, fit.names, fit.observed));
  for (std::size_t a = 0; a < size; ++a) object["terms"][a].update(term_object(fit, a));
  object["dyads"] = fit.dyads;
  object["missing_dyads"] = record.network.missing.size();
  object["constraints"] = record.options.model.constraints;
  object["covariance"] = number_rows(fit.covariance, size);
  object["loglik"] = number(fit.loglik);
  object["null_loglik"] = number(fit.null_loglik);
  object["loglik_kind"] = text_or_null(loglik_kind(record));
  object["relative_loglik"] = has_relative_loglik(record);
  object["pseudolikelihood"] = is_pseudolikelihood(fit);
  object["deviance"] = number(deviance(fit.loglik));
  object["null_deviance"] = number(deviance(fit.null_loglik));
  object["parameters"] = statistic(fit.parameters());
  object["df_residual"] = residual_degrees_of_freedom(fit);
  object["aic"] = number(fit.aic());
  object["bic"] = number(fit.bic());
  object["seed"] = record.options.seed;
  Json& diagnostics = object["diagnostics"] = Json::object();
  for (const auto& [name, value] : fit.diagnostics) diagnostics[name] = diagnostic(value);
  object["checks"] = diagnostic_sentences(fit);
  object["caution"] = text_or_null(caution(fit));
  object["warnings"] = fit.warnings;
  return object;
}

Json comparison_object(const Comparison& row) {
  Json object;
  object["name"] = row.name;
  object["observed"] = statistic(row.observed);
  object["min"] = statistic(row.simulated.front());
  object["mean"] = number(row.mean());
  object["max"] = statistic(row.simulated.back());
  object["sd"] = number(row.sd());
  object["p"] = number(row.p_value());
  object["quantiles"] = numbers(five_numbers(row));
  return object;
}

std::string printed(const Json& object) {
  return object.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace

std::string fit_json(const store::FitRecord& record, Detail detail) {
  Json object = fit_object(record);
  if (detail == Detail::full) {
    object["draws"] = trace_object(record.fit.draws);
    object["trace"] = trace_object(record.fit.trace);
  }
  return printed(object);
}

std::string gof_json(const store::FitRecord& record, const GoodnessOfFit& gof) {
  Json object;
  object["model"] = record.formula;
  object["method"] = name_of(record.fit.method);
  object["status"] = name_of(record.fit.status);
  object["draws"] = gof.statistics.front().simulated.size();
  object["warnings"] = gof_cautions(record, gof);
  for (const GofPart& part : parts_of(gof)) {
    Json table;
    table["statistic"] = part.key;
    table["title"] = part.title;
    table["label"] = part.row;
    table["unit"] = part.unit;
    for (const Comparison& row : gof.*part.rows) table["rows"].push_back(comparison_object(row));
    object["statistics"].push_back(std::move(table));
  }
  return printed(object);
}

std::string comparison_json(const ModelComparison& comparison) {
  Json object;
  for (const ComparedFit& compared : comparison.fits) {
    Json model;
    model["name"] = compared.name;
    model["comparable"] = compared.comparable;
    model.update(fit_object(compared.record));
    object["models"].push_back(std::move(model));
  }
  object["notes"] = comparison.notes;
  return printed(object);
}

std::string statistics_json(const std::string& formula, const Graph& graph,
                            const std::vector<std::string>& names,
                            const std::vector<double>& observed,
                            const std::vector<std::string>& warnings) {
  Json object = observations(formula, graph, names, observed);
  object["warnings"] = warnings;
  return printed(object);
}

}  // namespace vrbea::report
