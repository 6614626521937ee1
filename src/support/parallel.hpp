#pragma once

#include <functional>

namespace vrbea {

/// Calls `task` with 0 to `tasks` - 1 on up to `threads` threads, and passes on an exception.
void in_parallel(int tasks, int threads, const std::function<void(int)>& task);

}  // namespace vrbea
