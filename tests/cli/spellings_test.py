"""Formulas as scripts have them, and missing ties as files have them, through the commands."""

import math

import pytest
from program import run, run_json


def save(path, text):
    path.write_text(text)
    return path


def test_an_attribute_of_the_edges_is_kept_with_the_fit(tmp_path):
    rows = "".join(f"{i},{j},{(i + j) % 3 == 0:d},{j - i}\n" for j in range(8) for i in range(j))
    edges = save(tmp_path / "edges.csv", "from,to,weight,km\n" + rows)
    model = 'net ~ edges + # density\n  edgecov(net, attr = "km")  # + triangle'
    result = run_json("fit", edges, "--model", model, "--out", tmp_path / "fit.h5")
    ties = [j - i for j in range(8) for i in range(j) if (i + j) % 3 == 0]
    assert [(term["name"], term["observed"]) for term in result["terms"]] == [
        ("edges", len(ties)),
        ("edgecov.km", sum(ties)),
    ]
    for command in (["report"], ["report", "--latex"], ["gof", "--draws", 10]):
        shown = run(*command, tmp_path / "fit.h5").stdout
        assert "km" in shown
        assert "density" not in shown


@pytest.mark.parametrize("source", ["flag", "weight", "matrix"])
def test_missing_ties_are_no_zeros(tmp_path, source):
    texts = {
        "flag": "from,to\na,b\nc,d\n",
        "weight": "from,to,weight\na,b,1\nc,d,1\nc,a,NA\n",
        "matrix": ",a,b,c,d\na,0,1,NA,0\nb,1,0,0,0\nc,NA,0,0,1\nd,0,0,1,0\n",
    }
    given = [save(tmp_path / "network.csv", texts[source])]
    if source == "flag":
        given += ["--missing", save(tmp_path / "missing.csv", "from,to\nc,a\n")]
    done = run("fit", *given, "--model", "edges", "--out", tmp_path / "fit.h5")
    assert "2 edges, 1 missing dyad" in done.stderr
    stored = run_json("report", tmp_path / "fit.h5")
    assert (stored["dyads"], stored["missing_dyads"]) == (5, 1)
    assert stored["terms"][0]["estimate"] == pytest.approx(math.log(2 / 3))


def test_a_study_names_its_model_and_resumes(tmp_path):
    text = """model = 'offset(nodematch("g")) + edges'
offset_coef = [-inf]
constraints = 'blockdiag("h")'
missing = 0.25
sizes = [30]
truths = [[-1]]
replications = {}
[[covariates]]
name = "g"
distribution = "categorical"
levels = [1, 2]
[[covariates]]
name = "h"
distribution = "categorical"
levels = [1, 2]
[[estimators]]
"""
    plan, parts, whole = tmp_path / "plan.toml", tmp_path / "parts.h5", tmp_path / "whole.h5"
    run("study", save(plan, text.format(2)), "--out", parts)
    run("study", save(plan, text.format(4)), "--out", parts, "--resume")
    run("study", plan, "--out", whole, ranks=2)
    estimates = run("report", whole, "--estimates").stdout
    assert estimates == run("report", parts, "--estimates").stdout
    assert estimates.count("converged") == 4
    assert "offset" not in estimates
    summary = " ".join(run("report", whole).stdout.split())
    assert 'offsets at (-inf), under blockdiag("h"), with 25% of the dyads missing' in summary
