#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "estimate/options.hpp"
#include "read/text/source.hpp"

/// The options that the program takes as flags, and the library by name. What they write to must
/// outlive them.
namespace vrbea::app {

/// A flag such as "--out", or a positional argument such as "NETWORK".
struct Argument {
  using Take = std::function<void(const std::string& text)>;

  std::string name;
  std::string value;  ///< what the help calls the value, such as "FILE"; empty for a switch
  std::string help;
  /// Gets the value, or "" for a switch. An InputError from it is shown after the flag's name.
  Take take;
  bool required = false;  ///< a positional argument always is
  bool repeats = false;
  std::string group = "Options";  ///< its heading in the help
};

using Arguments = std::vector<Argument>;

Arguments joined(std::initializer_list<Arguments> lists);

/// The usual ways to take an argument.
inline Argument::Take into(std::string& target) {
  return [&target](const std::string& text) { target = text; };
}
inline Argument::Take into(bool& target) {
  return [&target](const std::string&) { target = true; };
}

/// Throws an InputError unless `text` is a whole number from `least` to `most`.
std::int64_t parse_whole(const std::string& text, std::int64_t least, std::int64_t most);

template <class Integer>
Argument::Take into_whole(Integer& target, std::int64_t least, std::int64_t most) {
  return [=, &target](const std::string& text) { target = parse_whole(text, least, most); };
}

/// Takes a value just as `fit` takes its option of that name.
Argument::Take into_option(FitOptions& options, const std::string& name);

/// Those of `read_nodes`, and the further ones of `read_network`.
Arguments node_arguments(NetworkSource& source);
Arguments network_arguments(NetworkSource& source);

/// One for each row of the option table. A switch that is on by default is --no-NAME. A switch
/// also takes "true" or "false", as the value of NAME.
Arguments estimator_arguments(FitOptions& options);

/// Those of them that define the model beside its formula.
Arguments model_arguments(FitOptions& options);

/// Without its flag, each of these numbers stays as it is.
Argument threads_argument(int& threads);
Argument memory_argument(double& bytes);
Argument burn_in_argument(std::int64_t& proposals);
/// `usual` tells the help what the default is.
Argument chains_argument(int& chains, const std::string& usual);

}  // namespace vrbea::app
