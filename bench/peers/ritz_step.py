"""What the training-step peers share: the step that `ritzscape bench step` times, for any NumPy-like library.

A trial is a JSON file with Ritzscape's own network, points and loss, so that the two sides' results can be compared.
The arithmetic is float32, and needs six matrix products for each layer, as Ritzscape's does.
"""

import json
import math
import statistics
import sys
import time

import numpy as np

LEARNING_RATE, MOMENTUM_DECAY, VARIANCE_DECAY, FLOOR = 1e-3, 0.9, 0.999, 1e-8
# The activation's curvature, 0.75 / sqrt(z), is held finite by this least sqrt(z).
ROOT_GUARD = 1e-3
MOST_CHUNK_POINTS = 1024
BATCHES = 8
WARM_UP_SECONDS = 0.2


class Step:
    """`xp` is jax.numpy or torch. The activation is z^1.5 above zero, and `root` is the square root of that z."""

    def __init__(self, xp, trial):
        self.xp, self.width, self.blocks = xp, trial["width"], trial["blocks"]
        self.stiffness, self.mass, self.penalty = trial["gradientCoefficient"], trial["mass"], trial["penalty"]
        angles = 2 * math.pi * np.array(trial["frequencies"])
        self.waves = len(angles)
        self.to_angles, self.wavenumbers = self.array(angles.T), self.array(angles / trial["lengths"])
        self.weights = np.array(trial["weights"])
        self.points = np.reshape(trial["points"], (len(trial["lengths"]), -1)).T
        self.count = len(self.points)
        self.chunk = max(size for size in range(1, MOST_CHUNK_POINTS + 1) if self.count % size == 0)

    def array(self, values):
        return self.xp.asarray(np.array(values, np.float32, order="C"))

    def root(self, z):
        return self.xp.sqrt(self.xp.clip(z, 0, None))

    def unpack(self, weights):
        """In the order of services/ritz/network.ts: each layer's matrix and bias, then the readout."""
        width, features, layers, at = self.width, 2 * self.waves, [], 0
        for inputs in [features] + [width] * (2 * self.blocks):
            end = at + width * inputs
            layers.append((weights[at:end].reshape(width, inputs), weights[end : end + width]))
            at = end + width
        return layers, (weights[at : at + width], weights[at + width : -2], weights[-2], weights[-1])

    def forward(self, weights, x):
        """The field, the features, the input of every hidden layer and of the readout, and each layer's roots."""
        layers, (output, linear, scale, offset) = self.unpack(weights)
        angles = x @ self.to_angles
        features = self.xp.concatenate([self.xp.cos(angles), self.xp.sin(angles)], axis=1)
        signals, roots = [features @ layers[0][0].T + layers[0][1]], []
        for index, (matrix, bias) in enumerate(layers[1:]):
            z = signals[-1] @ matrix.T + bias
            roots.append(self.root(z))
            signals.append(signals[-2] + z * roots[-1] if index % 2 else z * roots[-1])
        return signals[-1] @ output + scale * (features @ linear) + offset, features, signals, roots

    def backward(self, layers, roots, by_state, added=None):
        """From a derivative in the last hidden state to those in each layer's output, in its sums, and in the first state."""
        by_outputs, by_sums, by_output = [], [], by_state
        for index in reversed(range(len(roots))):
            by_sum = 1.5 * roots[index] * by_output
            by_sum = by_sum + added[index] if added else by_sum
            by_outputs, by_sums = [by_output, *by_outputs], [by_sum, *by_sums]
            by_output = by_sum @ layers[index + 1][0]
            if index % 2 == 0:
                by_state = by_output = by_state + by_output
        return by_outputs, by_sums, by_state

    def slopes(self, weights, features, roots):
        """The field's gradient in space, and the sweep that gave it."""
        layers, (output, linear, scale, _) = self.unpack(weights)
        sweep = self.backward(layers, roots, output)
        by_feature, waves = sweep[2] @ layers[0][0] + scale * linear, self.waves
        by_angle = by_feature[:, waves:] * features[:, :waves] - by_feature[:, :waves] * features[:, waves:]
        return by_angle @ self.wavenumbers, sweep

    def energy(self, u, slopes):
        return (self.stiffness / 2 * (slopes * slopes).sum() + ((u * u - 1) ** 2).sum() / 4) / self.count

    def mass_loss(self, mean):
        return self.penalty / 2 * (mean - self.mass) ** 2

    def loss(self, weights, x):
        u, features, _, roots = self.forward(weights, x)
        return self.energy(u, self.slopes(weights, features, roots)[0]) + self.mass_loss(u.mean())

    def gradient_over(self, weights, x, mean=None):
        """The energy of these points, their part of the gradient, and the batch's mean, if they are all of it."""
        xp, waves = self.xp, self.waves
        layers, (output, linear, scale, _) = self.unpack(weights)
        u, features, signals, roots = self.forward(weights, x)
        slopes, (by_outputs, by_sums, by_first) = self.slopes(weights, features, roots)
        mean = u.mean() if mean is None else mean
        seeds = (u * (u * u - 1) + self.penalty * (mean - self.mass)) / self.count

        # Forwards along the field's gradient, which differentiates its square.
        turning = (self.stiffness / self.count * slopes) @ self.wavenumbers.T
        feature_rates = xp.concatenate([-turning * features[:, waves:], turning * features[:, :waves]], axis=1)
        rates, curvatures = [feature_rates @ layers[0][0].T], []
        for index, root in enumerate(roots):
            sum_rate = rates[-1] @ layers[index + 1][0].T
            curvatures.append(xp.where(root > 0, 0.75 * by_outputs[index] * sum_rate / xp.clip(root, ROOT_GUARD, None), 0))
            rates.append(rates[-2] + 1.5 * root * sum_rate if index % 2 else 1.5 * root * sum_rate)

        _, adjoints, first_adjoint = self.backward(layers, roots, seeds[:, None] * output, curvatures)
        parts = []
        for by_sum, rate, adjoint, signal in zip(
            [by_first, *by_sums], [feature_rates, *rates], [first_adjoint, *adjoints], [features, *signals]
        ):
            parts += [by_sum.T @ rate + adjoint.T @ signal, adjoint.sum(0)]
        by_linear = feature_rates.sum(0) + seeds @ features
        parts += [rates[-1].sum(0) + seeds @ signals[-1], scale * by_linear, (by_linear * linear).sum(), seeds.sum()]
        return self.energy(u, slopes), xp.concatenate([part.reshape(-1) for part in parts]), mean

    def derived(self, weights, x):
        """The loss and its gradient, with no automatic differentiation."""
        energy, gradient, mean = self.gradient_over(weights, x)
        return energy + self.mass_loss(mean), gradient

    def start(self):
        """Adam's state: the weights, the two moments, and the steps taken."""
        return tuple(self.array(each) for each in (self.weights, 0 * self.weights, 0 * self.weights, 0))

    def adam(self, state, gradient):
        weights, momentum, variance, steps = state
        momentum = MOMENTUM_DECAY * momentum + (1 - MOMENTUM_DECAY) * gradient
        variance = VARIANCE_DECAY * variance + (1 - VARIANCE_DECAY) * gradient * gradient
        spread = self.xp.sqrt(1 - VARIANCE_DECAY ** (steps + 1))
        rate = LEARNING_RATE * spread / (1 - MOMENTUM_DECAY ** (steps + 1))
        return weights - rate * momentum / (self.xp.sqrt(variance) + FLOOR * spread), momentum, variance, steps + 1

    def with_adam(self, loss_gradient):
        def take_step(state, x):
            loss, gradient = loss_gradient(state[0], x)
            return loss, self.adam(state, gradient)

        return take_step


def measure(step, take_step, seconds):
    """The first step's loss and gradient, and the median step. Unlike Ritzscape's, its points are drawn in advance."""
    loss, state = take_step(step.start(), step.array(step.points))
    # The first momentum is a multiple of the gradient, so what is checked is the very code that is timed.
    first = {"loss": float(loss), "gradient": (np.array(state[1]) / (1 - MOMENTUM_DECAY)).tolist()}
    shifts = np.random.default_rng(1).random((BATCHES, step.points.shape[1]))
    batches = [step.array((step.points + shift) % 1) for shift in shifts]
    for duration, least in (WARM_UP_SECONDS, 1), (seconds, 3):
        times, cpu_times, end = [], [], time.perf_counter() + duration
        while len(times) < least or time.perf_counter() < end:
            cpu_started, started = time.process_time(), time.perf_counter()
            loss, state = take_step(state, batches[len(times) % BATCHES])
            # Reading the loss waits for the step.
            assert math.isfinite(float(loss))
            times.append(time.perf_counter() - started)
            cpu_times.append(time.process_time() - cpu_started)
    return {**first, "ms": 1000 * statistics.median(times), "cpuMs": 1000 * statistics.median(cpu_times)}


def main(version, make_step, forms_of):
    """SCRIPT TRIAL SECONDS [FORM] times every form of the step, or one, and prints JSON."""
    with open(sys.argv[1]) as file:
        step = make_step(json.load(file))
    forms = forms_of(step)
    timings = [{"form": form, **measure(step, forms[form], float(sys.argv[2]))} for form in sys.argv[3:] or forms]
    print(json.dumps({"version": version, "timings": timings}))
