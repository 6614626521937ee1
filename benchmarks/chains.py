"""MCMC in large networks, on one thread a rank: python3 benchmarks/chains.py [ROW...]

The rows `spread`, `ranks` and `degenerate` need VRBEA_REFERENCE_DIR. If VRBEA_OTHER_PROGRAM names
another build, the first and the last of those time it too.
"""

import os
import random
import statistics
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from bench import CLUSTERED, Bench, Network, run_rows
from ergm_cases import arguments_of, load_cases
from measure import Measured, measure


def clustered_10k() -> Network:
    folder = Path(os.environ["VRBEA_REFERENCE_DIR"], "networks", "clustered.10k")
    return folder / "edges.csv", folder / "nodes.csv"


def node_table(bench: Bench, n: int) -> Path:
    """Groups of 100, a continuous x, and its fifths."""
    draw, path = random.Random(1), bench.folder / f"nodes-{n}.csv"
    rows = (f"{i},g{i // 100},{(x := draw.random()):.9f},{int(5 * x)}\n" for i in range(n))
    path.write_text("id,group,x,fifth\n" + "".join(rows))
    return path


def simulate(bench: Bench, n: int, model: str, coefficients: str) -> tuple[Network, Measured]:
    edges, nodes = bench.folder / f"edges-{n}.csv", node_table(bench, n)
    edges.unlink(missing_ok=True)
    flags = ("--nodes", nodes, "--model", model, f"--coef={coefficients}", "--out", edges)
    return (edges, nodes), measure(bench.program, "simulate", *flags)


def beside_other(seconds: float, *arguments: object) -> Measured | None:
    if "VRBEA_OTHER_PROGRAM" not in os.environ:
        return None
    other = measure(os.environ["VRBEA_OTHER_PROGRAM"], "fit", *arguments, "--json")
    print(
        f"the other program: {other.json()['status']} in {other.cpu_seconds:.1f} s, "
        f"{other.cpu_seconds / seconds:.1f} times as long"
    )
    return other


def spread(bench: Bench) -> None:
    edges, nodes = network = clustered_10k()
    runs = [bench.fit(network, CLUSTERED, "--seed", seed) for seed in range(1, 6)]
    seconds = statistics.fmean(run.cpu_seconds for run in runs)
    print(f"clustered.10k: {', '.join(run.json()['status'] for run in runs)}; {seconds:.1f} s each")
    other = beside_other(seconds, edges, "--nodes", nodes, "--model", CLUSTERED)
    for k, known in enumerate((other or runs[0]).json()["terms"]):
        terms = [run.json()["terms"][k] for run in runs]
        gaps = [(term["estimate"] - known["estimate"]) / known["se"] for term in terms]
        error_gap = max(abs(term["se"] / known["se"] - 1) for term in terms)
        print(
            f"{known['name']}: spread {statistics.stdev(gaps):.3f} s.e.; from the "
            f"{'other program' if other else 'first seed'} {statistics.fmean(gaps):+.3f} s.e., "
            f"with s.e. within {error_gap:.1%}"
        )
    for run in [*runs, *([other] if other else [])]:
        print(
            f"loglik {run.json()['loglik']:.1f} ± {run.json()['diagnostics']['loglik_error']:.1f}"
        )


def growth(bench: Bench) -> None:
    """The mean degree and the share of ties within groups stay as they are."""
    costs = []
    for n, coefficients in ((10_000, "-9.4,4.7,1.56"), (100_000, "-11.71,7.01,1.56")):
        network, drawing = simulate(bench, n, CLUSTERED, coefficients)
        fit = bench.fit(network, CLUSTERED, "--out", bench.folder / "fit.h5")
        gof = measure(bench.program, "gof", bench.folder / "fit.h5")
        print(f"{n:,} nodes, {fit.json()['edges']:,} edges: {fit.json()['status']}", flush=True)
        costs.append({"simulate": drawing, "fit": fit, "gof": gof})
    for name, small in costs[0].items():
        large = costs[1][name]
        print(
            f"{name}: {small.cpu_seconds:.1f} s and {large.cpu_seconds:.1f} s, "
            f"{large.cpu_seconds / small.cpu_seconds:.1f} times; "
            f"{small.peak_bytes / 2**20:.0f} and {large.peak_bytes / 2**20:.0f} MiB, "
            f"{large.peak_bytes / small.peak_bytes:.1f} times"
        )


def ranks(bench: Bench) -> None:
    """A second core gains less than the first, so two ranks are held against two separate runs."""
    fit = partial(bench.fit, clustered_10k(), CLUSTERED)
    for _ in range(3):
        alone, shared = fit().seconds, fit(ranks=2).seconds
        with ThreadPoolExecutor(2) as pool:
            pair = statistics.fmean(pool.map(lambda _: fit().seconds, range(2)))
        print(
            f"{alone:.1f} s alone; two ranks gain {alone / shared:.2f}, and two separate runs "
            f"{2 * alone / pair:.2f}: {pair / shared / 2:.0%} of it"
        )


def continuous(bench: Bench) -> None:
    model = "edges + degree(2) + {}"
    network, _ = simulate(bench, 10_000, model.format("absdiff('x')"), "-7.2,0.3,-2")
    runs = {
        term: bench.fit(network, model.format(term))
        for term in ("nodematch('fifth')", "absdiff('x')")
    }
    for term, run in runs.items():
        print(f"{model.format(term)}: {run.json()['status']} in {run.cpu_seconds:.1f} s")
    categorical, numeric = (run.cpu_seconds for run in runs.values())
    print(f"{numeric / categorical:.1f} times as long with the continuous covariate")


def degenerate(bench: Bench) -> None:
    folder = Path(os.environ["VRBEA_REFERENCE_DIR"])
    for case in load_cases(folder):
        if case["network"] == "polblogs" and "gwesp" in case["model"]:
            run = measure(bench.program, "fit", *arguments_of(case, folder), "--json")
            print(f"polblogs: {run.json()['status']} in {run.cpu_seconds:.1f} s")
            beside_other(run.cpu_seconds, *arguments_of(case, folder))


if __name__ == "__main__":
    run_rows(__doc__, spread, growth, ranks, continuous, degenerate)
