#pragma once

#include <functional>
#include <string_view>

namespace vrbea {

/// Where long work reports how far it has come. It may be called often: the listener decides
/// what is worth showing. A default-made Progress discards everything.
struct Progress {
  std::function<void(std::string_view stage, double fraction)> listener;

  /// `fraction` is the share of `stage` that is done, exact or estimated, from 0 to 1. It stays 0
  /// while the length of the stage is unknown.
  void report(std::string_view stage, double fraction) const {
    if (listener) listener(stage, fraction);
  }
};

}  // namespace vrbea
