#include <csignal>
#include <cstdio>
#include <new>
#include <system_error>

#include "app/save/stop_request.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "mpi/collective_errors.hpp"
#include "mpi/gpus.hpp"
#include "support/error.hpp"

namespace vrbea::cli {
namespace {

/// These commands print with fmt::print only once their files are written, so they may stop as soon
/// as their reader has left.
int run_alone(const Command& command) {
  try {
    return command.run(mpi::Communicator());
  } catch (const std::system_error& error) {
    if (error.code() != std::errc::broken_pipe) throw;
    return exit_status::success;
  }
}

int dispatch(const mpi::Session& session, int argc, const char* const* argv) {
  const mpi::Communicator& world = session.world();
  const std::vector<Command> commands{// in the order of the help
                                      fit_command(),     stats_command(),  simulate_command(),
                                      gof_command(),     study_command(),  report_command(),
                                      compare_command(), scaling_command()};
  const Request request = parse(commands, argc, argv);
  if (request.command != nullptr) session.require_matching_launcher();
  int status = exit_status::success;
  if (request.command == nullptr) {
    if (world.is_root()) print_result(request.text);
  } else if (request.command->collective) {
    if (const auto idle = mpi::idle_gpus_warning(); idle && world.is_root())
      print_warnings({*idle});
    status = request.command->run(world);
  } else {
    mpi::on_root(world, [&] { status = run_alone(*request.command); });
  }
  finish_output();
  return status;
}

int run(int argc, const char* const* argv) {
  app::StopRequest::listen();
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size then fails the write, as a full disk does
  prepare_console();
  const mpi::Session session;
  const mpi::AbortBarrier barrier(session.world());

  const auto leave = [&](int status, const char* prefix, const char* message) {
    const auto print = [&] {
      std::fflush(stdout);
      if (session.world().is_root()) {
        std::fprintf(stderr, "vrbea: %s%s\n", prefix, message);
      } else {
        std::fprintf(stderr, "vrbea: %son rank %d: %s\n", prefix, session.world().rank(), message);
      }
    };
    if (!barrier.all_arrive()) {
      print();
      session.abort(status);
    }
    // An error on any rank outweighs a stop, on which a job script would requeue.
    static_assert(exit_status::failure < exit_status::stopped &&
                  exit_status::bad_input < exit_status::stopped);
    const mpi::AbortBarrier::Failures failures = barrier.compare(status, message);
    if (failures.first_with_message) print();
    return failures.least_status;
  };
  try {
    return dispatch(session, argc, argv);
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
