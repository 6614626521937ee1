"""Whole fits, on one thread a rank: python3 benchmarks/fits.py [ROW...]

The networks are drawn afresh from fixed seeds. Run it on an idle machine.
"""

import os
import statistics
import sys
import timeit
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from bench import CLUSTERED, DENSE, ROOT, Bench, median_seconds, run_rows
from measure import ONE_THREAD, Measured, measure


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


def cluster(bench: Bench) -> None:
    """A second core gains less than the first, so two ranks are held against two separate runs."""
    n, model = 1500, "edges + absdiff('x') + gwesp(0.25, fixed=TRUE)"
    network = bench.network(n, model, "-5.2,-2,0.7", "--burn-in", 1000 * n)
    fit = partial(bench.fit, network, model, "--method", "vrbea")
    bare = partial(measure, bench.build / "benchmarks" / "gemm_rate", n)
    before, alone, after = bare(), fit(), bare()
    rate = (before.json()["rate"] + after.json()["rate"]) / 2
    share = alone.json()["diagnostics"]["product_flops"] / alone.seconds / rate
    print(f"{describe(alone)}\nover the whole fit, {share:.0%} of DGEMM's {rate / 1e9:.0f} GFLOP/s")
    spread = fit(ranks=2)
    with ThreadPoolExecutor(2) as pool:
        pair = statistics.fmean(pool.map(lambda _: fit().seconds, range(2)))
    print(
        f"{describe(spread, 2)}\ntwo ranks gain {alone.seconds / spread.seconds:.2f}, and two "
        f"separate runs {2 * alone.seconds / pair:.2f}: {pair / spread.seconds / 2:.0%} of it"
    )


def large(bench: Bench) -> None:
    print(describe(bench.fit(bench.dense_network(6000), DENSE, "--method", "vrbea", ranks=2), 2))


def million(bench: Bench) -> None:
    homophily = "edges + nodematch('group')"
    network = bench.network(1_000_000, homophily, "-12.0,2.0", "--burn-in", 60_000_000)
    model = f"{homophily} + nodefactor('group') + kstar(2) + triangle"
    stats = bench.run("stats", network, model)
    fit = bench.fit(network, model, "--method", "vrbea")
    print(
        f"1,000,000 nodes, {fit.json()['edges']:,} edges: {fit.json()['status']} in "
        f"{fit.seconds:.2f} s, {fit.seconds / stats.seconds:.2f} times stats, "
        f"peak {fit.peak_bytes / 2**20:.0f} MiB"
    )


def small(bench: Bench) -> None:
    example = ROOT / "examples" / "florentine"
    network = (example / "edges.csv", example / "nodes.csv")
    fit = median_seconds(lambda: bench.fit(network, "edges + triangle"), 21)
    empty = median_seconds(lambda: measure(bench.build / "benchmarks" / "empty_mpi"), 7)
    print(f"the example: {1e3 * fit:.1f} ms, {fit / empty:.3f} of an empty MPI program's time")

    network = bench.paper_network(200)
    for method in ("auto", "mcmc-mle"):
        seconds = median_seconds(
            partial(bench.fit, network, "edges + triangle", "--method", method), 5
        )
        print(f"the paper's design, n = 200, {method}: {1e3 * seconds:.0f} ms")


def mple(bench: Bench) -> None:
    for n, edges in ((10_000, -8.2), (100_000, -10.5)):
        run = bench.fit(bench.clustered_network(n, edges), CLUSTERED, "--method", "mple")
        print(
            f"MPLE, {n:,} nodes, {run.json()['edges']:,} edges: {run.seconds:.2f} s, "
            f"peak {run.peak_bytes / 2**20:.0f} MiB"
        )


if __name__ == "__main__":
    # A child's peak memory counts its parent's, so the row that loads NumPy comes last.
    run_rows(__doc__, small, dense, million, mple, ranks, cluster, large, inner_step)
