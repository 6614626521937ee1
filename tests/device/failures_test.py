"""Whatever fails on a GPU, every rank ends with a message or goes on safely."""

import re

import pytest
from program import ENVIRONMENT, run
from simulated import assert_same_fit, assert_same_study, on_device

MODEL = ("--model", "edges + absdiff('x') + triangle", "--method", "vrbea")
PLAN = """model = "edges + triangle"
sizes = [30]
truths = [-1, 0]
replications = 12
[[estimators]]
schedule = "paper"
outer_steps = 5
[[estimators]]
label = "adaptive"
method = "vrbea"
"""


@pytest.fixture(scope="module")
def on_host(network):
    return run(*network, *MODEL)


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    path = tmp_path_factory.mktemp("study") / "plan.toml"
    path.write_text(PLAN)
    run("study", path, "--out", path.with_suffix(".h5"))
    return path


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("cudaGetDeviceCount:1:break", "this build needs a GPU"),
        ("initialize:1:fail", "initialize failed"),
        ("cudaMalloc:20:fail", "cudaMalloc failed"),
        ("cublasCreate:1:fail", "cublasCreate failed"),
        ("cublasSetStream:1:fail", "cublasSetStream failed"),
        ("cublasSyrk:3:fail", "SYRK failed"),
        ("cublasGemm:3:fail", "GEMM failed"),
        ("ncclBroadcast:9:fail", "ncclBroadcast failed"),
        ("ncclAllReduce:5:fail", "ncclAllReduce failed"),
        ("ncclSend:5:fail", "ncclSend failed"),
        ("ncclGroupEnd:5:fail", "ncclGroupEnd failed"),
        ("cudaEventRecord:20:fail", "cudaEventRecord failed"),
    ],
)
def test_a_failure_on_every_rank_gives_one_message(network, fault, message):
    ranks = 2 if fault.startswith(("nccl", "cudaEvent")) else 1
    result = on_device(*network, *MODEL, ranks=ranks, status=(1,), SIMULATED_FAULTS=fault)
    assert len(re.findall(f"vrbea: error: .*{message}", result.stderr)) == 1
    assert result.stdout == ""


@pytest.mark.parametrize(
    ("faults", "timeout", "message"),
    [
        ("cublasGemm:3:break:1", 120, "GEMM failed"),
        ("ncclBroadcast:9:hang:1", 1, "did not end within 1 s"),
        ("ncclBroadcast:9:fail:1,ncclCommAbort:1:hang:1", 1, "could not free.*ncclBroadcast"),
    ],
)
def test_a_failure_of_one_rank_ends_them_all(network, faults, timeout, message):
    variables = {"SIMULATED_FAULTS": faults, "VRBEA_NCCL_TIMEOUT": timeout}
    result = on_device(*network, *MODEL, ranks=2, status=(1,), **variables)
    assert re.search(f"vrbea: error: .*{message}", result.stderr)


def test_ranks_that_fail_differently_are_each_heard_once(network):
    faults = "cublasCreate:1:fail:0,cublasSetStream:1:fail"
    result = on_device(*network, *MODEL, ranks=3, status=(1,), SIMULATED_FAULTS=faults)
    assert sorted(re.findall("vrbea: error: (.*?) failed", result.stderr)) == [
        "cublasCreate",
        "on rank 1: cublasSetStream",
    ]


@pytest.mark.parametrize(
    ("variables", "cause"),
    [
        ({"SIMULATED_GPUS": 1}, "some ranks share one"),
        ({"SIMULATED_FAULTS": "ncclCommInitRankConfig:2:fail:1"}, "ncclCommInitRankConfig failed"),
        ({"SIMULATED_FAULTS": "ncclCommGetAsyncError:3:fail:1"}, "network error"),
        ({"SIMULATED_FAULTS": "ncclRecv:1:fail:1", "SIMULATED_GPUS": "per-task"}, "--gpu-bind"),
    ],
)
def test_without_nccl_messages_pass_through_the_host(network, on_host, variables, cause):
    result = on_device(*network, *MODEL, ranks=2, **variables)
    assert len(re.findall(f"warning: .*{cause}.*through host memory", result.stderr)) == 1
    assert_same_fit(result, on_host)


def test_a_bad_time_limit_is_refused(network):
    result = on_device(*network, *MODEL, ranks=2, status=(2,), VRBEA_NCCL_TIMEOUT="soon")
    assert "VRBEA_NCCL_TIMEOUT is 'soon'" in result.stderr


def test_only_ranks_on_the_same_gpu_divide_its_memory(tmp_path):
    plan = tmp_path / "plan.toml"
    plan.write_text(
        'model = "edges"\nsizes = [30000]\ntruths = [-10]\nreplications = 1\nburn_in = 900\n'
        '[[estimators]]\nschedule = "paper"'
    )

    def mebibytes(gpus):
        flags = ("--out", tmp_path / "out.h5", "--resume")
        result = on_device("study", plan, *flags, ranks=2, status=(1,), SIMULATED_GPUS=gpus)
        return float(re.search(r"([\d.]+) MiB is at hand", result.stderr)[1])

    assert mebibytes("per-task") == pytest.approx(0.95 * 1024, abs=1)
    assert mebibytes(1) == pytest.approx(0.95 * 512, abs=1)


@pytest.mark.parametrize(
    ("fault", "ranks"),
    [
        ("cudaMalloc:100:fail", 1),
        ("deep_copy:100:fail", 1),
        ("parallel_for:300:fail", 1),
        ("parallel_reduce:200:fail", 1),
        ("fence:200:break", 1),
        ("cublasGemm:20:fail", 1),
        ("cublasGemm:1:break:1", 2),
    ],
)
def test_a_study_resumes_whole_after_a_failure(plan, tmp_path, fault, ranks):
    flags = ("study", plan, "--out", tmp_path / "out.h5", "--resume", "--batch", 4)
    result = on_device(*flags, ranks=ranks, status=(1,), SIMULATED_FAULTS=fault)
    assert re.search(f"could not run .* on rank {ranks - 1}: .*failed", result.stderr)
    on_device(*flags)
    assert_same_study(tmp_path / "out.h5", plan.with_suffix(".h5"))


def test_a_build_that_leaves_the_jobs_gpus_idle_says_so(network, monkeypatch):
    monkeypatch.setitem(ENVIRONMENT, "SLURM_GPUS_ON_NODE", "4")
    assert "will be idle" in run(*network, *MODEL).stderr
    assert "idle" not in on_device(*network, *MODEL).stderr
