#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "estimate/options.hpp"

namespace vrbea {

/// One field of FitOptions by name. The flags of `fit`, the keys of a plan and the configuration
/// in a result file all come from the table of these.
struct Option {
  enum class Type { flag, integer, number, numbers, choice, text };

  std::string name;  ///< as in a plan: `outer_steps`, whose flag is `--outer-steps`
  Type type;         ///< a flag's text is "true" or "false"; numbers are joined by commas
  std::string help;
  /// Throws an InputError that says what the option takes, without naming it.
  std::function<void(FitOptions&, std::string_view text)> set;
  /// Text that `set` reads back exactly, or "" for an option that is unset.
  std::function<std::string(const FitOptions&)> get;
};

std::span<const Option> option_table();

/// Null if there is none of that name.
const Option* find_option(std::string_view name);

/// Fills in what one choice implies for another: a variational option makes an automatic method
/// `vrbea`, and the schedule settles epsilon and perhaps the objective. Throws an InputError for
/// options that contradict each other or that the method would ignore. A second call changes
/// nothing.
FitOptions settled(FitOptions options);

std::string_view name_of(Method method);

}  // namespace vrbea
