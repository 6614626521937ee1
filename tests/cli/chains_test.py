"""Chains over ranks and threads, and their checkpoints. A seed's result depends on neither."""

import os
import random
import signal
import subprocess
import time

import h5py
import pytest
from program import ENVIRONMENT, command, run, run_json

MODEL = "edges + nodematch('group') + gwesp(0.25, fixed=TRUE)"
CHAINS = ("--method", "mcmc-mle", "--precision", 0.3)


def draw(folder, nodes, coefficients):
    values = random.Random(1)
    rows = [f"{i},{values.random():.9f},g{i % 4}\n" for i in range(nodes)]
    (folder / "nodes.csv").write_text("id,x,group\n" + "".join(rows))
    table = ("--nodes", folder / "nodes.csv")
    edges = folder / "edges.csv"
    run("simulate", *table, "--model", MODEL, f"--coef={coefficients}", "--out", edges)
    return (edges, *table)


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    return draw(tmp_path_factory.mktemp("small"), 60, "-3.5,1,0.5")


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """Enough nodes for chains to sweep them, and edges for control variates to give the s.e."""
    return draw(tmp_path_factory.mktemp("large"), 4100, "-8.6,1,1")


@pytest.fixture(scope="module")
def tasks(small, large, tmp_path_factory):
    missing = tmp_path_factory.mktemp("missing") / "missing.csv"
    ties = {frozenset(line.split(",")) for line in small[0].read_text().split()}
    dyads = [(str(i), str(j)) for i in range(5) for j in range(30, 60)]
    missing.write_text("".join(f"{i},{j}\n" for i, j in dyads if {i, j} not in ties))
    return {
        "chains": (*small, "--model", MODEL, *CHAINS, "--chains", 5),
        "refined": (*small, "--model", MODEL, "--precision", 0.02),
        "curved": (*small, "--model", "edges + gwdegree(1)", *CHAINS),
        "missing": (*small, "--model", MODEL, "--missing", missing, *CHAINS),
        "constrained": (*small, "--model", "triangle", "--constraints", "degrees", *CHAINS),
        "large": (*large, "--model", MODEL, *CHAINS),
        "mple": (*large, "--model", "edges + absdiff('x') + degree(2)", "--method", "mple"),
    }


def outcome(*arguments, threads=1, ranks=None):
    result = run_json("fit", *arguments, "--threads", threads, ranks=ranks, status=(0, 3))
    assert all(isinstance(term["estimate"], float) for term in result["terms"])
    return {key: result[key] for key in ("method", "status", "terms", "loglik")}


@pytest.fixture(scope="module")
def unbroken(tasks):
    return {name: outcome(*arguments) for name, arguments in tasks.items()}


@pytest.mark.parametrize("ranks, threads", [(None, 3), (2, 2), (3, 1), (4, 1)])
def test_ranks_and_threads_change_nothing(tasks, unbroken, ranks, threads):
    assert unbroken["chains"]["status"] == "converged"
    assert outcome(*tasks["chains"], ranks=ranks, threads=threads) == unbroken["chains"]


def test_the_seed_and_the_number_of_chains_do(small, tasks, unbroken):
    assert outcome(*tasks["chains"], "--seed", 2)["terms"] != unbroken["chains"]["terms"]
    assert outcome(*small, "--model", MODEL, *CHAINS)["terms"] != unbroken["chains"]["terms"]


def test_idle_ranks_are_named_with_the_flag(small):
    warning = run("fit", *small, "--model", MODEL, *CHAINS, "--chains", 2, ranks=3).stderr
    assert warning.count("--chains 3") == 1


def saved_steps(out):
    with h5py.File(f"{out}.checkpoint") as file:
        return file["state/journal"].size if "journal" in file["state"] else 0


@pytest.mark.parametrize("name", ["chains", "curved", "missing", "constrained", "large", "mple"])
def test_a_stopped_fit_resumes_on_other_ranks(tasks, unbroken, tmp_path, name):
    out = tmp_path / "fit.h5"
    arguments, saved = (*tasks[name], "--out", out, "--resume"), 0
    for ranks in (None, 3, None, None):
        run("fit", *arguments, "--threads", 1, "--max-time", 0, status=75, ranks=ranks)
        assert saved_steps(out) > saved
        saved = saved_steps(out)
    assert outcome(*arguments, ranks=2) == unbroken[name]
    assert list(tmp_path.iterdir()) == [out]


def test_a_stop_in_the_variational_start_does_not_move_the_chains(tasks, unbroken, tmp_path):
    out = tmp_path / "fit.h5"
    arguments = (*tasks["refined"], "--out", out, "--resume")
    run("fit", *arguments, "--max-time", 0, status=75)
    assert saved_steps(out) == 0
    resumed = outcome(*arguments, ranks=2)
    assert resumed["method"] == "mcmc-mle"
    for term, expected in zip(resumed["terms"], unbroken["refined"]["terms"], strict=True):
        for key in ("estimate", "se"):  # that fit resumes to its tolerance, not to the last digit
            assert term[key] == pytest.approx(expected[key], abs=1e-6 * expected["se"])


def test_it_gets_through_the_log_likelihood_a_step_at_a_time(tasks, unbroken, tmp_path):
    arguments = (*tasks["chains"], "--out", tmp_path / "fit.h5", "--resume", "--max-time", 0)
    stops = 0
    while run("fit", *arguments, "--threads", 1, status=(0, 75)).returncode == 75:
        stops += 1
        assert stops < 200
    assert stops > 4  # a run takes two steps, and the path alone has eight
    saved = run_json("report", tmp_path / "fit.h5")
    assert {key: saved[key] for key in unbroken["chains"]} == unbroken["chains"]


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGUSR1, signal.SIGTERM])
def test_a_signalled_fit_resumes(tasks, unbroken, tmp_path, how):
    out, checkpoint = tmp_path / "fit.h5", tmp_path / "fit.h5.checkpoint"
    words = command("fit", *tasks["large"], "--threads", 1, "--out", out, "--checkpoint-every", 0)
    with subprocess.Popen(words, env=ENVIRONMENT, stderr=subprocess.DEVNULL) as process:
        while not checkpoint.exists() and process.poll() is None:
            time.sleep(0.002)
        os.kill(process.pid, how)
    assert process.returncode == (-how if how == signal.SIGKILL else 75)

    other = run("fit", *tasks["large"], "--out", out, "--resume", "--chains", 8, status=2)
    assert "chains" in other.stderr
    assert outcome(*tasks["large"], "--out", out, "--resume", ranks=4) == unbroken["large"]


def test_a_large_networks_few_draws_give_the_variational_answer(large):
    """At this weak dependence the cluster objective is all but exact, and shares no code."""
    exact = run_json("fit", *large, "--model", MODEL, "--method", "vrbea")
    drawn = run_json("fit", *large, "--model", MODEL, "--method", "mcmc-mle")
    assert exact["diagnostics"]["expansion_error"] < 0.05
    assert drawn["diagnostics"]["se_error"] < 0.05
    for ours, truth in zip(drawn["terms"], exact["terms"], strict=True):
        assert ours["estimate"] == pytest.approx(truth["estimate"], abs=0.2 * truth["se"])
        assert ours["se"] == pytest.approx(truth["se"], rel=0.1)
    error = drawn["diagnostics"]["loglik_error"]
    assert drawn["loglik"] == pytest.approx(exact["loglik"], abs=4 * error)


def test_draws_do_not_depend_on_the_ranks(small, tmp_path):
    out = tmp_path / "fit.h5"
    run("fit", *small, "--model", MODEL, "--out", out)
    for arguments in (("simulate", "--from", out, "--draws", 7), ("gof", out, "--csv")):
        alone = run(*arguments).stdout
        assert len(alone.splitlines()) >= 8
        assert run(*arguments, ranks=3).stdout == alone
