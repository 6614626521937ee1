"""Prints the tables of docs/replication.md from the studies of jobs/replication*.toml.

Usage: python3 benchmarks/replication.py FOLDER [build/vrbea], where FOLDER holds NAME.h5 for each
plan NAME.toml. A study that is unfinished counts with the fits that it has.
"""

import csv
import statistics
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

Row = dict[str, str]
DESIGNS = [(truth, size) for truth in ("(-1, 1)", "(-1, -1)") for size in ("50", "100", "200")]
TERMS = ("edges", "triangle")

# The rows "se" of Tables 1 and 2 in Choi's paper, in the order of DESIGNS and TERMS.
PAPER_SD = {
    "mcmc-mle": [(0.0723, 9.0710), (0.0477, 6.0110), (0.0316, 4.1665)]
    + [(0.0737, 9.2480), (0.0484, 6.4332), (0.0317, 4.3343)],
    "mple": [(0.0750, 9.4913), (0.0485, 6.1584), (0.0318, 4.1966)]
    + [(0.0755, 9.6231), (0.0494, 6.6120), (0.0320, 4.3924)],
}
# Its column VRBEA for the triangle, from Appendix C, by perturbation.
PAPER_VRBEA_SD = {
    "0": [0.0002, 0.0001, 0.0000, 0.0002, 0.0001, 0.0000],
    "0.5": [0.2923, 0.2845, 0.2865, 0.2792, 0.2891, 0.2844],
    "1": [0.5776, 0.5874, 0.5828, 0.5826, 0.5700, 0.5798],
}


def report(name: str, flag: str = "--csv") -> list[Row]:
    program = sys.argv[2] if len(sys.argv) > 2 else "build/vrbea"
    command = [program, "report", str(Path(sys.argv[1], f"{name}.h5")), flag]
    text = subprocess.check_output(command, text=True, stderr=subprocess.DEVNULL)
    return list(csv.DictReader(text.splitlines()))


def select(rows: list[Row], design: tuple[str, str], **wanted: str) -> list[Row]:
    wanted |= {"truth_vector": design[0], "size": design[1]}
    return [row for row in rows if wanted.items() <= row.items()]


def table(header: str, lines: Iterable[list[str]]) -> None:
    print(f"| {header} |\n" + "|---" * (header.count("|") + 1) + "|")
    for line in lines:
        print(f"| {' | '.join(line)} |")
    print()


def figures(rows: list[Row], key: str, form: str) -> str:
    return ", ".join(format(float(row[key]), form) for row in rows)


def rivals() -> None:
    rows = report("replication-mcmc") + report("replication")
    lines = []
    for d, design in enumerate(DESIGNS):
        cells = {m: select(rows, design, estimator=m, perturbation="0") for m in PAPER_SD}
        line = [*design, ", ".join(cell[0]["fits"] for cell in cells.values())]
        for method, paper in PAPER_SD.items():
            for row, theirs in zip(cells[method], paper[d], strict=True):
                ours = float(row["sd"])
                line.append(f"{ours:#.3g} / {theirs:#.3g} ({ours / theirs - 1:+.0%})")
        lines.append(line)
    methods = " | ".join(f"{method}, {term}" for method in ("MCMC-MLE", "MPLE") for term in TERMS)
    table(f"Truth | n | Fits | {methods}", lines)


def by_replication(rows: list[Row]) -> dict[str, list[float]]:
    estimates = defaultdict(list)
    for row in rows:
        if abs(float(row["estimate"])) <= 1000:
            estimates[row["replication"]].append(float(row["estimate"]))
    return estimates


def default_vrbea() -> None:
    summaries = report("replication")
    ours, theirs = report("replication", "--estimates"), report("replication-mcmc", "--estimates")
    lines = []
    for design in DESIGNS:
        ratios, widest = [], 0.0
        cell = select(summaries, design, estimator="vrbea", perturbation="0")
        for term, summary in zip(TERMS, cell, strict=True):
            a = by_replication(select(ours, design, estimator="vrbea", term=term))
            b = by_replication(select(theirs, design, estimator="mcmc-mle", term=term))
            spreads = [statistics.stdev(one[r][0] for r in a.keys() & b.keys()) for one in (a, b)]
            ratios.append(f"{spreads[0] / spreads[1]:.3f}")
            widest = max(widest, *((max(x) - min(x)) / float(summary["sd"]) for x in a.values()))
        lines.append(
            [*design, cell[0]["fits"], figures(cell, "sd", "#.3g"), ", ".join(ratios)]
            + [figures(cell, "coverage", ".1f"), f"{widest:.0e}", cell[0]["converged"]]
        )
    table("Truth | n | Fits | s.d. | ÷ MCMC-MLE's | Coverage, % | Starts | `converged`", lines)


def one_step() -> None:
    rows, control = report("replication"), report("replication-control")
    lines = []
    for d, design in enumerate(DESIGNS):
        cells = select(rows, design, estimator="one-step", term="triangle")
        line = [*design]
        for cell in cells:
            line.append(f"{float(cell['sd']):.5f} / {PAPER_VRBEA_SD[cell['perturbation']][d]:.4f}")
        starts = select(control, design, term="triangle")
        wrong = [row for row in starts if row["start_vector"] != design[0]]
        lines.append(line + [figures(part, "sign_recovery", ".1f") for part in (cells, wrong)])
    table("Truth | n | s.d., p = 0 | p = 0.5 | p = 1 | Sign, % | From the wrong sign, %", lines)


def long_runs() -> None:
    rows = report("replication-long")
    lines = []
    for label in ("algorithm-1", "vrbea"):
        cell = select(rows, DESIGNS[0], estimator=label)
        lines.append(
            [label, cell[0]["fits"], figures(cell, "mean", "#.3g"), figures(cell, "sd", "#.3g")]
            + [figures(cell, "sign_recovery", ".0f"), cell[0]["not_identified"]]
        )
    table("Estimator | Fits | Mean | s.d. | Sign, % | `not-identified`", lines)


def mele_zhu() -> None:
    rows = report("replication-mele-zhu")
    lines = []
    for design in DESIGNS:
        for perturbation in ("0", "1"):
            cell = select(rows, design, perturbation=perturbation)
            lines.append(
                [*design, perturbation, cell[0]["fits"], figures(cell, "median", "#.3g")]
                + [figures(cell, "sd", "#.3g"), cell[1]["outliers"], cell[0]["not_identified"]]
            )
    table("Truth | n | p | Fits | Median | s.d. | Outliers | `not-identified`", lines)


if __name__ == "__main__":
    for part in (rivals, default_vrbea, one_step, long_runs, mele_zhu):
        part()
