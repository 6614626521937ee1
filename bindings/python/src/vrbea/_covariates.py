"""The values of an edge covariate, on the network's nodes."""

from typing import Any

import numpy as np
import pandas as pd

from ._errors import InputError, warn
from ._listing import Listing, Pairs, as_ids, is_symmetric, positions, read_listing
from ._network import Network


def covariate_table(name: str, source: Any, network: Network) -> pd.DataFrame:
    """The columns from, to and value, with the nodes counted from 1."""
    size = len(network.ids)
    is_two_mode = network.second is not None and getattr(source, "shape", None) != (size, size)
    listing = read_listing(source, name, is_two_mode)
    pairs, values = (
        _places(listing, network, isinstance(source, pd.DataFrame))[listing.pairs],
        listing.values,
    )
    sides = np.arange(size) if network.second is None else network.second.astype(np.intp)
    is_dyad = sides[pairs[:, 0]] != sides[pairs[:, 1]]
    pairs, values = pairs[is_dyad], values[is_dyad]
    if not np.isfinite(values).all():
        raise InputError("It has missing or infinite values.")
    if network.directed and listing.directed is False:
        pairs, values = np.concatenate([pairs, pairs[:, ::-1]]), np.tile(values, 2)
    if not network.directed and (listing.is_matrix or listing.directed):
        if network.second is None and not is_symmetric(pairs, values):
            raise InputError("It is not symmetric, but the network is undirected.")
        if listing.is_matrix or network.second is None:
            once = sides[pairs[:, 0]] < sides[pairs[:, 1]]
            pairs, values = pairs[once], values[once]
    if network.directed and listing.ends is None and len(pairs) > 0:
        # The program asks whether direction was meant unless some pair is listed both ways.
        if not (pairs == pairs[0, ::-1]).all(axis=1).any():
            pairs, values = np.concatenate([pairs, pairs[:1, ::-1]]), np.append(values, 0)
    return pd.DataFrame({"from": pairs[:, 0] + 1, "to": pairs[:, 1] + 1, "value": values})


def _places(listing: Listing, network: Network, has_labels: bool) -> Pairs:
    """Nodes are matched by id, and those of a matrix without names by position."""
    size = len(network.ids)
    if listing.ends is not None:
        return positions(listing.ids, network.ids, "The network")
    if len(listing.ids) != size:
        raise InputError(f"It has {len(listing.ids)} nodes, and the network {size}.")
    places = np.arange(size)
    is_rectangular = listing.second is not None and listing.directed is False and not listing.named
    could_be_ids = not is_rectangular and set(listing.ids) == set(network.ids)
    if listing.ids.equals(network.ids) and not is_rectangular:
        return places
    if listing.named or (has_labels and could_be_ids):
        own, wanted = (as_ids(map(str, ids)) for ids in (listing.ids, network.ids))
        positions(wanted, own, "It")
        return positions(own, wanted, "The network")
    if not network.is_ordered:
        raise InputError("It has no names, and an edge list gives its nodes no order. Give nodes.")
    if could_be_ids:
        warn("An edge covariate's rows are taken in the order of the nodes, not of their numbers.")
    if listing.second is None or not is_rectangular:
        return places
    if network.second is None or network.second.sum() != listing.second.sum():
        raise InputError("It must have a row for each node of mode 1, and a column for each other.")
    places[np.argsort(listing.second, kind="stable")] = np.argsort(network.second, kind="stable")
    return places
