"""vrbea beside ergmx and PyTorch, in turn, on one thread: python3 benchmarks/peers.py [ROW...]

On first use it installs the peers from PyPI into build/peers, or into $VRBEA_PEERS. The rows on
public networks need VRBEA_REFERENCE_DIR. Our time is the whole process's, and a peer's is that of
its call alone. All rows together take about an hour.
"""

import json
import os
import statistics
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from bench import CLUSTERED, DENSE, ROOT, Bench, Network, median_seconds, run_rows
from ergm_cases import kind_flags, load_cases, load_wider_cases
from measure import Measured, measure

PEERS = ["ergmx==0.5.0", "igraph", "torch", "h5py"]
SEEDS = range(1, 6)
PATIENCE = 300  # seconds, for a call that is made only to be timed


def peer(bench: Bench, script: str, *arguments: object) -> Measured:
    environment = Path(os.environ.get("VRBEA_PEERS", bench.build / "peers"))
    python, ready = environment / "bin" / "python", environment / "ready"
    if not ready.exists():
        subprocess.run([sys.executable, "-m", "venv", environment], check=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", *PEERS], check=True)
        ready.touch()
    return measure(python, ROOT / "benchmarks" / script, *arguments)


def ergmx(bench: Bench, network: Network, model: str, *flags: object) -> Measured:
    return peer(bench, "peer_ergmx.py", *network, model, *flags)


def seconds_text(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1e3 * seconds:.3g} ms"


def print_row(work: str, ours: float, theirs: float, check: str) -> None:
    times = f"{seconds_text(ours)} | {seconds_text(theirs)}"
    print(f"| {work} | {times} | {theirs / ours:.1f} | {check} |", flush=True)


def race(
    bench: Bench, work: str, task: tuple[Any, ...], ours: float, check: Callable[[Any], str]
) -> None:
    """Prints a row for ergmx's default call, with `check` of its result if it gives one in time."""
    try:
        theirs = ergmx(bench, *task, "--limit", PATIENCE).json()
    except TimeoutError:
        times = f"{seconds_text(ours)} | over {PATIENCE} s | over {PATIENCE / ours:.0f}"
        print(f"| {work} | {times} | ergmx was stopped |", flush=True)
    else:
        print_row(work, ours, theirs["seconds"], check(theirs))


def values(result: Any, key: str = "estimate") -> list[float]:
    return [term[key] for term in result["terms"]]


def distance(ours: Any, theirs: Any) -> float:
    """The largest difference between two fits' estimates, in our standard errors."""
    rows = zip(values(ours), values(theirs), values(ours, "se"), strict=True)
    return max(abs(a - b) / se for a, b, se in rows)


def algorithm1(bench: Bench) -> None:
    """PyTorch sets out from our state after one step, so both must reach the same coefficients."""
    for n, steps, peer_steps in ((50, 10_000, 100), (200, 400, 30), (1000, 10, 3)):
        network, mu = bench.paper_network(n), bench.folder / "mu.h5"

        def ours(count: int, *flags: object, network: Network = network) -> Measured:
            paper = ("--schedule", "paper", "--scale", "paper", "--start=-1,1")
            return bench.fit(network, "edges + triangle", *paper, "--outer-steps", count, *flags)

        start = json.dumps(values(ours(1, "--method", "vrbea", "--save-mu", mu).json()))
        our_times, their_times = [], []
        for _ in range(3):
            theirs = peer(bench, "peer_torch.py", network[0], mu, start, peer_steps).json()
            their_times.append(theirs["seconds"])
            our_times.append((ours(1 + steps).seconds - ours(1).seconds) / steps)
        ends = zip(values(ours(1 + peer_steps).json()), theirs["theta"], strict=True)
        print_row(
            f"Algorithm 1, an outer step, n = {n:,}",
            statistics.median(our_times),
            statistics.median(their_times),
            f"iterates {max(abs(a - b) for a, b in ends):.0e} apart",
        )


def default_fit(bench: Bench, work: str, network: Network, model: str, *flags: str) -> None:
    seconds = median_seconds(lambda: bench.fit(network, model, *flags), 9)
    ours = bench.fit(network, model, *flags).json()
    race(
        bench,
        f"{work} ({ours['method']}, {ours['status']})",
        (network, model, *flags),
        seconds,
        lambda theirs: f"estimates {distance(ours, theirs):.2f} s.e. apart",
    )


def paper(bench: Bench) -> None:
    default_fit(bench, "The paper's design, n = 200", bench.paper_network(200), "edges + triangle")


def covariate(bench: Bench) -> None:
    default_fit(bench, "Dense with `absdiff`, n = 500", bench.dense_network(500), DENSE)


def spread(fits: list[Any], errors: list[float]) -> float:
    """The root mean square over the coefficients of their s.d. between seeds, in s.e."""
    columns = zip(zip(*map(values, fits), strict=True), errors, strict=True)
    return statistics.fmean(statistics.variance(column) / se**2 for column, se in columns) ** 0.5


def compare_chains(
    bench: Bench, name: str, network: Network, model: str, se: list[float], *flags: str
) -> None:
    """The log-likelihood leaves the estimates as they are, and takes ergmx minutes: one seed."""
    ours, theirs = [], []
    chains = ("--method", "mcmc-mle", *flags)
    for seed in SEEDS:
        run = bench.fit(network, model, *chains, "--seed", seed, "--no-loglik")
        ours.append(run.json() | {"seconds": run.seconds})
        theirs.append(ergmx(bench, network, model, *flags, "--seed", seed, "--no-loglik").json())
    check = f"spread {spread(ours, se):.3f} against {spread(theirs, se):.3f}"
    if failures := sum(fit["status"] != "converged" for fit in ours):
        check += f"; {failures} of ours did not converge"
    if failures := sum(not fit["converged"] for fit in theirs):
        check += f"; {failures} of ergmx's did not converge"
    our_time, their_time = (statistics.fmean(f["seconds"] for f in side) for side in (ours, theirs))
    print_row(f"{name}, {len(se)} terms", our_time, their_time, check)

    run = bench.fit(network, model, *chains)
    error = run.json()["diagnostics"]["loglik_error"]
    race(
        bench,
        "The same, with the log-likelihood",
        (network, model, *flags),
        run.seconds,
        lambda whole: f"its stated error {error:.2f} against {whole['loglik_error']:.2f}",
    )


def gwesp_models(bench: Bench, name: str) -> None:
    folder = Path(os.environ["VRBEA_REFERENCE_DIR"])
    files = folder / "networks" / name
    for case in load_cases(folder):
        if case["network"] == name and "gwesp" in case["model"]:
            network = (files / "edges.csv", files / "nodes.csv")
            compare_chains(bench, name, network, case["model"], case["mle"]["se"])


def magnolia(bench: Bench) -> None:
    gwesp_models(bench, "faux.magnolia.high")


def mesa(bench: Bench) -> None:
    gwesp_models(bench, "faux.mesa.high")


def lazega(bench: Bench) -> None:
    gwesp_models(bench, "lazega")


def cluster(bench: Bench) -> None:
    folder = Path(os.environ["VRBEA_REFERENCE_DIR"])
    for case in load_cases(folder):
        if "gwesp(0.25" in case["model"] and case["network"].startswith("faux."):
            files = folder / "networks" / case["network"]
            network = (files / "edges.csv", files / "nodes.csv")
            default_fit(bench, case["network"], network, case["model"])


def wider_models(bench: Bench, kind: str) -> None:
    """Those with dependence between pairs, of which ergm has an MLE."""
    folder = Path(os.environ["VRBEA_REFERENCE_DIR"])
    for case in load_wider_cases(folder):
        if "constraints" in case:
            continue
        if case["kind"] == kind and "mle" in case and "gw" in case["model"]:
            files = folder / "networks" / case["network"]
            network = (files / "edges.csv", files / "nodes.csv")
            errors = case["mle"]["se"]
            compare_chains(bench, files.name, network, case["model"], errors, *kind_flags(case))


def directed(bench: Bench) -> None:
    wider_models(bench, "directed")


def bipartite(bench: Bench) -> None:
    wider_models(bench, "bipartite")


def curved(bench: Bench) -> None:
    folder = Path(os.environ["VRBEA_REFERENCE_DIR"])
    for case in load_wider_cases(folder):
        if case["network"] == "lazega" and "curved" in case:
            files = folder / "networks" / "lazega"
            network = (files / "edges.csv", files / "nodes.csv")
            compare_chains(bench, "lazega, curved", network, case["model"], case["mle"]["se"])


def missing(bench: Bench) -> None:
    files = Path(os.environ["VRBEA_REFERENCE_DIR"], "networks", "lazega.missing")
    network, flags = (
        (files / "edges.csv", files / "nodes.csv"),
        ("--missing", str(files / "missing.csv")),
    )
    model = "edges + nodematch('Office') + nodematch('Practice') + gwesp(0.5, fixed=TRUE)"
    errors = values(bench.fit(network, model, *flags).json(), "se")
    compare_chains(bench, files.name, network, model, errors, *flags)


def mutual(bench: Bench) -> None:
    folder = Path(os.environ["VRBEA_REFERENCE_DIR"], "networks")
    for name, attribute in (("samplike", "group"), ("faux.dixon.high", "grade")):
        network = (folder / name / "edges.csv", folder / name / "nodes.csv")
        model = f"edges + mutual + nodematch('{attribute}')"
        default_fit(bench, f"`mutual` and `nodematch`, {name}", network, model, "--directed")


def mple(bench: Bench) -> None:
    network = bench.clustered_network(10_000, -8.2)
    theirs = ergmx(bench, network, CLUSTERED, "--estimate", "MPLE")
    seconds = median_seconds(lambda: bench.fit(network, CLUSTERED, "--method", "mple"), 5)
    ours = bench.fit(network, CLUSTERED, "--method", "mple")
    in_call = theirs.peak_bytes - theirs.json()["bytes_before"]
    check = (
        f"{ours.peak_bytes / 2**20:.0f} MiB against {theirs.peak_bytes / 2**20:.0f}, of which its "
        f"call adds {in_call / 2**20:.0f}; {distance(ours.json(), theirs.json()):.0e} s.e. apart"
    )
    print_row("MPLE with `gwesp`, 10,000 nodes", seconds, theirs.json()["seconds"], check)


def gemm(bench: Bench) -> None:
    """The fit's products, at the rate of a bare GEMM just before and after it."""
    network, bare = bench.dense_network(2000), bench.build / "benchmarks" / "gemm_rate"
    before = measure(bare, 2000).json()
    run = bench.fit(network, DENSE)
    rate = (before["rate"] + measure(bare, 2000).json()["rate"]) / 2
    facts = run.json()["diagnostics"]
    check = (
        f"{facts['product_flops'] / run.seconds / rate:.0%} of DGEMM's {rate / 1e9:.0f} GFLOP/s; "
        f"{facts['product_seconds'] / run.seconds:.0%} of the time in products"
    )
    print_row("Dense with `absdiff`, n = 2,000", run.seconds, facts["product_flops"] / rate, check)
    print(f"\nOur BLAS: {before['blas']}")


if __name__ == "__main__":
    print("| Work | vrbea | Peer | Ratio | Checks |\n|---|--:|--:|--:|---|")
    chains = (magnolia, mesa, lazega, directed, bipartite, curved, missing)
    run_rows(__doc__, algorithm1, paper, covariate, cluster, *chains, mutual, mple, gemm)
