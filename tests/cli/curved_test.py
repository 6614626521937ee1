"""Estimated decays: by the cluster objective, and where one runs to a bound."""

import pytest
from program import ROOT, run, run_json

SCHOOL = ROOT / "examples" / "school"
NETWORK = (SCHOOL / "edges.csv", "--nodes", SCHOOL / "nodes.csv")


@pytest.mark.parametrize("method", ["mple", "vrbea"])
def test_the_decay_maximises_the_profile_of_fixed_ones(method):
    def height(term):
        model = f"edges + nodematch('grade') + {term}"
        fit = run_json("fit", *NETWORK, "--model", model, "--method", method, status=(0, 3))
        return fit, fit["diagnostics"]["pseudo_loglik"] if method == "mple" else fit["loglik"]

    fit, top = height("gwesp")
    decay = fit["terms"][-1]
    assert decay["name"] == "gwesp.decay"
    step = 0.1 * decay["se"]
    below, at, above = (height(f"gwesp({decay['estimate'] + k * step}, T)")[1] for k in (-1, 0, 1))
    assert at == pytest.approx(top, abs=1e-6)
    bend = 2 * at - below - above
    assert bend == pytest.approx(0.01, rel=0.3)  # the observed information against the expected
    assert abs(above - below) / 2 / bend < 0.1


def ring_of(path, pieces):
    """Copies of a graph on five nodes, each tied to the next, and a pendant node for each."""
    ties = [(6 * k + i, 6 * k + j) for k, piece in enumerate(pieces) for i, j in (*piece, (4, 5))]
    ties += [(6 * k + 4, 6 * ((k + 1) % len(pieces))) for k in range(len(pieces))]
    path.write_text("".join(f"{i},{j}\n" for i, j in ties))
    return path


@pytest.mark.parametrize("method", ["mple", "auto"])
def test_a_decay_at_zero_is_reported(tmp_path, method):
    """No edge has a second shared partner, though many toggles would give one."""
    bow_tie = [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (2, 4)]
    path = [(0, 1), (1, 2), (2, 3), (3, 4)]
    edges = ring_of(tmp_path / "edges.csv", [bow_tie, bow_tie, path] * 3)
    fit = run_json("fit", edges, "--model", "edges + gwesp", "--method", method, status=3)
    assert fit["terms"][-1]["estimate"] == 0
    assert "ran to 0" in fit["message"] and "fixed=TRUE" in fit["message"]


def test_a_decay_that_runs_off_is_reported(tmp_path):
    """Pairs with one shared partner are seldom tied, and those with five nearly always."""
    edges = tmp_path / "edges.csv"
    ties = [(i, j) for i in range(7) for j in range(i) if (i, j) != (1, 0)]
    ties += [(i, i + 1) for i in range(6, 40)] + [(15, 30)]
    edges.write_text("".join(f"{i},{j}\n" for i, j in ties))
    text = run("fit", edges, "--model", "edges + gwesp", "--method", "mple", status=3).stdout
    assert "ran off to infinity" in " ".join(text.split())
