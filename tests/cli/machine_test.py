"""What the machine and its other users do to a run: limits, signals, closed pipes and rivals."""

import contextlib
import csv
import io
import os
import random
import re
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import h5py
import pytest
from program import ENVIRONMENT, ROOT, command, run, run_json

EXAMPLE = ROOT / "examples" / "florentine"
NETWORK = (EXAMPLE / "edges.csv", "--nodes", EXAMPLE / "nodes.csv")
FIT = ("fit", *NETWORK, "--model", "edges + triangle")
ENDLESS_FIT = (*FIT, "--schedule", "paper", "--outer-steps", "1e12")
MIB = 1 << 20

PLAN = """model = "edges + triangle"
sizes = [20]
truths = [-2, 0]
replications = 2
[[estimators]]
method = "mple"
[[estimators]]
"""


def plan_in(folder, text):
    (folder / "plan.toml").write_text(text)
    return folder / "plan.toml"


def fits(path):
    table = csv.DictReader(io.StringIO(run("report", path, "--estimates").stdout))
    return [row for row in table if row["term"] == "edges"]


def names_in(folder):
    return {path.name for path in folder.iterdir()}


def limited(mebibytes, kind=resource.RLIMIT_AS):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (mebibytes * MIB,) * 2)}


@pytest.fixture(scope="module")
def limits():
    if "Sanitizer" in run("--version", status=range(-64, 256), **limited(4096)).stderr:
        pytest.skip("the sanitizers map terabytes")


@contextlib.contextmanager
def started(*arguments, until, **options):
    """A running command, once `until` holds for it."""
    with subprocess.Popen(
        command(*arguments), env=ENVIRONMENT, stdin=subprocess.DEVNULL, **options
    ) as process:
        try:
            deadline = time.monotonic() + 120
            while not until(process):
                assert process.poll() is None and time.monotonic() < deadline
                time.sleep(0.005)
            yield process
        finally:
            process.kill()


def status_field(process, name):
    text = Path(f"/proc/{process.pid}/status").read_text()
    return re.search(rf"^{name}:\s+(\w+)", text, re.M)[1]


def catches_sigterm(process):
    return int(status_field(process, "SigCgt"), 16) >> (signal.SIGTERM - 1) & 1


@pytest.mark.parametrize("ranks", [None, 2])
def test_a_fit_without_memory_stays_undone_until_a_resume(tmp_path, ranks):
    plan, out = plan_in(tmp_path, PLAN + 'method = "vrbea"'), tmp_path / "out.h5"
    result = run("study", plan, "--out", out, "--memory", "0.1K", status=1, ranks=ranks)
    assert result.stderr.count("could not run 2 fits, which --resume will try again") == 1
    assert "at size 20" in result.stderr
    assert [row["estimator"] for row in fits(out)] == ["mple", "mple"]
    run("study", plan, "--out", out, "--resume")
    run("study", plan, "--out", tmp_path / "unbroken.h5")
    assert fits(out) == fits(tmp_path / "unbroken.h5")


@pytest.mark.usefixtures("limits")
def test_an_allocation_that_fails_leaves_its_fit_undone(tmp_path):
    text = PLAN.replace("[20]", "[9000]").replace("-2", "-9").replace("= 2", "= 1\nburn_in = 9000")
    plan, out = plan_in(tmp_path, text + "dense = true"), tmp_path / "out.h5"
    result = run("study", plan, "--out", out, "--memory", "1T", status=1, **limited(400))
    assert "could not run 1 fit" in result.stderr
    assert [row["estimator"] for row in fits(out)] == ["mple"]


def test_the_ranks_of_a_study_share_the_memory_of_their_node(tmp_path):
    text = 'model = "edges"\nsizes = [300000]\ntruths = [-12]\nreplications = 1\nburn_in = 9000\n'
    plan = plan_in(tmp_path, text + '[[estimators]]\nschedule = "paper"')

    def at_hand(ranks):
        flags = ("--out", tmp_path / "out.h5", "--resume")
        message = run("study", plan, *flags, status=1, ranks=ranks).stderr
        number, prefix = re.search(r"([\d.]+) (.)iB is at hand", message).groups()
        return float(number) * 1024 ** "KMGT".index(prefix)

    assert at_hand(None) / at_hand(3) == pytest.approx(3, rel=0.3)


def test_a_study_stores_the_method_that_auto_took(tmp_path):
    text = PLAN.replace("mple", "vrbea").replace("= 2", "= 6") + "loglik = false"
    plan, out = plan_in(tmp_path, text), tmp_path / "out.h5"
    run("study", plan, "--out", out, "--memory", "1G")
    variational, automatic = fits(out)[:6], fits(out)[6:]
    expected = ["vrbea" if row["status"] == "converged" else "mcmc-mle" for row in variational]
    assert "vrbea" in expected
    assert [row["fit_method"] for row in automatic] == expected
    with h5py.File(out) as file:
        assert list(file["fits/method_names"].asstr()[:][file["fits/method"][:, 1]]) == expected
    run("study", plan, "--out", out, "--overwrite", "--memory", "0.1K", status=1)
    assert [row["fit_method"] for row in fits(out)] == ["mcmc-mle"] * 6
    assert "auto may now choose" in run("study", plan, "--out", out, "--resume").stderr


def write_network(folder, nodes, edges):
    """Random ties, and a covariate that gives each node a class of its own."""
    draw = random.Random(1)
    pairs = [(0, 1), (1, 2), (0, 2), *(draw.sample(range(nodes), 2) for _ in range(edges))]
    (folder / "edges.csv").write_text("from,to\n" + "".join(f"{a},{b}\n" for a, b in pairs))
    rows = "".join(f"{i},{draw.random()}\n" for i in range(nodes))
    (folder / "nodes.csv").write_text("id,x\n" + rows)
    model = "edges + nodecov('x') + triangle"
    return ("fit", folder / "edges.csv", "--nodes", folder / "nodes.csv", "--model", model)


@pytest.mark.usefixtures("limits")
def test_auto_refuses_rather_than_choose_by_the_memory_that_is_free(tmp_path):
    result = run(*write_network(tmp_path, 4000, 200_000), status=2, **limited(500))
    assert "is at hand" in result.stderr


def test_auto_goes_on_with_the_method_of_its_checkpoint(tmp_path):
    flags = ("--out", tmp_path / "fit.h5", "--resume")
    run(*FIT, *flags, "--max-time", 0, status=75)
    assert "is at hand" in run(*FIT, *flags, "--memory", "0.1K", status=2).stderr
    assert run_json(*FIT, *flags)["method"] == "vrbea"


def clustered_network(folder):
    """A ring of 30 nodes, with chords that close six triangles and six that close none."""
    pairs = [(i, (i + 1) % 30) for i in range(30)] + [(i, i + 2) for i in range(0, 30, 5)]
    pairs += [(i, i + 13) for i in range(1, 13, 2)]
    (folder / "edges.csv").write_text("from,to\n" + "".join(f"{a},{b}\n" for a, b in pairs))
    return ("fit", folder / "edges.csv", "--model")


def test_auto_names_the_check_that_failed(tmp_path):
    network = clustered_network(tmp_path)
    variational = run_json(*network, "edges + triangle", "--method", "vrbea", status=3)
    check = re.search(r"the clustering is [\d.]+, above [\d.]+\d", variational["message"])[0]
    message = run_json(*network, "edges + triangle", "--no-loglik", status=(0, 3))["message"]
    assert f"because VRBEA's fit was unreliable: {check}. " in message
    assert "feedback" not in message


@pytest.mark.parametrize("kind", ["fit", "mu", "study"])
def test_a_second_run_is_refused_and_a_killed_one_leaves_no_lock(tmp_path, kind):
    folder = tmp_path / "results"
    folder.mkdir()
    (tmp_path / "link").symlink_to(folder)
    plan = plan_in(tmp_path, PLAN + 'schedule = "paper"\nouter_steps = 1e12')
    first, flag = {
        "fit": (ENDLESS_FIT, "--out"),
        "mu": ((*ENDLESS_FIT, "--out", tmp_path / "other.h5"), "--save-mu"),
        "study": (("study", plan), "--out"),
    }[kind]
    out = folder / "out.h5"
    rivals = [FIT, ("study", plan_in(folder, PLAN + 'method = "vrbea"'))]

    def is_at_work(process):
        return out.exists() if kind == "study" else catches_sigterm(process)

    with started(*first, flag, out, until=is_at_work):
        for rival in rivals:
            result = run(*rival, "--out", tmp_path / "link" / "out.h5", "--overwrite", status=2)
            assert "another run is writing" in result.stderr
    run(*FIT, "--out", out, "--overwrite")
    assert names_in(folder) == {"out.h5", "plan.toml"}


def test_one_output_never_replaces_another(tmp_path):
    out, mu = tmp_path / "fit.h5", tmp_path / "mu.h5"
    flags = (*FIT, "--method", "vrbea", "--out", out, "--save-mu")
    for same in (f"{tmp_path}/./fit.h5", f"{out}.checkpoint"):
        assert "need two files" in run(*flags, same, status=2).stderr
    (tmp_path / "fit.h5.lock").write_text("mine")
    run(*flags, mu)
    assert (tmp_path / "fit.h5.lock").read_text() == "mine"
    assert "holds results" in run("report", out, "--html", mu, status=2).stderr


def status_without_a_reader(*arguments):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer) as pipe:
        return subprocess.run(command(*arguments), stdout=pipe, stderr=pipe, timeout=600).returncode


def test_a_closed_pipe_loses_no_result(tmp_path):
    fit, study, page = tmp_path / "fit.h5", tmp_path / "study.h5", tmp_path / "gof.html"
    assert status_without_a_reader(*FIT, "--out", fit) == 0
    assert run_json("report", fit)["terms"] == run_json(*FIT)["terms"]
    assert status_without_a_reader(*FIT, "--objective", "mean-field") == 3
    assert status_without_a_reader("gof", fit, "--draws", 10, "--html", page) == 0
    assert "<svg" in page.read_text()
    plan = plan_in(tmp_path, PLAN.replace("= 2", "= 50") + 'method = "vrbea"')
    assert status_without_a_reader("study", plan, "--out", study) == 0
    assert len(fits(study)) == 100
    assert status_without_a_reader("report", study, "--estimates") == 0


def test_a_closed_standard_error_harms_no_file(tmp_path):
    run(*FIT, "--out", tmp_path / "fit.h5", preexec_fn=lambda: os.close(2))
    assert names_in(tmp_path) == {"fit.h5"}


def test_a_full_standard_output_is_an_error_after_the_fit_is_saved(tmp_path):
    with open("/dev/full", "w") as full:
        words = command(*FIT, "--out", tmp_path / "fit.h5")
        assert subprocess.run(words, stdout=full, stderr=full, timeout=600).returncode == 1
    assert run_json("report", tmp_path / "fit.h5")["status"] == "converged"


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT, signal.SIGHUP, signal.SIGXCPU])
def test_an_interrupt_gives_a_fit_its_checkpoint(tmp_path, number):
    flags = (*ENDLESS_FIT, "--out", tmp_path / "fit.h5")
    no_nohup = {"preexec_fn": lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL)}
    with started(*flags, until=catches_sigterm, **no_nohup) as process:
        process.send_signal(number)
        assert process.wait(60) == 75
    assert names_in(tmp_path) == {"fit.h5.checkpoint"}
    assert "Resuming" in run(*flags, "--resume", "--max-time", 0, status=75).stderr


@pytest.mark.parametrize("method", ["auto", "mcmc-mle"])
def test_sigterm_ends_a_fit_that_has_no_checkpoints(tmp_path, method):
    network = clustered_network(tmp_path)
    flags = ("--method", method, "--precision", 1e-5, "--threads", 1)

    def is_simulating(process):
        ticks = Path(f"/proc/{process.pid}/stat").read_text().split()[13]
        return int(ticks) > 20 and not catches_sigterm(process)

    with started(*network, "edges + triangle", *flags, until=is_simulating) as process:
        process.terminate()
        assert process.wait(60) == -signal.SIGTERM


@pytest.mark.usefixtures("limits")
@pytest.mark.parametrize("kind", [resource.RLIMIT_AS, resource.RLIMIT_DATA])
def test_a_limit_on_the_address_space_gives_the_fit_or_a_message(tmp_path, kind):
    flags = (*write_network(tmp_path, 150, 600), "--method", "vrbea", "--threads", 4)
    expected = run_json(*flags)["loglik"]
    for mebibytes in (300, 450, 1200):
        fit = run_json(*flags, **limited(mebibytes, kind))
        assert fit["loglik"] == pytest.approx(expected, abs=1e-9)
    assert "ulimit" in run(*flags, status=(1, 2), **limited(120, kind)).stderr
    assert run_json(*FIT, "--method", "mple", **limited(120, kind))["status"] == "converged"


@pytest.mark.parametrize(("nodes", "asked", "threads"), [(150, 1, 1), (150, 3, 3), (20, 3, 1)])
def test_openblas_starts_the_threads_that_are_asked_for_and_of_use(tmp_path, nodes, asked, threads):
    if not re.search(r"Serial\nblas OpenBLAS(?!.*(OPENMP|SINGLE))", run("--version").stdout):
        pytest.skip("this build's threads are not OpenBLAS's own")
    flags = (*write_network(tmp_path, nodes, 4 * nodes), "--schedule", "paper", "--threads", asked)
    flags += ("--out", tmp_path / "fit.h5", "--checkpoint-every", 0)
    with started(*flags, until=lambda _: (tmp_path / "fit.h5.checkpoint").exists()) as process:
        assert int(status_field(process, "Threads")) == threads


@pytest.mark.parametrize("variable", ["PMI_SIZE", "MV2_COMM_WORLD_SIZE", "SLURM_STEP_NUM_TASKS"])
def test_a_launcher_of_another_mpi_is_refused(tmp_path, monkeypatch, variable):
    monkeypatch.setitem(ENVIRONMENT, variable, "4")
    message = run(*FIT, "--out", tmp_path / "fit.h5", status=2).stderr
    assert f"started 4 processes ({variable}=4), but MPI joins only 1" in message
    assert names_in(tmp_path) == set()


def test_slurm_around_a_matching_launcher_or_a_shell_is_no_mismatch(monkeypatch):
    monkeypatch.setitem(ENVIRONMENT, "SLURM_STEP_NUM_TASKS", "4")
    assert run_json(*FIT, ranks=2)["status"] == "converged"
    monkeypatch.setitem(ENVIRONMENT, "SLURM_PTY_PORT", "1")
    assert run_json(*FIT)["status"] == "converged"


@pytest.mark.parametrize("column", ["status", "method"])
def test_stored_codes_are_read_through_their_names(tmp_path, column):
    fixtures, out = ROOT / "tests" / "fixtures" / "0.1.0", tmp_path / "out.h5"
    shutil.copy(fixtures / "unfinished.h5", out)
    run("study", fixtures / "plan.toml", "--out", out, "--resume")
    before = fits(out)
    assert {row["fit_method"] for row in before} == {"", "mple", "vrbea"}
    with h5py.File(out, "r+") as file:
        names, codes = list(file[f"fits/{column}_names"].asstr()), file[f"fits/{column}"]
        del file[f"fits/{column}_names"]
        file[f"fits/{column}_names"] = ["later", *reversed(names)]
        codes[:] = (len(names) - codes[:]) * (codes[:] >= 0) - (codes[:] < 0)
    assert fits(out) == before
    with h5py.File(out, "r+") as file:
        file[f"fits/{column}"][0, 0] = 0
    assert f"has the {column} 'later'" in run("report", out, status=2).stderr
