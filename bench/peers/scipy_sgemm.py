"""The rate of the system's BLAS on one layer's product in float32: scipy_sgemm.py WIDTH POINTS. Prints JSON."""

import json
import statistics
import sys
import timeit

import numpy as np
from scipy.linalg.blas import sgemm

width, points = map(int, sys.argv[1:3])
random = np.random.default_rng(1)
matrix, inputs, out = (np.asfortranarray(random.random((width, columns), np.float32)) for columns in (width, points, points))
times = timeit.repeat(lambda: sgemm(1, matrix, inputs, c=out, overwrite_c=True), number=1, repeat=200)
print(json.dumps({"gflops": 2 * points * width**2 / statistics.median(times) / 1e9}))
