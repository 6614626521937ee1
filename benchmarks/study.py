"""How a study scales with ranks and replications, and what its checkpoints and draws cost.

Usage: python3 benchmarks/study.py [build/vrbea], on two idle cores. It takes about five minutes.
"""

import csv
import math
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

PLAN = """model = "edges + triangle"
scale = "paper"
sizes = [50, 100, 200]
truths = [[-1, 1]]
replications = {}
[[estimators]]
method = "vrbea"
[[estimators]]
label = "one-step"
schedule = "paper"
outer_steps = 1
"""
ESTIMATORS = PLAN.count("[[estimators]]")
ONE_RANK_SECONDS = 60
ROUNDS = 3


@dataclass
class Run:
    seconds: float  # of the whole command, with its launcher
    mebibytes: float
    checkpoint_seconds: float
    cells: list[dict[str, str]]

    def busy_cores(self) -> float:
        """The time in draws and fits over the whole, which a change in the cores' speed leaves."""
        work = sum(
            int(cell["fits"]) * (float(cell["seconds"]) + float(cell["draw_seconds"]) / ESTIMATORS)
            for cell in self.cells
        )
        return work / self.seconds


def study(program: str, folder: Path, replications: int, ranks: int) -> Run:
    plan, out = folder / "plan.toml", folder / f"{replications}-{ranks}.h5"
    plan.write_text(PLAN.format(replications))
    launcher = ["mpirun", "--allow-run-as-root", "-np", str(ranks)] if ranks > 1 else []
    begun = time.perf_counter()
    process = subprocess.Popen(
        [*launcher, program, "study", str(plan), "--out", str(out), "--overwrite"],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    )
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - begun
    saving = re.search(r"with (\S+) (m?s) for checkpoints", process.communicate()[0])
    if status != 0 or not saving:
        sys.exit(f"the study of {replications} replications on {ranks} ranks failed")
    unit = 1e-3 if saving[2] == "ms" else 1
    summary = subprocess.check_output([program, "report", str(out), "--csv"], text=True)
    cells = [row for row in csv.DictReader(summary.splitlines()) if row["term"] == "edges"]
    return Run(seconds, usage.ru_maxrss / 1024, float(saving[1]) * unit, cells)


def one_round(program: str, folder: Path, tenth: int) -> dict[str, float]:
    small = study(program, folder, tenth, 1)
    one, two = (study(program, folder, 10 * tenth, ranks) for ranks in (1, 2))
    cell = next(row for row in one.cells if (row["size"], row["estimator"]) == ("200", "vrbea"))
    return {
        "seconds on one rank": one.seconds,
        "speed-up on two ranks": one.seconds / two.seconds,
        "busy cores, two ranks over one": two.busy_cores() / one.busy_cores(),
        "checkpoints on one rank, %": 100 * one.checkpoint_seconds / one.seconds,
        "checkpoints on two ranks, %": 100 * two.checkpoint_seconds / two.seconds,
        "10 x replications, time": one.seconds / small.seconds,
        "10 x replications, peak": one.mebibytes / small.mebibytes,
        "fit / draw at n = 200": float(cell["seconds"]) / float(cell["draw_seconds"]),
    }


def main() -> None:
    program = sys.argv[1] if len(sys.argv) > 1 else "build/vrbea"
    with tempfile.TemporaryDirectory(dir=".") as name:
        folder = Path(name)
        tenth = math.ceil(ONE_RANK_SECONDS / 10 / (study(program, folder, 30, 1).seconds / 30))
        rounds = [one_round(program, folder, tenth) for _ in range(ROUNDS)]
    print(f"{10 * tenth} replications: the median of {ROUNDS} rounds, and their range")
    for label in rounds[0]:
        values = [figures[label] for figures in rounds]
        print(f"{label:<32}{statistics.median(values):.3g} ({min(values):.3g}-{max(values):.3g})")


if __name__ == "__main__":
    main()
