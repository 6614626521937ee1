"""Directed and bipartite networks through every command, against ergm 4.4.0 and closed forms."""

import csv
import io
import itertools
import math

import pytest
from program import run, run_json


def column(result, key):
    return [term[key] for term in result["terms"]]


def table(result):
    return list(csv.DictReader(io.StringIO(result.stdout)))


def save(path, header, rows):
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in [header, *rows]))
    return path


@pytest.fixture
def monks(tmp_path):
    """The dyad census of Sampson's network: 28 mutual and 32 asymmetric dyads among 18 nodes."""
    pairs = sorted(itertools.combinations(range(1, 19), 2), key=lambda p: (p[1] - p[0], p))
    arcs = [*pairs[:28], *((j, i) for i, j in pairs[:60])]
    return save(tmp_path / "arcs.csv", ["from", "to"], arcs), "--directed"


@pytest.fixture
def women(tmp_path):
    """The margins of Davis's network: each event's month and size, and 34 ties of married women."""
    months = [6, 3, 4, 9, 2, 5, 3, 9, 4, 6, 2, 4, 11, 8]
    sizes = [3, 3, 6, 4, 8, 8, 10, 14, 12, 5, 4, 6, 3, 3]
    wives = 7
    nodes = [(f"e{k}", "2", "NA", m, "second" if m > 6 else "first") for k, m in enumerate(months)]
    nodes += [(f"w{i}", "1", "Mrs" if i < wives else "Miss", "NA", "NA") for i in range(18)]
    edges, left = [], 34
    for k, size in sorted(enumerate(sizes), key=lambda event: -event[1]):
        married = min(size, wives, left)
        left -= married
        guests = [*range(married), *range(wives, wives + size - married)]
        edges += [(f"w{i}", f"e{k}") for i in guests]
    return (
        save(tmp_path / "edges.csv", ["from", "to"], edges),
        *("--nodes", save(tmp_path / "nodes.csv", ["id", "mode", "title", "month", "half"], nodes)),
        *("--bipartite", "mode"),
    )


def test_reciprocity_as_in_ergm(monks):
    mple = run_json("fit", *monks, "--model", "edges + mutual", "--method", "mple")
    assert (mple["kind"], mple["edges"], mple["dyads"]) == ("directed", 88, 306)
    assert column(mple, "observed") == [88, 28]
    assert column(mple, "estimate") == pytest.approx([-1.76001077, 2.31962656], abs=1e-5)
    assert column(mple, "se") == pytest.approx([0.19137900, 0.29280209], rel=1e-3)
    exact = run_json("fit", *monks, "--model", "edges + mutual")
    assert column(exact, "estimate") == pytest.approx([-1.76001, 2.31963], abs=1e-4)
    assert column(exact, "se") == pytest.approx([0.20495, 0.41409], abs=1e-4)
    assert exact["loglik"] == pytest.approx(-166.1007, abs=1e-4)


def test_two_modes_as_in_ergm(women):
    model = 'edges + b1factor("title") + b2cov("month") + b2factor("half")'
    result = run_json("fit", *women, "--model", model)
    assert (result["kind"], result["modes"], result["dyads"]) == ("bipartite", [18, 14], 252)
    names = ["edges", "b1factor.title.Mrs", "b2cov.month", "b2factor.half.second"]
    assert (column(result, "name"), column(result, "observed")) == (names, [89, 34, 466, 24])
    estimate = [-0.17265860, -0.04493218, -0.09821443, 0.40343739]
    assert column(result, "estimate") == pytest.approx(estimate, abs=1e-5)
    assert result["loglik"] == pytest.approx(-163.08011165, abs=1e-6)


def test_a_term_of_another_kind_names_the_flag(monks, women):
    assert "--directed" in run("stats", monks[0], "--model", "mutual", status=2).stderr
    assert "--bipartite" in run("stats", *women[:3], "--model", "b1star(2)", status=2).stderr
    assert run_json("stats", monks[0], "--model", "edges")["kind"] == "undirected"


@pytest.mark.parametrize(
    "network, model, totals",
    [
        ("monks", "edges + mutual", {"idegree": 18, "odegree": 18, "esp": 88, "triadcensus": 816}),
        ("women", "edges", {"b1degree": 18, "b2degree": 14, "dsp": 153 + 91}),
    ],
)
def test_a_saved_fit_is_reported_and_checked(request, tmp_path, network, model, totals):
    out, page = tmp_path / "fit.h5", tmp_path / "gof.html"
    result = run_json("fit", *request.getfixturevalue(network), "--model", model, "--out", out)
    assert run_json("report", out) == result
    assert f"Network: {result['kind']}" in run("report", out).stdout

    checked = run("gof", out, "--csv", "--html", page)
    assert "do not centre" not in checked.stderr and result["kind"] in page.read_text()
    rows = table(checked)
    assert {row["statistic"] for row in rows} == {*totals, "distance", "model"}
    for key, total in totals.items():
        assert sum(float(row["observed"]) for row in rows if row["statistic"] == key) == total


def test_drawn_arcs_are_read_back(tmp_path):
    arcs, ids, model = tmp_path / "arcs.csv", tmp_path / "ids.csv", ("--model", "edges + mutual")
    drawing = "simulate", "--size", 30, "--directed", *model, "--coef=-2,1.5"
    (drawn,) = table(run(*drawing, "--out", arcs, "--out-nodes", ids))
    counted = run_json("stats", arcs, "--nodes", ids, "--directed", *model)
    assert column(counted, "observed") == [int(drawn["edges"]), int(drawn["mutual"])]

    chance = math.exp(-2.5) / (1 + 2 * math.exp(-2) + math.exp(-2.5))
    mean = sum(int(row["mutual"]) for row in table(run(*drawing, "--draws", 100))) / 100
    assert mean == pytest.approx(435 * chance, abs=4 * math.sqrt(435 * chance / 100))


def test_drawn_ties_join_the_modes(women, tmp_path):
    out = tmp_path / "drawn.csv"
    run("simulate", *women[1:], "--model", "edges", "--coef=50", "--out", out)
    assert {(row[0], row[row.index(",") + 1]) for row in out.read_text().split()[1:]} == {
        ("w", "e")
    }
    assert run_json("stats", out, *women[1:], "--model", "edges")["edges"] == 18 * 14
    unknown = "simulate", "--size", 9, "--bipartite", "mode", "--model", "edges", "--coef=0"
    assert "needs --nodes" in run(*unknown, status=2).stderr


@pytest.mark.parametrize(
    "keys, dyads",
    [("directed = true\nsizes = [20]", 380), ('bipartite = "mode"\nnodes = "nodes.csv"', 252)],
)
def test_a_study_draws_networks_of_its_kind(women, tmp_path, keys, dyads):
    plan, out = tmp_path / "plan.toml", tmp_path / "study.h5"
    rest = 'model = "edges"\ntruths = [[-1]]\nreplications = 3\n[[estimators]]\nmethod = "mple"\n'
    plan.write_text(f"{keys}\n{rest}")
    run("study", plan, "--out", out)
    rows = table(run("report", out, "--estimates"))
    assert len(rows) == 3
    for row in rows:
        ties = float(row["observed"])
        assert float(row["estimate"]) == pytest.approx(math.log(ties / (dyads - ties)), abs=1e-6)

    plan.write_text(f"{keys.splitlines()[1]}\n{rest}")
    error = run("study", plan, "--out", out, "--resume", status=2).stderr
    assert f"{keys.split()[0]} was" in error
