#include "support/parallel.hpp"

#include <algorithm>
#include <exception>
#include <vector>

namespace vrbea {

void in_parallel(int tasks, int threads, const std::function<void(int)>& task) {
  std::vector<std::exception_ptr> failures(tasks);
#pragma omp parallel for schedule(dynamic) num_threads(std::clamp(tasks, 1, threads))
  for (int k = 0; k < tasks; ++k) {
    try {
      task(k);
    } catch (...) {  // an exception may not leave a parallel region
      failures[k] = std::current_exception();
    }
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace vrbea
