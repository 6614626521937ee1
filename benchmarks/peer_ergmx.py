"""Fits one model with ergmx, and prints what its call returned and cost, as JSON."""

import argparse
import csv
import json
import resource
import signal
import time
from pathlib import Path

import ergmx
import igraph


def typed(texts: list[str]) -> list[int] | list[float] | list[str]:
    try:
        numbers = [float(text) for text in texts]
    except ValueError:
        return texts
    return [int(x) for x in numbers] if all(x.is_integer() for x in numbers) else numbers


def read_graph(edges: Path, nodes: Path, directed: bool, missing: Path | None) -> igraph.Graph:
    header, *rows = csv.reader(nodes.read_text().splitlines())
    place = {row[0]: k for k, row in enumerate(rows)}

    def dyads_in(path: Path) -> list[tuple[int, int]]:
        _, *dyads = csv.reader(path.read_text().splitlines())
        return [(place[dyad[0]], place[dyad[1]]) for dyad in dyads]

    graph = igraph.Graph(len(rows), dyads_in(edges), directed)
    if missing:
        graph.add_edges(dyads_in(missing), {"na": True})
    for column, name in enumerate(header[1:], 1):
        graph.vs[name] = typed([row[column] for row in rows])
    return graph


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("edges", type=Path)
    parser.add_argument("nodes", type=Path)
    parser.add_argument("model")
    parser.add_argument("--directed", action="store_true")
    parser.add_argument("--bipartite", metavar="COLUMN")
    parser.add_argument("--missing", type=Path)
    parser.add_argument("--estimate", default="MLE")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--no-loglik", action="store_true")
    parser.add_argument("--limit", type=int, default=0, help="seconds after which to give up")
    options = parser.parse_args()
    graph = read_graph(options.edges, options.nodes, options.directed, options.missing)
    if options.bipartite:
        modes = graph.vs[options.bipartite]
        graph.vs["type"] = [mode != min(modes) for mode in modes]

    bytes_before = 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    signal.alarm(options.limit)
    begun = time.perf_counter()
    fit = ergmx.ergm(
        graph,
        options.model,
        bipartite=True if options.bipartite else None,
        estimate=options.estimate,
        seed=options.seed,
        eval_loglik=not options.no_loglik,
        n_chains=1,  # it runs a chain on each thread, and this is its default on one core
    )
    seconds = time.perf_counter() - begun
    terms = [{"estimate": fit.coef[name], "se": fit.stderr[name]} for name in fit.names]
    costs = {"seconds": seconds, "bytes_before": bytes_before}
    print(
        json.dumps(
            costs
            | {"converged": bool(fit.converged), "terms": terms, "loglik_error": fit.loglik_se}
        )
    )


if __name__ == "__main__":
    main()
