#include "sample/workers.hpp"

#include "mpi/collective_errors.hpp"
#include "support/error.hpp"
#include "support/parallel.hpp"

namespace vrbea {

void Workers::for_own(int count, const std::function<void(int)>& task) const {
  const int own = (count - ranks.rank() + ranks.size() - 1) / ranks.size();
  mpi::collective_try(ranks, [&] {
    in_parallel(own, threads, [&](int k) { task(k * ranks.size() + ranks.rank()); });
  });
}

std::vector<double> Workers::share(int count, std::size_t width, std::span<const double> key,
                                   const Task& task) const {
  const auto take = [&] {
    std::vector<double> results(count * width);
    for_own(count, [&](int k) { task(k, std::span(results).subspan(k * width, width)); });
    ranks.sum(results);  // all but one term of each sum are 0, so nothing is rounded
    return results;
  };
  if (journal == nullptr) return take();
  std::vector<double> whole_key{static_cast<double>(count), static_cast<double>(width)};
  whole_key.insert(whole_key.end(), key.begin(), key.end());
  std::vector<double> results = journal->step(whole_key, take);
  if (results.size() != count * width) throw InputError(Journal::damaged);
  return results;
}

void Workers::broadcast(int task, std::vector<double>& values) const {
  std::uint64_t size = values.size();
  ranks.broadcast(std::as_writable_bytes(std::span(&size, 1)), owner_of(task));
  values.resize(size);
  ranks.broadcast(std::as_writable_bytes(std::span(values)), owner_of(task));
}

}  // namespace vrbea
