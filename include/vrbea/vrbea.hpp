// The public interface of the vrbea library: read a network, fit a model, simulate from it.
//
// Options are given by name and results come through functions, so later versions can add to both
// and still run programs that were built against this one. It needs C++17.

#pragma once

#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#pragma GCC visibility push(default)

namespace vrbea::v1 {

/// The program's flags without their dashes, and their values: {{"method", "mple"}}. A switch has
/// the value "true" or "false".
using Options = std::vector<std::pair<std::string, std::string>>;

/// A fault in a file, a formula or an option. The message is meant for the user.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  ~InputError() override;
};

/// A network with its node attributes and edge covariates. It never changes, and copies share
/// their data.
class Network {
 public:
  /// A node's position, from 0.
  using Node = std::int32_t;
  using Edges = std::vector<std::pair<Node, Node>>;

  /// Nodes with the ids 1 to `nodes` and no attributes. Repeated edges are merged.
  explicit Network(Node nodes, const Edges& edges = {});
  /// The same with arcs, each from its first node to its second.
  static Network directed(Node nodes, const Edges& arcs = {});
  /// The same with two modes. The positions of mode 2 follow those of mode 1.
  static Network bipartite(Node first_mode, Node second_mode, const Edges& edges = {});

  /// "undirected", "directed" or "bipartite".
  [[nodiscard]] std::string kind() const;
  /// The number of nodes of mode 1, which come first; 0 unless the network is bipartite.
  [[nodiscard]] Node first_mode() const;

  [[nodiscard]] Node node_count() const;
  [[nodiscard]] std::int64_t edge_count() const;
  [[nodiscard]] std::vector<std::string> ids() const;
  /// Each once, in sorted order. Unless they are arcs, the smaller position comes first.
  [[nodiscard]] Edges edges() const;

  /// A copy in which these dyads, and no others, were not observed. None may be an edge.
  [[nodiscard]] Network with_missing(const Edges& dyads) const;
  /// The dyads that were not observed, in the same form as `edges`.
  [[nodiscard]] Edges missing() const;

  /// What was read, in one line; empty unless the network came from a file.
  [[nodiscard]] std::string summary() const;
  /// From reading or drawing it.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  struct Data;
  friend struct Access;
  explicit Network(std::shared_ptr<const Data> data);
  std::shared_ptr<const Data> data_;
};

/// The result of a fit. Each vector has a value for each coefficient, and a number that is not
/// known is NaN.
class Fit {
 public:
  /// Use the estimates only if this holds. Otherwise `message` says what happened and what to try.
  [[nodiscard]] bool converged() const;
  /// "converged", "not-converged", "not-identified", "unreliable" or "degenerate".
  [[nodiscard]] std::string status() const;
  [[nodiscard]] std::string message() const;
  [[nodiscard]] std::vector<std::string> warnings() const;
  /// The method that ran.
  [[nodiscard]] std::string method() const;

  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] std::vector<double> observed() const;
  /// A statistic at its bound has an infinite estimate.
  [[nodiscard]] std::vector<double> estimates() const;
  [[nodiscard]] std::vector<double> standard_errors() const;
  /// Whether the estimate was held and not fitted: it is an offset, or the constraints keep its
  /// statistic constant.
  [[nodiscard]] std::vector<bool> offsets() const;
  /// Of the estimates; NaN if nothing was simulated.
  [[nodiscard]] std::vector<double> monte_carlo_errors() const;
  /// A square matrix, row after row.
  [[nodiscard]] std::vector<double> covariance() const;
  [[nodiscard]] double loglik() const;
  /// With every coefficient 0. Under constraints that tie dyads together it is 0, and `loglik` is
  /// relative to it.
  [[nodiscard]] double null_loglik() const;
  [[nodiscard]] double aic() const;
  [[nodiscard]] double bic() const;

 private:
  struct Data;
  friend struct Access;
  explicit Fit(std::shared_ptr<const Data> data);
  std::shared_ptr<const Data> data_;
};

/// Reads any format that the program reads, with its input flags: "nodes", "edgecov",
/// "missing", "directed", "bipartite", "symmetrize" and the rest. For edgecov(net, "attr"), give
/// the formula as "model" too, so that those attributes of the edges are read.
Network read_network(const std::string& path, const Options& options = {});

/// The nodes of a node table with no edges, to simulate on.
Network read_nodes(const std::string& path, const Options& options = {});

/// Takes the estimator flags of `vrbea fit`, with "offset-coef" and "constraints" among them,
/// "memory", and "threads", which is 1 unless given. It sets the number of BLAS threads for the
/// whole process, so run one fit at a time.
Fit fit(const Network& network, const std::string& formula, const Options& options = {});

/// Draws a network of the kind and on the nodes of `nodes`, whose ties matter only to constraints
/// that keep some of them or their counts. Takes "scale", "seed", "burn-in", "constraints" and
/// "offset-coef". `coefficients` may leave out the offsets, and has an estimated decay after its
/// term's weight, as a Fit's estimates do.
Network simulate(const Network& nodes, const std::string& formula,
                 const std::vector<double>& coefficients, const Options& options = {});

/// Of the library that is loaded, such as "0.1.0".
std::string version();

}  // namespace vrbea::v1

#pragma GCC visibility pop

namespace vrbea {
using namespace v1;
}  // namespace vrbea
