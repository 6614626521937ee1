"""Draws networks from fixed seeds, and fits them with the built program."""

import argparse
import random
import statistics
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import Measured, measure

ROOT = Path(__file__).resolve().parents[1]
DENSE = "edges + absdiff('x') + triangle"
CLUSTERED = "edges + nodematch('group') + gwesp(0.25, fixed=TRUE)"

# An edge list and its node table.
Network = tuple[Path, Path]


class Bench:
    def __init__(self, build: Path, folder: Path) -> None:
        self.build, self.folder, self.program = build, folder, build / "vrbea"

    def network(self, n: int, model: str, coefficients: str, *flags: object) -> Network:
        """Draws a network whose nodes have a continuous x and one of ten groups."""
        nodes, edges = self.folder / f"nodes-{n}.csv", self.folder / f"edges-{n}.csv"
        draw = random.Random(1)
        with nodes.open("w") as table:
            table.write("id,x,group\n")
            table.writelines(f"{i},{draw.random():.9f},g{draw.randrange(10)}\n" for i in range(n))
        edges.unlink(missing_ok=True)
        simulate = ["simulate", "--nodes", nodes, "--model", model, f"--coef={coefficients}"]
        measure(self.program, *simulate, "--out", edges, *flags)
        return edges, nodes

    def paper_network(self, n: int) -> Network:
        return self.network(n, "edges + triangle", f"-2,{1 / n}")

    def dense_network(self, n: int) -> Network:
        return self.network(n, DENSE, f"-2,-1,{1 / n}", "--burn-in", 2 * n * n)

    def clustered_network(self, n: int, edges: float) -> Network:
        return self.network(n, CLUSTERED, f"{edges},2,0.5", "--burn-in", 100 * n)

    def run(
        self, command: str, network: Network, model: str, *flags: object, ranks: int = 1
    ) -> Measured:
        launcher = ["mpirun", "--oversubscribe", "-np", ranks] if ranks > 1 else []
        given = [network[0], "--nodes", network[1], "--model", model, "--json"]
        return measure(*launcher, self.program, command, *given, *flags)

    def fit(self, network: Network, model: str, *flags: object, ranks: int = 1) -> Measured:
        return self.run("fit", network, model, *flags, ranks=ranks)


def median_seconds(run: Callable[[], Measured], times: int) -> float:
    return statistics.median(run().seconds for _ in range(times))


def run_rows(description: str | None, *functions: Callable[[Bench], None]) -> None:
    """Runs the functions that the command line names, or all of them."""
    rows = {function.__name__: function for function in functions}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=", ".join(rows))
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    options = parser.parse_args()
    if unknown := set(options.rows) - set(rows):
        parser.error(f"there is no row {', '.join(sorted(unknown))}")
    with tempfile.TemporaryDirectory() as folder:
        for name in options.rows or rows:
            rows[name](Bench(options.build, Path(folder)))
            sys.stdout.flush()
