#include "mpi/group.hpp"

#include <cstdint>
#include <cstdlib>

#include <mpi.h>

#include "mpi/pieces.hpp"
#include "support/text.hpp"

namespace vrbea::mpi {
namespace {

/// Whether this process is one of several that a launcher started. SLURM_NTASKS says nothing
/// here: it is also set in a batch script, whose commands run alone.
bool launched_with_others() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const char* size = std::getenv(name)) return parse_number(size).value_or(1) > 1;
  }
  return std::getenv("PMIX_RANK") != nullptr;
}

}  // namespace

void Group::sum(std::span<double> values) const {
  if (size_ == 1) return;
  // MPI_Allreduce is advised, but not bound, to give all ranks the same rounding.
  in_pieces(std::ssize(values), [&](std::int64_t offset, int count) {
    double* piece = values.data() + offset;
    MPI_Reduce(is_root() ? MPI_IN_PLACE : piece, is_root() ? piece : nullptr, count, MPI_DOUBLE,
               MPI_SUM, 0, MPI_COMM_WORLD);
  });
  broadcast(std::as_writable_bytes(values));
}

double Group::sum(double value) const {
  sum(std::span(&value, 1));
  return value;
}

double Group::max(double value) const {
  if (size_ > 1) MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  return value;
}

void Group::broadcast(std::span<std::byte> bytes, int from) const {
  if (size_ == 1) return;
  in_pieces(std::ssize(bytes), [&](std::int64_t offset, int count) {
    MPI_Bcast(bytes.data() + offset, count, MPI_BYTE, from, MPI_COMM_WORLD);
  });
}

void Group::broadcast(std::string& text, int from) const {
  std::uint64_t length = text.size();
  broadcast(std::as_writable_bytes(std::span(&length, 1)), from);
  text.resize(length);
  broadcast(std::as_writable_bytes(std::span(text)), from);
}

Session::Session() : initialised_(launched_with_others()) {
  if (!initialised_) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &world_.rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &world_.size_);
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, world_.rank_, MPI_INFO_NULL, &node);
  MPI_Comm_rank(node, &world_.rank_in_node_);
  MPI_Comm_size(node, &world_.ranks_in_node_);
  MPI_Comm_free(&node);
}

Session::~Session() {
  if (initialised_) MPI_Finalize();
}

void Session::abort(int exit_status) const {
  if (initialised_) MPI_Abort(MPI_COMM_WORLD, exit_status);
  std::_Exit(exit_status);
}

std::string library_version() {
  std::string text(MPI_MAX_LIBRARY_VERSION_STRING, '\0');
  int length = 0;
  MPI_Get_library_version(text.data(), &length);  // allowed before MPI_Init
  return text.substr(0, text.find_first_of(std::string(",\n\0", 3)));
}

}  // namespace vrbea::mpi
