#include "store/fit_checkpoint.hpp"

#include <algorithm>
#include <memory>
#include <optional>

#include <fmt/format.h>
#include <zlib.h>

#include "estimate/option_table.hpp"
#include "mpi/collective_errors.hpp"
#include "store/stored_parts.hpp"
#include "support/error.hpp"

namespace vrbea::store {
namespace {

std::string describe(const Network& network) {
  uLong sum = 0;
  const auto add = [&](const auto& values) {
    const std::uint64_t count = values.size();
    sum = crc32_z(sum, reinterpret_cast<const Bytef*>(&count), sizeof count);
    if (count == 0) return;  // zlib would start afresh at a null pointer
    sum =
        crc32_z(sum, reinterpret_cast<const Bytef*>(values.data()), std::span(values).size_bytes());
  };
  for (Node i = 0; i < network.graph.nodes(); ++i) {
    add(network.graph.neighbours(i));
    for (const Attribute& attribute : network.nodes.attributes) add(attribute[i]);
  }
  for (const auto& [name, values] : network.edge_covariates) add(values.entries());
  if (!network.missing.empty()) {
    add(network.missing);
    return fmt::format("{}, {} missing, checksum {:08x}", size_text(network.graph),
                       network.missing.size(), sum);
  }
  if (network.graph.type() != GraphType{})
    return fmt::format("{}, checksum {:08x}", size_text(network.graph), sum);
  return fmt::format("{} nodes, {} edges, checksum {:08x}", network.graph.nodes(),
                     network.graph.edge_count(), sum);
}

/// A new file with what `fill` puts there, and the matrix under `name`.
void write_with_matrix(const mpi::Communicator& ranks, const std::string& path,
                       const hdf5::Format& format,
                       const std::function<void(const hdf5::Group&)>& fill, const std::string& name,
                       const StreamedMatrix& matrix) {
  std::unique_ptr<hdf5::NewFile> file;
  mpi::on_root(ranks, [&] {
    file = std::make_unique<hdf5::NewFile>(path, format);
    fill(file->root());
    if (matrix.order > 0)
      file->root().add_array<double>(name, {matrix.layers * matrix.order, matrix.order});
  });
  if (matrix.order > 0) {
    matrix.stream([&](std::int64_t first, std::span<double> rows) {
      file->root().write_rows<double>(name, first, rows);
    });
  }
  mpi::on_root(ranks, [&] { file->commit(); });
}

}  // namespace

Labels fit_identity(const Network& network, const std::string& formula, const FitOptions& options) {
  Labels identity{{"network", describe(network)}, {"model", formula}};
  for (const Option& option : option_table())
    identity.emplace_back(option.name, option.get(options));
  return identity;
}

void write_checkpoint(const mpi::Communicator& ranks, const std::string& path,
                      const Labels& identity, const Snapshot& snapshot,
                      const StreamedMatrix& matrix) {
  const auto fill = [&](const hdf5::Group& root) {
    save(root.add_group("identity"), identity);
    const hdf5::Group state = root.add_group("state");
    std::vector<std::string> names;
    for (const auto& [name, values] : snapshot) {
      names.push_back(name);
      state.write(name, values);
    }
    root.write("state_names", names);
  };
  const hdf5::Format format{checkpoint_format.name,
                            Journal::wrote(snapshot) ? checkpoint_format.version : 1};
  write_with_matrix(ranks, path, format, fill, "matrix", matrix);
}

Snapshot read_snapshot(const std::string& path, const Labels& identity) {
  const hdf5::Group root = hdf5::open(path, checkpoint_format);
  for (const auto& [name, saved] : load_labels(root.group("identity"))) {
    const auto now = std::ranges::find(identity, name, &Labels::value_type::first);
    if (now == identity.end() || now->second == saved) continue;
    throw InputError(fmt::format(
        "{} is the checkpoint of another fit: its {} is '{}', not '{}'. Resume with the same "
        "input and options, or choose another --out.",
        path, name, saved, now->second));
  }
  const hdf5::Group state = root.group("state");
  Snapshot snapshot;
  for (const std::string& name : root.texts("state_names"))
    snapshot[name] = state.read<double>(name);
  return snapshot;
}

void read_checkpoint_matrix(const mpi::Communicator& ranks, const std::string& path,
                            const StreamedMatrix& matrix) {
  std::optional<hdf5::Group> root;
  mpi::on_root(ranks, [&] {
    root = hdf5::open(path, checkpoint_format);
    if (root->shape("matrix") != hdf5::Shape{matrix.layers * matrix.order, matrix.order})
      root->damaged("matrix");
  });
  matrix.stream([&](std::int64_t first, std::span<double> rows) {
    root->read_rows<double>("matrix", first, rows);
  });
}

void write_mu_file(const mpi::Communicator& ranks, const std::string& path, const NodeTable& nodes,
                   const NodeClasses& classes, const StreamedMatrix& mu) {
  const auto fill = [&](const hdf5::Group& root) {
    save(root.add_group("nodes"), nodes);
    root.write("class_of", classes.class_of);
  };
  write_with_matrix(ranks, path, mu_format, fill, "mu", mu);
}

}  // namespace vrbea::store
