#include "read/plan/plan_reader.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <numeric>
#include <set>

#include <fmt/format.h>

#include "estimate/option_table.hpp"
#include "read/plan/toml_entry.hpp"
#include "read/read_network.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea::read {
namespace {

using study::DrawnCovariate;
using study::Estimator;
using study::Plan;

constexpr auto plan_key_table = std::to_array<PlanKey>({
    {"model", "A formula, as for fit"},
    {"offset_coef", "The natural coefficients of the offset() terms; inf and -inf too", "none"},
    {"constraints", "As for fit. A count that they keep is that of each drawn network.", "none"},
    {"missing", "Each dyad's chance to be hidden from the estimators", "0"},
    {"scale", "natural or paper: the scale of truths, starts and estimates", "natural"},
    {"sizes", "Numbers of nodes", "all of `nodes`"},
    {"truths", "Coefficient vectors to draw from, without the offsets"},
    {"perturbations", "Each fit starts at the truth plus U[-p, p] in each coefficient",
     "each estimator's own start"},
    {"replications", "Networks for each size and truth"},
    {"seed", "The key of every draw", "1"},
    {"burn_in", "Proposals before a network is drawn", "until its statistics settle"},
    {"traces", "The first so many replications keep their traces", "3"},
    {"nodes", "A node table, relative to the plan; a network of size n has its first n rows",
     "none"},
    {"directed", "true draws directed networks", "false"},
    {"bipartite", "The column of `nodes` that gives the mode", "none"},
    {"covariates", "A [[covariates]] table for each attribute that is drawn anew", "none"},
    {"estimators", "An [[estimators]] table for each estimator"},
});

constexpr auto covariate_key_table = std::to_array<PlanKey>({
    {"name", "The attribute's name"},
    {"distribution", "categorical, normal or uniform"},
    {"levels", "The levels of a categorical one"},
    {"probabilities", "Of those levels", "equal"},
    {"mean", "Of a normal one", "0"},
    {"sd", "Of a normal one", "1"},
    {"min", "Of a uniform one", "0"},
    {"max", "Of a uniform one", "1"},
});

std::vector<std::string> key_names(std::span<const PlanKey> keys) {
  std::vector<std::string> names;
  for (const PlanKey& key : keys) names.emplace_back(key.name);
  return names;
}

void allow_keys(const Entry& table, const std::vector<std::string>& keys) {
  for (const Entry& field : table.fields()) {
    if (std::ranges::count(keys, field.key()) > 0) continue;
    std::string hint = suggestion(field.key(), keys);
    if (std::ranges::count(plan_key_table, field.key(), &PlanKey::name) > 0) {
      hint = " It is a key of the whole plan, and must come before the first [[table]].";
    } else if (table.key().empty() && find_option(field.key()) != nullptr) {
      hint = " It is an option of an estimator, and must come after an [[estimators]] line.";
    }
    field.refuse("unknown key." +
                 (hint.empty() ? fmt::format(" The keys here are {}.", listed(keys)) : hint));
  }
}

template <class Value>
void require_distinct(const Entry& entry, const std::vector<Value>& values) {
  entry.require(std::set(values.begin(), values.end()).size() == values.size(),
                "a value is listed twice.");
}

/// Only offsets may be infinite.
std::vector<std::string> numbers_of(const Entry& entry) {
  std::vector<std::string> texts;
  for (const Entry& item : entry.items()) {
    const double value = entry.key() == "offset_coef" ? item.number_or_infinity() : item.number();
    texts.push_back(std::isinf(value) ? (value > 0 ? "Inf" : "-Inf") : fmt::format("{}", value));
  }
  return texts;
}

/// Sets the option that `entry` is a value of, and returns the value in the option's own spelling.
std::string apply(const Entry& entry, FitOptions& options) {
  const Option& option = *find_option(entry.key());
  const std::string text = option.type == Option::Type::numbers
                               ? fmt::format("{}", fmt::join(numbers_of(entry), ","))
                               : entry.spelling();
  entry.with_location([&] { option.set(options, text); });
  return option.get(options);
}

/// Every combination of one of `estimators` with one value of the option `field`.
std::vector<Estimator> crossed(const std::vector<Estimator>& estimators, const Entry& field) {
  const bool takes_vectors = find_option(field.key())->type == Option::Type::numbers;
  const std::vector<Entry> values = takes_vectors ? field.vectors() : field.items();
  const bool swept = takes_vectors ? field.items().front().is_list() : field.is_list();
  field.require(std::ssize(estimators) * std::ssize(values) <= plan_limits::cells,
                fmt::format("the sweeps make more than {} cells.", plan_limits::cells));
  std::vector<Estimator> result;
  for (const Estimator& estimator : estimators) {
    std::vector<std::string> spellings;
    for (const Entry& value : values) {
      Estimator& next = result.emplace_back(estimator);
      spellings.push_back(apply(value, next.options));
      if (swept) next.swept.push_back({field.key(), spellings.back(), value.single_number()});
    }
    require_distinct(field, spellings);
  }
  return result;
}

std::vector<Estimator> read_estimator(const Entry& table, const Plan& plan) {
  allow_keys(table, estimator_keys());
  std::vector<Estimator> estimators(1);
  estimators[0].options.scale = plan.scale;
  estimators[0].options.model = plan.settings;
  for (const Entry& field : table.fields()) {
    if (field.key() != "label") estimators = crossed(estimators, field);
  }
  const std::optional<Entry> label = table.find("label");
  for (Estimator& estimator : estimators) {
    estimator.options = table.with_location([&] { return settled(estimator.options); });
    estimator.label = label ? label->text() : name_of(estimator.options.method);
    table.require(estimator.label.size() <= 200, "a label may have 200 bytes at most.");
  }
  return estimators;
}

void read_estimators(const Entry& list, Plan& plan) {
  std::set<std::string> labels;
  for (const Entry& table : list.items()) {
    const std::vector<Estimator> more = read_estimator(table, plan);
    for (const Estimator& estimator : more) {
      table.require(
          !labels.contains(estimator.label),
          fmt::format("two are called '{}'. Give each a label of its own.", estimator.label));
    }
    for (const Estimator& estimator : more) labels.insert(estimator.label);
    plan.estimators.insert(plan.estimators.end(), more.begin(), more.end());
    table.require(
        plan.cells() <= plan_limits::cells,
        fmt::format(
            "sizes, truths, perturbations and estimators make {} cells, and the limit is {}.",
            plan.cells(), plan_limits::cells));
  }
}

void read_levels(const Entry& table, DrawnCovariate& covariate) {
  allow_keys(table, {"name", "distribution", "levels", "probabilities"});
  const Entry levels = table.at("levels");
  for (const Entry& level : levels.items()) covariate.levels.push_back(level.spelling());
  levels.require(covariate.levels.size() > 1, R"(list two levels or more, such as ["a", "b"].)");
  require_distinct(levels, covariate.levels);
  std::vector<double>& shares = covariate.parameters;
  shares.assign(covariate.levels.size(), 1.0 / static_cast<double>(covariate.levels.size()));
  if (const std::optional<Entry> given = table.find("probabilities")) {
    shares = given->numbers();
    given->require(shares.size() == covariate.levels.size(), "there must be one for each level.");
    const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
    given->require(std::ranges::min(shares) > 0 && std::abs(sum - 1) < 0.011,
                   "they must be above 0 and add up to 1.");
    for (double& share : shares) share /= sum;
  }
}

DrawnCovariate read_covariate(const Entry& table) {
  allow_keys(table, key_names(covariate_key_table));
  DrawnCovariate covariate{.name = table.at("name").text()};
  const auto pair_of = [&](const char* first, const char* second) {
    allow_keys(table, {"name", "distribution", first, second});
    const std::optional<Entry> a = table.find(first);
    const std::optional<Entry> b = table.find(second);
    return std::vector{a ? a->number() : 0, b ? b->number() : 1};
  };
  const Entry distribution = table.at("distribution");
  if (distribution.text() == "categorical") {
    read_levels(table, covariate);
  } else if (distribution.text() == "normal") {
    covariate.distribution = DrawnCovariate::Distribution::normal;
    covariate.parameters = pair_of("mean", "sd");
    table.require(covariate.parameters[1] > 0, "sd must be above 0.");
  } else if (distribution.text() == "uniform") {
    covariate.distribution = DrawnCovariate::Distribution::uniform;
    covariate.parameters = pair_of("min", "max");
    table.require(covariate.parameters[0] < covariate.parameters[1], "min must be below max.");
  } else {
    const std::vector<std::string> known{"categorical", "normal", "uniform"};
    distribution.refuse(fmt::format("'{}' is not {}.{}", distribution.text(), listed(known, "or"),
                                    suggestion(distribution.text(), known)));
  }
  return covariate;
}

void read_nodes_and_sizes(const Entry& root, const NodeLoader& load_nodes, Plan& plan) {
  std::set<std::string> attributes;
  std::int64_t rows = plan_limits::size;
  if (const std::optional<Entry> nodes = root.find("nodes")) {
    nodes->require(load_nodes != nullptr, "a node table cannot be read here.");
    const std::string path = nodes->text();
    const NodeTable& table =
        plan.nodes.emplace(nodes->with_location([&] { return load_nodes(path); }));
    rows = std::ssize(table.ids);
    nodes->require(rows >= 2, "the table needs two nodes or more.");
    for (const Attribute& attribute : table.attributes) attributes.insert(attribute.name());
  }
  if (const std::optional<Entry> covariates = root.find("covariates")) {
    for (const Entry& table : covariates->items()) {
      const std::string& name = plan.covariates.emplace_back(read_covariate(table)).name;
      table.require(attributes.insert(name).second,
                    fmt::format("the nodes already have '{}'.", name));
    }
  }
  if (plan.nodes && !root.find("sizes")) {
    plan.sizes = {static_cast<Node>(rows)};
    return;
  }
  for (const Entry& size : root.at("sizes").items()) {
    plan.sizes.push_back(static_cast<Node>(size.whole(2, plan_limits::size)));
    size.require(plan.sizes.back() <= rows, fmt::format("the node table has only {} nodes.", rows));
  }
  require_distinct(root.at("sizes"), plan.sizes);
}

void read_type(const Entry& root, Plan& plan) {
  if (const std::optional<Entry> directed = root.find("directed"))
    plan.directed = directed->truth();
  if (const std::optional<Entry> bipartite = root.find("bipartite")) {
    plan.bipartite = bipartite->text();
    bipartite->require(!plan.directed, "a bipartite network is undirected.");
    bipartite->require(plan.nodes.has_value(),
                       "it names a column of the table `nodes`, and there is none.");
  }
}

void read_missing_share(const Entry& root, Plan& plan) {
  const std::optional<Entry> share = root.find("missing");
  if (!share) return;
  plan.missing_share = share->number() + 0.0;
  share->require(plan.missing_share >= 0 && plan.missing_share < 1,
                 "this must be a share of the dyads, 0 or more and below 1, such as 0.2.");
  const double dyads = GraphType{plan.directed}.dyads_among(std::ranges::max(plan.sizes));
  share->require(plan.missing_share == 0 || dyads <= plan_limits::dyads_with_missing,
                 fmt::format("with missing ties a network may have at most {}.",
                             counted(plan_limits::dyads_with_missing, "dyad")));
}

void read_truths_and_starts(const Entry& root, Plan& plan) {
  for (const Entry& truth : root.at("truths").vectors()) {
    plan.truths.push_back(truth.numbers());
    truth.require(plan.truths.back().size() == plan.terms(),
                  "each must have a value per coefficient, but their lengths differ.");
  }
  require_distinct(root.at("truths"), plan.truths);
  if (const std::optional<Entry> perturbations = root.find("perturbations")) {
    plan.perturbations = perturbations->numbers();
    perturbations->require(std::ranges::min(plan.perturbations) >= 0, "each must be 0 or more.");
    require_distinct(*perturbations, plan.perturbations);
  }
}

toml::table parse_toml(std::string_view text, const std::string& source) {
  if (text.size() > plan_limits::bytes || std::ranges::count(text, '.') > plan_limits::dots) {
    throw InputError(fmt::format("{} is too long for a plan: the limits are {} KiB and {} dots.",
                                 source, plan_limits::bytes >> 10U, plan_limits::dots));
  }
  if (text.find('\0') != std::string_view::npos) {
    throw InputError(fmt::format("{} is not a plan: TOML is text, saved as UTF-8.", source));
  }
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw InputError(fmt::format("{}:{}: this is not valid TOML. {}.", source,
                                 error.source().begin.line, error.description()));
  }
}

}  // namespace

std::span<const PlanKey> plan_keys() { return plan_key_table; }
std::span<const PlanKey> covariate_keys() { return covariate_key_table; }

std::vector<std::string> estimator_keys() {
  std::vector<std::string> keys{"label"};
  for (const Option& option : option_table()) {
    if (option.name != "scale" && option.name != "offset_coef" && option.name != "constraints")
      keys.push_back(option.name);
  }
  return keys;
}

Plan parse_plan(std::string_view text, const std::string& source, const NodeLoader& load_nodes) {
  const toml::table document = parse_toml(text, source);
  const Entry root(document, "", source);
  allow_keys(root, key_names(plan_key_table));

  Plan plan{.text = std::string(text), .model = root.at("model").text()};
  FitOptions shared;
  for (const char* key : {"scale", "seed", "offset_coef"}) {
    if (const std::optional<Entry> entry = root.find(key)) apply(*entry, shared);
  }
  plan.scale = shared.scale;
  plan.seed = shared.seed;
  plan.settings = shared.model;
  if (const auto constraints = root.find("constraints"))
    plan.settings.constraints = constraints->text();
  if (const auto traces = root.find("traces")) plan.traces = traces->whole(0, plan_limits::traces);
  if (const auto burn_in = root.find("burn_in")) plan.burn_in = burn_in->whole(1, 1e15);
  read_nodes_and_sizes(root, load_nodes, plan);
  read_type(root, plan);
  read_missing_share(root, plan);
  read_truths_and_starts(root, plan);
  read_estimators(root.at("estimators"), plan);

  const Entry replications = root.at("replications");
  plan.replications = replications.whole(1, plan_limits::estimates);
  replications.require(
      plan.fits() <= plan_limits::estimates / std::ssize(plan.truths.front()),
      fmt::format("{} fits of {} coefficients pass the limit of {} estimates. Split the study.",
                  plan.fits(), plan.terms(), plan_limits::estimates));
  return plan;
}

Plan read_plan(const std::string& path, std::vector<std::string>& warnings) {
  std::ifstream file(path, std::ios::binary);
  std::string text(plan_limits::bytes + 1, '\0');
  if (!file || file.read(text.data(), std::ssize(text)).bad()) {
    throw InputError(fmt::format("cannot read {}: {}", path, std::strerror(errno)));
  }
  text.resize(file.gcount());
  return parse_plan(text, path, [&](const std::string& table) {
    LoadedNetwork loaded = read_nodes({.nodes = std::filesystem::path(path).parent_path() / table});
    warnings = std::move(loaded.warnings);
    return std::move(loaded.network.nodes);
  });
}

}  // namespace vrbea::read
