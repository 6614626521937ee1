"""Whole fits, on one thread a rank: python3 benchmarks/fits.py [ROW...]

The networks are drawn afresh from fixed seeds. Run it on an idle machine.
"""

import argparse
import os
import random
import statistics
import sys
import tempfile
import timeit
from collections.abc import Callable
from pathlib import Path
from typing import Any

from measure import ONE_THREAD, Measured, measure

ROOT = Path(__file__).resolve().parents[1]
DENSE = "edges + absdiff('x') + triangle"


class Bench:
    def __init__(self, build: Path, folder: Path) -> None:
        self.build, self.folder, self.program = build, folder, build / "vrbea"

    def network(self, n: int, model: str, coefficients: str, *flags: object) -> list[object]:
        """Draws a network whose nodes have a continuous x and one of ten groups."""
        nodes, edges = self.folder / f"nodes-{n}.csv", self.folder / f"edges-{n}.csv"
        draw = random.Random(1)
        with nodes.open("w") as table:
            table.write("id,x,group\n")
            table.writelines(f"{i},{draw.random():.9f},g{draw.randrange(10)}\n" for i in range(n))
        edges.unlink(missing_ok=True)
        simulate = ["simulate", "--nodes", nodes, "--model", model, f"--coef={coefficients}"]
        measure(self.program, *simulate, "--out", edges, *flags)
        return [edges, "--nodes", nodes, "--json"]

    def dense_network(self, n: int) -> list[object]:
        return self.network(n, DENSE, f"-2,-1,{1 / n}", "--burn-in", 2 * n * n)

    def fit(self, network: list[object], model: str, *flags: object, ranks: int = 1) -> Measured:
        launcher = ["mpirun", "--oversubscribe", "-np", ranks] if ranks > 1 else []
        return measure(*launcher, self.program, "fit", *network, "--model", model, *flags)


def inner_step(bench: Bench) -> None:
    """Needs VRBEA_REFERENCE_DIR for the NumPy reference."""
    os.environ.update(ONE_THREAD)
    sys.path.append(str(Path(os.environ["VRBEA_REFERENCE_DIR"], "reference")))
    sys.dont_write_bytecode = True
    import numpy as np
    from variational import algorithm1

    def numpy_seconds(n: int, steps: int) -> float:
        mu = np.triu(np.random.default_rng(1).random((n, n)), 1)
        mu += mu.T
        theta = np.array([-1.0, 1.0])
        runs = timeit.repeat(lambda: algorithm1(mu.round(), theta, mu, 1, steps), number=1)
        return statistics.median(runs)

    def one_round(n: int) -> tuple[float, float, float]:
        flags = ("--benchmark_format=json", f"--benchmark_filter=/{n}/")
        row = measure(bench.build / "benchmarks" / "inner_step", *flags).json()["benchmarks"][0]
        steps = 4 + 1_000_000 // n**2
        numpy_us = 1e6 * (numpy_seconds(n, 1 + steps) - numpy_seconds(n, 1)) / steps
        return row["step_us"], row["ratio"], numpy_us / row["step_us"]

    for n in (50, 200, 1000):
        step, syrks, speed_up = np.median([one_round(n) for _ in range(3)], axis=0)
        print(
            f"inner step, n = {n}: {step:.1f} us, {syrks:.2f} SYRKs; "
            f"NumPy takes {speed_up:.1f} times that"
        )


def describe(run: Measured, ranks: int = 1) -> str:
    result = run.json()
    facts, n = result["diagnostics"], result["nodes"]
    return (
        f"n = {n}, {ranks} rank(s): {result['status']} in {run.seconds:.1f} s, "
        f"{facts['evaluations']} evaluations, "
        f"products {facts['product_seconds'] / run.seconds:.0%} of the time "
        f"at {facts['product_flops'] / facts['product_seconds'] / ranks / 1e9:.1f} GFLOP/s a rank, "
        f"kernels {facts['kernel_seconds']:.1f} s, "
        f"messages {facts['communication_seconds']:.1f} s, "
        f"peak {facts['peak_bytes_per_rank'] / 8 / n**2:.2f} n^2 doubles a rank "
        f"(planned {facts['planned_bytes_per_rank'] / 8 / n**2:.2f})"
    )


def dense(bench: Bench) -> None:
    print(describe(bench.fit(bench.dense_network(2000), DENSE, "--method", "vrbea")))


def ranks(bench: Bench) -> None:
    network = bench.dense_network(3000)
    runs = {p: bench.fit(network, DENSE, "--method", "vrbea", ranks=p) for p in (1, 2, 4)}
    for count, run in runs.items():
        print(describe(run, count))
    peaks = {p: run.json()["diagnostics"]["peak_bytes_per_rank"] for p, run in runs.items()}
    print(f"two ranks are {runs[1].seconds / runs[2].seconds:.2f} times as fast as one")
    print(f"at four ranks, each has {peaks[4] / peaks[1]:.3f} of one rank's peak memory")


def large(bench: Bench) -> None:
    print(describe(bench.fit(bench.dense_network(6000), DENSE, "--method", "vrbea", ranks=2), 2))


def million(bench: Bench) -> None:
    homophily = "edges + nodematch('group')"
    network = bench.network(1_000_000, homophily, "-12.0,2.0", "--burn-in", 60_000_000)
    model = f"{homophily} + nodefactor('group') + kstar(2) + triangle"
    stats = measure(bench.program, "stats", *network, "--model", model)
    fit = bench.fit(network, model, "--method", "vrbea")
    print(
        f"1,000,000 nodes, {fit.json()['edges']:,} edges: {fit.json()['status']} in "
        f"{fit.seconds:.2f} s, {fit.seconds / stats.seconds:.2f} times stats, "
        f"peak {fit.peak_bytes / 2**20:.0f} MiB"
    )


def median_seconds(run: Callable[[], Measured], times: int) -> float:
    return statistics.median(run().seconds for _ in range(times))


def small(bench: Bench) -> None:
    example = ROOT / "examples" / "florentine"
    network: list[object] = [example / "edges.csv", "--nodes", example / "nodes.csv"]
    fit = median_seconds(lambda: bench.fit(network, "edges + triangle"), 21)
    empty = median_seconds(lambda: measure(bench.build / "benchmarks" / "empty_mpi"), 7)
    print(f"the example: {1e3 * fit:.1f} ms, {fit / empty:.3f} of an empty MPI program's time")

    network = bench.network(200, "edges + triangle", "-2,0.005")
    for method in ("auto", "mcmc-mle"):
        flags = ("--method", method)
        seconds = statistics.median(
            bench.fit(network, "edges + triangle", *flags).seconds for _ in range(5)
        )
        print(f"the paper's design, n = 200, {method}: {1e3 * seconds:.0f} ms")


def mple(bench: Bench) -> None:
    model = "edges + nodematch('group') + gwesp(0.25, fixed=TRUE)"
    for n, edges in ((10_000, -8.2), (100_000, -10.5)):
        network = bench.network(n, model, f"{edges},2,0.5", "--burn-in", 100 * n)
        run = bench.fit(network, model, "--method", "mple")
        print(
            f"MPLE, {n:,} nodes, {run.json()['edges']:,} edges: {run.seconds:.2f} s, "
            f"peak {run.peak_bytes / 2**20:.0f} MiB"
        )


def main() -> None:
    functions = (inner_step, small, dense, million, mple, ranks, large)
    rows: dict[str, Any] = {function.__name__: function for function in functions}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=", ".join(rows))
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    options = parser.parse_args()
    if unknown := set(options.rows) - set(rows):
        parser.error(f"there is no row {', '.join(sorted(unknown))}")
    with tempfile.TemporaryDirectory() as folder:
        for name in options.rows or rows:
            rows[name](Bench(options.build, Path(folder)))
            sys.stdout.flush()


if __name__ == "__main__":
    main()
