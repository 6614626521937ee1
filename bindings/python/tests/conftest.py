"""Seeded networks, and a shell script in the place of the program."""

from types import SimpleNamespace

import matplotlib
import networkx as nx
import numpy as np
import pandas as pd
import pytest

matplotlib.use("Agg")


@pytest.fixture(scope="session")
def data():
    random = np.random.default_rng(1)
    size = 24
    ids = [f"node {k}" for k in range(size)]
    nodes = pd.DataFrame(
        {"id": ids, "team": random.choice(["red", "blue"], size), "x": random.normal(size=size)}
    )
    arcs = (random.random((size, size)) < 0.2) * (1 - np.eye(size, dtype=int))
    ties = np.triu(arcs) + np.triu(arcs).T

    def graph_of(matrix, kind):
        graph = kind()
        graph.add_nodes_from(nodes.set_index("id").to_dict("index").items())
        graph.add_edges_from((ids[i], ids[j]) for i, j in np.argwhere(matrix))
        return graph

    return SimpleNamespace(
        ids=ids,
        nodes=nodes,
        x=nodes["x"].to_numpy(),
        same_team=np.equal.outer(*[nodes["team"].to_numpy(dtype=object)] * 2),
        upper=np.triu_indices(size, 1),
        ties=ties,
        arcs=arcs,
        two_mode=arcs[:10, 10:],
        graph=graph_of(ties, nx.Graph),
        digraph=graph_of(arcs, nx.DiGraph),
    )


@pytest.fixture
def script(tmp_path_factory, monkeypatch):
    def install(body, version="0.2.0"):
        path = tmp_path_factory.mktemp("program") / "vrbea"
        answer = f'if [ "$1" = --version ]; then echo vrbea {version}; exit; fi'
        path.write_text(f"#!/bin/sh\n{answer}\n{body}\n")
        path.chmod(0o700)
        monkeypatch.setenv("VRBEA", str(path))
        return path

    return install


@pytest.fixture
def ranks(monkeypatch):
    """Open MPI refuses root and more ranks than cores unless told otherwise."""
    for name in ("ALLOW_RUN_AS_ROOT", "ALLOW_RUN_AS_ROOT_CONFIRM"):
        monkeypatch.setenv(f"OMPI_{name}", "1")
    for name in ("rmaps_base_oversubscribe", "mpi_yield_when_idle"):
        monkeypatch.setenv(f"OMPI_MCA_{name}", "1")
    return 2
