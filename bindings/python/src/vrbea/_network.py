"""A user's object as nodes and ties. Loops and repeats are left to the program."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ._errors import InputError, warn
from ._listing import Flags, Ids, Listing, Pairs, as_ids, is_symmetric, positions, read_listing


def no_pairs() -> Pairs:
    return np.empty((0, 2), dtype=np.intp)


@dataclass(frozen=True)
class Network:
    ids: Ids
    directed: bool
    second: Flags | None  # for each node, whether it is of mode 2
    attributes: pd.DataFrame = field(default_factory=pd.DataFrame)
    ties: Pairs = field(default_factory=no_pairs)
    missing: Pairs = field(default_factory=no_pairs)
    is_ordered: bool = True  # False if only an edge list gave the nodes
    ends: tuple[Any, Any] | None = ("source", "target")  # the columns of an edge list
    source: Any = None


def read_network(
    source: Any,
    nodes: pd.DataFrame | None,
    directed: bool | None,
    bipartite: bool | str | None,
    missing: Any = None,
) -> Network:
    listing = read_listing(source, two_mode=bipartite is True)
    if nodes is not None:
        _add_node_table(listing, nodes)
    if len(listing.ids) < 2:
        raise InputError("A network needs at least two nodes.")
    second = _modes(listing, bipartite)
    directed = _is_directed(listing, directed)
    pairs, values = listing.pairs, listing.values
    if listing.is_matrix and not directed:
        upper = pairs[:, 0] <= pairs[:, 1]
        pairs, values = pairs[upper], values[upper]

    unobserved = np.isnan(values)
    if not np.isin(values[~unobserved], (0, 1)).all():
        warn("The weights are ignored: every pair whose weight is not 0 counts as a tie.")
    ties = pairs[~unobserved & (values != 0)]
    # A NaN is often put where there is no dyad: on the diagonal, or within a mode.
    sides = np.arange(len(listing.ids)) if second is None else second
    unknown = pairs[unobserved & (sides[pairs[:, 0]] != sides[pairs[:, 1]])]
    if missing is not None:
        unknown = np.concatenate([unknown, _listed_pairs(missing, listing.ids)])
    if directed and second is not None:
        if len(set(second[ties[:, 0]])) > 1:
            raise InputError("vrbea does not fit directed bipartite networks.")
        warn("A bipartite network is undirected, so its arcs are read as edges.")
        directed = False
    return Network(
        listing.ids,
        directed,
        second,
        listing.attributes,
        ties,
        unknown,
        listing.ends is None or nodes is not None,
        listing.ends,
        source,
    )


def _add_node_table(listing: Listing, nodes: pd.DataFrame) -> None:
    if not isinstance(nodes, pd.DataFrame):
        raise InputError("nodes must be a pandas table with a row for each node.")
    # An index of unnamed integers only numbers the rows.
    is_indexed = nodes.index.name is not None or not pd.api.types.is_integer_dtype(nodes.index)
    ids = as_ids(nodes.index if is_indexed or nodes.shape[1] == 0 else nodes.iloc[:, 0])
    is_labelled = is_indexed or [str(name).lower() for name in nodes.columns[:1]] == ["id"]
    owner = "The index of nodes" if is_indexed else "The first column of nodes"
    if listing.ends is not None:
        if ids.hasnans:
            raise InputError(f"{owner} has a missing id.")
        listing.pairs = positions(listing.ids, ids, owner)[listing.pairs]
        listing.ids = ids
    elif len(nodes) != len(listing.ids):
        raise InputError(f"nodes has {len(nodes)} rows, and the network {len(listing.ids)} nodes.")
    elif listing.named or (is_labelled and set(ids) == set(listing.ids)):
        nodes = nodes.iloc[positions(listing.ids, ids, owner)]
    elif set(ids) in (set(listing.ids), set(listing.ids + 1)) and not ids.is_monotonic_increasing:
        warn(f"{owner} numbers the nodes in another order, but its rows are taken by position.")
    own = listing.attributes.drop(columns=nodes.columns, errors="ignore")
    listing.attributes = pd.concat([own, nodes.reset_index(drop=True)], axis=1)


def _modes(listing: Listing, bipartite: bool | str | None) -> Flags | None:
    if isinstance(bipartite, str):
        codes, levels = pd.factorize(
            listing.attributes.get(bipartite, pd.Series([None])), sort=True
        )
        if len(levels) != 2 or (codes < 0).any():
            raise InputError("bipartite must name an attribute with two values, one for each node.")
        return np.asarray(codes == 1)
    if bipartite not in (None, True, False):
        raise InputError("bipartite must be True, False or the name of an attribute.")
    if not bipartite or listing.second is not None:
        return listing.second if bipartite is None or bipartite else None
    first, second = (np.isin(np.arange(len(listing.ids)), end) for end in listing.pairs.T)
    if listing.ends is None or (first == second).any():
        raise InputError(
            "The network does not show the mode of every node. Name their attribute in bipartite."
        )
    return second


def _is_directed(listing: Listing, directed: bool | None) -> bool:
    if listing.directed is not None:
        if directed is not None and directed != listing.directed:
            kind = "directed" if listing.directed else "undirected"
            raise InputError(f"directed={directed} contradicts the network, which is {kind}.")
        return listing.directed
    if not listing.is_matrix or is_symmetric(listing.pairs, listing.values):
        return bool(directed)
    if directed is not None and not directed:
        raise InputError("directed is False, but the matrix is not symmetric.")
    rows, columns = listing.pairs.T
    if directed is None and ((rows <= columns).all() or (rows >= columns).all()):
        warn(
            "All ties lie on one side of the diagonal, and are read as arcs. If they are "
            "undirected, fill in the other side; if not, give directed=True."
        )
    return True


def _listed_pairs(pairs: Any, ids: Ids) -> Pairs:
    rows = list(pairs.itertuples(index=False) if isinstance(pairs, pd.DataFrame) else pairs)
    if not all(isinstance(row, tuple | list | np.ndarray) and len(row) == 2 for row in rows):
        raise InputError("missing must be pairs of nodes, or a table with two columns.")
    return positions((end for row in rows for end in row), ids, "The network").reshape(-1, 2)
