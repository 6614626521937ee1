"""The program's JSON has null for an unknown number, and "Inf" and "-Inf" in quotes."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd


def number(value: float | str | None) -> float:
    return float("nan" if value is None else value)


def matrix(rows: Sequence[Sequence[Any]]) -> list[list[float]]:
    return [[number(value) for value in row] for row in rows]


def table(rows: Sequence[Mapping[str, Any]], keys: Sequence[str]) -> pd.DataFrame:
    """A column of numbers for each key, with the rows' names as the index."""
    values = matrix([[row[key] for key in keys] for row in rows])
    return pd.DataFrame(values, index=[row["name"] for row in rows], columns=list(keys))
