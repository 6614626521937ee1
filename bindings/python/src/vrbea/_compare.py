"""Fits side by side, as journals print them."""

import contextlib
import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from . import _json
from ._display import page_of
from ._errors import InputError
from ._program import flags, run, scratch_folder
from ._results import FitResults


def compare(*fits: FitResults | Sequence[FitResults] | Mapping[str, FitResults]) -> "Comparison":
    """Sets fits of one network side by side. The keys of a dictionary head the columns."""
    given: Any = fits[0] if len(fits) == 1 and isinstance(fits[0], Sequence | Mapping) else fits
    if not isinstance(given, Mapping):
        given = {f"Model {number}": fit for number, fit in enumerate(given, 1)}
    chosen = {str(name): fit for name, fit in given.items() if isinstance(fit, FitResults)}
    if not chosen or len(chosen) < len(given):
        raise InputError("compare() takes fits, or one list or dictionary of fits.")
    if any("," in name for name in chosen):
        raise InputError("The name of a fit cannot have a comma.")
    return Comparison(chosen)


class Comparison:
    """`criteria` has a row for each fit, with NaN where it cannot be set against the others."""

    def __init__(self, fits: Mapping[str, FitResults]) -> None:
        self._fits = fits
        result = json.loads(self._printed("--json"))
        self.notes: list[str] = result["notes"]
        self.criteria = _json.table(result["models"], ["loglik", "aic", "bic"])
        self.criteria.loc[[not model["comparable"] for model in result["models"]]] = float("nan")

    @contextlib.contextmanager
    def _in_folder(self) -> Iterator[tuple[list[str], Path]]:
        files = [f"model-{k + 1}.h5" for k in range(len(self._fits))]
        with scratch_folder() as folder:
            for fit, name in zip(self._fits.values(), files, strict=True):
                fit.save(folder / name)
            yield ["compare", *files, *flags(names=self._fits)], folder

    def _printed(self, *options: str) -> str:
        with self._in_folder() as (arguments, folder):
            return run([*arguments, *options], folder)

    def as_text(self) -> str:
        return self._printed()

    def as_latex(self) -> str:
        return self._printed("--latex")

    def as_csv(self) -> str:
        return self._printed("--csv")

    def as_html(self) -> str:
        """A whole page."""
        with self._in_folder() as command:
            return page_of(*command).html

    __repr__ = as_text

    def _repr_html_(self) -> str:
        with self._in_folder() as command:
            return page_of(*command)._repr_html_()
