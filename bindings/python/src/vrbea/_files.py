"""Writes a network as the program's files. There a node's id is its position, from 1."""

import numbers
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._covariates import covariate_table
from ._errors import InputError, warn
from ._listing import Pairs
from ._network import Network
from ._program import flags


def _quoted(text: str) -> str:
    return '"' + re.sub(r"[\x00-\x1f]", " ", text).replace('"', '""') + '"'


def _cell(value: Any) -> str:
    """A missing value is an empty cell. The program says so if a term needs that value."""
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return ""
    if isinstance(value, bool | np.bool_):
        return "TRUE" if value else "FALSE"
    if isinstance(value, numbers.Integral):
        return str(value)
    if isinstance(value, numbers.Real):
        return str(value if isinstance(value, np.floating) else float(value)).removesuffix(".0")
    return _quoted(str(value))


def _check_order(name: str, column: "pd.Series[Any]", formulas: str) -> None:
    if not isinstance(column.dtype, pd.CategoricalDtype):
        return
    levels = list(column.cat.remove_unused_categories().cat.categories)
    has_base = re.search(
        rf"""(factor|mix)\(\s*(attr\s*=\s*)?["'~]?{re.escape(name)}["']?\s*\)""", formulas
    )
    if has_base and levels != sorted(levels, key=lambda x: x.lower() if isinstance(x, str) else x):
        warn(
            f"The levels of '{name}' are sorted, whatever the order of its categories, and the "
            "first is the base. To choose others, name them in the term's levels=c(...)."
        )


def _write_nodes(network: Network, formulas: str, path: Path) -> None:
    size = len(network.ids)
    columns = {".id": [str(k + 1) for k in range(size)]}
    if network.second is not None:
        columns[".mode"] = ["2" if second else "1" for second in network.second]
    for label, column in network.attributes.items():
        name = str(label)
        if name in columns:
            raise InputError(f"The nodes have two attributes called '{name}'.")
        # The others keep their names alone, for the program to suggest after a misspelling.
        is_used = name in formulas or name in re.sub(r"\\(.)", r"\1", formulas)
        columns[name] = [_cell(value) for value in column.array] if is_used else [""] * size
        _check_order(name, column, formulas)
    rows = [map(_quoted, columns), *zip(*columns.values(), strict=True)]
    path.write_text("".join(",".join(row) + "\n" for row in rows), encoding="utf-8")


def node_arguments(
    network: Network, formulas: str, edgecov: Mapping[str, Any] | None, folder: Path
) -> list[str]:
    """Writes what `formulas` may need, and returns the arguments that name it."""
    _write_nodes(network, formulas, folder / "nodes.csv")
    arguments = flags(
        nodes="nodes.csv",
        node_id=".id",
        node_header="yes",
        delimiter="comma",
        decimal="point",
        directed=network.directed,
        bipartite=None if network.second is None else ".mode",
    )
    if not isinstance(edgecov, Mapping | None):
        raise InputError('edgecov must be a dictionary, such as {"distance": matrix}.')
    for number, (name, source) in enumerate((edgecov or {}).items(), 1):
        try:
            if "=" in name:
                raise InputError("Its name cannot have '='.")
            table = covariate_table(name, source, network)
        except InputError as error:
            raise InputError(f"The edge covariate '{name}': {error}") from None
        table.to_csv(folder / f"edgecov-{number}.csv", index=False)
        arguments.append(f"--edgecov={name}=edgecov-{number}.csv")
    return arguments


def tie_arguments(network: Network, folder: Path) -> list[str]:
    def write(pairs: Pairs, name: str) -> str:
        pd.DataFrame(pairs + 1, columns=["from", "to"]).to_csv(folder / name, index=False)
        return name

    missing = write(network.missing, "missing.csv") if len(network.missing) > 0 else None
    return [
        write(network.ties, "edges.csv"),
        *flags(format="edgelist", header="yes", missing=missing),
    ]
