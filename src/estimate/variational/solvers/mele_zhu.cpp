#include <cmath>
#include <string>
#include <utility>

#include "estimate/variational/solvers/bfgs.hpp"
#include "estimate/variational/solvers/fixed_point.hpp"
#include "estimate/variational/solvers/iterate.hpp"
#include "estimate/variational/streaming.hpp"

namespace vrbea::variational {
namespace {

/// One member's search. As in the paper, it minimises F = (Gamma_1 - theta . s) / n^2 over theta on
/// the paper's scale.
class MeleZhuSearch {
 public:
  MeleZhuSearch(const BatchMember& member, ClassModel& model)
      : member_(member),
        ranks_(model.matrices().ranks()),
        offsets_(model.offsets()),
        checkpoints_(member.problem.resources.checkpoints),
        units_(to_vector(natural_units(member.problem.model, Scale::paper))) {
    Trace& trace = member.fit.trace;
    trace.columns = {"step", "F", "gradient"};
    trace.columns.insert(trace.columns.end(), member.fit.names.begin(), member.fit.names.end());
    const Index size = units_.size();
    bfgs_.x = to_vector(member.fit.start).cwiseQuotient(units_);
    bfgs_.inverse_hessian = Matrix::Identity(size, size);
    if (checkpoints_ == nullptr || checkpoints_->resumed().empty()) return;
    const Snapshot& snapshot = checkpoints_->resumed();
    bfgs_.x = to_vector(snapshot.at("theta"));
    bfgs_.inverse_hessian = to_vector(snapshot.at("inverse_hessian")).reshaped(size, size);
    trace.values = snapshot.at("trace");
    step_ = std::ssize(trace.values) / std::ssize(trace.columns);
  }

  [[nodiscard]] bool finished() const { return finished_; }
  [[nodiscard]] Index step() const { return step_; }

  /// The next point to evaluate; once it has finished, the estimate.
  [[nodiscard]] FixedPointBatch::Request request() const {
    const bool searching = evaluations_ > 0 && !finished_;
    return {member_.columns, member_.problem.options.seed,
            units_.cwiseProduct(searching ? bfgs_.trial_point() : bfgs_.x)};
  }

  /// Takes the lower level's answer to `request()`.
  void take(const FixedPointBatch::Best& best) {
    const Vector observed = to_vector(member_.problem.observed);
    const double n_squared = std::pow(member_.problem.model.nodes(), 2);
    ValueAndGradient upper{(best.value - request().theta.dot(observed)) / n_squared,
                           units_.cwiseProduct(best.statistics - observed) / n_squared};
    upper.gradient(offsets_).setZero();  // so BFGS never moves them
    iterations_ += best.iterations;
    if (evaluations_++ == 0) {
      bfgs_.at_x = std::move(upper);
      return begin_step();
    }
    const Bfgs::Result result = bfgs_.take(std::move(upper));
    if (result == Bfgs::Result::failed) finish("line-search");
    if (result != Bfgs::Result::moved) return;
    ++step_;
    begin_step();
  }

 private:
  void begin_step() {
    constexpr double flat = 1e-8;
    constexpr double diverged = 1e6;
    constexpr Index most_steps = 200;
    Fit& fit = member_.fit;
    std::vector<double>& rows = fit.trace.values;
    if (checkpoints_ != nullptr && checkpoints_->due(ranks_)) {
      checkpoints_->save(ranks_,
                         {{"theta", to_list(bfgs_.x)},
                          {"inverse_hessian", to_list(bfgs_.inverse_hessian)},
                          {"trace", rows}},
                         {});
    }
    const ValueAndGradient& at_x = bfgs_.at_x;
    fit.estimate = to_list(Vector(units_.cwiseProduct(bfgs_.x)));
    rows.insert(rows.end(), {static_cast<double>(step_), at_x.value, at_x.gradient.norm()});
    rows.insert(rows.end(), fit.estimate.begin(), fit.estimate.end());
    if (!std::isfinite(at_x.value) || bfgs_.x.cwiseAbs().maxCoeff() > diverged) {
      return finish("diverged");
    }
    if (at_x.gradient.cwiseAbs().maxCoeff() < flat) return finish("gradient");
    if (step_ >= most_steps) return finish("step-limit");
    bfgs_.begin_step();
  }

  void finish(const std::string& reason) {
    const Index runs = evaluations_ * member_.problem.options.mele_zhu.restarts;
    finished_ = true;
    member_.fit.diagnostics = {{"outer_steps", step_},
                               {"stopped_by", reason},
                               {"inner_iterations", iterations_},
                               {"mean_inner_iterations", static_cast<double>(iterations_) / runs},
                               {"F", bfgs_.at_x.value}};
  }

  const BatchMember& member_;
  const mpi::Communicator& ranks_;
  const std::vector<Index>& offsets_;
  Checkpoints* checkpoints_;
  Vector units_;
  Bfgs bfgs_;
  Index step_ = 0;
  Index evaluations_ = 0;
  Index iterations_ = 0;
  bool finished_ = false;
};

}  // namespace

void run_mele_zhu(std::span<const BatchMember> members, const NodeClasses& classes,
                  ClassModel& model) {
  const Problem& problem = members.front().problem;
  FixedPointBatch lower(model, problem.options.mele_zhu, std::ssize(members));
  std::vector<MeleZhuSearch> searches;
  searches.reserve(members.size());
  std::vector<MeleZhuSearch*> running(members.size());
  for (std::size_t k = 0; k < members.size(); ++k) {
    running[k] = &searches.emplace_back(members[k], model);
  }

  while (!running.empty()) {
    const auto step = static_cast<double>(running.front()->step());
    problem.resources.monitor.step("Mele-Zhu", step / (step + 10));
    std::vector<FixedPointBatch::Request> requests(running.size());
    for (std::size_t k = 0; k < running.size(); ++k) requests[k] = running[k]->request();
    const std::vector<FixedPointBatch::Best> answers = lower.solve(requests);
    for (std::size_t k = 0; k < running.size(); ++k) running[k]->take(answers[k]);
    std::erase_if(running, [](const MeleZhuSearch* search) { return search->finished(); });
  }
  if (problem.resources.take_mu) {
    deliver_mu(problem.resources.take_mu, classes, model,
               lower.best_mu(searches.front().request()));
  }
}

}  // namespace vrbea::variational
