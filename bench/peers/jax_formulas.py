"""Multi-start on an energy of two conserved fields in the periodic unit square, on one thread. Prints JSON.

    jax_formulas.py JSON

JSON has the problem's `name`, `parameters` and `means`; the grid's `side`; the `tolerance` on the residual, each field's
`halves` and the energy's `unit`, which set its scale; and `seed`, `runs` and `modes`.

JAX compiles the energy, its gradient and its Hessian's products, in float64. SciPy's L-BFGS-B relaxes each random start,
and its LOBPCG finds the lowest eigenvalues of each new state. States are told apart by energy.
"""

import json
import os
import sys
import time
import warnings

os.environ["XLA_FLAGS"] = "--xla_cpu_multi_thread_eigen=false intra_op_parallelism_threads=1"

import jax
import jax.numpy as jnp
import numpy as np
from scipy import fft
from scipy.sparse.linalg import lobpcg

from spectral import is_among, relax_by_scipy

jax.config.update("jax_enable_x64", True)
jax.config.update("jax_cpu_enable_async_dispatch", False)
warnings.simplefilter("ignore")

given = json.loads(sys.argv[1])
p, side, unit = given["parameters"], given["side"], given["unit"]
means, halves = (np.array(given[key])[:, None, None] for key in ("means", "halves"))
MAX_STEPS, EIGEN_STEPS = 5000, 200
# The grid moves one state's energy by less than this, and distinct states lie much further apart.
SAME_ENERGY = 1e-5
# An eigenvalue's error goes as the square of this residual.
EIGEN_TOLERANCE = 3e-4
LOG_FLOOR = 1e-4
# L-BFGS-B's memory, and the bulk's share of the preconditioner: the quickest of five settings that were timed.
MEMORY, SHIFT = 5, 0.5


def entropy(x):
    """x ln x, continued as a parabola so that a line search may overshoot."""
    held = jnp.maximum(x, LOG_FLOOR)
    return x * jnp.log(held) + (x - held) * (1 + (x - held) / (2 * LOG_FLOOR))


def three_fluids(a, b):
    return sum(p[key] * x**2 * (1 - x) ** 2 for key, x in (("sa", a), ("sb", b), ("sc", 1 - a - b)))


def condensate(a, b):
    s = 1 - a - b
    return entropy(a) + entropy(b) + entropy(s) + p["chi_ab"] * a * b + p["chi_as"] * a * s + p["chi_bs"] * b * s


bulk = {"three-fluids": three_fluids, "condensate": condensate}[given["name"]]
# The gradient terms of a, b and 1 - a - b are summed in Fourier space, which costs no transform.
sa, sb, sc = (p.get(key, 1) for key in ("sa", "sb", "sc"))
kappa = p["kappa"] * np.array([[sa + sc, sc], [sc, sb + sc]])
shape = (side, side)
waves = np.meshgrid(2 * np.pi * fft.fftfreq(side, 1 / side), 2 * np.pi * fft.rfftfreq(side, 1 / side), indexing="ij")
squared = waves[0] ** 2 + waves[1] ** 2
copies = np.where((waves[1] == 0) | np.isclose(waves[1], np.pi * side), 1.0, 2.0)
# Unknowns are orthonormal Fourier coefficients along the axes of kappa, so the preconditioner costs no transform.
stiffnesses, axes = np.linalg.eigh(kappa)
symbol = stiffnesses[:, None, None] * squared
weight = (squared > 0) * np.sqrt(copies)
unweight = (squared > 0) / np.sqrt(copies)


def flat(table):
    return np.stack([table, table]).ravel()


def coefficients_of(fields):
    modes = fft.rfft2(np.einsum("ij,i...->j...", axes, fields), norm="forward") * weight
    return np.stack([modes.real, modes.imag]).ravel()


def fields_of(x):
    re, im = x.reshape(2, *symbol.shape) * unweight
    first, second = jnp.fft.irfft2(jax.lax.complex(re, im), shape, norm="forward")
    return [means[i] + axes[i, 0] * first + axes[i, 1] * second for i in (0, 1)]


def energy_of(x):
    return 0.5 * jnp.sum(flat(symbol) * x * x) + jnp.mean(bulk(*fields_of(x)))


eigen_unit = unit / np.mean(halves) ** 2
scale = flat(symbol + SHIFT * eigen_unit) ** -0.5
smoothing = flat((squared > 0) / (symbol + SHIFT * eigen_unit))[:, None]


@jax.jit
def compiled(y):
    energy, gradient = jax.value_and_grad(energy_of)(y * scale)
    forces = jnp.einsum("ij,kjn->kin", axes * halves[:, 0] / unit, gradient.reshape(2, 2, -1))
    return jnp.concatenate([jnp.stack([energy / unit, jnp.sqrt(jnp.sum(forces**2) / 2)]), gradient * scale / unit])


def evaluate(y):
    out = np.asarray(compiled(y))
    return out[0], out[2:], out[1]


@jax.jit
def curvatures_at(x):
    fields = jnp.stack(fields_of(x)).reshape(2, -1).T
    return jax.vmap(jax.hessian(lambda pair: bulk(*pair)))(fields).transpose(1, 2, 0).reshape(2, 2, *shape)


@jax.jit
def products(curvatures, rows):
    """The bulk's curvatures are worked out once for each state."""

    def quadratic(v):
        a, b = (each - mean for each, mean in zip(fields_of(v), means))
        inside = curvatures[0, 0] * a * a + 2 * curvatures[0, 1] * a * b + curvatures[1, 1] * b * b
        return 0.5 * (jnp.sum(flat(symbol) * v * v) + jnp.mean(inside)) / eigen_unit

    return jax.vmap(jax.grad(quadratic))(rows)


def lowest_eigenvalue(x, random):
    """On changes that keep the means, translations left out."""
    fields, curvatures = np.array(fields_of(x)), curvatures_at(x)
    slopes = np.array([fft.irfft2(1j * k * fft.rfft2(fields), shape) for k in waves])
    # Stripes have two slopes but one translation.
    directions, sizes, _ = np.linalg.svd(np.array([coefficients_of(each) for each in slopes]).T, full_matrices=False)
    translations = directions[:, sizes > 1e-3]
    # Soft modes live on the interfaces.
    profile = np.sqrt((slopes**2).sum(0)) + 1e-3
    noises = [coefficients_of(random.standard_normal(fields.shape) * profile) for _ in range(given["modes"])]
    values, _ = lobpcg(
        lambda block: np.array(products(curvatures, block.T)).T,
        np.array(noises).T * smoothing**3,
        M=lambda block: smoothing * block,
        Y=translations if translations.size else None,
        tol=EIGEN_TOLERANCE,
        maxiter=EIGEN_STEPS,
        largest=False,
    )
    return values.min()


def random_start(random):
    """Smooth noise shares each place among the three components, whose amounts are then made right."""
    length = 0.3 * 4 ** random.uniform()
    noise = fft.irfft2(fft.rfft2(random.standard_normal((3, *shape))) * np.exp(-squared * (length / 2 / np.pi) ** 2 / 2) * (squared > 0), shape)
    shares, wanted = np.exp(2 * noise / noise.std((1, 2), keepdims=True)), np.concatenate([means, [1 - means.sum(0)]])
    for _ in range(10):
        shares *= wanted / shares.mean((1, 2), keepdims=True)
        shares /= shares.sum(0)
    return coefficients_of(shares[:2]) / scale


def search(seed, runs):
    starts, guesses = np.random.default_rng([seed, 0]), np.random.default_rng([seed, 1])
    lowest, converged = {}, 0
    for _ in range(runs):
        energy, y = relax_by_scipy(evaluate, random_start(starts), given["tolerance"], MAX_STEPS, MEMORY)
        if energy is None:
            continue
        converged += 1
        if not is_among(unit * energy, lowest, SAME_ENERGY):
            lowest[unit * energy] = lowest_eigenvalue(y * scale, guesses)
    return {"converged": converged, "states": [{"energy": e, "eigenvalue": value} for e, value in sorted(lowest.items())]}


# Compiling is not timed. LOBPCG's blocks shrink as its vectors settle, and each size is compiled apart.
search(0, 1)
for count in range(1, given["modes"] + 1):
    products(curvatures_at(np.zeros_like(scale)), np.zeros((count, scale.size)))
started, cpu_started = time.perf_counter(), time.process_time()
found = search(given["seed"], given["runs"])
print(json.dumps({"seconds": time.perf_counter() - started, "cpuSeconds": time.process_time() - cpu_started, **found}))
