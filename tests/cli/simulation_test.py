"""simulate and gof, against counts that are made here from the files that they write."""

import csv
import io
import itertools
import re
import xml.etree.ElementTree
from collections import Counter

import numpy as np
import pytest
from program import ROOT, run, run_json

FLORENTINE = ROOT / "examples" / "florentine"
MODEL = ["--model", "edges + triangle"]


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_draws_follow_the_exact_distribution_at_any_thread_count():
    dyads = list(itertools.combinations(range(5), 2))
    statistics = []
    for present in itertools.product([False, True], repeat=len(dyads)):
        edges = set(itertools.compress(dyads, present))
        triples = itertools.combinations(range(5), 3)
        closed = sum(set(itertools.combinations(triple, 2)) <= edges for triple in triples)
        statistics.append([len(edges), closed])
    statistics = np.array(statistics)
    weights = np.exp(statistics @ [2 * -0.5, 4 / 5])  # (-0.5, 4) on the paper's scale
    mean = np.average(statistics, axis=0, weights=weights)
    sd = np.sqrt(np.average((statistics - mean) ** 2, axis=0, weights=weights))

    flags = ["simulate", "--size", 5, *MODEL, "--coef=-0.5,4", "--scale", "paper", "--draws", 1000]
    text = run(*flags, "--threads", 1).stdout
    drawn = np.array([[float(row["edges"]), float(row["triangle"])] for row in rows(text)])
    assert (abs(drawn.mean(axis=0) - mean) < 4 * sd / np.sqrt(1000)).all()
    assert run(*flags, "--threads", 3).stdout == text
    assert run(*flags, "--seed", 2).stdout != text


def test_a_drawn_network_reads_back_with_its_isolates(tmp_path):
    edges, nodes = tmp_path / "edges.csv", tmp_path / "nodes.csv"
    flags = ["simulate", "--size", 60, *MODEL, "--coef=-4,0.5", "--out", edges]
    assert "--out-nodes" in run(*flags).stderr
    drawn = rows(run(*flags, "--out-nodes", nodes).stdout)[0]
    read = run_json("stats", edges, "--nodes", nodes, *MODEL)
    assert read["nodes"] == 60
    assert [term["observed"] for term in read["terms"]] == [int(drawn[k]) for k in drawn][1:]


def test_awkward_ids_and_numbered_files(tmp_path):
    nodes = tmp_path / "nodes.csv"
    nodes.write_text('id,g\n@a,1\n"b, c",1\n"d ""e""",2\n"#f",2\ng h,2\n')
    flags = ["--nodes", nodes, "--model", 'edges + nodematch("g")']
    run("simulate", *flags, "--coef=-40,80", "--draws", 2, "--out", tmp_path / "net.csv")
    read = run_json("stats", tmp_path / "net-2.csv", *flags)
    assert [term["observed"] for term in read["terms"]] == [4, 4]
    assert "input" in run("simulate", *flags, "--coef=0,0", "--out", nodes, status=2).stderr


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--coef=1,0"], "one of --size and --nodes"),
        (["--size", 5, "--coef=1"], "2 coefficients: edges and triangle"),
        (["--size", 5, "--coef=1,x"], "--coef: '1,x' is not"),
        (["--size", 1e12, "--coef=1,0"], "--size"),
    ],
)
def test_a_bad_simulation_is_explained(flags, cause):
    assert cause in run("simulate", *MODEL, *flags, status=2).stderr


def profile(path, size):
    """Degrees, shared partners and distances, from powers of the adjacency matrix."""
    a = np.zeros((size, size))
    for row in rows(path.read_text()):
        i, j = int(row["from"]) - 1, int(row["to"]) - 1
        a[i, j] = a[j, i] = 1
    counts = Counter(("degree", str(int(d))) for d in a.sum(axis=0))
    counts.update(("esp", str(int(p))) for p in (a @ a)[np.triu(a) > 0])
    reached = np.eye(size) > 0
    for distance in range(1, size):
        further = reached | (reached @ a > 0)
        counts["distance", str(distance)] = (further & ~reached).sum() // 2
        reached = further
    counts["distance", "Inf"] = (~reached).sum() // 2
    return +counts


def test_gof_counts_what_matrix_powers_count(tmp_path):
    edges, nodes, fit = tmp_path / "edges.csv", tmp_path / "nodes.csv", tmp_path / "fit.h5"
    simulate = ["simulate", "--size", 70, *MODEL]
    run(*simulate, "--coef=-3.3,0.6", "--out", edges, "--out-nodes", nodes, "--seed", 5)
    run("fit", edges, "--nodes", nodes, *MODEL, "--method", "mple", "--out", fit)
    table = rows(run("gof", fit, "--csv", "--draws", 10).stdout)

    observed = profile(edges, 70)
    counted = {(row["statistic"], row["name"]): row for row in table if row["statistic"] != "model"}
    assert set(observed) <= set(counted)
    assert all(float(row["observed"]) == observed[key] for key, row in counted.items())
    # In every draw the rows of one kind share out all the nodes, edges or dyads.
    totals = Counter()
    for (kind, _), row in counted.items():
        totals[kind] += float(row["mean"])
    drawn_edges = float(next(row["mean"] for row in table if row["name"] == "edges"))
    assert totals == pytest.approx({"degree": 70, "esp": drawn_edges, "distance": 70 * 69 / 2})


def test_gof_passes_a_good_fit_and_flags_a_bad_one(tmp_path):
    fit, page = tmp_path / "fit.h5", tmp_path / "gof.html"
    flags = [FLORENTINE / "edges.csv", "--nodes", FLORENTINE / "nodes.csv", *MODEL, "--out", fit]
    run("fit", *flags, "--scale", "paper")
    assert "Note" not in run("gof", fit, "--html", page).stdout
    text = page.read_text()
    assert len(set(re.findall(r'aria-label="([^"]+)"', text))) == 5
    xml.etree.ElementTree.fromstring(text[text.index("<body>") : text.index("</html>")])

    run("fit", *flags, "--schedule", "paper", "--outer-steps", 1, "--start=0,0", status=3)
    assert "do not centre on the observed edges" in run("gof", fit).stdout


def test_gof_with_an_infinite_coefficient(tmp_path):
    edges, nodes, fit = tmp_path / "edges.csv", tmp_path / "nodes.csv", tmp_path / "fit.h5"
    edges.write_text("from,to\n1,3\n1,4\n2,5\n")
    nodes.write_text("id,g\n1,a\n2,a\n3,b\n4,b\n5,b\n")
    model = 'edges + nodematch("g")'
    run("fit", edges, "--nodes", nodes, "--model", model, "--out", fit, status=(0, 3))
    *_, edge_row, match_row = rows(run("gof", fit, "--csv").stdout)
    assert float(match_row["max"]) == 0
    assert float(edge_row["mean"]) == pytest.approx(3, abs=4 * np.sqrt(1.5 / 100))
