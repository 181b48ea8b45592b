"""Multi-start on Ohta-Kawasaki in a periodic cube, until a run ends on one energy, on one thread. Prints JSON.

    scipy_gyroid.py EPSILON SIGMA MASS LENGTH SIDE TOLERANCE SEED DENSITY [stock]

Each run relaxes noise around the leading wave by preconditioned L-BFGS, to the given residual. With `stock`, that is
SciPy's L-BFGS-B. Nothing is checked for stability.
"""

import json
import sys
import time

import numpy as np

from spectral import Energy, relax, relax_by_scipy, shell_start

epsilon, sigma, mass, length, tolerance, wanted = (float(sys.argv[i]) for i in (1, 2, 3, 4, 6, 8))
side, seed = int(sys.argv[5]), int(sys.argv[7])
is_stock = sys.argv[9:] == ["stock"]
MEMORY, MAX_STEPS, MAX_RUNS, SAME_ENERGY = 5, 5000, 200, 5e-5

grid = Energy(3, side, mass, lambda k2: epsilon**2 * k2 / length**2 + sigma * length**2 / k2, shift=-0.7)
wave = length * (sigma / epsilon**2) ** 0.25
random, started = np.random.default_rng(seed), time.process_time()
for runs in range(1, MAX_RUNS + 1):
    x = shell_start(grid, wave, random)
    if is_stock:
        energy, _ = relax_by_scipy(grid.evaluate, x, tolerance, MAX_STEPS)
    else:
        energy, _ = relax(grid.evaluate, x, tolerance, MEMORY, MAX_STEPS)
    if energy is not None and abs(energy / wanted - 1) < SAME_ENERGY:
        break
print(json.dumps({"seconds": time.process_time() - started, "runs": runs}))
