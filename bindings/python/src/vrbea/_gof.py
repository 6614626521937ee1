"""Goodness of fit."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import pandas as pd

from . import _json
from ._display import Page
from ._errors import warn
from ._program import reworded

if TYPE_CHECKING:
    from matplotlib.figure import Figure

QUANTILES = ["q025", "q25", "median", "q75", "q975"]


class GoodnessOfFit(Mapping[str, pd.DataFrame]):
    """A table for each kind of statistic, such as gof["degree"]. A notebook shows its `page`."""

    def __init__(self, result: dict[str, Any], page: Page) -> None:
        self.json = result
        self.page = page
        self._tables = {}
        for part in result["statistics"]:
            rows = part["rows"]
            table = _json.table(rows, ["observed", "min", "mean", "max", "sd", "p"])
            table[QUANTILES] = _json.matrix([row["quantiles"] for row in rows])
            table.attrs = {key: part[key] for key in ("title", "unit")}
            self._tables[part["statistic"]] = table.rename_axis(part["label"])
        for warning in result["warnings"]:
            warn(reworded(warning))

    def __getitem__(self, statistic: str) -> pd.DataFrame:
        return self._tables[statistic]

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)

    def plot(self) -> "Figure":
        """Draws the observed values over boxes of the simulated ones. It needs Matplotlib."""
        from ._plots import plot_gof

        return plot_gof(self)

    def __repr__(self) -> str:
        parts = [f"Goodness of fit, from {self.json['draws']} simulated networks"]
        for table in self.values():
            shown = table[["observed", "min", "mean", "max", "p"]]
            parts.append(f"{table.attrs['title']}\n{shown.to_string(float_format='{:g}'.format)}")
        return "\n\n".join([*parts, *self.json["warnings"]])

    def _repr_html_(self) -> str:
        return self.page._repr_html_()
