#!/usr/bin/env python3
"""Times `vrbea stats` on files of 1 and 10 million edges, and gives its peak memory.

Each network has five edges for every node, between nodes drawn at random, and a node table with
one categorical attribute. In proportion to the file, the larger takes as long as the smaller if
the last two columns are 1.
"""

import argparse
import gzip
import itertools
import os
import random
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

# What comes before the edges, an edge, and what comes after them.
FORMATS = {
    "edge list": ("from,to\n", "{},{}\n", ""),
    "edge list, gzipped": ("from,to\n", "{},{}\n", ""),
    "edge list of names": ("from,to\n", "person{},person{}\n", ""),
    "Pajek": ("*Vertices {n}\n*Edges\n", "{} {}\n", ""),
    "Matrix Market": (
        "%%MatrixMarket matrix coordinate pattern symmetric\n{n} {n} {m}\n",
        "{} {}\n",
        "",
    ),
    "GML": ("graph [\n", "edge [ source {} target {} ]\n", "]\n"),
    "GraphML": (
        '<graphml><graph edgedefault="undirected">\n',
        '<edge source="{}" target="{}"/>\n',
        "</graph></graphml>\n",
    ),
}
NODE_LINES = {"GML": "node [ id {} ]\n", "GraphML": '<node id="{}"/>\n'}


def random_pairs(nodes: int, edges: int) -> Iterator[Iterator[tuple[int, int]]]:
    """In batches: a child's peak memory starts from that of this process."""
    batch = 50_000
    generator = random.Random(1)
    for _ in range(edges // batch):
        ends = generator.choices(range(1, nodes + 1), k=2 * batch)
        yield zip(ends[::2], ends[1::2], strict=True)


def write_files(folder: Path, kind: str, edges: int) -> tuple[Path, Path]:
    nodes = edges // 5
    head, line, tail = FORMATS[kind]
    network, table = folder / "network", folder / "nodes.csv"
    with network.open("w") as file:
        file.write(head.format(n=nodes, m=edges))
        if kind in NODE_LINES:
            file.writelines(map(NODE_LINES[kind].format, range(1, nodes + 1)))
        for pairs in random_pairs(nodes, edges):
            file.write("".join(itertools.starmap(line.format, pairs)))
        file.write(tail)
    prefix = "person" if "names" in kind else ""
    with table.open("w") as file:
        file.write("id,group\n")
        file.writelines(f"{prefix}{i},g{i % 10}\n" for i in range(1, nodes + 1))
    if "gzipped" not in kind:
        return network, table
    with network.open("rb") as plain, gzip.open(folder / "network.gz", "wb", 1) as packed:
        shutil.copyfileobj(plain, packed)
    return folder / "network.gz", table


def measure(program: str, network: Path, table: Path) -> tuple[float, float]:
    """Processor seconds and peak MiB."""
    command = [program, "stats", str(network), "--nodes", str(table), "--model", "edges"]
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        raise SystemExit(f"failed: {' '.join(command)}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default="build/vrbea")
    parser.add_argument("--only", choices=FORMATS, action="append")
    parser.add_argument("--repeats", type=int, default=3, help="runs, of which the best counts")
    arguments = parser.parse_args()

    print("| File | Edges | Text, MiB | Seconds | Peak MiB | Time per byte | Memory per byte |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for kind in arguments.only or FORMATS:
        rates = []
        for edges in (1_000_000, 10_000_000):
            with tempfile.TemporaryDirectory() as name:
                network, table = write_files(Path(name), kind, edges)
                size = (Path(name, "network").stat().st_size + table.stat().st_size) / 2**20
                runs = [
                    measure(arguments.program, network, table) for _ in range(arguments.repeats)
                ]
            seconds, memory = min(runs)
            rates.append((seconds / size, memory / size))
            print(
                f"| {kind} | {edges:,} | {size:.0f} | {seconds:.2f} | {memory:.0f} "
                f"| {rates[-1][0] / rates[0][0]:.2f} | {rates[-1][1] / rates[0][1]:.2f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
