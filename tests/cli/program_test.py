"""The program's frame, and the output of fit and stats."""

import json
import math
import re

import h5py
import pytest
from program import run, run_json

EDGES = "from,to\na,b\na,c\nb,c\nc,d\nd,e\ne,f\n"


@pytest.fixture
def network(tmp_path):
    (tmp_path / "edges.csv").write_text(EDGES)
    return tmp_path / "edges.csv"


def test_every_help_has_an_example():
    overview = run("--help").stdout
    commands = re.findall(r"^  ([a-z]+)  ", overview, re.M)
    assert {"fit", "stats", "study", "report"} <= set(commands)
    for command in commands:
        assert re.search(rf"Example:\n.*vrbea {command} ", run(command, "--help").stdout)


def test_the_version_names_the_back_ends():
    names = [line.split()[0] for line in run("--version").stdout.splitlines()]
    assert {"vrbea", "kokkos", "blas", "mpi", "hdf5"} <= set(names)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ([], "--model is required"),
        (["--modle", "edges"], "Did you mean '--model'?"),
        (["--model", "edges", "+", "triangle"], "needs quotes"),
        (["--model", "edges", "--method", "mpel"], "--method: 'mpel' is not"),
        (["--model", "edges", "--threads", "0"], "--threads: '0' is not"),
        (["--model", "edges", "--seed", "1", "--seed", "2"], "--seed"),
        (["--model", "edges", "--start=1,2"], "the start has 2 values"),
        (["--model", "edges", "--out", ""], "--out: the value is empty"),
    ],
)
def test_bad_usage_is_explained(network, flags, cause):
    result = run("fit", network, *flags, status=2)
    assert cause in result.stderr
    assert result.stdout == ""


def test_a_bernoulli_fit_has_its_closed_form(network):
    fit = run_json("fit", network, "--model", "edges", "--start", "-1")
    loglik = 6 * math.log(0.4) + 9 * math.log(0.6)
    z = math.log(6 / 9) * math.sqrt(15 * 0.24)
    assert (fit["status"], fit["nodes"], fit["edges"]) == ("converged", 6, 6)
    assert [fit["terms"][0][key] for key in ("observed", "estimate", "z", "p")] == pytest.approx(
        [6, math.log(6 / 9), z, math.erfc(-z / math.sqrt(2))]
    )
    assert [fit["loglik"], fit["aic"], fit["bic"]] == pytest.approx(
        [loglik, 2 - 2 * loglik, math.log(15) - 2 * loglik]
    )
    table = run("fit", network, "--model", "edges").stdout
    assert re.search(r"edges +6 +-0.40547 +0.52705 +-0.77 +0.4417", table)


def test_stats_counts(network):
    terms = run_json("stats", network, "--model", "edges + kstar(2) + triangle")["terms"]
    assert [(t["name"], t["observed"]) for t in terms] == [
        ("edges", 6),
        ("kstar2", 7),
        ("triangle", 1),
    ]


def test_a_saved_fit_is_open_to_h5py_and_to_report(network, tmp_path):
    out = tmp_path / "fit.h5"
    flags = ["--schedule", "paper", "--outer-steps", 5, "--seed", 7, "--out", out]
    fit = run_json("fit", network, "--model", "edges + triangle", *flags, status=3)
    with h5py.File(out) as file:
        assert (file.attrs["format"], file.attrs["format_version"]) == ("vrbea-fit", 1)
        assert list(file["estimate"]) == [term["estimate"] for term in fit["terms"]]
        assert file["configuration"].attrs["seed"] == "7"
        assert file["network/ids"].asstr()[:][file["network/edges"][0]].tolist() == ["a", "b"]
        assert "gap" in file["trace/columns"].asstr()[:]
    assert json.loads(run("report", out, "--json").stdout) == fit
    assert fit["status"] in run("report", out, "--latex").stdout
    run("report", out, "--html", tmp_path / "fit.html")
    assert "<svg" in (tmp_path / "fit.html").read_text()
    assert "holds results" in run("report", out, "--html", out, status=2).stderr


def test_out_is_checked_first_and_harms_no_other_file(network, tmp_path):
    notes = tmp_path / "notes.txt"
    notes.write_text("mine")
    for out, cause in [(tmp_path / "no" / "f.h5", "folder"), (network, "input"), (notes, "exists")]:
        result = run("fit", network, "--model", "edges", "--out", out, status=2)
        assert cause in result.stderr
        assert result.stdout == ""
    assert (network.read_text(), notes.read_text()) == (EDGES, "mine")
    run("fit", network, "--model", "edges", "--out", notes, "--overwrite")
    run("fit", network, "--model", "edges", "--out", notes)  # it now holds an earlier fit


def test_ranks_give_one_answer_and_one_error(network, tmp_path):
    alone = run_json("fit", network, "--model", "edges")
    assert run_json("fit", network, "--model", "edges", ranks=2)["terms"] == alone["terms"]
    for flags in (["--start=1,2"], ["--out", tmp_path / "no" / "fit.h5"]):
        result = run("fit", network, "--model", "edges", *flags, ranks=2, status=2)
        assert result.stderr.count("vrbea: error") == 1
