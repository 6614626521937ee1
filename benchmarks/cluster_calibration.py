"""How far the cluster objective's fits lie from long runs of MCMC-MLE, on random models.

Each model and its reference fit are kept in the folder, so a second run repeats only the fits under
test. The reference starts from the MPLE and owes nothing to the objective. A distance is the
largest over the coefficients, in the reference's standard errors, and includes its Monte Carlo
error. Seed 1 set the limits of the status; any other seed tests them.
"""

import argparse
import json
import signal
from pathlib import Path
from typing import Any

import numpy as np
from measure import measure
from random_networks import MECHANISMS, Population

Fit = dict[str, Any]
# Of CPU time. Chains that need more are all but degenerate.
SECONDS, SECONDS_PER_EDGE = 25, 0.025
MOST_EDGES_WITH_LOGLIK = 400  # in the reference, whose time it doubles
MOST_DENSE_NODES = 250  # with a continuous covariate


def random_dependence(random: np.random.Generator) -> list[str]:
    gwesp = f"gwesp({random.choice([0, 0.1, 0.25, 0.25, 0.5, 0.5, 0.75, 1, 1.5])}, fixed=TRUE)"
    others = [
        ["triangle"],
        ["transitiveties"],
        [f"esp({random.integers(3)})"],
        ["esp(0)", "esp(1)"],
        [gwesp, "esp(2)"],
        ["transitiveties", "triangle"],
    ]
    return [gwesp] if random.random() < 0.6 else others[random.integers(len(others))]


def random_population(random: np.random.Generator) -> Population:
    size = round(16 * 125 ** (random.random() ** 1.7))
    dense = size <= 120 and random.random() < 0.35
    count = min(int(random.choice([1, 1, 2, 2, 3, 5, 10, 20])), size // 8)
    continuous = size <= MOST_DENSE_NODES and random.random() < 0.25
    return Population(
        random,
        groups=np.arange(size) % count,
        x=random.random(size),
        homophily=random.uniform(0, 2.5) if count > 1 else 0,
        decline=random.uniform(0, 4) if continuous else 0,
        degree=size * random.uniform(0.08, 0.5) if dense else 1.5 * 5 ** random.random(),
    )


def draw_from_ergm(program: str, people: Population, terms: list[str], folder: Path) -> None:
    """Strong dependence is included, up to the edge of degeneracy and beyond."""
    random = people.random
    strength = [random.uniform(-0.3, 1.5) * (-1 if term == "esp(0)" else 1) for term in terms]
    saturation = 1 + people.degree**2 / people.size
    density = min(0.9, people.degree * people.size / people.affinity().sum())
    theta = [np.log(density / (1 - density)) - 0.5 * max(strength[0], 0), people.homophily]
    theta += [-people.decline, *(np.array(strength) / saturation)]
    model = " + ".join(['edges + nodematch("g") + absdiff("x")', *terms])
    measure(
        *(program, "simulate", "--nodes", folder / "nodes.csv", "--model", model),
        f"--coef={','.join(map(str, theta))}",
        *("--burn-in", round(200 * people.degree * people.size), "--out", folder / "edges.csv"),
    )


def write_model(program: str, random: np.random.Generator, folder: Path) -> dict[str, Any]:
    people = random_population(random)
    rows = (f"{i + 1},{g},{x:.6f}" for i, (g, x) in enumerate(zip(people.groups, people.x)))
    (folder / "nodes.csv").write_text("\n".join(["id,g,x", *rows, ""]))
    terms = random_dependence(random)
    source = str(random.choice([*MECHANISMS, "ergm", "ergm"]))
    if source == "ergm":
        draw_from_ergm(program, people, terms, folder)
    else:
        ends = np.argwhere(np.triu(MECHANISMS[source](people), 1)) + 1
        np.savetxt(folder / "edges.csv", ends, "%d", ",", header="from,to", comments="")
    if people.homophily > 0 and random.random() < 0.85:  # else the model is misspecified
        terms.append('nodematch("g")')
        if people.groups.max() < 5 and random.random() < 0.3:
            terms.append('nodefactor("g")')
    if people.decline > 0 and random.random() < 0.85:
        terms.append('absdiff("x")' if random.random() < 0.75 else 'absdiff("x") + nodecov("x")')
    return {"source": source, "model": " + ".join(["edges", *terms])}


def rows_in(table: Path) -> int:
    return table.read_text().count("\n") - 1


def fit(program: str, folder: Path, model: str, *options: str) -> Fit:
    seconds = round(SECONDS + SECONDS_PER_EDGE * rows_in(folder / "edges.csv"))
    limit = ("prlimit", f"--cpu={seconds}:{2 * seconds}", "--core=0")
    files = (folder / "edges.csv", "--nodes", folder / "nodes.csv")
    try:
        command = (*limit, program, "fit", *files, "--model", model, "--json", *options)
        run = measure(*command, timeout_signal=signal.SIGXCPU)
    except TimeoutError:
        return {"status": "out of time"}
    result: Fit = run.json() | {"cpu": run.cpu_seconds}
    return result


def with_an_offset(
    program: str, random: np.random.Generator, folder: Path, model: str
) -> dict[str, Any]:
    """Holds edges or the first dependent term within two standard errors of its MPLE."""
    place, terms = random.integers(2), model.split(" + ")
    found = fit(program, folder, model, "--method", "mple")["terms"][place]
    value = found["estimate"] + random.uniform(-2, 2) * found["se"] if found["se"] else 0
    terms[place] = f"offset({terms[place]})"
    return {"model": " + ".join(terms), "flags": [f"--offset-coef={value}"]}


def load_case(
    program: str, seed: int, number: int, root: Path, offsets: bool
) -> tuple[Path, dict[str, Any]]:
    folder = root / f"{seed}-{number}{'-offset' if offsets else ''}"
    saved = folder / "case.json"
    if not saved.exists():
        folder.mkdir(parents=True, exist_ok=True)
        random = np.random.default_rng([seed, number])
        while True:  # until a network is neither nearly empty nor nearly complete
            case = write_model(program, random, folder)
            nodes, edges = rows_in(folder / "nodes.csv"), rows_in(folder / "edges.csv")
            if 10 <= edges <= min(0.4 * nodes * nodes, 12 * nodes + 3000):
                break
        if offsets:
            case |= with_an_offset(program, random, folder, case["model"])
        options = ["--method", "mcmc-mle", "--precision", "0.05", *case.get("flags", [])]
        if edges > MOST_EDGES_WITH_LOGLIK:
            options.append("--no-loglik")
        case["reference"] = fit(program, folder, case["model"], *options)
        saved.write_text(json.dumps(case | {"nodes": nodes, "edges": edges}))
    return folder, json.loads(saved.read_text())


def errors_of(tried: Fit, reference: Fit) -> tuple[float, float]:
    """The distance, and the largest relative error of a standard error."""
    if tried["status"] == "out of time" or reference["status"] != "converged":
        return np.inf, np.inf
    distances, ratios = [0.0], [0.0]
    for ours, theirs in zip(tried["terms"], reference["terms"], strict=True):
        if theirs["se"] is None and ours["estimate"] == theirs["estimate"]:
            continue  # an offset, or the same infinity
        if ours["se"] is None or theirs["se"] is None:
            return np.inf, np.inf
        distances.append(abs(ours["estimate"] - theirs["estimate"]) / theirs["se"])
        ratios.append(abs(ours["se"] / theirs["se"] - 1))
    return max(distances), max(ratios)


def summarise(what: str, cases: list[dict[str, Any]], key: str) -> None:
    if not cases:
        return
    distance, ratio = np.array([errors_of(case[key], case["reference"]) for case in cases]).T
    gaps = [
        abs(case[key]["loglik"] - case["reference"]["loglik"])
        for case in cases
        if case[key].get("loglik") is not None and case["reference"].get("loglik") is not None
    ]
    print(
        f"{what}: {len(cases)} fits, {np.isinf(distance).sum()} without a reference or a maximum; "
        f"distance: median {np.median(distance):.3f}, {np.mean(distance < 0.1):.1%} within 0.1, "
        f"{np.mean(distance < 0.25):.1%} within 0.25, largest {distance.max():.2f}; "
        f"s.e.: {np.mean(ratio < 0.1):.1%} within 10%, largest error {ratio.max():.0%}; "
        f"log-likelihood: median error {np.median(gaps):.2f}, largest {max(gaps):.2f}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--program", default="build/vrbea")
    parser.add_argument("--seed", type=int, default=2)
    parser.add_argument("--models", type=int, default=200)
    parser.add_argument("--auto", action="store_true", help="try the default method too")
    parser.add_argument("--offsets", action="store_true", help="hold a coefficient of each model")
    options = parser.parse_args()
    cases = []
    for number in range(options.models):
        folder, case = load_case(
            options.program, options.seed, number, options.folder, options.offsets
        )
        given = (options.program, folder, case["model"], *case.get("flags", []))
        case["cluster"] = fit(*given, "--objective", "cluster")
        if options.auto and case["reference"]["status"] == "converged":
            case["auto"] = fit(*given, "--seed", "2")
        cases.append(case)
    (options.folder / f"{options.seed}.json").write_text(json.dumps(cases))

    sound = [case for case in cases if case["reference"]["status"] == "converged"]
    small = [case["cluster"]["status"] == "converged" for case in sound if case["nodes"] <= 500]
    print(f"{len(sound)} of {len(cases)} models have a reference fit.")
    print(f"Of the {len(small)} with up to 500 nodes, {np.mean(small):.1%} are called converged.")
    summarise("converged", [c for c in cases if c["cluster"]["status"] == "converged"], "cluster")
    summarise("others", [c for c in sound if c["cluster"]["status"] != "converged"], "cluster")
    for method in ("vrbea", "mcmc-mle"):
        chosen = [case for case in cases if case.get("auto", {}).get("method") == method]
        summarise(f"auto, by {method}", chosen, "auto")


if __name__ == "__main__":
    main()
