#pragma once

#include <string>

#include "estimate/checkpoints.hpp"
#include "estimate/options.hpp"
#include "model/node_classes.hpp"
#include "network/network.hpp"
#include "store/hdf5.hpp"
#include "store/versions.hpp"

/// The files that hold a matrix over node classes: a fit's checkpoint, and the fitted mu. Only
/// rank 0 touches them, a few rows at a time. A call that takes `ranks` is collective.
namespace vrbea::store {

/// Version 2 holds the Journal of an MPLE or an MCMC-MLE. A variational fit's is still written
/// in 1.
inline constexpr hdf5::Format checkpoint_format{"vrbea-fit-checkpoint", 2};
inline constexpr hdf5::Format mu_format{"vrbea-mu", 1};

/// All that decides a fit's result, by name. A checkpoint serves only a fit with the same.
Labels fit_identity(const Network& network, const std::string& formula, const FitOptions& options);

void write_checkpoint(const mpi::Communicator& ranks, const std::string& path,
                      const Labels& identity, const Snapshot& snapshot,
                      const StreamedMatrix& matrix);

/// Throws an InputError that names what differs, if the checkpoint is another fit's.
Snapshot read_snapshot(const std::string& path, const Labels& identity);
void read_checkpoint_matrix(const mpi::Communicator& ranks, const std::string& path,
                            const StreamedMatrix& matrix);

void write_mu_file(const mpi::Communicator& ranks, const std::string& path, const NodeTable& nodes,
                   const NodeClasses& classes, const StreamedMatrix& mu);

}  // namespace vrbea::store
