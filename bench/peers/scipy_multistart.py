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
from scipy.linalg.blas import daxpy, ddot

dim, side, seed, runs = (int(sys.argv[i]) for i in (1, 4, 6, 7))
epsilon, mass, tolerance = (float(sys.argv[i]) for i in (2, 3, 5))
wanted = [float(word) for word in sys.argv[8:]]
MEMORY, MAX_STEPS, SAME_ENERGY = 5, 2000, 1e-4

shape = (side,) * dim
frequencies = np.meshgrid(*[fft.fftfreq(side, 1 / side)] * (dim - 1), fft.rfftfreq(side, 1 / side), indexing="ij", sparse=True)
squared = sum(k**2 for k in frequencies)
stiffness = (2 * np.pi * epsilon) ** 2 * squared
# The unknowns are the scaled Fourier coefficients, so the preconditioner costs no transform. Modes that
# the real transform stores once but stand for two get a weight of 2.
copies = np.where((frequencies[-1] == 0) | (2 * frequencies[-1] == side), 1.0, 2.0) * np.ones_like(stiffness)
scale = np.where(squared > 0, 1 / np.sqrt((stiffness + 0.5) * copies), 0)
gradient_scale, energy_weight = copies * scale, copies * stiffness


def real(array):
    return array.reshape(-1).view(np.float64)


def evaluate(x):
    modes = x.view(np.complex128).reshape(scale.shape) * scale
    u = fft.irfftn(modes, shape, norm="forward")
    u += mass
    well = u * u
    well -= 1
    energy = 0.5 * ddot(real(modes), real(energy_weight * modes)) + 0.25 * ddot(well.ravel(), well.ravel()) / u.size
    well *= u
    potential = fft.rfftn(well, norm="forward")
    potential += stiffness * modes
    potential.flat[0] = 0
    residual = np.sqrt(ddot(real(potential), real(copies * potential)))
    potential *= gradient_scale
    return energy, real(potential), residual


def relax(x):
    """scipy.optimize's L-BFGS-B spends several times the objective's cost on its own bookkeeping at these sizes."""
    energy, gradient, residual = evaluate(x)
    pairs = []
    for _ in range(MAX_STEPS):
        if residual <= tolerance:
            return energy
        direction, alphas = -gradient, []
        for s, y, rho in reversed(pairs):
            alphas.append(rho * ddot(s, direction))
            daxpy(y, direction, a=-alphas[-1])
        direction *= 1 / (pairs[-1][2] * ddot(pairs[-1][1], pairs[-1][1])) if pairs else 0.3
        for (s, y, rho), alpha in zip(pairs, reversed(alphas)):
            daxpy(s, direction, a=alpha - rho * ddot(y, direction))
        for _ in range(30):
            moved = x + direction
            new_energy, new_gradient, residual = evaluate(moved)
            if new_energy <= energy + 1e-4 * ddot(gradient, direction) + 1e-15:
                break
            direction *= 0.3
        change = new_gradient - gradient
        curvature = ddot(direction, change)
        pairs = (pairs + [(direction, change, 1 / curvature)])[-MEMORY:] if curvature > 0 else []
        x, energy, gradient = moved, new_energy, new_gradient
    return None


def random_start(random):
    """The distribution that `--method grid` draws from."""
    wavelength = 0.3 * 4 ** random.random()
    noise = fft.rfftn(random.standard_normal(shape)) * np.exp(-squared * wavelength**2 / 2) * (squared > 0)
    u = fft.irfftn(noise, shape)
    u = 2 * u / u.std() + 3 * mass
    modes = fft.rfftn(u / np.sqrt(1 + u * u), norm="forward")
    return real(np.divide(modes, scale, out=np.zeros_like(modes), where=scale > 0))


def is_among(energy, energies):
    return any(abs(energy / other - 1) < SAME_ENERGY for other in energies)


random, found, started = np.random.default_rng(seed), [], time.perf_counter()
for done in range(1, runs + 1):
    energy = relax(random_start(random))
    if energy is not None and not is_among(energy, found):
        found.append(energy)
    has_all = all(is_among(each, found) for each in wanted)
    if wanted and has_all:
        break
print(json.dumps({"seconds": time.perf_counter() - started, "runs": done, "hasAll": has_all, "energies": sorted(found)}))
