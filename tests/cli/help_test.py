"""The help on terms and plans, against what formulas and plans accept."""

import re
from pathlib import Path

from program import run


def test_the_terms_are_listed_under_the_networks_that_take_them(tmp_path: Path) -> None:
    (tmp_path / "ties.csv").write_text("from,to\na,x\nb,x\nb,y\nc,y\n")
    flags = {"directed": ["--directed"], "bipartite": ["--bipartite", "from"]}
    sections = re.findall(r"^For (\w+) networks?:\n(.*?)(?:\n\n|\Z)", help_on("terms"), re.M | re.S)
    assert [kind for kind, _ in sections] == ["any", "undirected", "directed", "bipartite"]
    for kind, text in sections:
        # Those whose arguments all have defaults.
        names = re.findall(r"^  ([\w.]+)(?:\(\w+=NULL, levels=NULL\)|\(nodes=-1\))?$", text, re.M)
        stats = ("stats", tmp_path / "ties.csv", "--model", " + ".join(names))
        run(*stats, *flags.get(kind, []))
        if kind != "any":
            run(*stats, *(flags["directed"] if kind == "undirected" else []), status=2)


def test_the_plans_keys_are_those_that_a_plan_is_told_of(tmp_path: Path) -> None:
    start = 'model = "edges"\nsizes = 9\ntruths = [0]\n'
    tables = ["", "[[covariates]]\n", "[[estimators]]\n"]
    for table, section in zip(tables, help_on("plan").split("\n\n")[1:], strict=True):
        (tmp_path / "plan.toml").write_text(f"{start}{table}qqqqqqqq = 1\n")
        message = run("study", tmp_path / "plan.toml", "--out", tmp_path / "s.h5", status=2).stderr
        known = re.split(", | and ", message.split("The keys here are ")[1].rstrip(".\n"))
        assert re.findall(r"^  (\w+) ", section, re.M) == known


def test_a_command_or_a_term_is_a_topic() -> None:
    assert help_on("compare") == run("compare", "--help").stdout
    assert help_on("triangles").startswith("For any network:\n  triangle")
    assert "Did you mean 'gwesp'?" in run("help", "gwespp", status=2).stderr


def help_on(topic: str) -> str:
    return str(run("help", topic).stdout)
