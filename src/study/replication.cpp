#include "study/replication.hpp"

#include <algorithm>
#include <bit>
#include <chrono>
#include <deque>
#include <new>
#include <stdexcept>
#include <tuple>

#include <fmt/format.h>

#include "estimate/estimate.hpp"
#include "estimate/variational/iterative_fits.hpp"
#include "estimate/variational/variational.hpp"
#include "model/parameter_map.hpp"
#include "sample/draw.hpp"
#include "study/covariates.hpp"
#include "support/error.hpp"
#include "support/random.hpp"
#include "support/stopwatch.hpp"
#include "support/text.hpp"

namespace vrbea::study {
namespace {

Random stream(const Plan& plan, std::int64_t fit, std::string_view purpose) {
  const Cell cell = plan.cell(fit);
  std::uint64_t truth = 0;
  for (const double value : plan.truths[cell.truth]) {
    truth = Random(truth, "study truth", std::bit_cast<std::uint64_t>(value + 0.0)).bits();
  }
  return {plan.seed, purpose, static_cast<std::uint64_t>(plan.sizes[cell.size]), truth,
          static_cast<std::uint64_t>(fit / plan.cells())};
}

/// A level that no node has drawn can take a coefficient with it. The nodes are then drawn again.
std::pair<Network, Model> nodes_and_model(const Plan& plan, const std::vector<std::string>& terms,
                                          Node size, std::int64_t replication, int attempts) {
  for (int k = 0; k < attempts; ++k) {
    try {
      Network nodes = drawn_nodes(plan, size, replication, k);
      Model model = model_to_draw_from(plan, nodes);
      if (estimated_names(model) == terms) return {std::move(nodes), std::move(model)};
    } catch (const InputError&) {
      if (k + 1 == attempts) throw;
    }
  }
  throw InputError(fmt::format(
      "at size {}, the nodes lack a level of a covariate, so the model does not have its "
      "coefficients {}. Use larger sizes, or fewer and more even levels.",
      size, listed(terms)));
}

void check_estimator(const Estimator& estimator, const Model& model, std::size_t terms) {
  const FitOptions& options = estimator.options;
  if (!options.start.empty() && options.start.size() != terms) {
    throw InputError(
        fmt::format("the start of '{}' has {} values, but the model has {} coefficients.",
                    estimator.label, options.start.size(), terms));
  }
  if (options.method == Method::mple && model.space().is_constrained()) {
    throw InputError(
        fmt::format("the estimator '{}' cannot fit this model: the MPLE is not defined under "
                    "constraints that tie dyads together.",
                    estimator.label));
  }
  if (options.method != Method::vrbea && options.method != Method::mele_zhu) return;
  if (const std::optional<std::string> obstacle = variational_obstacle(model, options)) {
    throw InputError(
        fmt::format("the estimator '{}' cannot fit this model: {}.", estimator.label, *obstacle));
  }
}

/// The estimators and perturbations of one network share their random numbers, which sharpens
/// every comparison between them.
FitOptions options_of(const Plan& plan, std::int64_t fit) {
  const Cell cell = plan.cell(fit);
  FitOptions options = plan.estimators[cell.estimator].options;
  options.seed = Random(stream(plan, fit, "study fit").bits(), "study seed", options.seed).bits();
  if (plan.perturbations.empty()) return options;
  if (options.start.empty()) options.start = plan.truths[cell.truth];
  Random random = stream(plan, fit, "study start");
  for (double& value : options.start) value += plan.perturbation(cell) * (2 * random.uniform() - 1);
  return options;
}

/// The first and last row, and evenly spaced ones between.
Trace thinned(const Trace& trace) {
  constexpr std::int64_t most_rows = 100;
  const std::int64_t width = std::ssize(trace.columns);
  const std::int64_t rows = width == 0 ? 0 : std::ssize(trace.values) / width;
  if (rows <= most_rows) return trace;
  Trace thin{.columns = trace.columns};
  for (std::int64_t k = 0; k < most_rows; ++k) {
    const auto row = trace.values.begin() + k * (rows - 1) / (most_rows - 1) * width;
    thin.values.insert(thin.values.end(), row, row + width);
  }
  return thin;
}

void take_result(const Plan& plan, const Model& model, Fit result, double seconds,
                 Outcome& outcome) {
  outcome.seconds = seconds;
  for (std::size_t a = 0; a < result.names.size(); ++a) {
    if (model.coefficients()[a].offset) continue;
    const bool is_constant = result.is_offset(a);  // under the constraints, so it has no estimate
    outcome.observed.push_back(result.observed[a]);
    outcome.start.push_back(result.start[a]);
    outcome.estimate.push_back(is_constant ? missing : result.estimate[a]);
    outcome.se.push_back(is_constant ? missing : result.standard_error(a));
  }
  outcome.ending = static_cast<Ending>(result.status);
  outcome.method = static_cast<MethodCode>(result.method);
  outcome.loglik = result.loglik;
  outcome.objective = result.diagnostic("F");
  outcome.gap = result.diagnostic("gap");
  outcome.message = std::move(result.message);
  if (outcome.fit / plan.cells() < plan.traces) outcome.trace = thinned(result.trace);
}

/// Whether `work` ends without an error. If not, `outcome` gets the error and its ending.
template <class Work>
bool attempt(Outcome& outcome, const Work& work) {
  const auto fail = [&](Ending ending, const char* message) {
    outcome.ending = ending;
    outcome.message = message;
    return false;
  };
  try {
    work();
    return true;
  } catch (const MemoryShortage& shortage) {
    return fail(not_run, shortage.what());
  } catch (const InputError& error) {
    return fail(failed, error.what());
  } catch (const std::logic_error& error) {
    return fail(failed, error.what());
  } catch (const std::bad_alloc&) {
    return fail(not_run, "out of memory.");
  } catch (const std::exception& error) {  // from Kokkos, CUDA or the system
    return fail(not_run, error.what());
  }
}

}  // namespace

std::vector<std::string> checked_terms(const Plan& plan) {
  const Model model =
      model_to_check(plan, nodes_with_every_level(plan, std::ranges::max(plan.sizes)));
  std::vector<std::string> terms = estimated_names(model);
  if (plan.terms() != terms.size()) {
    throw InputError(fmt::format(
        "each of the truths has {} values, but the model has {} coefficients{}: {}.", plan.terms(),
        terms.size(), model.has_offsets() ? " beside its offsets" : "", listed(terms)));
  }
  const ParameterMap parameters(model, plan.scale);
  for (const std::vector<double>& truth : plan.truths)
    std::ignore = model.at(parameters.natural(truth));  // which refuses a negative decay
  for (const Node size : plan.sizes)
    nodes_and_model(plan, terms, size, 0, plan.covariates.empty() ? 1 : 50);
  for (const Estimator& estimator : plan.estimators)
    check_estimator(estimator, model, terms.size());
  return terms;
}

Replicator::~Replicator() { abandon_draws_ = true; }  // and `drawing_` waits for its thread

Replicator::Sample Replicator::draw(std::int64_t fit, const Monitor& monitor) const {
  const Stopwatch clock;
  const Cell cell = plan_.cell(fit);
  auto [nodes, source] =
      nodes_and_model(plan_, terms_, plan_.sizes[cell.size], fit / plan_.cells(), 1000);
  Drawn drawn =
      draw_network(source, ParameterMap(source, plan_.scale).natural(plan_.truths[cell.truth]),
                   stream(plan_, fit, "study network"), {plan_.burn_in, monitor});
  return {observed(plan_, std::move(nodes), std::move(source), std::move(drawn.graph),
                   stream(plan_, fit, "study missing")),
          drawn.settled, clock.seconds()};
}

void Replicator::draw_ahead(Fits fits) {
  if (drawing_.valid()) return;
  first_drawn_ahead_ = plan_.network(fits.front());
  drawing_ = std::async(std::launch::async, [this, fits = std::vector(fits.begin(), fits.end())] {
    const Monitor monitor{.cancellation = {[this] { return abandon_draws_.load(); }}};
    Samples samples;
    for (const std::int64_t fit : fits) {
      monitor.cancellation.throw_if_requested();
      // A draw that fails here is made again when it is needed, and its error is then reported.
      Outcome unused;
      attempt(unused, [&] { samples.emplace(plan_.network(fit), draw(fit, monitor)); });
    }
    return samples;
  });
}

void Replicator::keep_networks_of(Fits fits) {
  if (drawing_.valid() && plan_.network(fits.front()) == first_drawn_ahead_) {
    while (drawing_.wait_for(std::chrono::milliseconds(2)) != std::future_status::ready) {
      resources_.monitor.step("Drawing", 0);
    }
    samples_.merge(drawing_.get());
  }
  std::erase_if(samples_, [&](const auto& entry) {
    return !std::ranges::binary_search(fits, entry.first, {},
                                       [&](std::int64_t fit) { return plan_.network(fit); });
  });
}

const Replicator::Sample& Replicator::network_for(Outcome& outcome) {
  const std::int64_t number = plan_.network(outcome.fit);
  if (!samples_.contains(number)) samples_.emplace(number, draw(outcome.fit, resources_.monitor));
  const Sample& sample = samples_.at(number);
  if (!sample.settled) {
    throw InputError(
        "The chain that drew the network had not settled. Give the plan a long burn_in.");
  }
  outcome.draw_seconds = sample.seconds;
  return sample;
}

void Replicator::run(Fits fits, const Submit& submit, Fits upcoming) {
  keep_networks_of(fits);
  if (!upcoming.empty()) draw_ahead(upcoming);
  if (variational::is_iterative(plan_.estimators[plan_.cell(fits.front()).estimator].options)) {
    return run_together(fits, submit);
  }
  for (const std::int64_t fit : fits) {
    Outcome outcome{.fit = fit};
    attempt(outcome, [&] {
      const Sample& sample = network_for(outcome);
      const Stopwatch clock;
      Fit result = estimate(sample.graph, sample.model, options_of(plan_, fit), resources_);
      take_result(plan_, sample.model, std::move(result), clock.seconds(), outcome);
    });
    submit(std::move(outcome));
    resources_.monitor.cancellation.throw_if_requested();
  }
}

void Replicator::run_together(Fits fits, const Submit& submit) {
  std::deque<PosedProblem> problems;
  variational::IterativeFits batch;
  std::vector<std::pair<Outcome, const PosedProblem*>> members;
  double shared_seconds = 0;
  for (const std::int64_t fit : fits) {
    Outcome outcome{.fit = fit};
    const bool added = attempt(outcome, [&] {
      const Sample& sample = network_for(outcome);
      const Stopwatch clock;
      problems.emplace_back(sample.graph, sample.model, options_of(plan_, fit), resources_);
      batch.add(problems.back().problem());
      shared_seconds += clock.seconds();
    });
    if (added) {
      members.emplace_back(std::move(outcome), &problems.back());
    } else {
      submit(std::move(outcome));
    }
  }

  const Stopwatch running;
  Outcome failure;
  const bool ran = attempt(failure, [&] { batch.run(); });
  shared_seconds += running.seconds();
  for (std::size_t k = 0; k < members.size(); ++k) {
    Outcome& outcome = members[k].first;
    outcome.ending = failure.ending;
    outcome.message = failure.message;
    const auto finish = [&] {
      const Stopwatch clock;
      Fit result = members[k].second->on_chosen_scale(batch.finish(k));
      const double share = shared_seconds / static_cast<double>(members.size());
      take_result(plan_, members[k].second->problem().model, std::move(result),
                  share + clock.seconds(), outcome);
    };
    if (ran) attempt(outcome, finish);
    submit(std::move(outcome));
  }
}

}  // namespace vrbea::study
