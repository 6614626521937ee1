"""The models of ergm's results in the reference folder, as arguments of vrbea."""

import json
from pathlib import Path
from typing import Any

Case = dict[str, Any]


def load_cases(folder: Path, name: str = "ergm-results.json") -> list[Case]:
    cases: list[Case] = json.loads((folder / "networks" / name).read_text())
    return cases


def load_wider_cases(folder: Path) -> list[Case]:
    return load_cases(folder, "ergm-results-wider.json")


def kind_flags(case: Case) -> list[str]:
    flags = {"directed": ["--directed"], "bipartite": ["--bipartite", "mode"]}
    return flags.get(case.get("kind", "undirected"), [])


def arguments_of(case: Case, folder: Path) -> list[str]:
    network = folder / "networks" / case["network"]
    arguments = [str(network / "edges.csv"), "--nodes", str(network / "nodes.csv")]
    for name, file in case.get("edgecov", {}).items():
        arguments += ["--edgecov", f"{name}={network / file}"]
    if "missing" in case:
        arguments += ["--missing", str(network / case["missing"])]
    if "constraints" in case:
        arguments += ["--constraints", case["constraints"]]
    if "offset_coef" in case:
        arguments.append("--offset-coef=" + ",".join(map(str, case["offset_coef"])))
    return [*arguments, *kind_flags(case), "--model", case["model"]]
