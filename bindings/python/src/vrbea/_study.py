"""Monte Carlo studies, as data frames."""

import io
from functools import cached_property
from pathlib import Path

import pandas as pd

from ._display import Page, page_of
from ._program import FilePath, flags, run

TEXT_COLUMNS = ["estimator", "term", "truth_vector", "start_vector", "status", "fit_method"]


class Study:
    """A study's file, finished or not. `summary` has a row for each cell and term."""

    def __init__(self, path: FilePath) -> None:
        self.path = Path(path).absolute()
        self.summary = self._frame("--csv")

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """A row for each fit and term."""
        return self._frame("--estimates")

    def report(self) -> Page:
        """The study's tables and figures."""
        return page_of(["report", str(self.path)])

    def _frame(self, flag: str) -> pd.DataFrame:
        frame = pd.read_csv(
            io.StringIO(run(["report", str(self.path), flag])),
            dtype=dict.fromkeys(TEXT_COLUMNS, str),
            keep_default_na=False,
            na_values=["NaN", ""],
        )
        for name in frame.columns.intersection(TEXT_COLUMNS):
            # The program guards text that a spreadsheet would run with an apostrophe.
            frame[name] = frame[name].replace(r"^'(?=[-=+@])", "", regex=True)
        return frame

    def __repr__(self) -> str:
        return f"<vrbea study in {self.path}>"

    def _repr_html_(self) -> str:
        return self.report()._repr_html_()


def load_study(path: FilePath) -> Study:
    """Reads the --out file of `vrbea study`."""
    return Study(path)


def study(
    plan: FilePath,
    out: FilePath,
    *,
    ranks: int | None = None,
    verbose: bool = False,
    **options: object,
) -> Study:
    """Runs a plan file. Further options are those of `vrbea study`, such as resume=True."""
    arguments = ["study", str(Path(plan).absolute()), *flags(out=Path(out), **options)]
    run(arguments, ranks=ranks, verbose=verbose)
    return Study(out)
