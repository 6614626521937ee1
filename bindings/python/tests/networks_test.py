"""Each kind of object against its statistics by matrix algebra."""

import io

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.special import comb, logit

import vrbea


def counts(*arguments, **options):
    return pytest.approx(vrbea.stats(*arguments, **options).tolist())


def labelled(data, matrix):
    return pd.DataFrame(matrix, data.ids, data.ids)


def test_undirected_objects(data):
    ties = data.ties
    model = "edges + triangle + nodematch('team') + nodecov('x')"
    expected = [
        ties.sum() / 2,
        np.trace(ties @ ties @ ties) / 6,
        (ties * data.same_team).sum() / 2,
        (ties @ data.x).sum(),
    ]
    assert counts(data.graph, model) == expected
    assert counts(igraph.Graph.from_networkx(data.graph), model) == expected
    frame = labelled(data, ties)
    edges = nx.to_pandas_edgelist(data.graph)
    shuffled = data.nodes.sample(frac=1, random_state=1)
    for source in (frame, frame.iloc[:, ::-1], frame == 1, edges, edges.to_numpy()):
        assert counts(source, model, nodes=shuffled) == expected
    assert counts(list(data.graph.edges), model, nodes=shuffled.set_index("id")) == expected
    for source in (ties, pd.DataFrame(ties), sparse.csr_array(ties), sparse.lil_matrix(ties)):
        assert counts(source, model, nodes=data.nodes[["team", "x"]]) == expected


def test_numbers_as_ids(data):
    expected = [(data.arcs.T @ data.x).sum()]
    nodes = pd.DataFrame({"id": range(1, 25), "x": data.x})
    text = pd.DataFrame(data.arcs, nodes["id"], nodes["id"]).iloc[:, ::-1].to_csv()
    for source in (pd.read_csv(io.StringIO(text), index_col=0), np.argwhere(data.arcs) + 1.0):
        assert counts(source, "nodeocov('x')", nodes=nodes[::-1], directed=True) == expected
    from_zero = pd.DataFrame({"id": range(24), "x": data.x})[::-1]
    for nodes in (from_zero, from_zero.set_index("id")):
        assert counts(pd.DataFrame(data.arcs), "nodeocov('x')", nodes=nodes) == expected
    with pytest.warns(vrbea.VrbeaWarning, match="taken by position"):
        vrbea.stats(data.arcs, "edges", nodes=from_zero.assign(id=from_zero["id"] + 1))
    assert counts(nx.grid_2d_graph(3, 3), "edges + cycle(4)") == [12, 4]


def test_arcs_keep_their_direction(data):
    arcs = data.arcs
    model = "edges + mutual + nodeocov('x')"
    expected = [arcs.sum(), (arcs * arcs.T).sum() / 2, (arcs.T @ data.x).sum()]
    for source in (data.digraph, igraph.Graph.from_networkx(data.digraph)):
        assert counts(source, model) == expected
    for source in (arcs, sparse.csc_array(arcs), labelled(data, arcs)):
        assert counts(source, model, nodes=data.nodes) == expected
    edges = nx.to_pandas_edgelist(data.digraph)[["target", "source"]]
    assert counts(edges, model, nodes=data.nodes, directed=True) == expected
    assert counts(data.ties, "edges", directed=True) == [data.ties.sum()]
    with pytest.warns(vrbea.VrbeaWarning, match="one side of the diagonal"):
        vrbea.stats(np.triu(arcs), "edges")
    with pytest.raises(vrbea.InputError, match="not symmetric"):
        vrbea.stats(arcs, "edges", directed=False)
    with pytest.raises(vrbea.InputError, match="contradicts"):
        vrbea.stats(data.graph, "edges", directed=True)


def test_modes_are_taken_from_the_object(data):
    matrix = data.two_mode
    model = "b1star(2) + b2star(2)"
    expected = [comb(matrix.sum(axis=1), 2).sum(), comb(matrix.sum(axis=0), 2).sum()]
    graph = nx.bipartite.from_biadjacency_matrix(sparse.csr_array(matrix))
    marked = igraph.Graph.Bipartite([k >= 10 for k in range(24)], list(graph.edges))
    frame = pd.DataFrame(matrix, data.ids[:10], data.ids[10:])
    for source in (matrix, frame, graph, marked.permute_vertices(list(range(23, -1, -1)))):
        assert counts(source, model) == expected
    edges = np.argwhere(matrix) + [0, 10]
    assert counts(edges, model, bipartite=True) == expected
    nodes = pd.DataFrame({"id": range(24), "kind": ["actor"] * 10 + ["event"] * 14})
    assert counts(edges[:, ::-1], model, nodes=nodes, bipartite="kind") == expected
    assert counts(matrix[:, :10], "edges", bipartite=True) == [matrix[:, :10].sum()]
    assert counts(graph, "density", bipartite=False) == [matrix.sum() / comb(24, 2)]
    with pytest.raises(vrbea.InputError, match=r"'node \d+' and 'node \d+'"):
        vrbea.stats(data.graph, "edges", bipartite="team")
    with pytest.raises(vrbea.InputError, match="give bipartite=True"):
        vrbea.stats(frame.iloc[:, :10], "edges")


def test_missing_ties_are_left_out_of_the_likelihood(data):
    holes = data.ties.astype(float)
    holes[0, :9] = holes[:9, 0] = np.nan
    pairs = [(data.ids[0], other) for other in data.ids[1:9]]
    weighted = data.graph.copy()
    weighted.add_edges_from(pairs, weight=np.nan)
    fits = [
        vrbea.fit(holes, "edges"),
        vrbea.fit(np.ma.masked_array(data.ties, np.isnan(holes)), "edges"),
        vrbea.fit(labelled(data, holes).astype("Int64"), "edges"),
        vrbea.fit(weighted, "edges"),
        vrbea.fit(nx.restricted_view(data.graph, [], pairs), "edges", missing=pairs),
    ]
    for fit in fits:
        assert fit.params["edges"] == pytest.approx(logit(np.nanmean(holes[data.upper])))
        assert fit.nobs == comb(24, 2) - 8


def test_what_is_dropped_or_ignored_gets_a_warning(data):
    with pytest.warns(vrbea.VrbeaWarning, match="1 repeated.*1 loop"):
        assert counts(nx.MultiGraph([(1, 2), (2, 1), (3, 3), (1, 3)]), "edges") == [2]
    with pytest.warns(vrbea.VrbeaWarning, match="weights are ignored"):
        assert counts(nx.karate_club_graph(), "edges + triangle") == [78, 45]
    with pytest.warns(vrbea.VrbeaWarning, match="'tied'"):
        vrbea.stats(pd.DataFrame({"from": [1, 2], "to": [2, 3], "tied": [0, 1]}), "edges")
    assert counts(pd.DataFrame({"from": [1, 2], "to": [2, 3], "Weight": [0, 1]}), "edges") == [1]
    assert counts([(0, 1, 1), (1, 2, 0), (2, 3, 1)], "edges") == [2]
    assert counts([], "isolates", nodes=data.nodes) == [24]
    with pytest.raises(vrbea.InputError, match="lacks the node 'node 0'"):
        vrbea.stats(list(data.graph.edges), "edges", nodes=data.nodes[1:])


def test_row_names_in_a_column_are_refused(data):
    numbered = pd.DataFrame(data.ties, range(1, 25), range(1, 25))
    for table in (labelled(data, data.ties), numbered, pd.DataFrame(data.two_mode, data.ids[:10])):
        with pytest.raises(vrbea.InputError, match="index_col=0"):
            vrbea.stats(pd.read_csv(io.StringIO(table.to_csv())), "edges")


def test_text_stays_text(data):
    labels = ["$(touch x)", 'a, "b"', "café", "back\\slash", "#1", "=1+1"]
    nodes = pd.DataFrame({'the "odd"; one': labels * 4, "unused": [(1, 2), None] * 12})
    found = vrbea.stats(data.ties, r'nodefactor("the \"odd\"; one", levels=TRUE)', nodes=nodes)
    ends = data.ties.sum(axis=0).reshape(4, 6).sum(axis=0)
    names = [f'nodefactor.the "odd"; one.{label}' for label in labels]
    assert found.to_dict() == dict(zip(names, ends, strict=True))


def test_the_order_of_categories_is_not_dropped_in_silence(data):
    nodes = data.nodes.astype({"team": pd.CategoricalDtype(["red", "blue"])})
    with pytest.warns(vrbea.VrbeaWarning, match="levels of 'team' are sorted"):
        vrbea.stats(data.ties, "nodefactor('team')", nodes=nodes)
    chosen = vrbea.stats(data.ties, "nodefactor('team', levels='blue')", nodes=nodes)
    assert list(chosen.index) == ["nodefactor.team.blue"]


def test_edge_covariates_follow_the_nodes(data):
    values = np.random.default_rng(2).normal(size=(24, 24))
    symmetric = values + values.T

    def check(network, matrix, covariate, expected, **options):
        found = counts(network, "edgecov('v')", edgecov={"v": covariate}, **options)
        assert found == [(matrix * expected).sum()]

    backwards = labelled(data, values).iloc[::-1]
    listed = backwards.stack().rename_axis(["from", "to"]).reset_index(name="anything")
    for covariate in (values, sparse.csr_array(values), backwards, listed):
        check(data.digraph, data.arcs, covariate, values)
    check(data.digraph, data.arcs, np.triu(values), np.triu(values))
    check(data.digraph, data.arcs, data.graph, data.ties)
    weighted = nx.from_pandas_adjacency(labelled(data, symmetric).iloc[::-1, ::-1])
    for covariate in (symmetric, weighted):
        check(data.graph, data.ties / 2, covariate, symmetric)
    for covariate in (values[:10, 10:], values):
        check(data.two_mode, data.two_mode, covariate, values[:10, 10:])

    numbered = nx.DiGraph()
    numbered.add_nodes_from(range(23, -1, -1))
    numbered.add_edges_from(np.argwhere(data.arcs).tolist())
    check(numbered, data.arcs, pd.DataFrame(values), values)
    with pytest.warns(vrbea.VrbeaWarning, match="in the order of the nodes"):
        check(numbered, data.arcs, values[::-1, ::-1], values)

    for network, covariate, cause in [
        (data.graph, values, "not symmetric"),
        (data.graph, symmetric[1:, 1:], "23 nodes"),
        (data.graph, symmetric * np.inf, "missing or infinite"),
        (list(data.graph.edges), symmetric, "no order"),
    ]:
        with pytest.raises(vrbea.InputError, match=f"covariate 'v': .*{cause}"):
            vrbea.stats(network, "edgecov('v')", edgecov={"v": covariate})
