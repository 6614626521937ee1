"""One fit spread over ranks: the same answer at any count, checkpoints, memory and saved mu."""

import json
import os
import random
import signal
import subprocess
import time

import h5py
import numpy as np
import pytest
from program import ENVIRONMENT, ROOT, command, run, run_json

N = 157  # a prime, so that no grid divides it
MODEL = "edges + absdiff('x') + nodematch('group') + kstar(2) + triangle"
GWESP = "edges + absdiff('x') + gwesp(0.5, fixed=TRUE)"
ADAPTIVE = ("--method", "vrbea")
PAPER = ("--schedule", "paper", "--outer-steps", 20, "--start=-2,-1,0.5,0.001,0.01")
MELE_ZHU = ("--method", "mele-zhu", "--restarts", 2, "--start=-1,0")


@pytest.fixture(scope="module")
def network(tmp_path_factory):
    folder = tmp_path_factory.mktemp("network")
    draw = random.Random(1)
    rows = [f"{i},{draw.random():.6f},g{i % 3}\n" for i in range(N)]
    (folder / "nodes.csv").write_text("id,x,group\n" + "".join(rows))
    nodes = ("--nodes", folder / "nodes.csv")
    coefficients = "--coef=-2,-1,0.5,0,0.01"
    run("simulate", *nodes, "--model", MODEL, coefficients, "--out", folder / "edges.csv")
    return (folder / "edges.csv", *nodes, "--threads", 1)


def fit(network, *flags, model=MODEL, ranks=None):
    return run_json("fit", *network, "--model", model, *flags, status=(0, 3), ranks=ranks)


def column(result, key):
    return np.array([term[key] for term in result["terms"]], float)


def assert_same_fit(result, alone, tolerance=1e-6):
    assert result["status"] == alone["status"]
    errors = column(alone, "se")
    assert np.isfinite(errors).all()
    for key in ("estimate", "se"):
        assert np.abs((column(result, key) - column(alone, key)) / errors).max() < tolerance


def saved_mu(path):
    with h5py.File(path) as file:
        return file["mu"][:], file["class_of"][:]


@pytest.fixture(scope="module")
def alone(network, tmp_path_factory):
    mu = tmp_path_factory.mktemp("alone") / "mu.h5"
    return fit(network, *ADAPTIVE), fit(network, *PAPER, "--save-mu", mu), saved_mu(mu)[0]


@pytest.mark.parametrize("ranks", [2, 3, 4, 6])
def test_every_rank_count_gives_one_answer(network, alone, ranks, tmp_path):
    adaptive = fit(network, ranks=ranks)
    assert adaptive["diagnostics"]["ranks"] == ranks
    assert adaptive["status"] == "converged"
    assert_same_fit(adaptive, alone[0])
    paper = fit(network, *PAPER, "--save-mu", tmp_path / "mu.h5", ranks=ranks)
    assert np.abs(column(paper, "estimate") - column(alone[1], "estimate")).max() < 1e-10
    assert np.abs(saved_mu(tmp_path / "mu.h5")[0] - alone[2]).max() < 1e-10


@pytest.fixture(scope="module")
def clustered(network):
    return fit(network, *ADAPTIVE, model=GWESP)


@pytest.mark.parametrize("ranks", [2, 3, 4])
def test_the_cluster_objective_gives_one_answer(network, clustered, ranks):
    spread = fit(network, *ADAPTIVE, model=GWESP, ranks=ranks)
    assert spread["diagnostics"]["ranks"] == ranks
    assert_same_fit(spread, clustered, 1e-8)
    assert spread["loglik"] == pytest.approx(clustered["loglik"], abs=1e-8)


def test_mean_field_methods_spread_too(network):
    model = "edges + absdiff('x') + kstar(2)"
    for flags, formula in (
        (("--objective", "mean-field"), model),
        (MELE_ZHU, "edges + nodecov(x)"),
    ):
        spread, single = (fit(network, *flags, model=formula, ranks=p) for p in (3, None))
        assert spread["diagnostics"]["ranks"] == 3
        assert spread["status"] == single["status"]
        assert np.abs(column(spread, "estimate") - column(single, "estimate")).max() < 1e-8


@pytest.mark.parametrize("method", ["auto", "mple", "mcmc-mle"])
def test_what_is_not_spread_is_printed_once(method):
    example = ROOT / "examples" / "florentine"
    network = (example / "edges.csv", "--nodes", example / "nodes.csv", "--method", method)
    spread, single = (fit(network, model="edges + triangle", ranks=p) for p in (2, None))
    assert np.isfinite(column(single, "estimate")).all()
    assert spread["terms"] == single["terms"]


def stop_and_resume(network, flags, out, rank_counts, model=MODEL):
    """Each run takes one step and stops; the last runs to the end."""
    common = ("fit", *network, "--model", model, *flags, "--out", out, "--resume")
    traced = 0
    for ranks in rank_counts[:-1]:
        run(*common, "--max-time", 0, status=75, ranks=ranks)
        assert not out.exists()
        with h5py.File(f"{out}.checkpoint") as file:  # a run that began afresh would be no further
            assert file["state/trace"].size > traced
            traced = file["state/trace"].size
    result = run_json(*common, status=(0, 3), ranks=rank_counts[-1])
    assert [path.name for path in out.parent.iterdir()] == [out.name]
    return result


def test_the_adaptive_schedule_resumes_at_any_rank_count(network, alone, tmp_path):
    result = stop_and_resume(network, ADAPTIVE, tmp_path / "fit.h5", [2, None, 3])
    assert_same_fit(result, alone[0])


def test_the_cluster_objective_resumes_at_any_rank_count(network, clustered, tmp_path):
    result = stop_and_resume(network, ADAPTIVE, tmp_path / "fit.h5", [2, None, 3], GWESP)
    assert_same_fit(result, clustered)


def test_it_gets_through_its_standard_errors_a_step_at_a_time(network, alone, tmp_path):
    flags = (*ADAPTIVE, "--out", tmp_path / "fit.h5", "--resume", "--max-time", 0, "--json")
    for _ in range(60):
        result = run("fit", *network, "--model", MODEL, *flags, status=(0, 75))
        if result.returncode == 0:
            break
    assert result.returncode == 0
    assert_same_fit(json.loads(result.stdout), alone[0])


def test_algorithm_1_resumes_with_its_trace(network, alone, tmp_path):
    result = stop_and_resume(network, PAPER, tmp_path / "fit.h5", [None, 4, 2])
    assert np.abs(column(result, "estimate") - column(alone[1], "estimate")).max() < 1e-10
    assert result["diagnostics"]["F"] == pytest.approx(alone[1]["diagnostics"]["F"], abs=1e-12)


def test_mele_zhu_resumes(network, tmp_path):
    model = "edges + nodecov(x)"
    result = stop_and_resume(network, MELE_ZHU, tmp_path / "fit.h5", [None, 2, None], model)
    assert_same_fit(result, fit(network, *MELE_ZHU, model=model))


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGUSR1])
def test_a_signalled_fit_resumes(network, tmp_path, how):
    out, checkpoint = tmp_path / "fit.h5", tmp_path / "fit.h5.checkpoint"
    flags = ("--schedule", "paper", "--outer-steps", 300, "--out", out)
    words = command("fit", *network, "--model", MODEL, *flags, "--checkpoint-every", 0)
    with subprocess.Popen(words, env=ENVIRONMENT, stderr=subprocess.DEVNULL) as process:
        while not checkpoint.exists() and process.poll() is None:
            time.sleep(0.005)
        os.kill(process.pid, how)
    assert process.returncode == (75 if how == signal.SIGUSR1 else -how)

    assert "--resume" in run("fit", *network, "--model", MODEL, *flags, status=2).stderr
    other = run("fit", *network, "--model", MODEL, *flags, "--resume", "--seed", 2, status=2)
    assert "its seed is '1', not '2'" in other.stderr
    resumed, unbroken = fit(network, *flags, "--resume", ranks=2), fit(network, *flags)
    assert np.abs(column(resumed, "estimate") - column(unbroken, "estimate")).max() < 1e-10


@pytest.mark.parametrize("term", ["triangle", "gwesp(0.5, fixed=TRUE)"])
def test_the_saved_mu_has_the_observed_edges(network, tmp_path, term):
    model = f"edges + nodematch('group') + {term}"
    result = fit(network, *ADAPTIVE, "--save-mu", tmp_path / "mu.h5", model=model)
    mu, class_of = saved_mu(tmp_path / "mu.h5")
    assert mu.shape == (3, 3)
    assert np.triu(mu[np.ix_(class_of, class_of)], 1).sum() == pytest.approx(result["edges"])


def test_too_little_memory_is_refused_with_the_ranks_that_would_do(network):
    flags = ("--model", MODEL, *ADAPTIVE, "--memory", "1500K")
    message = run("fit", *network, *flags, status=2, ranks=2).stderr
    assert message.count("is at hand") == 1
    enough = int(message.split("mpirun -np ")[1].split(")")[0])
    assert run_json("fit", *network, *flags, ranks=enough)["status"] == "converged"


def test_the_scaling_report(network, tmp_path):
    files = [tmp_path / f"{ranks}.h5" for ranks in (3, 2)]
    for file in files:
        fit(network, *PAPER, "--out", file, ranks=int(file.stem))
    lines = run("scaling", *files, "--html", tmp_path / "page.html").stdout.splitlines()
    assert [line.split()[:2] for line in lines[1:]] == [["2", str(N)], ["3", str(N)]]
    assert "100%" in lines[1]
    plots = (tmp_path / "page.html").read_text().split('<span class="wide">')[1:]
    assert [">ideal<" in plot for plot in plots] == [True, True, True, False]
