"""How a study scales with ranks and replications, and what its checkpoints and draws cost.

Usage: python3 benchmarks/study.py [build/vrbea], on two idle cores. It takes about 80 seconds.
"""

import csv
import math
import os
import re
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
ONE_RANK_SECONDS = 35


@dataclass
class Run:
    seconds: float  # of the whole command, with its launcher
    mebibytes: float
    checkpoint_seconds: float
    out: Path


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
    return Run(seconds, usage.ru_maxrss / 1024, float(saving[1]) * unit, out)


def main() -> None:
    program = sys.argv[1] if len(sys.argv) > 1 else "build/vrbea"
    with tempfile.TemporaryDirectory(dir=".") as name:
        folder = Path(name)
        tenth = math.ceil(ONE_RANK_SECONDS / 10 / (study(program, folder, 30, 1).seconds / 30))
        small = study(program, folder, tenth, 1)
        one = study(program, folder, 10 * tenth, 1)
        two = study(program, folder, 10 * tenth, 2)
        summary = subprocess.check_output([program, "report", str(one.out), "--csv"], text=True)
    rows = csv.DictReader(summary.splitlines())
    row = next(row for row in rows if (row["size"], row["estimator"]) == ("200", "vrbea"))
    fit, draw = float(row["seconds"]), float(row["draw_seconds"])

    print(f"{10 * tenth} replications: {one.seconds:.2f} s on one rank, {two.seconds:.2f} s on two")
    print(f"speed-up on two ranks    {one.seconds / two.seconds:.2f}")
    for label, run in (("one rank", one), ("two ranks", two)):
        print(f"checkpoints, {label:<12}{100 * run.checkpoint_seconds / run.seconds:.2f}%")
    print(f"10 x replications, time  {one.seconds / small.seconds:.2f} x")
    print(f"10 x replications, peak  {one.mebibytes / small.mebibytes:.2f} x")
    print(f"fit / draw at n = 200    {fit / draw:.3f} ({1e3 * fit:.3f} ms, {1e3 * draw:.3f} ms)")


if __name__ == "__main__":
    main()
