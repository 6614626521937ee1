"""Exponential random graph models, fitted by the vrbea program.

>>> fit = vrbea.fit(graph, "edges + gwesp(0.25, fixed=TRUE)")
>>> print(fit.summary())
"""

from ._commands import fit, load, simulate, stats
from ._compare import Comparison, compare
from ._display import Page
from ._draws import Draws
from ._errors import ConvergenceWarning, InputError, ProgramNotFoundError, VrbeaError, VrbeaWarning
from ._gof import GoodnessOfFit
from ._program import program
from ._results import FitResults, Summary
from ._study import Study, load_study, study

__version__ = "0.2.0"

__all__ = [
    "Comparison",
    "ConvergenceWarning",
    "Draws",
    "FitResults",
    "GoodnessOfFit",
    "InputError",
    "Page",
    "ProgramNotFoundError",
    "Study",
    "Summary",
    "VrbeaError",
    "VrbeaWarning",
    "compare",
    "fit",
    "load",
    "load_study",
    "program",
    "simulate",
    "stats",
    "study",
]
