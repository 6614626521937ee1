"""A fitted model, with the names that statsmodels gives its results."""

import contextlib
import json
from collections.abc import Iterator
from pathlib import Path
from statistics import NormalDist
from typing import TYPE_CHECKING, Any

import pandas as pd
from numpy.typing import ArrayLike

from . import _json
from ._display import Page, page_of, paragraphs
from ._draws import Draws, draw
from ._errors import ConvergenceWarning, InputError, warn
from ._gof import GoodnessOfFit
from ._network import Network
from ._program import FilePath, flags, reworded, run, scratch_folder

if TYPE_CHECKING:
    from matplotlib.axes import Axes

COLUMNS = ["observed", "estimate", "se", "z", "p", "ci_low", "ci_high", "mc_error"]


def _p_text(p: Any) -> str:
    return "<0.0001" if p < 1e-4 else f"{p:.4f}"


class FitResults:
    """What `fit` and `load` return. `json` is all that `vrbea fit --json` prints."""

    def __init__(self, result: dict[str, Any], saved: bytes, network: Network | None) -> None:
        self.json = result
        self._saved = saved  # the HDF5 file, from which the program simulates and reports
        self._network = network

        self.table = _json.table(result["terms"], COLUMNS)
        self.params: pd.Series[float] = self.table["estimate"].rename(None)
        self.bse: pd.Series[float] = self.table["se"].rename(None)
        self.tvalues: pd.Series[float] = self.table["z"].rename(None)
        self.pvalues: pd.Series[float] = self.table["p"].rename(None)
        self.llf = _json.number(result["loglik"])
        self.llnull = _json.number(result["null_loglik"])
        self.deviance = _json.number(result["deviance"])
        self.null_deviance = _json.number(result["null_deviance"])
        self.aic = _json.number(result["aic"])
        self.bic = _json.number(result["bic"])
        self.nobs: int = result["dyads"]
        self.df_model = _json.number(result["parameters"])
        self.df_resid = _json.number(result["df_residual"])
        self.formula: str = result["model"]
        self.method: str = result["method"]
        self.status: str = result["status"]
        self.converged = self.status == "converged"
        self.message = reworded(result["message"])
        self.diagnostics: dict[str, Any] = result["diagnostics"]
        self._warn_unless_converged()

    def _status_text(self) -> str:
        if self.converged:
            return f"Status: converged. {self.message}"
        return f"DO NOT RELY ON THIS FIT: its status is '{self.status}'. {self.message}"

    def _warn_unless_converged(self) -> None:
        if not self.converged:
            warn(self._status_text(), ConvergenceWarning)

    def cov_params(self) -> pd.DataFrame:
        """The covariance matrix of the estimates."""
        names = self.table.index
        return pd.DataFrame(_json.matrix(self.json["covariance"]), index=names, columns=names)

    def conf_int(self, alpha: float = 0.05) -> pd.DataFrame:
        """Wald intervals, with the lower limits in column 0 and the upper ones in column 1."""
        if not 0 < alpha < 1:
            raise InputError("alpha must lie between 0 and 1.")
        self._warn_unless_converged()
        errors = self.bse.where(self.table["ci_low"].notna()).to_numpy()
        reach = NormalDist().inv_cdf(1 - alpha / 2) * errors
        return pd.DataFrame({0: self.params - reach, 1: self.params + reach})

    def summary(self) -> "Summary":
        """The table of coefficients with the diagnostics, to print or to publish."""
        return Summary(self)

    def report(self) -> Page:
        """The fit's page: the coefficients, the network and any chains, as figures."""
        with self._in_folder() as folder:
            return page_of(["report", "fit.h5"], folder)

    def plot(self, ax: "Axes | None" = None, alpha: float = 0.05) -> "Axes":
        """Draws the estimates with their intervals. It needs Matplotlib."""
        from ._plots import plot_estimates

        return plot_estimates(self.params, self.conf_int(alpha), alpha, self.status, ax)

    def simulate(
        self,
        nsim: int = 1,
        *,
        params: ArrayLike | None = None,
        networks: bool = True,
        seed: int | None = None,
        burn_in: int | None = None,
        threads: int | None = None,
        ranks: int | None = None,
        verbose: bool = False,
    ) -> Draws:
        """Draws networks like the fitted one, at the estimates or at `params`.

        With networks=False the list is empty, and only its `stats` are kept.
        """
        arguments = ["--from=fit.h5", *flags(burn_in=burn_in, threads=threads)]
        with self._in_folder() as folder:
            return draw(
                arguments,
                folder,
                self._network or self.json,
                params=params,
                nsim=nsim,
                networks=networks,
                seed=seed,
                ranks=ranks,
                verbose=verbose,
            )

    def gof(
        self,
        nsim: int = 100,
        *,
        seed: int | None = None,
        burn_in: int | None = None,
        threads: int | None = None,
        ranks: int | None = None,
        verbose: bool = False,
    ) -> GoodnessOfFit:
        """Compares the network with `nsim` networks that are drawn from the fit."""
        options = flags(draws=nsim, seed=seed, burn_in=burn_in, threads=threads, html="gof.html")
        with self._in_folder() as folder:
            printed = run(
                ["gof", "fit.h5", "--json", *options], folder, ranks=ranks, verbose=verbose
            )
            page = Page((folder / "gof.html").read_text(encoding="utf-8"))
        return GoodnessOfFit(json.loads(printed), page)

    def save(self, path: FilePath) -> None:
        """Writes the HDF5 file that `load` and the program's commands read."""
        Path(path).write_bytes(self._saved)

    @contextlib.contextmanager
    def _in_folder(self) -> Iterator[Path]:
        with scratch_folder() as folder:
            self.save(folder / "fit.h5")
            yield folder

    def _printed(self, *options: str) -> str:
        with self._in_folder() as folder:
            return run(["report", "fit.h5", *options], folder)

    def __repr__(self) -> str:
        return f"<vrbea fit of {self.formula} by {self.method}: {self.status}>"

    def _repr_html_(self) -> str:
        result = self.json
        size = f"{result['kind']}, {result['nodes']} nodes, {result['edges']} ties"
        if result["missing_dyads"]:
            size += f", {result['missing_dyads']} missing"
        scale = "" if result["scale"] == "natural" else f", on the {result['scale']} scale"
        criteria = f"Log-likelihood {self.llf:.2f}, AIC {self.aic:.2f}, BIC {self.bic:.2f}"
        if result["relative_loglik"]:
            criteria += ", relative to the null model under the same constraints"
        table = self.table.dropna(axis="columns", how="all").to_html(
            na_rep="",
            float_format="{:.4g}".format,
            formatters={
                "observed": "{:.7g}".format,
                "p": _p_text,
            },
        )
        above = [
            f"Model: {self.formula}",
            f"Network: {size}. Method: {self.method}{scale}.",
            result["caution"] if self.converged else self._status_text(),
        ]
        below = [
            None if result["loglik"] is None else criteria,
            " ".join(result["checks"]),
            self._status_text() if self.converged else None,
        ]
        return paragraphs(above) + table + paragraphs(below)


class Summary:
    """A fit's table, as the program prints it."""

    def __init__(self, fit: FitResults) -> None:
        self._fit = fit

    def as_text(self) -> str:
        return self._fit._printed()

    def as_latex(self) -> str:
        return self._fit._printed("--latex")

    def as_csv(self) -> str:
        return self._fit._printed("--csv")

    def as_html(self) -> str:
        return self._fit._repr_html_()

    __repr__ = as_text
    _repr_html_ = as_html
