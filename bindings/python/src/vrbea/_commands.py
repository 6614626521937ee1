"""The commands that take a network and a formula."""

import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

from . import _json
from ._draws import Draws, check_order, draw
from ._errors import InputError
from ._files import node_arguments, tie_arguments
from ._network import read_network
from ._program import FilePath, flags, run, scratch_folder
from ._results import FitResults

# The program's options for files. The package sets them, or its files do not outlive a call.
RESERVED_OPTIONS = set(
    "model json out overwrite format symmetrize relation header columns weight node_id node_header "
    "delimiter decimal comments encoding sheet node_sheet resume max_time checkpoint_every "
    "save_mu help".split()
)


def _formulas(formula: str, constraints: str | None = None) -> str:
    if not isinstance(formula, str) or not isinstance(constraints, str | None):
        raise InputError('A formula must be text, such as "edges + triangle".')
    return f"{formula} {constraints or ''}"


def fit(
    network: Any,
    formula: str,
    *,
    nodes: pd.DataFrame | None = None,
    directed: bool | None = None,
    bipartite: bool | str | None = None,
    missing: Any = None,
    edgecov: Mapping[str, Any] | None = None,
    constraints: str | None = None,
    offset_coef: ArrayLike | None = None,
    method: str | None = None,
    loglik: bool = True,
    seed: int | None = None,
    threads: int | None = None,
    ranks: int | None = None,
    verbose: bool = False,
    **options: object,
) -> FitResults:
    """Fits a model. If its status is not "converged", a ConvergenceWarning says why.

    Args:
        network: A NetworkX or igraph graph, a pandas edge list or adjacency table, a NumPy or
            SciPy matrix, or a list of pairs. A weight or cell of NaN is a missing tie.
        formula: The right-hand side of a statnet formula, as it is typed in R.
        nodes: A row for each node, isolates too. The ids are its index if that has a name or
            text, and else its first column. For a matrix without names, the rows go by position.
        directed: By default an edge list and a symmetric matrix are undirected.
        bipartite: The attribute that gives the modes. True takes them from a matrix's rows and
            columns or an edge list's two columns, and False ignores those that a graph marks.
        missing: The pairs of nodes that were not observed.
        edgecov: For each edgecov("NAME"), its values: a matrix, a graph or an edge list.
        constraints: As in ergm, such as "bd(maxout=6)".
        offset_coef: The coefficients of the offset() terms.
        method: "auto", "vrbea", "mcmc-mle", "mple" or "mele-zhu".
        loglik: False saves the time that MCMC takes for the log-likelihood.
        seed: Of every random draw; 1 by default.
        threads: For each rank.
        ranks: The MPI ranks, which mpirun starts.
        verbose: Also shows what the program read.
        options: Any other flag of `vrbea fit` under "Estimator", with _ for -.
    """
    if refused := sorted(RESERVED_OPTIONS.intersection(options)):
        raise InputError(f"fit() does not take {', '.join(refused)}.")
    formulas = _formulas(formula, constraints)
    graph = read_network(network, nodes, directed, bipartite, missing)
    settings = flags(
        model=formula,
        constraints=constraints,
        offset_coef=offset_coef,
        method=method,
        no_loglik=not loglik,
        seed=seed,
        threads=threads,
        json=True,
        out="fit.h5",
        **options,
    )
    with scratch_folder() as folder:
        files = tie_arguments(graph, folder) + node_arguments(graph, formulas, edgecov, folder)
        printed = run(
            ["fit", *files, *settings], folder, ids=graph.ids, ranks=ranks, verbose=verbose
        )
        result = FitResults(json.loads(printed), (folder / "fit.h5").read_bytes(), graph)
    check_order(offset_coef, result.params.index)
    return result


def load(path: FilePath) -> FitResults:
    """Reads a fit that `FitResults.save` or `vrbea fit --out` wrote. Its draws are edge lists."""
    file = Path(path).absolute()
    return FitResults(json.loads(run(["report", str(file), "--json"])), file.read_bytes(), None)


def stats(
    network: Any,
    formula: str,
    *,
    nodes: pd.DataFrame | None = None,
    directed: bool | None = None,
    bipartite: bool | str | None = None,
    edgecov: Mapping[str, Any] | None = None,
    verbose: bool = False,
) -> "pd.Series[float]":
    """Counts a model's statistics on a network. The arguments are those of `fit`."""
    formulas = _formulas(formula)
    graph = read_network(network, nodes, directed, bipartite)
    with scratch_folder() as folder:
        files = tie_arguments(graph, folder) + node_arguments(graph, formulas, edgecov, folder)
        arguments = ["stats", *files, *flags(model=formula, json=True)]
        printed = run(arguments, folder, ids=graph.ids, verbose=verbose)
    return _json.table(json.loads(printed)["terms"], ["observed"])["observed"]


def simulate(
    network: Any,
    formula: str,
    params: ArrayLike,
    nsim: int = 1,
    *,
    nodes: pd.DataFrame | None = None,
    directed: bool | None = None,
    bipartite: bool | str | None = None,
    edgecov: Mapping[str, Any] | None = None,
    constraints: str | None = None,
    networks: bool = True,
    seed: int | None = None,
    burn_in: int | None = None,
    threads: int | None = None,
    ranks: int | None = None,
    verbose: bool = False,
) -> Draws:
    """Draws networks on the nodes of `network`, at the coefficients `params`.

    The network's ties play no part, so a constraint that keeps a count of them needs a fit. The
    other arguments are those of `fit` and of `FitResults.simulate`.
    """
    formulas = _formulas(formula, constraints)
    graph = read_network(network, nodes, directed, bipartite)
    if re.search(r"\bblocks\s*\(", constraints or "") and len(graph.ties) > 0:
        raise InputError(
            "Only a fit's draws keep the network's ties in blocks(). Use fit.simulate(params=...)."
        )
    settings = flags(model=formula, constraints=constraints, burn_in=burn_in, threads=threads)
    with scratch_folder() as folder:
        return draw(
            node_arguments(graph, formulas, edgecov, folder) + settings,
            folder,
            graph,
            params=params,
            nsim=nsim,
            networks=networks,
            seed=seed,
            ranks=ranks,
            verbose=verbose,
        )
