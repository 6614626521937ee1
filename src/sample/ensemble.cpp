#include "sample/ensemble.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>
#include <utility>

#include "mpi/collective_errors.hpp"
#include "support/error.hpp"

namespace vrbea {

void Draws::drop_first(std::size_t count) {
  for (auto& chain : chains) chain.erase(chain.begin(), chain.begin() + count * width());
}

void Draws::thin() {
  drop_first(length() % 2);
  const std::size_t kept = length() / 2;
  for (auto& chain : chains) {
    for (std::size_t t = 0; t < kept; ++t) {
      std::copy_n(chain.begin() + (2 * t + 1) * width(), width(), chain.begin() + t * width());
    }
    chain.resize(kept * width());
  }
  interval *= 2;
}

Ensemble::Ensemble(const Model& model, const Graph& start, Random key, Workers workers,
                   const EnsembleSettings& settings)
    : start_(start),
      start_statistics_(model.statistics(start)),
      target_(model, settings.proposals),
      score_(PseudoScore::if_cheap(target_, start)),
      key_(key),
      workers_(std::move(workers)),
      members_(settings.chains),
      work_(settings.chains) {
  if (model.space().missing() != nullptr) {
    constexpr double least_imputed = 16;  // a start may have none by chance
    conditional_.emplace(model, settings.proposals, &start);
    const auto edges = static_cast<double>(start.edge_count());
    const double imputed =
        edges - static_cast<double>(conditional_->missing()->observed().edges().size());
    imputed_share_ = std::max(imputed, least_imputed) / std::max(edges, least_imputed);
    if (score_) conditional_score_ = PseudoScore::if_cheap(*conditional_, start);
    if (!conditional_score_) score_.reset();
  }
  restart();
  if (workers_.journal == nullptr) return;
  workers_.journal->attach(
      {[this] { return save(); }, [this](const auto& state) { restore(state); }});
}

Ensemble::~Ensemble() {
  if (workers_.journal != nullptr) workers_.journal->detach();
}

void Ensemble::set_parameters(std::span<const double> theta) {
  const auto edges = static_cast<double>(start_.edge_count());
  theta_.assign(theta.begin(), theta.end());
  target_.set_parameters(theta, edges);
  if (conditional_) conditional_->set_parameters(theta, edges);
  if (model().is_curved()) start_statistics_ = model().statistics(start_);
}

void Ensemble::restart() {
  earlier_work_ = work();
  std::ranges::fill(work_, 0);
  for (int c = 0; c < size(); ++c) {
    const std::uint64_t seed = key_.bits();
    if (!workers_.owns(c)) continue;
    members_[c].reset();
    members_[c] = Member{Chain(target_, start_, start_statistics_, Random(seed, "chain"))};
    if (!conditional_) continue;
    members_[c]->conditional.emplace(*conditional_, start_, start_statistics_,
                                     Random(seed, "conditional chain"));
  }
}

Draws Ensemble::no_draws() const {
  return {.statistics = model().size(),
          .conditional = conditional_ ? model().size() : 0,
          .interval = std::max<std::int64_t>(2 * start_.edge_count(), 32),
          .chains = std::vector<std::vector<double>>(size())};
}

bool Ensemble::has_covariances() const {
  constexpr std::size_t most_coefficients = 40;  // a draw holds twice their square
  return score_ && !conditional_ && is_large(start_) && model().size() <= most_coefficients;
}

Draws Ensemble::no_controlled_draws(bool with_covariances) const {
  Draws draws = no_draws();
  if (!score_) return draws;
  draws.controls = score_->size() * (conditional_ ? 2 : 1);
  draws.covariances = with_covariances ? draws.controls * draws.statistics : 0;
  draws.interval = std::max(draws.interval, 3 * score_->cost() / 2);
  return draws;
}

void Ensemble::announce(std::string stage, double from, double to) {
  stage_ = std::move(stage);
  stage_from_ = from;
  stage_to_ = to;
}

Runaway Ensemble::extend(Draws& draws, std::size_t count, const EdgeRange& range) {
  // About half a second of each chain: often enough to stop or report, and seldom enough that ranks
  // hardly wait for each other.
  constexpr double work_between_messages = 1 << 21;
  for (std::size_t done = 0; done < count;) {
    const double share = static_cast<double>(done) / static_cast<double>(count);
    workers_.monitor.step(stage_, stage_from_ + share * (stage_to_ - stage_from_));
    const double affordable =
        work_between_messages / (work_per_proposal_ * static_cast<double>(draws.interval));
    const auto more =
        std::clamp<std::size_t>(static_cast<std::size_t>(affordable), 1, count - done);
    if (const Runaway way = extend_together(draws, more, range); way != Runaway::none) return way;
    done += more;
  }
  return Runaway::none;
}

/// Only the first chain that runs away counts, so those after it may stop as soon as it is known.
Runaway Ensemble::extend_together(Draws& draws, std::size_t count, const EdgeRange& range) {
  constexpr std::size_t head =
      2;  // of a chain's result: the way in which it ran away, and its work
  const std::size_t width = head + count * draws.width();
  std::vector<double> key = theta_;
  key.push_back(static_cast<double>(draws.interval));
  std::atomic<int> first_away = size();
  const std::vector<double> results =
      workers_.share(size(), width, key, [&](int c, std::span<double> result) {
        Member& member = *members_[c];
        Runaway way = Runaway::none;
        for (std::size_t t = 0; t < count && way == Runaway::none && c < first_away; ++t) {
          draw(member, draws, result.subspan(head + t * draws.width(), draws.width()));
          way = range.runaway_at(static_cast<double>(member.free.graph().edges().size()));
        }
        if (way != Runaway::none && c < first_away) first_away = c;
        result[0] = static_cast<int>(way);
        result[1] = member.free.work() + (member.conditional ? member.conditional->work() : 0);
      });

  const double before = work();
  for (int c = 0; c < size(); ++c) {
    work_[c] = results[c * width + 1];
    const double way = results[c * width];
    if (way != 0)
      return way == static_cast<int>(Runaway::denser) ? Runaway::denser : Runaway::sparser;
  }
  for (int c = 0; c < size(); ++c) {
    const auto values = std::span(results).subspan(c * width + head, width - head);
    draws.chains[c].insert(draws.chains[c].end(), values.begin(), values.end());
  }
  work_per_proposal_ =
      std::max((work() - before) / static_cast<double>(size() * count * draws.interval), 1.0);
  return Runaway::none;
}

void Ensemble::draw(Member& member, const Draws& shape, std::span<double> values) const {
  const std::span<double> controls =
      values.subspan(shape.statistics + shape.conditional, shape.controls);
  member.free.run(shape.interval);
  member.free.measure(values.first(shape.statistics));
  if (score_ && !controls.empty())
    score_->measure(member.free.graph(), controls.first(score_->size()),
                    values.last(shape.covariances));
  if (!member.conditional) return;
  member.conditional->run(std::llround(imputed_share_ * static_cast<double>(shape.interval)));
  member.conditional->measure(values.subspan(shape.statistics, shape.conditional));
  if (conditional_score_ && !controls.empty())
    conditional_score_->measure(member.conditional->graph(),
                                controls.last(conditional_score_->size()));
}

/// Rank 0 gets each chain's state, after its length.
std::vector<double> Ensemble::save() {
  std::vector<double> all;
  for (int c = 0; c < size(); ++c) {
    std::vector<double> state;
    if (members_[c]) members_[c]->free.save(state);
    if (members_[c] && conditional_) members_[c]->conditional->save(state);
    workers_.broadcast(c, state);
    if (!workers_.ranks.is_root()) continue;
    all.push_back(static_cast<double>(state.size()));
    all.insert(all.end(), state.begin(), state.end());
  }
  return all;
}

void Ensemble::restore(std::span<const double> state) {
  mpi::collective_try(workers_.ranks, [&] {
    for (std::optional<Member>& member : members_) {
      if (state.empty() ||
          !(state.front() >= 0 && state.front() < static_cast<double>(state.size())))
        throw InputError(Journal::damaged);
      std::span<const double> own = state.subspan(1, static_cast<std::size_t>(state.front()));
      state = state.subspan(1 + own.size());
      if (member) member->free.restore(own);
      if (member && member->conditional) member->conditional->restore(own);
    }
  });
}

double Ensemble::work() const { return std::accumulate(work_.begin(), work_.end(), earlier_work_); }

}  // namespace vrbea
