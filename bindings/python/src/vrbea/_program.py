"""Finds the program and runs it."""

import contextlib
import functools
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, TypeAlias

import numpy as np
import pandas as pd

from ._errors import InputError, ProgramNotFoundError, VrbeaError, warn

FilePath: TypeAlias = str | os.PathLike[str]

OLDEST_VERSION = (0, 2, 0)
BAD_INPUT_STATUS = 2
NOT_CONVERGED_STATUS = 3
SECONDS_TO_STOP = 3  # mpirun takes one or two to end its ranks

HOW_TO_GET = (
    "Build it with scripts/setup in a checkout of vrbea (see docs/install.md). Then put "
    "build/vrbea on the PATH, or name it in the environment variable VRBEA."
)

PROGRESS = re.compile(r"[^:]+: ([0-9.]+%|running) after ")
NODE = r"(?<=node ')\d+(?=')"
NODE_OF_PAIR = r"(?<=')\d+(?=' (and|to) '\d+')|((?<=\d' and ')|(?<=\d' to '))\d+(?=')"
SPELLINGS = {
    r"^(edges|missing|nodes|edgecov-\d+)\.csv(:\d+)?: ": "",
    r"model-(\d+)\.h5": r"model \1",
    r" in fit\.h5": "",
    r"simulate --from": "its simulate()",
    r"--(method|objective|schedule|scale) ([a-z-]+)": r'\1="\2"',
    r"--(directed|resume|overwrite)\b": r"\1=True",
    r"^nodes\.csv has": "The network has",
    r"--no-loglik": "loglik=False",
    r"--offset-coef": "offset_coef",
    r"--coef\b": "params",
    r"--edgecov (\S+)=FILE": r'edgecov={"\1": ...}',
    r"--(bipartite|constraints|edgecov|nodes|start)\b": r"\1=",
}


def program() -> Path:
    """The program that the package runs: the one that VRBEA names, or else vrbea on the PATH."""
    name = os.environ.get("VRBEA")
    found = shutil.which(os.path.expanduser(name or "vrbea"))
    if found is None and name:
        raise ProgramNotFoundError(
            f"The variable VRBEA names '{name}', which is no program. {HOW_TO_GET}"
        )
    if found is None:
        raise ProgramNotFoundError(f"The vrbea program is not on the PATH. {HOW_TO_GET}")
    path = Path(found).absolute()
    _check_version(path, path.stat().st_mtime_ns)
    return path


@functools.cache
def _check_version(path: Path, modified: int) -> None:
    try:
        answer = subprocess.run(
            [path, "--version"], stdin=subprocess.DEVNULL, capture_output=True, errors="replace"
        )
    except OSError as error:
        raise ProgramNotFoundError(f"'{path}' does not start: {error}. {HOW_TO_GET}") from None
    version = re.match(r"vrbea (\d+(?:\.\d+)+)", answer.stdout)
    if version is None:
        raise ProgramNotFoundError(
            f"'{path}' does not answer --version as vrbea does. {HOW_TO_GET}\n{answer.stderr}"
        )
    if tuple(map(int, version[1].split("."))) < OLDEST_VERSION:
        oldest = ".".join(map(str, OLDEST_VERSION))
        raise ProgramNotFoundError(
            f"'{path}' is vrbea {version[1]}, and this package needs {oldest} or later. "
            + HOW_TO_GET
        )


def _launcher(ranks: int | None) -> list[str]:
    if ranks is None or ranks == 1:
        return []
    if not isinstance(ranks, int | np.integer) or ranks < 1:
        raise InputError("ranks must be a whole number from 1 up.")
    name = os.environ.get("VRBEA_MPIRUN") or "mpirun"
    found = shutil.which(name)
    if found is None:
        raise ProgramNotFoundError(
            f"ranks needs {name}, which was not found. Install Open MPI (openmpi-bin on Debian), "
            "or name another launcher in the variable VRBEA_MPIRUN."
        )
    return [os.path.abspath(found), "-n", str(ranks)]


def flags(**values: object) -> list[str]:
    """inner_steps=5 is --inner-steps=5, and dense=True is --dense. None and False give nothing."""
    words = []
    for name, value in values.items():
        flag = "--" + name.replace("_", "-")
        if value is None or isinstance(value, bool | np.bool_):
            words += [flag] if value else []
        elif isinstance(value, str) or not np.iterable(value):
            words += [f"{flag}={value}"] if value != "" else []
        elif text := ",".join(map(str, value)):
            words.append(f"{flag}={text}")
    return words


@contextlib.contextmanager
def scratch_folder() -> Iterator[Path]:
    parent = os.environ.get("VRBEA_TMPDIR") or None
    with tempfile.TemporaryDirectory(prefix="vrbea", dir=parent) as folder:
        yield Path(folder).absolute()


def reworded(text: str, ids: "pd.Index[str] | None" = None) -> str:
    """A message in terms of the user's nodes and arguments, not our files and flags."""
    if ids is not None:
        pattern = NODE if text.startswith("nodes.csv") else f"{NODE}|{NODE_OF_PAIR}"
        text = re.sub(pattern, lambda position: str(ids[int(position[0]) - 1]), text)
    for flag, argument in SPELLINGS.items():
        text = re.sub(flag, argument, text)
    return text


def _stop(process: "subprocess.Popen[str]") -> None:
    # Ctrl-C has usually reached the program too, and a second signal would make mpirun abandon
    # its ranks. So it has a while to end by itself.
    for end in (process.terminate, process.kill):
        with contextlib.suppress(subprocess.TimeoutExpired, KeyboardInterrupt):
            process.wait(SECONDS_TO_STOP)
        end()
    process.wait()


def _follow(stream: IO[str], verbose: bool) -> list[str]:
    """Shows progress as it comes, and returns all other lines."""
    kept = []
    for line in stream:
        is_progress = PROGRESS.match(line)
        if is_progress or (verbose and not line.startswith("vrbea: ")):
            print(line, end="", file=sys.stderr, flush=True)
        if not is_progress:
            kept.append(line)
    return kept


def _error_text(lines: list[str], status: int) -> str:
    """The error, with any lines that belong to it, up to the box that mpirun prints after it."""
    text = "".join(lines)
    error = re.search(r"^vrbea: (?!warning: )(?:error: )?(.*?)(?:^-----|\Z)", text, re.M | re.S)
    how = f"was ended by signal {-status}" if status < 0 else f"exited with {status}"
    return (error[1] if error else f"The vrbea program {how}.\n{text}").rstrip()


def run(
    arguments: Sequence[str],
    folder: Path | None = None,
    *,
    ids: "pd.Index[str] | None" = None,
    ranks: int | None = None,
    verbose: bool = False,
) -> str:
    """The program's standard output. Its warnings and errors become Python's."""
    command = [*_launcher(ranks), str(program()), *arguments]
    with (
        tempfile.TemporaryFile() as output,
        subprocess.Popen(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        ) as process,
    ):
        assert process.stderr is not None
        try:
            lines = _follow(process.stderr, verbose)
            status = process.wait()
        finally:
            _stop(process)
        output.seek(0)
        printed = output.read().decode(errors="replace")
    for line in dict.fromkeys(lines):
        if line.startswith("vrbea: warning: "):
            warn(reworded(line.removeprefix("vrbea: warning: ").rstrip(), ids))
    if status != 0 and (arguments[0], status) != ("fit", NOT_CONVERGED_STATUS):
        kind = InputError if status == BAD_INPUT_STATUS else VrbeaError
        raise kind(reworded(_error_text(lines, status), ids))
    return printed
