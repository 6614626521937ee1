"""Runs the manual's code in each language, and holds what it prints against the page.

test_r and test_python need their packages installed, as scripts/check-packages does.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("VRBEA", ROOT / "build" / "vrbea")).absolute()

# The estimates have a Monte Carlo error of at most 0.1 standard errors, as have the page's.
LARGEST_SHIFT = 0.5
LARGEST_ERROR_RATIO = 1.3


def blocks(page, language):
    text = (ROOT / "docs" / page).read_text()
    return "".join(re.findall(rf"^```{language}\n(.*?)^```$", text, re.M | re.S))


def journal_table(text):
    """For each term, its estimate and standard error in each model that has it."""
    rows = re.findall(r"^([a-z]\S+)((?: +-?\d+\.\d+\**)+) *\n((?: +\(\d+\.\d+\))+)", text, re.M)
    numbers = re.compile(r"-?[\d.]+").findall
    return {
        name: list(zip(map(float, numbers(estimates)), map(float, numbers(errors)), strict=True))
        for name, estimates, errors in rows
    }


@pytest.fixture
def run(tmp_path):
    folder = shutil.copytree(ROOT / "examples" / "school", tmp_path / "school")
    (tmp_path / "vrbea").symlink_to(PROGRAM)
    environment = os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}", "MPLBACKEND": "Agg"}
    environment.pop("VRBEA", None)
    shutil.copy(ROOT / "examples" / "study.toml", folder)

    def run_page(interpreter, page, language):
        code = blocks(page, language)
        assert "vrbea" in code
        (tmp_path / "code").write_text(code)
        result = subprocess.run(
            [*interpreter, tmp_path / "code"],
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
        )
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout, folder

    return run_page


def check_tutorial(printed, folder):
    shown = journal_table(blocks("tutorial.md", "text"))
    found = journal_table(printed)
    assert list(found) == list(shown) and len(shown) == 5
    for name, cells in shown.items():
        for (estimate, error), (new_estimate, new_error) in zip(cells, found[name], strict=True):
            assert abs(new_estimate - estimate) < LARGEST_SHIFT * error, name
            assert 1 / LARGEST_ERROR_RATIO < new_error / error < LARGEST_ERROR_RATIO, name
    assert "gwesp.fixed.0.25" in (folder / "table.tex").read_text()


def test_sh(run):
    check_tutorial(*run(["bash", "-eu"], "tutorial.md", "sh"))


def test_r(run):
    check_tutorial(*run(["Rscript"], "tutorial.md", "r"))
    assert "Status: converged" in run(["Rscript"], "r.md", "r")[0]


def test_python(run):
    check_tutorial(*run([sys.executable], "tutorial.md", "python"))
    assert "Status: converged" in run([sys.executable], "python.md", "python")[0]
