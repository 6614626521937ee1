#include <cerrno>
#include <csignal>
#include <cstdio>
#include <new>
#include <system_error>

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/parse.hpp"
#include "cli/stop_request.hpp"
#include "mpi/agreement.hpp"
#include "support/error.hpp"

namespace vrbea::cli {
namespace {

int dispatch(const mpi::Group& world, int argc, const char* const* argv) {
  const std::vector<Command> commands = all_commands();
  const Request request = parse(commands, argc, argv);
  int status = exit_status::success;
  if (request.command == nullptr) {
    if (world.is_root()) fmt::print("{}", request.text);
  } else if (request.command->collective) {
    status = request.command->run(world);
  } else {
    mpi::on_root(world, [&] { status = request.command->run(mpi::Group()); });
  }
  if (std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
  return status;
}

int run(int argc, const char* const* argv) {
  StopRequest::listen();
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size then fails the write, as a full disk does
  const mpi::Session session;
  const mpi::Muster muster(session.world());

  const auto leave = [&](int status, const char* prefix, const char* message) {
    const bool all_are_leaving = muster.all_arrive();
    if (session.world().is_root() || !all_are_leaving) {
      std::fflush(stdout);
      std::fprintf(stderr, "vrbea: %s%s\n", prefix, message);
    }
    if (!all_are_leaving) session.abort(status);
    return status;
  };
  try {
    return dispatch(session.world(), argc, argv);
  } catch (const InputError& error) {
    return leave(exit_status::bad_input, "error: ", error.what());
  } catch (const Stopped& stop) {
    return leave(exit_status::stopped, "", stop.what());
  } catch (const std::bad_alloc&) {
    return leave(exit_status::failure, "error: ", "out of memory");
  } catch (const std::exception& error) {
    return leave(exit_status::failure, "error: ", error.what());
  }
}

}  // namespace
}  // namespace vrbea::cli

int main(int argc, char** argv) { return vrbea::cli::run(argc, argv); }
