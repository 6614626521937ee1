"""Files that earlier releases wrote: each must open, and resume to the right answer.

tests/fixtures/write made them. What a file stores is compared exactly; what is computed from it is
compared to rounding, and new draws only with those of the same program.
"""

import csv
import io
import json
import shutil

import h5py
import numpy as np
import pytest
from program import ROOT, run, run_json

RELEASES = sorted(path for path in (ROOT / "tests" / "fixtures").iterdir() if path.is_dir())
NETWORK = ("edges.csv", "--nodes", "nodes.csv")
CHECKPOINTS = {
    "adaptive": ("--model", 'edges + absdiff("x") + triangle', "--method", "vrbea"),
    "paper": ("--model", "edges + triangle", "--schedule", "paper", "--outer-steps", 20),
    "mele-zhu": ("--model", 'edges + nodecov("x")', "--method", "mele-zhu", "--start=-1,0"),
}


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def folder(request, tmp_path, monkeypatch):
    """A copy of a release's files, as the working folder."""
    shutil.copytree(request.param, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def estimates(path):
    return rows(run("report", path, "--estimates").stdout)


def known_to(old, new):
    """`new` without the keys that have been added since `old`."""
    if isinstance(old, dict):
        return {key: known_to(value, new[key]) for key, value in old.items()}
    if isinstance(old, list):
        return [known_to(a, b) for a, b in zip(old, new, strict=True)]
    return new


def by_fit(table):
    return {(row["size"], row["estimator"], row["replication"], row["term"]): row for row in table}


def test_its_fits_open(folder):
    for name in {"fit", "wider", "curved"} & {path.stem for path in folder.glob("*.h5")}:
        check_fit(folder, name)


def check_fit(folder, name):
    saved = json.loads((folder / f"{name}.json").read_text())
    shown = known_to(saved, run_json("report", f"{name}.h5"))
    last_term = saved["terms"][-1]["name"]
    for sentences in ("checks", "caution"):  # their wording is free to change
        saved.pop(sentences, None), shown.pop(sentences, None)
    assert shown.pop("covariance", None) == saved.pop("covariance", None)
    for was, now in zip(saved.pop("terms"), shown.pop("terms"), strict=True):
        assert now == pytest.approx(was, rel=1e-12)
    assert shown.pop("diagnostics") == saved.pop("diagnostics")
    assert shown == pytest.approx(saved, rel=1e-12)
    run("report", f"{name}.h5", "--html", "fit.html")
    assert "<svg" in (folder / "fit.html").read_text()
    assert last_term in run("gof", f"{name}.h5", "--draws", 10).stdout


def test_a_mu_is_laid_out_as_it_was_and_may_be_replaced(folder):
    def read():
        with h5py.File("mu.h5") as file:
            classes = file["class_of"][:]
            return file["nodes/ids"].asstr()[:].tolist(), file["mu"][:][np.ix_(classes, classes)]

    saved = json.loads((folder / "fit.json").read_text())
    ids, mu = read()
    assert np.triu(mu, 1).sum() == pytest.approx(saved["edges"])
    flags = ("--method", "vrbea", "--out", "fit.h5", "--save-mu", "mu.h5")
    run("fit", *NETWORK, "--model", saved["model"], *flags)
    assert read()[0] == ids
    assert read()[1] == pytest.approx(mu, abs=1e-8)


@pytest.mark.parametrize("name", CHECKPOINTS)
def test_a_checkpoint_resumes(folder, name):
    checkpoint = folder / f"{name}.h5.checkpoint"
    with h5py.File(checkpoint) as file:
        trace = file["state/trace"][:]
    unbroken = json.loads((folder / f"{name}.json").read_text())
    flags = (*CHECKPOINTS[name], "--out", f"{name}.h5", "--resume")
    resumed = run_json("fit", *NETWORK, *flags, status=(0, 3))
    assert resumed["status"] == unbroken["status"]
    for was, now in zip(unbroken["terms"], resumed["terms"], strict=True):
        assert [now["estimate"], now["se"]] == pytest.approx([was["estimate"], was["se"]], abs=1e-6)
    with h5py.File(f"{name}.h5") as file:
        assert trace.size > 0
        np.testing.assert_array_equal(file["trace/values"][:].ravel()[: trace.size], trace)
    assert not checkpoint.exists()


@pytest.mark.parametrize("folder", RELEASES[1:], indirect=True, ids=lambda path: path.name)
def test_chains_resume(folder):
    unbroken = json.loads((folder / "mcmc.json").read_text())
    flags = ("--model", unbroken["model"], "--method", "mcmc-mle", "--out", "mcmc.h5", "--resume")
    result = run("fit", *NETWORK, *flags, "--json")
    assert "Resuming" in result.stderr
    for was, now in zip(unbroken["terms"], json.loads(result.stdout)["terms"], strict=True):
        error = np.hypot(was["mc_error"], now["mc_error"])
        assert now["estimate"] == pytest.approx(was["estimate"], abs=4 * error)


@pytest.mark.parametrize("name", ["finished", "unfinished"])
def test_a_study_opens(folder, name):
    saved = rows((folder / f"{name}.csv").read_text())
    assert {"converged", "failed"} < {row["status"] for row in saved}
    assert known_to(saved, estimates(f"{name}.h5")) == saved
    assert ("is unfinished" in run("report", f"{name}.h5").stdout) == (name == "unfinished")
    run("report", f"{name}.h5", "--html", "study.html")
    assert "<svg" in (folder / "study.html").read_text()


def test_a_finished_study_has_its_summaries_and_nothing_to_resume(folder):
    saved = rows((folder / "finished-summaries.csv").read_text())
    shown = rows(run("report", "finished.h5", "--csv").stdout)
    for was, now in zip(saved, shown, strict=True):
        for key, value in was.items():
            assert now[key] == value or float(now[key]) == pytest.approx(float(value), abs=1e-9)
    before = (folder / "finished.h5").read_bytes()
    run("study", "plan.toml", "--out", "finished.h5", "--resume")
    assert (folder / "finished.h5").read_bytes() == before


@pytest.mark.parametrize("name", ["finished", "unfinished"])
def test_a_study_keeps_its_fits_and_gains_the_rest(folder, name):
    plan = folder / "plan.toml"
    plan.write_text(plan.read_text().replace("replications = 4", "replications = 5"))
    saved = by_fit(rows((folder / f"{name}.csv").read_text()))
    run("study", plan, "--out", f"{name}.h5", "--resume")
    run("study", plan, "--out", "fresh.h5")
    resumed, fresh = by_fit(estimates(f"{name}.h5")), by_fit(estimates("fresh.h5"))
    assert len(saved) < len(resumed) == len(fresh)
    assert known_to(saved, resumed) == saved
    assert all(resumed[fit] == fresh[fit] for fit in fresh.keys() - saved.keys())
