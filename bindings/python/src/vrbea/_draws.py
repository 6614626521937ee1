"""Runs `vrbea simulate`, and makes its draws the kind of object that the user gave."""

import csv
import io
import secrets
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._errors import warn
from ._listing import Pairs, as_ids, is_from, is_sparse, positions
from ._network import Network
from ._program import flags, run


class Draws(list[Any]):
    """A list of simulated networks. `stats` has the model's statistics, with a row for each."""

    def __init__(self, networks: Iterable[Any], stats: pd.DataFrame, seed: int) -> None:
        super().__init__(networks)
        self.stats = stats
        self.seed = seed


def check_order(given: object, names: Iterable[str]) -> None:
    """Coefficients go by position, which the index of a Series may contradict."""
    labels = list(given.index) if isinstance(given, pd.Series) else []
    expected = [name for name in names if name in labels]
    if [label for label in labels if label in expected] != expected:
        warn(f"The coefficients were taken by position, but their names belong as {expected}.")


def draw(
    arguments: list[str],
    folder: Path,
    network: Network | Mapping[str, Any],
    *,
    params: object,
    nsim: int,
    networks: bool,
    seed: int | None,
    ranks: int | None,
    verbose: bool,
) -> Draws:
    """A fit that was read from a file has no network, and gives its JSON instead."""
    seed = secrets.randbits(31) if seed is None else seed
    arguments = ["simulate", *arguments, *flags(coef=params, draws=nsim, seed=seed)]
    if networks:
        arguments += flags(out="draw.csv", out_nodes="ids.csv")
    ids = network.ids if isinstance(network, Network) else None
    header, *rows = csv.reader(
        io.StringIO(run(arguments, folder, ids=ids, ranks=ranks, verbose=verbose))
    )
    stats = pd.DataFrame(np.array(rows, dtype=float)[:, 1:], columns=header[1:])
    check_order(params, header)
    if not networks:
        return Draws([], stats, seed)

    def read(name: str) -> list[str]:
        return list(pd.read_csv(folder / name, dtype=str, na_filter=False).to_numpy().ravel())

    if isinstance(network, Network):
        written = as_ids(str(k + 1) for k in range(len(network.ids)))
    else:
        written = as_ids(read("ids.csv"))
        network = Network(written, network["kind"] == "directed", None)
    files = ["draw.csv"] if nsim == 1 else [f"draw-{k + 1}.csv" for k in range(nsim)]
    ties = (positions(read(name), written, "A draw").reshape(-1, 2) for name in files)
    return Draws((_like_source(network, pairs) for pairs in ties), stats, seed)


def _like_source(network: Network, ties: Pairs) -> Any:
    source = network.source
    ids = network.ids.to_numpy()
    if is_from("networkx", "Graph", source):
        graph = sys.modules["networkx"].create_empty_copy(source)
        graph.add_edges_from(map(tuple, ids[ties]))
        return graph
    if is_from("igraph", "Graph", source):
        graph = source.copy()
        graph.delete_edges(range(graph.ecount()))
        for name in graph.es.attributes():
            del graph.es[name]
        graph.add_edges(ties.tolist())
        return graph
    if network.ends is not None:
        return pd.DataFrame(ids[ties], columns=list(network.ends)).infer_objects()
    return _like_matrix(network, ties)


def _like_matrix(network: Network, ties: Pairs) -> Any:
    source = network.source
    shape = np.shape(source)
    is_two_mode = len(network.ids) > shape[0]
    if is_two_mode:
        ties = ties - [0, shape[0]]
    elif not network.directed:
        ties = np.concatenate([ties, ties[:, ::-1]])
    if is_sparse(source):
        cells = (np.ones(len(ties), dtype=int), (ties[:, 0], ties[:, 1]))
        return type(source)(sys.modules["scipy.sparse"].coo_matrix(cells, shape=shape))
    matrix = np.zeros(shape, dtype=int)
    matrix[ties[:, 0], ties[:, 1]] = 1
    if not isinstance(source, pd.DataFrame):
        return matrix
    rows, columns = source.axes if is_two_mode else (network.ids, network.ids)
    return pd.DataFrame(matrix, rows, columns)
