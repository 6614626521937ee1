"""What is shown of saved fits: the table, the JSON, the pages and the comparison."""

import csv
import io
import json
import math
import re
import shutil
import subprocess
import xml.etree.ElementTree
from pathlib import Path
from statistics import NormalDist

import h5py
import numpy as np
import pytest
from program import ROOT, run, run_json

EDGES = "from,to\na,b\na,c\nb,c\nc,d\nd,e\ne,f\nf,g\ne,g\ng,h\nb,h\n"
AWKWARD = "=1+1<b>&\\x_{%$#~^"
NODES = "id,group\n" + "".join(f"{i},{AWKWARD if i in 'abcd' else '!'}\n" for i in "abcdefgh")
MODELS = {
    "small": ("edges",),
    "large": ('edges + nodefactor("group") + nodematch("group")',),
    "mple": ("edges + triangle", "--method", "mple"),
    "failed": ("edges + triangle", "--schedule", "paper", "--outer-steps", "2"),
}


@pytest.fixture(scope="module")
def saved(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("fits")
    (folder / "edges.csv").write_text(EDGES)
    (folder / "nodes.csv").write_text(NODES)
    for name, model in MODELS.items():
        flags = ("--model", *model, "--out", f"{name}.h5")
        run("fit", "edges.csv", "--nodes", "nodes.csv", *flags, cwd=folder, status=(0, 3))
    return folder


@pytest.fixture(autouse=True)
def in_a_copy(saved: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    shutil.copytree(saved, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def body(path: str) -> xml.etree.ElementTree.Element:
    text = Path(path).read_text()
    return xml.etree.ElementTree.fromstring(text[text.index("<body>") : text.index("</html>")])


def texts(element: xml.etree.ElementTree.Element, tag: str) -> list[str]:
    return ["".join(found.itertext()) for found in element.findall(f".//{{*}}{tag}")]


def test_the_json_is_that_of_a_logistic_regression() -> None:
    fit = run_json("report", "large.h5")
    pairs = [(i, j) for i in "abcdefgh" for j in "abcdefgh" if i < j]
    ends = np.array([(i in "abcd") + (j in "abcd") for i, j in pairs])
    x = np.column_stack([np.ones(28), ends, ends != 1])
    y = np.array([f"{i},{j}" in EDGES for i, j in pairs])
    p = 1 / (1 + np.exp(-x @ [term["estimate"] for term in fit["terms"]]))
    assert x.T @ (y - p) == pytest.approx(np.zeros(3), abs=1e-8)
    covariance = np.linalg.inv(x.T * (p * (1 - p)) @ x)
    assert np.array(fit["covariance"]) == pytest.approx(covariance)
    for term, variance in zip(fit["terms"], covariance.diagonal(), strict=True):
        law = NormalDist(term["estimate"], math.sqrt(variance))
        assert [law.cdf(term["ci_low"]), law.cdf(term["ci_high"])] == pytest.approx([0.025, 0.975])
        assert (term["mc_error"], term["offset"]) == (None, False)
    assert fit["deviance"] == pytest.approx(-2 * np.log(np.where(y, p, 1 - p)).sum())
    assert [fit["null_loglik"], fit["null_deviance"]] == pytest.approx(
        [28 * math.log(0.5), 56 * math.log(2)]
    )
    assert (fit["dyads"], fit["missing_dyads"], fit["df_residual"]) == (28, 0, 25)
    assert (fit["loglik_kind"], fit["caution"]) == ("exact", None)


def test_the_table_has_intervals_and_the_null_deviance() -> None:
    table = run("report", "small.h5").stdout
    estimate, half = math.log(10 / 18), 1.959964 * math.sqrt(1 / 10 + 1 / 18)
    assert re.search(rf"edges .* {estimate - half:.5f} +{estimate + half:.5f}\n", table)
    assert f"Null deviance {56 * math.log(2):.2f} on 28 degrees of freedom" in table
    assert "iterations=" not in table
    assert "iterations=" in run("report", "small.h5", "--diagnostics").stdout


def test_a_failed_fit_and_an_mple_say_so_beside_their_numbers() -> None:
    for flags in ([], ["--latex"]):
        failed = run("report", "failed.h5", *flags).stdout
        assert "not estimates to report" in failed
        assert "97.5" not in failed
        assert "are not valid" in run("report", "mple.h5", *flags).stdout.replace("\n", " ")
    assert run_json("report", "mple.h5")["pseudolikelihood"]


def test_a_file_without_a_null_loglik_gets_one() -> None:
    with h5py.File("small.h5", "r+") as file:
        del file.attrs["null_loglik"]
    assert run_json("report", "small.h5")["null_loglik"] == pytest.approx(28 * math.log(0.5))


def test_gof_has_the_same_numbers_in_json_as_in_csv() -> None:
    gof = run_json("gof", "large.h5", "--draws", 20)
    table = list(csv.DictReader(io.StringIO(run("gof", "large.h5", "--draws", 20, "--csv").stdout)))
    rows = [(part["statistic"], row) for part in gof["statistics"] for row in part["rows"]]
    assert gof["draws"] == 20
    for (statistic, row), line in zip(rows, table, strict=True):
        assert (statistic, row["name"]) == (line.pop("statistic"), line.pop("name"))
        assert {key: row[key] for key in line} == {key: float(line[key]) for key in line}
        spread = [row["min"], *row["quantiles"], row["max"]]
        assert spread == sorted(spread)


def test_a_comparison_has_each_fits_own_numbers() -> None:
    text = run("compare", "small.h5", "large.h5", "--csv").stdout
    table = {(row["term"], row["quantity"]): row for row in csv.DictReader(io.StringIO(text))}
    for name in ("small", "large"):
        fit = run_json("report", f"{name}.h5")
        for term in fit["terms"]:
            for key in ("estimate", "se", "p"):
                assert float(table[term["name"], key][name]) == term[key]
        for key in ("loglik", "aic", "bic"):
            assert float(table["", key][name]) == fit[key]
    assert table["nodematch.group", "estimate"]["small"] == ""
    printed = run("compare", "small.h5", "large.h5").stdout
    assert re.search(rf"edges +{math.log(10 / 18):.3f} .*\n +\(0\.394\)", printed)
    assert re.search(rf"BIC +[\d.]+ +{fit['bic']:.2f}\n", printed)


def test_stars_follow_the_p_value_unless_it_is_not_valid() -> None:
    flags = (ROOT / "examples" / "florentine" / "edges.csv", "--method", "mple", "--model")
    run("fit", *flags, "edges", "--out", "a.h5")
    run("fit", *flags, "edges + triangle", "--out", "b.h5")
    assert re.search(r"edges +-1\.447\*\*\* +-1\.\d+\n", run("compare", "a.h5", "b.h5").stdout)


def test_what_cannot_be_compared_is_named_and_left_out() -> None:
    files = ("mple.h5", "small.h5", "failed.h5")
    comparison = run_json("compare", *files)
    assert [model["comparable"] for model in comparison["models"]] == [False, True, False]
    assert [note.split()[0] for note in comparison["notes"]] == ["mple", "failed"]
    printed = run("compare", *files).stdout
    assert re.search(r"AIC +NA +[\d.]+ +NA\n", printed)
    assert re.search(r"triangle +-?[\d.]+ +NA\n", printed)


@pytest.mark.parametrize(
    ("edges", "flags", "cause"),
    [
        (EDGES + "a,h\n", [], "only the second has a tie from 'a' to 'h'"),
        (EDGES.replace("a,c", "a,d"), [], "only the first has a tie from 'a' to 'c'"),
        (EDGES.replace("h", "z"), [], "only the second has node 'z'"),
        (EDGES + "h,i\n", [], "8 nodes, 10 edges against 9 nodes"),
        (EDGES, ["--directed"], "against directed"),
    ],
)
def test_fits_of_different_networks_are_refused(edges: str, flags: list[str], cause: str) -> None:
    Path("other.csv").write_text(edges)
    run("fit", "other.csv", *flags, "--model", "edges", "--out", "other.h5")
    result = run("compare", "small.h5", "large.h5", "other.h5", status=2)
    assert "small.h5 and other.h5 are fits of different networks" in result.stderr
    assert cause in result.stderr
    assert result.stdout == ""


def test_the_order_of_the_nodes_does_not_make_another_network() -> None:
    Path("other.csv").write_text("id\n" + "\n".join("hgfedcba"))
    run("fit", "edges.csv", "--nodes", "other.csv", "--model", "edges", "--out", "other.h5")
    models = run_json("compare", "small.h5", "other.h5")["models"]
    assert [model["comparable"] for model in models] == [True, True]


def fit_again(name: str, *flags: str) -> None:
    run("fit", "edges.csv", "--nodes", "nodes.csv", "--model", *flags, "--out", f"{name}.h5")


def test_missing_dyads_make_another_network() -> None:
    Path("missing.csv").write_text("from,to\na,h\nb,d\n")
    fit_again("other", "edges", "--missing", "missing.csv")
    fit = run_json("report", "other.h5")
    assert (fit["dyads"], fit["missing_dyads"]) == (26, 2)
    assert fit["null_deviance"] == pytest.approx(52 * math.log(2))
    refusal = run("compare", "small.h5", "other.h5", status=2).stderr
    assert "only the second has a missing dyad from 'a' to 'h'" in refusal
    assert "means over draws" in run_json("gof", "other.h5")["warnings"][-1]


def test_likelihoods_compare_only_under_the_same_constraints() -> None:
    fit_again("held", 'nodematch("group")', "--constraints", "edges")
    fit_again("same", 'nodefactor("group")', "--constraints", "~ edges")
    comparison = run_json("compare", "small.h5", "held.h5", "same.h5")
    assert [model["comparable"] for model in comparison["models"]] == [False, True, True]
    assert [model["relative_loglik"] for model in comparison["models"]] == [False, True, True]
    assert comparison["notes"][0].startswith("small has other constraints than held")


def test_an_offset_is_shown_as_fixed_and_need_not_match_its_statistic() -> None:
    fit_again("offset", 'edges + offset(nodematch("group"))', "--offset-coef=-3")
    term = run_json("report", "offset.h5")["terms"][1]
    assert [term[key] for key in ("estimate", "se", "ci_low", "offset")] == [-3, None, None, True]
    assert re.search(r"group\) +8 +-3.00000 +fixed\n", run("report", "offset.h5").stdout)
    assert "(fixed)" in run("compare", "small.h5", "offset.h5").stdout
    assert run_json("gof", "offset.h5")["warnings"] == []


def test_the_chains_are_in_the_json_and_on_the_page() -> None:
    fit_again("chains", "edges + triangle", "--method", "mcmc-mle", "--chains", "3")
    assert "draws" not in run_json("report", "chains.h5")
    fit = run_json("report", "chains.h5", "--diagnostics")
    assert fit["draws"]["columns"] == ["chain", "edges", "triangle"]
    draws = np.array(fit["draws"]["values"])
    assert set(draws[:, 0]) == {1, 2, 3}
    assert (abs(draws[:, 1:].mean(axis=0)) < draws[:, 1:].std(axis=0) / 2).all()
    largest = max(term["mc_error"] / term["se"] for term in fit["terms"])
    assert largest == pytest.approx(fit["diagnostics"]["monte_carlo_error"])
    assert "MC error" in run("report", "chains.h5").stdout
    run("report", "chains.h5", "--html", "fit.html")
    assert [texts(body("fit.html"), "text").count(axis) for axis in ("draw", "density")] == [2, 2]


def test_users_text_stays_text() -> None:
    flags = ("compare", "small.h5", "large.h5", "--names", f"{AWKWARD},[2]")
    header = next(csv.reader(io.StringIO(run(*flags, "--csv").stdout)))
    assert header[2:] == [f"'{AWKWARD}", "[2]"]
    assert json.loads(run(*flags, "--json").stdout)["models"][0]["name"] == AWKWARD
    escaped = r"=1+1\textless{}b\textgreater{}\&\textbackslash{}x\_\{\%\$\#"
    assert run(*flags, "--latex").stdout.count(escaped) == 2
    run(*flags, "--html", "compare.html")
    assert AWKWARD in texts(body("compare.html"), "th")
    run("report", "large.h5", "--html", "fit.html")
    run("gof", "large.h5", "--html", "gof.html", "--draws", 10)
    for page in ("fit.html", "gof.html"):
        assert f"nodefactor.group.{AWKWARD}" in texts(body(page), "text")
    assert "needs 2 names" in run(*flags[:-1], "one", status=2).stderr


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="there is no pdflatex")
def test_the_latex_compiles_without_packages() -> None:
    files = [f"{name}.h5" for name in MODELS]
    tables = [run("report", file, "--latex").stdout for file in files]
    tables.append(run("compare", *files, "--names", f"{AWKWARD},[2],*,d", "--latex").stdout)
    document = "\\documentclass{article}\\begin{document}\n" + "".join(tables) + "\\end{document}"
    Path("tables.tex").write_text(document)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "tables.tex"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, result.stdout


def test_a_fits_page_draws_every_node_and_tie() -> None:
    run("report", "large.h5", "--html", "fit.html")
    drawing = body("fit.html").find(".//{*}svg[@aria-label='The network']")
    assert drawing is not None
    assert len(drawing.findall("{*}g/{*}circle")) == 8
    assert drawing.findall("{*}path")[0].attrib["d"].count("L") == 10
    assert set(texts(drawing, "text")) == {*"abcdefgh", "!", AWKWARD}


def test_a_comment_in_a_formula_does_not_swallow_the_next_line() -> None:
    fit_again("lines", 'edges +  # density\n  nodematch("group")')
    assert 'Model: edges + nodematch("group")\n' in run("report", "lines.h5").stdout
    assert "density" not in run("report", "lines.h5", "--latex").stdout
