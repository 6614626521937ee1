"""The models of ergm-results.json in the reference folder, as arguments of vrbea."""

import json
from pathlib import Path
from typing import Any

Case = dict[str, Any]


def load_cases(folder: Path) -> list[Case]:
    cases: list[Case] = json.loads((folder / "networks" / "ergm-results.json").read_text())
    return cases


def arguments_of(case: Case, folder: Path) -> list[str]:
    network = folder / "networks" / case["network"]
    arguments = [str(network / "edges.csv"), "--nodes", str(network / "nodes.csv")]
    for name, file in case.get("edgecov", {}).items():
        arguments += ["--edgecov", f"{name}={network / file}"]
    return [*arguments, "--model", case["model"]]
