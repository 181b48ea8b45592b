"""The step that `ritzscape bench step` times, in eager PyTorch on one thread. Prints JSON."""

import json
import math
import statistics
import sys
import time

import torch
from threadpoolctl import threadpool_info

dim, width, blocks, points = map(int, sys.argv[1:5])
seconds = float(sys.argv[5])
EPSILON, MASS, PENALTY = 0.04, 0.02, 4.0

torch.set_num_threads(1)
torch.set_flush_denormal(True)
torch.manual_seed(1)


def activate(z):
    return torch.relu(z) ** 1.5


class GlobalResNet(torch.nn.Module):
    def __init__(self):
        super().__init__()
        self.wavenumbers = 2 * math.pi * torch.cat([k * torch.eye(dim) for k in (1, 2, 3)]).T
        self.first = torch.nn.Linear(6 * dim, width)
        self.layers = torch.nn.ModuleList(torch.nn.Linear(width, width) for _ in range(2 * blocks))
        self.last = torch.nn.Linear(width, 1)
        self.linear = torch.nn.Linear(6 * dim, 1, bias=False)
        self.linear_scale = torch.nn.Parameter(torch.ones(()))

    def forward(self, x):
        angles = x @ self.wavenumbers
        features = torch.cat([angles.cos(), angles.sin()], dim=1)
        state = self.first(features)
        for inner, outer in zip(self.layers[::2], self.layers[1::2]):
            state = state + activate(outer(activate(inner(state))))
        return self.last(state) + self.linear_scale * self.linear(features)


network = GlobalResNet()
adam = torch.optim.Adam(network.parameters(), lr=1e-3)
sobol = torch.quasirandom.SobolEngine(dim, scramble=True, seed=1)


def timed_step():
    started = time.perf_counter()
    x = sobol.draw(points).requires_grad_()
    u = network(x)
    (slopes,) = torch.autograd.grad(u.sum(), x, create_graph=True)
    energy = (EPSILON**2 / 2 * slopes.square().sum(dim=1, keepdim=True) + (u.square() - 1).square() / 4).mean()
    loss = energy + PENALTY / 2 * (u.mean() - MASS).square()
    adam.zero_grad(set_to_none=True)
    loss.backward()
    adam.step()
    elapsed = time.perf_counter() - started
    assert loss.isfinite()
    return elapsed


def median_of(timed, least):
    times = []
    while len(times) < least or sum(times) < seconds:
        times.append(timed())
    return statistics.median(times)


left, right, out = torch.rand(min(points, 4096), width), torch.rand(width, width), torch.empty(min(points, 4096), width)


def timed_product():
    started = time.perf_counter()
    torch.mm(left, right, out=out)
    return time.perf_counter() - started


timed_step()
print(
    json.dumps(
        {
            "msPerStep": 1000 * median_of(timed_step, 3),
            "sgemmGflops": 2 * len(left) * width**2 / median_of(timed_product, 3) / 1e9,
            "blas": [f"{each['internal_api']} {each['version']} {each.get('architecture')}" for each in threadpool_info() if each["user_api"] == "blas"],
        }
    )
)
