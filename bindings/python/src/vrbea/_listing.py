"""Reads each kind of object into a list of pairs with values."""

import sys
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._errors import InputError, warn

Pairs: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]
Ids: TypeAlias = "pd.Index[Any]"

END_NAMES = [("from", "to"), ("source", "target"), ("ego", "alter"), ("tail", "head")]
WEIGHT_NAMES = ["weight", "w", "value", "strength", "count", "freq"]


@dataclass
class Listing:
    ids: Ids
    pairs: Pairs  # positions among the ids
    values: NDArray[np.float64]  # of the pairs; NaN if one was not observed
    directed: bool | None = None  # None if the object does not say
    second: Flags | None = None  # for each node, whether it is of mode 2
    attributes: pd.DataFrame = field(default_factory=pd.DataFrame)
    named: bool = True  # False if the ids are only positions
    ends: tuple[Any, Any] | None = None  # the columns of an edge list
    is_matrix: bool = False  # then an undirected pair is listed both ways


def is_from(library: str, kind: str, value: object) -> bool:
    """isinstance(), without importing a library that the user has not."""
    return library in sys.modules and isinstance(value, getattr(sys.modules[library], kind))


def is_sparse(value: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(value))


def as_ids(labels: Iterable[Any]) -> Ids:
    return pd.Index(list(labels), dtype=object, tupleize_cols=False)


def positions(wanted: Iterable[Any], ids: Ids, owner: str) -> Pairs:
    wanted = as_ids(wanted)
    if not ids.is_unique:
        raise InputError(f"{owner} has the node {ids[ids.duplicated()][0]!r} twice.")
    found: Pairs = ids.get_indexer(wanted)
    if (found < 0).any():
        raise InputError(f"{owner} lacks the node {wanted[found < 0][0]!r}.")
    return found


def read_listing(source: Any, value_name: str = "weight", two_mode: bool = False) -> Listing:
    """`value_name` is the edge attribute or column to prefer for the values."""
    if is_from("networkx", "Graph", source):
        return _networkx_listing(source, value_name)
    if is_from("igraph", "Graph", source):
        return _igraph_listing(source, value_name)
    if isinstance(source, list) and all(isinstance(row, tuple) for row in source):
        columns = ["source", "target", "weight"][: max([2, *map(len, source)])]
        source = pd.DataFrame([row[:3] for row in source], columns=columns)
    elif isinstance(source, list):
        source = pd.DataFrame(source)
    if not isinstance(source, pd.DataFrame | np.ndarray) and not is_sparse(source):
        raise InputError(
            "A network must be a NetworkX or igraph graph, a pandas table, a NumPy or SciPy "
            f"matrix or a list of pairs, not a {type(source).__name__}."
        )
    if source.ndim != 2 or source.shape[1] < 2:
        raise InputError("A table or matrix of ties must have rows, and two columns or more.")
    if not is_sparse(source) and _is_edge_list(source, two_mode):
        return _table_listing(pd.DataFrame(source), value_name)
    return _matrix_listing(source, two_mode)


def _numbers(values: Any) -> NDArray[np.float64]:
    try:
        if isinstance(values, pd.DataFrame | pd.Series):
            return np.asarray(values.astype("Float64").to_numpy(dtype=float, na_value=np.nan))
        if isinstance(values, np.ma.MaskedArray):
            return np.asarray(np.where(values.mask, np.nan, values.data), dtype=float)
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError("The weights or values of ties must be numbers.") from None


def _edge_values(records: list[dict[str, Any]], name: str) -> NDArray[np.float64]:
    """As in statnet, the attribute `na` marks a missing tie."""
    if not any(name in record for record in records):
        name = "weight"
    unset = 1 if name == "weight" else np.nan
    values = (np.nan if record.get("na") is True else record.get(name) for record in records)
    return _numbers([unset if value is None else value for value in values])


def _marked_modes(attributes: pd.DataFrame, name: str, *marks: set[str]) -> Flags | None:
    if name in attributes and set(map(str, attributes[name])) in marks:
        return np.asarray(attributes[name].astype(int) == 1)
    return None


def _networkx_listing(graph: Any, value_name: str) -> Listing:
    ids = as_ids(graph)
    attributes = pd.DataFrame([data for _, data in graph.nodes(data=True)])
    edges = list(graph.edges(data=True))
    ends = positions((end for edge in edges for end in edge[:2]), ids, "The graph")
    values = _edge_values([edge[2] for edge in edges], value_name)
    second = _marked_modes(attributes, "bipartite", {"0", "1"}, {"False", "True"})
    return Listing(ids, ends.reshape(-1, 2), values, graph.is_directed(), second, attributes)


def _igraph_listing(graph: Any, value_name: str) -> Listing:
    attributes = pd.DataFrame({name: graph.vs[name] for name in graph.vs.attributes()})
    named = "name" in attributes
    return Listing(
        as_ids(graph.vs["name"] if named else range(graph.vcount())),
        np.array(graph.get_edgelist(), dtype=np.intp).reshape(-1, 2),
        _edge_values([edge.attributes() for edge in graph.es], value_name),
        graph.is_directed(),
        _marked_modes(attributes, "type", {"False", "True"}),
        attributes,
        named,
    )


def _named_ends(table: pd.DataFrame) -> tuple[Any, Any] | None:
    names = {str(name).lower(): name for name in table.columns}
    return next(((names[a], names[b]) for a, b in END_NAMES if a in names and b in names), None)


def _is_edge_list(source: Any, two_mode: bool) -> bool:
    if isinstance(source, pd.DataFrame) and _named_ends(source):
        return True
    table = pd.DataFrame(source)
    if table.shape[1] > 2 and len(table) > 2 and _has_names_in_a_column(table):
        raise InputError(
            "The table looks like a matrix with its row names in the first column. Make that the "
            "index, as with read_csv(index_col=0). If it is an edge list, call its columns "
            "'source' and 'target'."
        )
    if len(table) == 0 or any(isinstance(cell, str | tuple) for cell in table.iloc[0, :2]):
        return True
    if table.shape[1] > 2 or (two_mode and isinstance(table.index[0], str)):
        return False
    return len(table) == 1 or not _is_binary(_numbers(table))


def _has_names_in_a_column(table: pd.DataFrame) -> bool:
    names, rest = table.iloc[:, 0], table.iloc[:, 1:]
    if set(map(str, names)) == set(map(str, rest.columns)) and table.shape[1] > len(table):
        return True
    return isinstance(names.iloc[0], str) and bool((rest.isin([0, 1]) | rest.isna()).all(axis=None))


def _is_binary(values: NDArray[np.float64]) -> bool:
    return bool(((values == 0) | (values == 1) | np.isnan(values)).all())


def _table_listing(table: pd.DataFrame, value_name: str) -> Listing:
    ends = _named_ends(table) or (table.columns[0], table.columns[1])
    if not table.columns.is_unique:
        raise InputError("Two columns of the edge list have one name.")
    places, ids = pd.factorize(pd.concat([table[end] for end in ends]))
    if (places < 0).any():
        raise InputError("An id in the edge list is missing.")
    others = {str(name).lower(): name for name in table.columns if name not in ends}
    names = [others[name] for name in (value_name.lower(), *WEIGHT_NAMES) if name in others]
    if not names and value_name != "weight" and others:
        if len(others) > 1:
            raise InputError(f"Call the column of the values '{value_name}' or 'value'.")
        names = list(others.values())
    if not names and others:
        warn(
            f"Every row of the edge list counts as a tie, whatever it has in {[*others.values()]}. "
            "In a column called 'weight', 0 would mean no tie, and NaN a missing one."
        )
    values = _numbers(table[names[0]]) if names else np.ones(len(table))
    return Listing(as_ids(ids), places.reshape(2, -1).T, values, ends=ends)


def _cells(source: Any) -> tuple[Pairs, NDArray[np.float64]]:
    """The rows and columns of the cells that are not 0, and their values."""
    if is_sparse(source):
        cells = source.tocoo(copy=True)
        cells.sum_duplicates()
        cells.eliminate_zeros()
        return np.column_stack([cells.row, cells.col]).astype(np.intp), _numbers(cells.data)
    dense = _numbers(source)
    return np.argwhere(dense != 0), dense[dense != 0]


def _sides(source: Any) -> "tuple[Ids | None, Ids | None]":
    """The names of the rows and of the columns, where they are more than positions."""
    if not isinstance(source, pd.DataFrame):
        return None, None
    rows, columns = (
        None if side.name is None and list(side) == list(range(len(side))) else as_ids(side)
        for side in source.axes
    )
    return rows, columns


def _matrix_listing(source: Any, two_mode: bool) -> Listing:
    pairs, values = _cells(source)
    height, width = source.shape
    rows, columns = _sides(source)
    # read_csv() leaves numbers as text in the header, but not in the index.
    row_text, column_text = (as_ids(map(str, side)) for side in _labels(source))
    same_nodes = set(row_text) == set(column_text)
    if not two_mode and height == width and (same_nodes or rows is None or columns is None):
        if same_nodes:
            pairs[:, 1] = positions(column_text, row_text, "The matrix")[pairs[:, 1]]
        ids = rows if rows is not None or same_nodes else columns
        named = ids is not None or (same_nodes and columns is not None)
        ids = as_ids(range(height)) if ids is None else ids
        return Listing(ids, pairs, values, named=named, is_matrix=True)
    if not two_mode and (height == width or not _is_binary(values)):
        raise InputError(
            "The matrix's columns are not the nodes that its rows are. If they are a second mode, "
            "give bipartite=True. If it is an edge list, call its columns 'source' and 'target'."
        )
    pairs[:, 1] += height
    second = np.arange(height + width) >= height
    if rows is None or columns is None:
        return Listing(as_ids(range(height + width)), pairs, values, False, second, named=False)
    return Listing(as_ids([*rows, *columns]), pairs, values, False, second)


def _labels(source: Any) -> list[Iterable[Any]]:
    return [*source.axes] if isinstance(source, pd.DataFrame) else [*map(range, source.shape)]


def is_symmetric(pairs: Pairs, values: NDArray[np.float64]) -> bool:
    one, other = np.lexsort(pairs.T), np.lexsort(pairs.T[::-1])
    return np.array_equal(pairs[one], pairs[other, ::-1]) and bool(
        np.allclose(values[one], values[other], rtol=1e-12, atol=0, equal_nan=True)
    )
