"""A transition state of Ginzburg-Landau in the periodic unit box, from two aligned ends, on one thread. Prints JSON.

    scipy_string.py EPSILON TOLERANCE FIRST.npy SECOND.npy SETTLED

A simplified string with the preconditioner (S + 2)^-1 runs until ten sweeps move its top by less than the
share SETTLED of the barrier. Newton's method, with preconditioned MINRES, then starts from the highest image. If that fails, the string goes on.
"""

import json
import sys
import time

import numpy as np
from scipy import fft
from scipy.sparse.linalg import LinearOperator, minres

IMAGES, SWEEPS_BETWEEN_CHECKS, MAX_CHECKS = 15, 10, 500
NEWTON_STEPS, NEWTON_REACH, INNER_TOLERANCE = 20, 0.25, 1e-2

epsilon, tolerance, settled = (float(sys.argv[i]) for i in (1, 2, 5))
first, second = np.load(sys.argv[3]), np.load(sys.argv[4])
shape, side = first.shape, first.shape[0]
axes = [fft.fftfreq(side, 1 / side)] * (first.ndim - 1) + [fft.rfftfreq(side, 1 / side)]
symbol = (2 * np.pi * epsilon) ** 2 * sum(k**2 for k in np.meshgrid(*axes, indexing="ij", sparse=True))
inverse = (symbol > 0) / (symbol + 2)


def filtered(u, multiplier):
    return fft.irfftn(fft.rfftn(u) * multiplier, shape)


def energy(u):
    return np.mean(u * filtered(u, symbol) / 2 + (u * u - 1) ** 2 / 4)


def sweep(images):
    """A preconditioned step is semi-implicit, so it takes one transform each way."""
    for u in images[1:-1]:
        u[...] = filtered(u * (3 - u * u), inverse) + mass
    along = np.concatenate([[0], np.cumsum([np.linalg.norm(b - a) for a, b in zip(images, images[1:])])])
    places = np.interp(np.linspace(0, along[-1], IMAGES), along, np.arange(IMAGES))[1:-1]
    between = [images[int(at)] * (1 - at % 1) + images[int(at) + 1] * (at % 1) for at in places]
    return [images[0], *between, images[-1]]


def operator(apply):
    return LinearOperator((first.size,) * 2, lambda v: apply(v.reshape(shape)).ravel(), dtype=float)


def newton(u):
    def centred(v):
        return v - v.mean()

    for _ in range(NEWTON_STEPS):
        force = centred(filtered(u, symbol) + u * (u * u - 1))
        if np.sqrt(np.mean(force * force)) <= tolerance:
            return u
        curvature = 3 * u * u - 1
        hessian = operator(lambda v, curvature=curvature: centred(filtered(v, symbol) + curvature * v))
        # MINRES holds its tolerance against the norms of the matrix and the solution, not of the right side.
        step, _ = minres(hessian, force.ravel(), tol=INNER_TOLERANCE**2, maxiter=100, M=operator(lambda v: filtered(v, inverse)))
        u = u - min(1, NEWTON_REACH / np.abs(step).max()) * step.reshape(shape)
    return None


started, mass = time.process_time(), first.mean()
images = [first + share * (second - first) for share in np.linspace(0, 1, IMAGES)]
highest, saddle = np.inf, None
for checks in range(1, MAX_CHECKS + 1):
    for _ in range(SWEEPS_BETWEEN_CHECKS):
        images = sweep(images)
    energies = [energy(u) for u in images]
    fall, highest = highest - max(energies), max(energies)
    if abs(fall) <= settled * (highest - min(energies)):
        saddle = newton(images[int(np.argmax(energies))])
        if saddle is not None and energy(saddle) > max(energies[0], energies[-1]) + 1e-6:
            break
seconds = time.process_time() - started
print(json.dumps({"seconds": seconds, "sweeps": checks * SWEEPS_BETWEEN_CHECKS, "energy": None if saddle is None else energy(saddle)}))
