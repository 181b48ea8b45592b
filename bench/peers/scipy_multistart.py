"""Multi-start with no network, in NumPy and SciPy, on one thread. Prints JSON.

    scipy_multistart.py DIM EPSILON MASS SIDE TOLERANCE SEED RUNS [ENERGY ...]

Each run relaxes a smooth random field by L-BFGS, preconditioned by (eps^2 k^2 + 1/2)^-1, to the given
residual. States are told apart by energy and are not checked for stability, so this does less than a
Ritzscape campaign. With energies given, it stops once it has found them all.
"""

import json
import sys
import time

import numpy as np
from scipy import fft

from spectral import Energy, is_among, relax

dim, side, seed, runs = (int(sys.argv[i]) for i in (1, 4, 6, 7))
epsilon, mass, tolerance = (float(sys.argv[i]) for i in (2, 3, 5))
wanted = [float(word) for word in sys.argv[8:]]
MEMORY, MAX_STEPS, SAME_ENERGY = 5, 2000, 1e-4

grid = Energy(dim, side, mass, lambda k2: epsilon**2 * k2, shift=0.5)
shape, squared = grid.shape, grid.squared


def random_start(random):
    """The distribution that `--method grid` draws from."""
    wavelength = 0.3 * 4 ** random.random()
    noise = fft.rfftn(random.standard_normal(shape)) * np.exp(-squared * wavelength**2 / 2) * (squared > 0)
    u = fft.irfftn(noise, shape)
    u = 2 * u / u.std() + 3 * mass
    return grid.unknowns(u / np.sqrt(1 + u * u))


random, found, started = np.random.default_rng(seed), [], time.perf_counter()
for done in range(1, runs + 1):
    energy, _ = relax(grid.evaluate, random_start(random), tolerance, MEMORY, MAX_STEPS)
    if energy is not None and not is_among(energy, found, SAME_ENERGY):
        found.append(energy)
    has_all = all(is_among(each, found, SAME_ENERGY) for each in wanted)
    if wanted and has_all:
        break
print(json.dumps({"seconds": time.perf_counter() - started, "runs": done, "hasAll": has_all, "energies": sorted(found)}))
