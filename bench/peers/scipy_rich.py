"""Multi-start on Ohta-Kawasaki in the periodic unit square, with a stability check, on one thread. Prints JSON.

    scipy_rich.py EPSILON SIGMA MASS SIDE TOLERANCE SEED RUNS MODES [stock]

Each run relaxes noise around the leading wave by preconditioned L-BFGS, to the given residual. States are told
apart by energy. For each new one, LOBPCG finds the lowest MODES eigenvalues of the Hessian. With `stock`, SciPy's
L-BFGS-B and eigsh do those two jobs, as in a script that nobody has tuned.
"""

import json
import sys
import time

import numpy as np
from scipy import fft
from scipy.sparse.linalg import LinearOperator, eigsh, lobpcg

from spectral import Energy, is_among, real, relax, relax_by_scipy, shell_start

epsilon, sigma, mass, tolerance = (float(sys.argv[i]) for i in (1, 2, 3, 5))
side, seed, runs, wanted_modes = (int(sys.argv[i]) for i in (4, 6, 7, 8))
is_stock = sys.argv[9:] == ["stock"]
MEMORY, MAX_STEPS = 3, 5000
# Distinct patterns lie close in energy here, so a loose tolerance would cost the peer states.
SAME_ENERGY = 1e-7
# The lowest eigenvalues are 1e-3 to 1e-2, and their error goes as the square of this residual.
EIGEN_TOLERANCE, EIGEN_STEPS, EIGEN_SHIFT = 3e-4, 500, 0.5

grid = Energy(2, side, mass, lambda k2: epsilon**2 * k2 + sigma / k2, shift=0)
varies = grid.squared > 0
# Perturbations are orthonormal Fourier coefficients, so that here too the preconditioner costs no transform.
weight = np.sqrt(grid.copies) * varies
unweight = varies / np.sqrt(grid.copies)
smoothing = varies / (grid.stiffness + EIGEN_SHIFT)
preconditioner = np.repeat(smoothing.ravel(), 2)[:, None]


def columns(spectra):
    return real(spectra).reshape(len(spectra), -1).T


def lowest_by_eigsh(u, curvature):
    """The mean and the translations are lifted out of the way."""
    slopes = [fft.irfft2(1j * k * fft.rfft2(u), grid.shape).ravel() for k in grid.frequencies]
    directions, sizes, _ = np.linalg.svd(np.array([np.ones(u.size), *slopes]).T, full_matrices=False)
    lifted = directions[:, sizes > 1e-2]

    def hessian(vector):
        v = vector.reshape(grid.shape) - vector.mean()
        image = fft.irfft2(grid.stiffness * fft.rfft2(v), grid.shape) + curvature * v
        return (image - image.mean()).ravel() + lifted @ (lifted.T @ vector)

    operator = LinearOperator((u.size, u.size), hessian, dtype=float)
    return eigsh(operator, wanted_modes, which="SA", tol=1e-2, return_eigenvectors=False).min()


def lowest_eigenvalue(x, random):
    """On zero-mean perturbations, translations left out. LOBPCG is faster here than eigsh."""
    modes = grid.modes(x)
    curvature = 3 * grid.field(modes) ** 2 - 1
    if is_stock:
        return lowest_by_eigsh(grid.field(modes), curvature)
    # Stripes have two slopes but one translation.
    slopes = columns(np.array([1j * k * modes * weight for k in grid.frequencies]))
    directions, sizes, _ = np.linalg.svd(slopes, full_matrices=False)
    translations = directions[:, sizes > 1e-4]

    def hessian(block):
        spectra = np.ascontiguousarray(block.T).view(np.complex128).reshape(-1, *modes.shape)
        images = fft.rfft2(curvature * fft.irfft2(spectra * unweight, grid.shape))
        images *= weight
        images += grid.stiffness * spectra
        return columns(images)

    # Soft modes live on the interfaces.
    noise = random.standard_normal((wanted_modes, *grid.shape)) * (curvature.max() - curvature)
    values, _ = lobpcg(
        hessian,
        columns(fft.rfft2(noise) * weight * smoothing**3),
        M=lambda block: preconditioner * block,
        Y=translations if translations.size else None,
        tol=EIGEN_TOLERANCE,
        maxiter=EIGEN_STEPS,
        largest=False,
    )
    return values.min()


# Two streams, so that the starts do not depend on MODES.
starts, guesses = np.random.default_rng([seed, 0]), np.random.default_rng([seed, 1])
lowest, converged, started, cpu_started = {}, 0, time.perf_counter(), time.process_time()
for _ in range(runs):
    x = shell_start(grid, (sigma / epsilon**2) ** 0.25, starts)
    if is_stock:
        energy, x = relax_by_scipy(grid.evaluate, x, tolerance, MAX_STEPS)
    else:
        energy, x = relax(grid.evaluate, x, tolerance, MEMORY, MAX_STEPS)
    if energy is None:
        continue
    converged += 1
    if not is_among(energy, lowest, SAME_ENERGY):
        lowest[energy] = lowest_eigenvalue(x, guesses)
times = {"seconds": time.perf_counter() - started, "cpuSeconds": time.process_time() - cpu_started}
minimizers = [{"energy": energy, "eigenvalue": value} for energy, value in sorted(lowest.items()) if value > 0]
print(json.dumps({**times, "converged": converged, "states": len(lowest), "minimizers": minimizers}))
