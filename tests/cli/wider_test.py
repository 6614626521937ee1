"""The reference models with direction, modes, decays, offsets, constraints or missing ties."""

import csv
import io
import json
import os
import statistics
from pathlib import Path

import pytest
from program import reference, run, run_json

FOLDER = os.environ.get("VRBEA_REFERENCE_DIR")
WIDER = Path(FOLDER, "networks", "ergm-results-wider.json") if FOLDER else None
CASES = json.loads(WIDER.read_text()) if WIDER else []
FLAGS = {"undirected": [], "directed": ["--directed"], "bipartite": ["--bipartite", "mode"]}


def cases_where(holds):
    chosen = [case for case in CASES if holds(case)]
    return pytest.mark.parametrize("case", chosen, ids=[case["network"] for case in chosen])


def network_and_formula(case):
    folder = reference("networks", case["network"])
    given = [f"--edgecov={key}={folder / file}" for key, file in case.get("edgecov", {}).items()]
    given += [folder / "edges.csv", "--nodes", folder / "nodes.csv", *FLAGS[case["kind"]]]
    if "missing" in case:
        given += ["--missing", folder / case["missing"]]
    return [*given, "--model", case["model"]]


def fit(case, *flags):
    given = network_and_formula(case)
    if "offset_coef" in case:
        given.append("--offset-coef=" + ",".join(map(str, case["offset_coef"])))
    if "constraints" in case:
        given += ["--constraints", case["constraints"]]
    return run_json("fit", *given, "--threads", 1, *flags)


def column(result, key):
    return [term[key] for term in result["terms"]]


def has_reference_mple(case):
    """ergm's ignores constraints on counts. With dependence, it imputes missing ties at random."""
    constrained = not case.get("constraints", "blockdiag").startswith("blockdiag")
    return not constrained and ("missing" not in case or "loglik" in case)


def reference_loglik(case):
    ergm = case["mle"]
    if case["network"] != "faux.mesa.high":
        return ergm.get("loglik_by_path_sampling", ergm.get("loglik"))
    # ergm's one run puts this 2.3 above its three runs without the degree terms. By its own
    # z values of 0.8, 0.5 and 0.1 for those terms, they gain about 0.4.
    gain = sum((ergm["estimate"][k] / ergm["se"][k]) ** 2 / 2 for k in (2, 3, 4))
    return -871.57 + gain


@cases_where(lambda case: True)
def test_statistics(case):
    result = run_json("stats", *network_and_formula(case))
    assert result["kind"] == case["kind"]
    assert column(result, "name") == case.get("statistics", case["terms"])
    assert column(result, "observed") == pytest.approx(case["observed"], rel=1e-9, abs=1e-6)


@cases_where(has_reference_mple)
def test_names_and_mple(case):
    """ergm's optimiser stops short of the maximum of a curved model by up to 0.001 s.e."""
    result, ergm = fit(case, "--method", "mple"), case["mple"]
    assert column(result, "name") == case["terms"]
    for k, term in enumerate(result["terms"]):
        tolerance = 1e-3 * ergm["logistic_se"][k] if "curved" in case else 1e-4
        assert float(term["estimate"]) == pytest.approx(float(ergm["estimate"][k]), abs=tolerance)


@cases_where(lambda case: "loglik" in case)
def test_the_likelihood_of_independent_ties(case):
    assert fit(case)["loglik"] == pytest.approx(case["loglik"], abs=1e-5)


@cases_where(lambda case: "exact_mle" in case)
def test_the_exact_mle_of_independent_pairs(case):
    result, exact = fit(case), case["exact_mle"]
    for key in ("estimate", "se"):
        assert column(result, key) == pytest.approx(exact[key], abs=1e-4)
    assert result["loglik"] == pytest.approx(exact["loglik"], abs=1e-4)


@cases_where(lambda case: "mle" in case)
def test_the_default_is_near_ergms_mle(case):
    result, ergm = fit(case), case["mle"]
    assert column(result, "name") == case["terms"]
    share = 0.15 if {"curved", "constraints", "offset_coef", "missing"} & case.keys() else 0.1
    for term, estimate, error in zip(result["terms"], ergm["estimate"], ergm["se"], strict=True):
        assert term["estimate"] == pytest.approx(estimate, abs=0.25 * error)
        assert (term["se"] or 0) == pytest.approx(error, rel=share)
    assert result["loglik"] == pytest.approx(reference_loglik(case), abs=1)


@cases_where(lambda case: case["network"] == "flobusiness" and "curved" in case)
def test_an_estimated_decay_leaves_the_standard_errors_as_precise_as_others(case):
    fits = [fit(case, "--no-loglik", "--seed", seed) for seed in range(1, 41)]
    for errors in zip(*(column(result, "se") for result in fits), strict=True):
        # 200 effective draws give 5%, and 40 seeds measure that to within 2%.
        assert statistics.stdev(errors) / statistics.fmean(errors) < 0.07


@cases_where(lambda case: {"constraints", "missing", "offset_coef", "curved"} & case.keys())
def test_draws_from_a_fit_centre_on_the_observed_statistics(case, tmp_path):
    out = tmp_path / "fit.h5"
    fit(case, "--no-loglik", "--out", out)
    checked = run("gof", out, "--csv")
    assert "do not centre" not in checked.stderr
    assert "model" in {row["statistic"] for row in csv.DictReader(io.StringIO(checked.stdout))}
