// A chain's state as numbers, for checkpoints. Each is a whole number of 32 bits or a real one, so
// any store of doubles keeps them exactly.

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "sample/chain.hpp"
#include "support/error.hpp"
#include "support/journal.hpp"

namespace vrbea {
namespace {

double take_number(std::span<const double>& state) {
  if (state.empty() || !std::isfinite(state.front())) throw InputError(Journal::damaged);
  const double value = state.front();
  state = state.subspan(1);
  return value;
}

std::uint32_t take_word(std::span<const double>& state) {
  const double value = take_number(state);
  if (value < 0 || value > std::numeric_limits<std::uint32_t>::max())
    throw InputError(Journal::damaged);
  return static_cast<std::uint32_t>(value);
}

void save_edges(std::span<const Edge> edges, std::vector<double>& state) {
  state.push_back(static_cast<double>(edges.size()));
  for (const auto [i, j] : edges)
    state.insert(state.end(), {static_cast<double>(i), static_cast<double>(j)});
}

std::vector<Edge> take_edges(std::span<const double>& state) {
  std::vector<Edge> edges;
  for (std::uint32_t left = take_word(state); left > 0; --left) {
    const auto from = static_cast<Node>(take_word(state));
    edges.push_back({from, static_cast<Node>(take_word(state))});
  }
  return edges;
}

}  // namespace

void Chain::save(std::vector<double>& state) {
  follow_target();
  for (const std::uint64_t word : random_.state())
    state.insert(state.end(),
                 {static_cast<double>(word >> 32U), static_cast<double>(word & 0xffffffff)});
  state.insert(state.end(), {work_, sweeps_ ? 1.0 : 0.0, excursions_.penalty().value_or(-1)});
  save_edges(graph_.edges(), state);
  save_edges(graph_.places(), state);
  for (const Dependent& term : dependent_) state.push_back(term.value);
}

void Chain::restore(std::span<const double>& state) {
  follow_target();
  FastRandom::State words{};
  for (std::uint64_t& word : words) {
    word = std::uint64_t{take_word(state)} << 32U;
    word |= take_word(state);
  }
  random_ = FastRandom(words);
  work_ = take_number(state);
  sweeps_ = take_number(state) != 0 && target_->can_sweep();
  if (const double penalty = take_number(state); penalty >= 0) excursions_.set_penalty(penalty);
  const std::vector<Edge> edges = take_edges(state);
  const std::vector<Edge> places = take_edges(state);
  const SampleSpace& space = target_->model().space();
  const auto is_missing = [&](Edge edge) { return space.is_missing(edge.from, edge.to); };
  try {
    graph_.assign(edges, places);
  } catch (const std::invalid_argument&) {
    throw InputError(Journal::damaged);
  }
  if (target_->missing() != nullptr &&
      (edges.size() < observed_edges_ || !std::ranges::all_of(own_edges(), is_missing)))
    throw InputError(Journal::damaged);

  // The saved sum has the rounding of the run so far. It is another if the decays are.
  const Graph present = graph_.snapshot();
  for (Dependent& term : dependent_) {
    const double saved = take_number(state);
    const double counted = term.term->count(present);
    term.value = std::abs(saved - counted) <= 1e-7 * (1 + std::abs(counted)) ? saved : counted;
  }
}

}  // namespace vrbea
