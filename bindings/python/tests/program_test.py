"""Finding the program, and what becomes of its progress, warnings and errors."""

import os
import signal
from pathlib import Path

import numpy as np
import pytest

import vrbea


def test_a_missing_or_old_program_gets_advice(script, monkeypatch, tmp_path):
    script("", version="0.1.0")
    with pytest.raises(vrbea.ProgramNotFoundError, match="is vrbea 0.1.0, .* needs 0.2.0"):
        vrbea.stats([(1, 2)], "edges")
    script("", version="unknown")
    with pytest.raises(vrbea.ProgramNotFoundError, match="does not answer --version"):
        vrbea.program()
    monkeypatch.setenv("VRBEA", "/no/such/vrbea")
    with pytest.raises(vrbea.ProgramNotFoundError, match="'/no/such/vrbea'.*scripts/setup"):
        vrbea.program()
    monkeypatch.delenv("VRBEA")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(vrbea.ProgramNotFoundError, match="not on the PATH.*scripts/setup"):
        vrbea.program()


def test_the_program_is_found_on_the_path(script, monkeypatch):
    path = script("", version="0.10.0")
    monkeypatch.delenv("VRBEA")
    monkeypatch.setenv("PATH", str(path.parent))
    assert vrbea.program() == path


def test_progress_is_shown_and_a_crash_is_an_error(script, capsys):
    progress = "chains: 12.5% after 2 s\nsearch: running after 7 s\n"
    script(f"echo '{progress}read a file\nvrbea: warning: take care' >&2; kill -KILL $$")
    with pytest.warns(vrbea.VrbeaWarning, match="^take care$") as caught:
        with pytest.raises(vrbea.VrbeaError, match="ended by signal 9"):
            vrbea.fit([(1, 2)], "edges")
    assert caught[0].filename == __file__
    assert capsys.readouterr().err == progress


def test_an_interrupt_ends_the_program_and_removes_its_files(script, monkeypatch, tmp_path):
    shown = []

    class Console:
        def write(self, line):
            shown.append(line)
            raise KeyboardInterrupt

    monkeypatch.setenv("VRBEA_TMPDIR", str(tmp_path))
    monkeypatch.setattr("vrbea._program.SECONDS_TO_STOP", 0.1)
    script("trap '' TERM; echo \"$$: 1.0% after 2 s\" >&2; exec sleep 120")
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("sys.stderr", Console())
        vrbea.fit([(1, 2)], "edges")
    with pytest.raises(ProcessLookupError):
        os.kill(int(shown[0].split(":")[0]), signal.SIG_DFL)
    assert not list(tmp_path.iterdir())


def test_errors_name_the_users_nodes_and_arguments(data):
    with pytest.raises(vrbea.InputError, match="trangle.*triangle"):
        vrbea.fit(data.graph, "edges + trangle")
    with pytest.raises(vrbea.InputError, match="no attribute 'teams'.*'team'"):
        vrbea.fit(data.graph, "nodematch('teams')")
    holes = data.nodes.assign(x=data.nodes["x"].mask(np.arange(24) == 7))
    with pytest.raises(ValueError, match="^node 'node 7' has no value for 'x'"):
        vrbea.fit(data.graph, "nodecov('x')", nodes=holes)
    with pytest.raises(vrbea.InputError, match=r"from 'node \d+' to 'node \d+'"):
        vrbea.fit(data.digraph, "edges", constraints="blockdiag('team')")
    with pytest.raises(vrbea.InputError, match="directed=True"):
        vrbea.fit(data.graph, "mutual")
    with pytest.raises(vrbea.InputError, match="precison"):
        vrbea.fit(data.graph, "edges", precison=1)
    with pytest.raises(vrbea.InputError, match="does not take out"):
        vrbea.fit(data.graph, "edges", out="fit.h5")
    with pytest.raises(vrbea.InputError, match="not a PosixPath"):
        vrbea.fit(Path("edges.csv"), "edges")


@pytest.mark.filterwarnings("ignore::vrbea.VrbeaWarning")
def test_two_ranks_give_the_fit_of_one_and_their_errors(data, ranks, script, monkeypatch):
    def fit(**options):
        model = "edges + nodecov('x') + triangle"
        return vrbea.fit(data.graph, model, method="vrbea", threads=1, **options).params

    assert fit(ranks=ranks).tolist() == pytest.approx(fit().tolist(), rel=1e-6)
    with pytest.raises(vrbea.InputError, match="trangle") as error:
        vrbea.fit(data.graph, "trangle", ranks=ranks)
    assert "mpirun" not in str(error.value)
    monkeypatch.setenv("VRBEA_MPIRUN", str(script('echo "vrbea: error: $*" >&2; exit 1')))
    with pytest.raises(vrbea.VrbeaError, match=r"^-n 2 \S+ fit "):
        fit(ranks=ranks)
    monkeypatch.setenv("VRBEA_MPIRUN", "no-such-launcher")
    with pytest.raises(vrbea.ProgramNotFoundError, match="needs no-such-launcher"):
        fit(ranks=ranks)
