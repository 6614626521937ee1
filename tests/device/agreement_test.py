"""The GPU build gives the host's answers, with few launches and waits."""

import functools
import json

import numpy as np
import pytest
from program import run
from simulated import assert_same_fit, assert_same_study, numbers_of, on_device

EVERY_TERM = ("--model", "edges + absdiff('x') + nodematch('group') + kstar(2) + triangle")
PAPER = ("--schedule", "paper", "--start=-2,-1,0.5,0.001,0.01")
FITS = {
    "corrected": (*EVERY_TERM, "--method", "vrbea"),
    "mean-field": ("--model", "edges + absdiff('x') + kstar(2)", "--objective", "mean-field"),
    "cluster": ("--model", "edges + absdiff('x') + gwesp(0.25, fixed=TRUE)", "--method", "vrbea"),
    "algorithm-1": (*EVERY_TERM, *PAPER, "--outer-steps", 4),
    "mele-zhu": ("--model", "edges + nodecov('x')", "--method", "mele-zhu", "--start=-1,0"),
}

STUDY = """model = 'edges + nodematch("g") + kstar(2) + triangle'
sizes = [14]
truths = [-0.5, 0.5, 0, 0.1]
replications = 70
[[covariates]]
name = "g"
distribution = "categorical"
levels = [1, 2]
[[estimators]]
schedule = "paper"
outer_steps = 10
[[estimators]]
method = "mple"
"""
# The mean field hardly identifies dependent terms, and BFGS would then magnify rounding.
MELE_ZHU_STUDY = """model = 'edges + nodecov("x")'
sizes = [14]
truths = [-0.5, 0.5]
perturbations = [0.5]
replications = 70
[[covariates]]
name = "x"
distribution = "normal"
[[estimators]]
method = "mele-zhu"
restarts = 2
"""


@functools.cache
def on_host(*arguments):
    return run(*arguments, status=(0, 3))


@pytest.mark.parametrize("ranks", [1, 2, 3, 4])
@pytest.mark.parametrize("name", FITS)
def test_a_fit_is_the_hosts(network, name, ranks):
    result = on_device(*network, *FITS[name], ranks=ranks)
    assert "host memory" not in result.stderr
    assert json.loads(result.stdout)["diagnostics"].get("ranks", 1) == ranks
    assert_same_fit(result, on_host(*network, *FITS[name]))


def test_a_fit_on_classes_is_the_hosts(network):
    flags = ("--model", "edges + nodematch('group') + kstar(2) + triangle", "--method", "vrbea")
    assert_same_fit(on_device(*network, *flags), on_host(*network, *flags))


def test_algorithm_1_holds_an_offset_as_the_host_does(network):
    model = ("--model", "edges + offset(absdiff('x')) + triangle", "--offset-coef=-1")
    flags = (*network, *model, "--schedule", "paper", "--outer-steps", 4)
    assert_same_fit(on_device(*flags), on_host(*flags))


def test_a_checkpoint_of_the_device_resumes_on_the_host(network, tmp_path):
    flags = (*network, *FITS["algorithm-1"], "--out", tmp_path / "fit.h5", "--resume")
    for ranks in (1, 2):
        on_device(*flags, "--max-time", 0, ranks=ranks, status=(75,))
    assert_same_fit(run(*flags, status=(0, 3)), on_host(*network, *FITS["algorithm-1"]))


@pytest.mark.parametrize("text", [STUDY, MELE_ZHU_STUDY], ids=["algorithm-1", "mele-zhu"])
def test_a_study_is_the_hosts_at_any_batch_size(tmp_path, text):
    plan = tmp_path / "plan.toml"
    plan.write_text(text)
    run("study", plan, "--out", tmp_path / "host.h5")
    out = ("--out", tmp_path / "device.h5", "--overwrite")
    for ranks, batch in [(1, ("--batch", 1)), (1, ("--batch", 7)), (1, ("--batch", 64)), (2, ())]:
        on_device("study", plan, *out, *batch, ranks=ranks)
        assert_same_study(tmp_path / "device.h5", tmp_path / "host.h5")


@pytest.mark.parametrize("batch", [1, 7, 64])
@pytest.mark.parametrize("terms", ["triangle", "kstar(2) + triangle"])
def test_an_outer_step_takes_few_launches_and_no_wait(tmp_path, batch, terms):
    def counts(steps):
        (tmp_path / "plan.toml").write_text(
            f"model = 'edges + {terms}'\nsizes = [7]\nreplications = {batch}\n"
            f"truths = [{'0.2, ' * terms.count('(')}0, 0]\n"
            f"[[estimators]]\nschedule = 'paper'\nouter_steps = {steps}\n"
        )
        flags = ("--out", tmp_path / "out.h5", "--overwrite", "--batch", batch)
        on_device("study", tmp_path / "plan.toml", *flags, SIMULATED_COUNTS=tmp_path / "counts")
        return json.loads((tmp_path / "counts").read_text())

    short, long = counts(1), counts(201)
    more = {key: long[key] - short[key] for key in long}
    assert 22 * 200 <= more["launches"] <= 30 * 200
    assert more["waits"] <= 2
    assert more["copies_to_host"] <= 2
    assert more["copies_to_device"] == 0


@pytest.mark.parametrize(
    ("wait", "ranks"), [("fence", 1), ("cudaStreamWaitEvent", 2), ("cudaStreamQuery", 2)]
)
def test_without_one_kind_of_wait_the_answer_is_lost(network, wait, ranks):
    flags = (*network, *FITS["algorithm-1"])
    faults = {"SIMULATED_FAULTS": f"{wait}:1:skip", "VRBEA_NCCL_TIMEOUT": 1}
    result = on_device(*flags, ranks=ranks, status=None, **faults)
    if result.returncode in (0, 3):
        assert not np.allclose(numbers_of(result), numbers_of(on_host(*flags)), 0, 1e-9, True)
