"""What the multi-start peers share: a spectral energy in the periodic unit box, and L-BFGS on it."""

import numpy as np
from scipy import fft
from scipy.linalg.blas import daxpy, ddot
from scipy.optimize import minimize

SHELL_WIDTH, SHELL_AMPLITUDE = 0.2, 0.5


def real(array):
    return array.reshape(-1).view(np.float64)


class Energy:
    """The mean of u S u / 2 + (u^2 - 1)^2 / 4 at fixed mass, where S has the Fourier symbol `symbol(k^2)`.

    The unknowns are the Fourier coefficients scaled by (S + shift)^(1/2), so the preconditioner costs no transform.
    """

    def __init__(self, dim, side, mass, symbol, shift):
        self.shape, self.mass = (side,) * dim, mass
        axes = [fft.fftfreq(side, 1 / side)] * (dim - 1) + [fft.rfftfreq(side, 1 / side)]
        self.frequencies = np.meshgrid(*axes, indexing="ij", sparse=True)
        self.squared = sum(k**2 for k in self.frequencies)
        varies, last = self.squared > 0, self.frequencies[-1]
        self.stiffness = np.zeros_like(self.squared)
        self.stiffness[varies] = symbol((2 * np.pi) ** 2 * self.squared[varies])
        # Modes that the real transform stores once but stand for two get a weight of 2.
        self.copies = np.where((last == 0) | (2 * last == side), 1.0, 2.0) * np.ones_like(self.squared)
        self.scale = np.zeros_like(self.squared)
        self.scale[varies] = ((self.stiffness + shift) * self.copies)[varies] ** -0.5
        self.gradient_scale, self.energy_weight = self.copies * self.scale, self.copies * self.stiffness

    def unknowns(self, u):
        modes = fft.rfftn(u, norm="forward")
        return real(np.divide(modes, self.scale, out=np.zeros_like(modes), where=self.scale > 0))

    def modes(self, x):
        return x.view(np.complex128).reshape(self.scale.shape) * self.scale

    def field(self, modes):
        u = fft.irfftn(modes, self.shape, norm="forward")
        u += self.mass
        return u

    def evaluate(self, x):
        """The energy, its gradient in the unknowns, and the rms residual."""
        modes = self.modes(x)
        u = self.field(modes)
        well = u * u
        well -= 1
        energy = 0.5 * ddot(real(modes), real(self.energy_weight * modes)) + 0.25 * ddot(well.ravel(), well.ravel()) / u.size
        well *= u
        potential = fft.rfftn(well, norm="forward")
        potential += self.stiffness * modes
        potential.flat[0] = 0
        residual = np.sqrt(ddot(real(potential), real(self.copies * potential)))
        potential *= self.gradient_scale
        return energy, real(potential), residual


def relax(evaluate, x, tolerance, memory, max_steps):
    """The energy and the unknowns at rest, or None and None.

    scipy.optimize's L-BFGS-B spends several times the objective's cost on its own bookkeeping at these sizes.
    """
    energy, gradient, residual = evaluate(x)
    pairs = []
    for _ in range(max_steps):
        if residual <= tolerance:
            return energy, x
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
        pairs = (pairs + [(direction, change, 1 / curvature)])[-memory:] if curvature > 0 else []
        x, energy, gradient = moved, new_energy, new_gradient
    return None, None


def relax_by_scipy(evaluate, x, tolerance, max_steps, memory=10):
    """The same by L-BFGS-B. It has no test on the residual, so the objective stops it."""

    def objective(unknowns):
        energy, gradient, residual = evaluate(unknowns)
        if residual <= tolerance:
            raise StopIteration(energy, unknowns.copy())
        return energy, gradient

    try:
        options = {"maxiter": max_steps, "maxcor": memory, "ftol": 0, "gtol": 0}
        minimize(objective, x, jac=True, method="L-BFGS-B", options=options)
    except StopIteration as rest:
        return rest.args
    return None, None


def shell_start(grid, wave, random):
    """The unknowns of noise around this wave number."""
    waves = 2 * np.pi * np.sqrt(grid.squared) / wave
    shell = (grid.squared > 0) * np.exp(-(((waves - 1) / SHELL_WIDTH) ** 2) / 2)
    u = fft.irfftn(fft.rfftn(random.standard_normal(grid.shape)) * shell, grid.shape)
    return grid.unknowns(SHELL_AMPLITUDE * u / u.std())


def is_among(energy, energies, tolerance):
    return any(abs(energy / other - 1) < tolerance for other in energies)
