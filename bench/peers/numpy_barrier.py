"""The lowest barrier that a converged string finds between two periodic 2D fields, from several starts. Prints JSON.

    numpy_barrier.py EPSILON SIGMA LX LY FIRST.npy SECOND.npy

The energy is Ohta-Kawasaki's. The string is the simplified one, preconditioned by (S + 2)^-1. Its starts are a blend, a
front from a point, and a front across each axis. Once it has settled, its highest image climbs to the saddle.
"""

import json
import sys
import time

import numpy as np
from scipy import fft

IMAGES, MOST_SWEEPS, SWEEPS_BETWEEN_CHECKS, SETTLED, CLIMBS = 60, 1500, 50, 2e-4, 1500

epsilon, sigma, *lengths = (float(word) for word in sys.argv[1:5])
first, second = np.load(sys.argv[5]), np.load(sys.argv[6])
shape, mass = first.shape, first.mean()
waves = [fft.fftfreq(shape[0], lengths[0] / shape[0]), fft.rfftfreq(shape[1], lengths[1] / shape[1])]
squares = sum((2 * np.pi * k) ** 2 for k in np.meshgrid(*waves, indexing="ij"))
symbol = epsilon**2 * squares + sigma / np.where(squares > 0, squares, np.inf)
inverse = (squares > 0) / (symbol + 2)


def filtered(u, multiplier):
    return fft.irfft2(fft.rfft2(u) * multiplier, shape)


def energy(u):
    return np.prod(lengths) * np.mean(u * filtered(u, symbol) / 2 + (u * u - 1) ** 2 / 4, axis=(-2, -1))


def stepped(u):
    return filtered(u * (3 - u * u), inverse) + mass


def spaced(images):
    along = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(images, axis=0), axis=(1, 2)))])
    places = np.interp(np.linspace(0, along[-1], IMAGES), along, np.arange(IMAGES))
    before = np.minimum(places.astype(int), IMAGES - 2)
    shares = (places - before)[:, None, None]
    return images[before] * (1 - shares) + images[before + 1] * shares


def top_of(images):
    at = int(np.clip(np.argmax(energy(images)), 1, IMAGES - 2))
    u, tangent = images[at], images[at + 1] - images[at - 1]
    weighted = filtered(tangent, symbol + 2)
    for _ in range(CLIMBS):
        step = stepped(u) - u
        u = u + step - 2 * tangent * np.vdot(step, weighted) / np.vdot(tangent, weighted)
    # An image that has lost its ridge says nothing, and the string's own top stands.
    return float(max(energy(images[at]), energy(u) if np.abs(stepped(u) - u).max() < 1e-4 else -np.inf))


def barrier_from(shares):
    images = first + shares * (second - first)
    images[0], images[-1] = first, second
    highest = np.inf
    for _ in range(MOST_SWEEPS // SWEEPS_BETWEEN_CHECKS):
        for _ in range(SWEEPS_BETWEEN_CHECKS):
            images[1:-1] = stepped(images[1:-1])
            images = spaced(images)
        fall, highest = highest - energy(images).max(), energy(images).max()
        if abs(fall) <= SETTLED * (highest - energy(first)):
            break
    return top_of(images) - float(energy(first))


started, steps = time.process_time(), np.linspace(0, 1, IMAGES)[:, None, None]
x, y = np.meshgrid(*(length * (np.arange(side) / side - 0.5) for length, side in zip(lengths, shape)), indexing="ij")
thickness = 3 * epsilon
fronts = [
    (1 + np.tanh((steps * (distance.max() + 4 * thickness) - 2 * thickness - distance) / thickness)) / 2
    for distance in (np.hypot(x, y), np.abs(x), np.abs(y))
]
barriers = [barrier_from(shares) for shares in (steps, *fronts)]
print(json.dumps({"seconds": time.process_time() - started, "barriers": barriers}))
