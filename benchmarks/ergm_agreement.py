"""Fits the reference models by the default method, and prints how near they are to ergm's fits.

Distances and spreads are the largest over the coefficients, in ergm's standard errors. CPU time is
that of the whole process, on one thread, log-likelihood included.
"""

import argparse
from pathlib import Path
from typing import Any

import numpy as np
from ergm_cases import Case, arguments_of, load_cases, load_wider_cases
from measure import measure


def fit(program: str, arguments: list[str], seed: int) -> dict[str, Any]:
    run = measure(program, "fit", *arguments, "--seed", seed, "--json")
    result: dict[str, Any] = run.json() | {"cpu": run.cpu_seconds}
    return result


def describe(case: Case, fits: list[dict[str, Any]]) -> str:
    statuses = [fit["status"] for fit in fits]
    cpu = np.mean([fit["cpu"] for fit in fits])
    counts = ", ".join(f"{statuses.count(status)} {status}" for status in sorted(set(statuses)))
    line = f"{fits[0]['method']}: {counts}; {cpu:.3f} s"
    if "mle" not in case or set(statuses) != {"converged"}:
        return line + (f"; ergm: {case['ergm_failed']}" if "ergm_failed" in case else "")
    theirs = case["mle"]
    free = np.array(theirs["se"]) > 0  # no offsets
    mle, se = (np.array(theirs[key])[free] for key in ("estimate", "se"))
    estimates, errors = (
        np.array([[term[key] for term in fit["terms"]] for fit in fits], float)[:, free]
        for key in ("estimate", "se")
    )
    distance = np.abs((estimates.mean(0) - mle) / se).max()
    spread = (estimates.std(0, ddof=min(1, len(fits) - 1)) / se).max()
    error_gap = np.abs(errors.mean(0) / se - 1).max()
    loglik = theirs.get("loglik_by_path_sampling", theirs.get("loglik"))
    logliks = np.array([fit["loglik"] for fit in fits], float)
    return (
        f"{line} (ergm takes {theirs['cpu_seconds'] / cpu:.0f} times that); "
        f"distance {distance:.2f}, spread {spread:.2f}, s.e. off by {error_gap:.0%}, "
        f"loglik {logliks.mean() - loglik:+.2f} (s.d. {logliks.std():.2f})"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the folder that holds networks/")
    parser.add_argument("--program", default="build/vrbea")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--skip", default="", help="leave out networks, joined by commas")
    parser.add_argument(
        "--wider", action="store_true", help="direction, modes, constraints and more"
    )
    parser.add_argument("--with-mle", action="store_true", help="only where ergm has an MLE")
    options = parser.parse_args()
    cases = load_wider_cases(options.folder) if options.wider else load_cases(options.folder)
    for case in cases:
        if "loglik" in case or case["network"] in options.skip.split(","):
            continue
        if options.with_mle and "mle" not in case:
            continue
        arguments = arguments_of(case, options.folder)
        fits = [fit(options.program, arguments, seed + 1) for seed in range(options.seeds)]
        print(f"{case['network']}: {case['model']}\n    {describe(case, fits)}", flush=True)


if __name__ == "__main__":
    main()
