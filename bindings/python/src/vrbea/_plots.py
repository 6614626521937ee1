"""Figures in Matplotlib, which only this module imports."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ._gof import QUANTILES

try:
    from matplotlib import pyplot
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
except ImportError as error:
    raise ImportError("plot() needs Matplotlib: pip install matplotlib") from error

OBSERVED_COLOUR = "#B2182B"
SIMULATED_COLOUR = "#92B4D4"
MOST_TICKS = 12


def _label_rows(ax: Axes, labels: list[str]) -> None:
    ax.set_yticks(range(len(labels)), labels, parse_math=False)
    ax.set_ylim(len(labels) - 0.5, -0.5)
    ax.axvline(0, color="0.6", linestyle="--", linewidth=1, zorder=0)


def plot_estimates(
    params: "pd.Series[float]", limits: pd.DataFrame, alpha: float, status: str, ax: Axes | None
) -> Axes:
    if ax is None:
        ax = pyplot.figure(figsize=(6, 1 + 0.35 * len(params)), layout="constrained").add_subplot()
    rows = np.arange(len(params))
    ax.hlines(rows, limits[0], limits[1], color="black")
    ax.plot(params.to_numpy(), rows, "o", color="black")
    _label_rows(
        ax, [f"{name}" + ("" if math.isfinite(x) else f" ({x})") for name, x in params.items()]
    )
    ax.set_xlabel(f"Estimate, with its {100 * (1 - alpha):g}% interval")
    if status != "converged":
        ax.set_title(f"Status: {status}")
    return ax


def plot_gof(tables: Mapping[str, pd.DataFrame]) -> Figure:
    rows = math.ceil(len(tables) / 2)
    figure = pyplot.figure(figsize=(10, 3.5 * rows), layout="constrained")
    for place, (name, table) in enumerate(tables.items(), 1):
        ax = figure.add_subplot(rows, 2, place, title=table.attrs["title"])
        (_plot_model_statistics if name == "model" else _plot_distribution)(ax, table)
    return figure


def _draw_boxes(ax: Axes, table: pd.DataFrame, upright: bool) -> None:
    """Boxes for the middle half of the simulations, and whiskers for 95% of them."""
    low, first, median, third, high = table[QUANTILES].to_numpy().T
    places = np.arange(len(table))
    along: Any = ax.vlines if upright else ax.hlines
    across: Any = ax.hlines if upright else ax.vlines
    bars: Any = ax.bar if upright else ax.barh
    ax.use_sticky_edges = False
    along(places, low, high, color="0.35", linewidth=1, zorder=1)
    bars(places, third - first, 0.7, first, color=SIMULATED_COLOUR, edgecolor="0.35", zorder=2)
    across(median, places - 0.35, places + 0.35, color="0.35", linewidth=1.5, zorder=3)


def _plot_distribution(ax: Axes, table: pd.DataFrame) -> None:
    unit = table.attrs["unit"]
    label = str(table.index.name)
    if "Inf" in table.index:  # the pairs without a path may dwarf all others
        observed, low, high = table[["observed", "q025", "q975"]].to_numpy()[-1]
        label += f"\nNo path: {observed:.0f} pairs, simulated {low:.0f} to {high:.0f}"
        table = table.drop("Inf")
    if unit:
        seen = np.flatnonzero((table["observed"] > 0) | (table["q975"] > 0))
        table = table.iloc[: seen.max(initial=0) + 1]
    else:
        ax.set_yscale("symlog", linthresh=1)
    _draw_boxes(ax, table, upright=True)
    ax.plot(
        table["observed"].to_numpy(), "o-" if unit else "o", color=OBSERVED_COLOUR, ms=4, zorder=4
    )
    step = max(1, math.ceil(len(table) / MOST_TICKS)) if unit else 1
    ax.set_xticks(range(0, len(table), step), table.index[::step], rotation=0 if unit else 90)
    ax.set(xlabel=label, ylabel=unit or "count")


def _plot_model_statistics(ax: Axes, table: pd.DataFrame) -> None:
    spread = table["sd"].where(table["sd"] > 0, 1)
    standardised = table[["observed", *QUANTILES]].sub(table["mean"], axis=0).div(spread, axis=0)
    _draw_boxes(ax, standardised, upright=False)
    observed = standardised["observed"].to_numpy()
    ax.plot(observed, range(len(table)), "o", color=OBSERVED_COLOUR, ms=4, zorder=4)
    _label_rows(ax, list(table.index))
    ax.set_xlabel("s.d. from the simulated mean")
