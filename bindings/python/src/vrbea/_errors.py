"""The package's errors and warnings."""

import inspect
import os
import warnings


class VrbeaError(RuntimeError):
    """The program failed, or could not be run."""


class InputError(VrbeaError, ValueError):
    """The network, the formula or an option cannot be used."""


class ProgramNotFoundError(VrbeaError):
    """The program is missing, or older than the package needs."""


class VrbeaWarning(UserWarning):
    """Something was dropped, merged or assumed."""


class ConvergenceWarning(VrbeaWarning):
    """A fit's status is not "converged", so its numbers are not to be relied on."""


def warn(message: str, category: type[VrbeaWarning] = VrbeaWarning) -> None:
    """Warns at the caller's own line."""
    package = os.path.dirname(__file__)
    level, frame = 1, inspect.currentframe()
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == package:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)
