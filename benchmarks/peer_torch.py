"""Algorithm 1 for edges + triangle in PyTorch, with gradients by autograd, in double precision.

It prints the median time of an outer step, and the last coefficients, as JSON.
"""

import argparse
import json
import statistics
import time

import h5py
import numpy as np
import torch
from torch import Tensor

INNER_STEPS, INNER_RATE, OUTER_RATE, ETA, EPSILON, ZETA = 10, 0.002, 0.03, 0.8, 0.01, 1e-6


class Algorithm1:
    """A dyad has two entries of mu, so its derivative is the sum of theirs."""

    def __init__(self, graph: Tensor) -> None:
        self.n = len(graph)
        self.mask = 1 - torch.eye(self.n)
        self.diagonal = torch.eye(self.n) / 2  # keeps the logarithms finite
        self.observed = self.moments(graph)

    def moments(self, mu: Tensor) -> Tensor:
        return torch.stack([mu.sum(), (mu * (mu @ mu)).sum() / (6 * self.n)]) / self.n**2

    def lower(self, theta: Tensor, mu: Tensor) -> Tensor:
        p = mu + self.diagonal
        penalty = (p * p.log() + (1 - p) * (1 - p).log() + EPSILON * p * p).sum() / 2
        return penalty / self.n**2 - theta @ self.moments(mu)

    def step_down(self, mu: Tensor, rate: float, gradient: Tensor) -> Tensor:
        return (mu.detach() - rate * gradient).clamp_(ZETA, 1 - ZETA).mul_(self.mask)

    def gradients(self, theta: Tensor, mu: Tensor) -> tuple[Tensor, Tensor]:
        theta, mu = theta.detach().requires_grad_(), mu.detach().requires_grad_()
        by_theta, by_mu = torch.autograd.grad(self.lower(theta, mu), (theta, mu))
        return by_theta, (by_mu + by_mu.T).mul_(self.mask)

    def outer_step(self, theta: Tensor, mu: Tensor) -> tuple[Tensor, Tensor]:
        by_theta, by_mu = self.gradients(theta, mu)
        inner = self.step_down(mu, INNER_RATE * self.n**2, by_mu)
        for _ in range(INNER_STEPS - 1):
            inner = self.step_down(inner, INNER_RATE * self.n**2, self.gradients(theta, inner)[1])
        after = self.moments(inner)
        upper, gap = after - self.observed, by_theta + after
        norm = gap @ gap + by_mu.square().sum() / 2
        multiplier = max(0.0, ETA - float(upper @ gap / norm))
        theta = theta - OUTER_RATE * (upper + multiplier * gap)
        return theta, self.step_down(mu, OUTER_RATE * multiplier, by_mu)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph", help="an edge list of the nodes 0 to n - 1, under a header")
    parser.add_argument("mu", help="the start, as vrbea's --save-mu writes it")
    parser.add_argument("theta", type=json.loads)
    parser.add_argument("steps", type=int)
    options = parser.parse_args()
    torch.set_default_dtype(torch.float64)
    torch.set_num_threads(1)

    with h5py.File(options.mu) as file:
        mu = torch.from_numpy(file["mu"][:])
    ends = torch.from_numpy(np.loadtxt(options.graph, int, delimiter=",", skiprows=1))
    graph = torch.zeros_like(mu)
    graph[ends[:, 0], ends[:, 1]] = graph[ends[:, 1], ends[:, 0]] = 1

    algorithm, theta, times = Algorithm1(graph), torch.tensor(options.theta), []
    for _ in range(options.steps):
        begun = time.perf_counter()
        theta, mu = algorithm.outer_step(theta, mu)
        times.append(time.perf_counter() - begun)
    print(json.dumps({"seconds": statistics.median(times), "theta": theta.tolist()}))


if __name__ == "__main__":
    main()
