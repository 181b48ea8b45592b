"""A real FFT and its inverse on a cube of float64, by scipy.fft on one thread. Prints JSON."""

import json
import statistics
import sys
import time
import timeit

import numpy as np
from scipy import fft

u = np.random.default_rng(1).standard_normal((int(sys.argv[1]),) * 3)
times = timeit.repeat(
    lambda: fft.irfftn(fft.rfftn(u), u.shape, overwrite_x=True), timer=time.process_time, number=1, repeat=11
)
print(json.dumps({"ms": 1000 * statistics.median(times)}))
