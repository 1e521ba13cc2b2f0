"""Prints the seconds that freud takes for random atoms in a periodic unit cube, and the variance of
their volumes. Usage: with_freud.py COUNT THREADS"""

import json
import sys
import time

import freud
import numpy as np

count, threads = map(int, sys.argv[1:])
freud.parallel.set_num_threads(threads)
atoms = np.random.default_rng(0).random((count, 3)) - 0.5
start = time.perf_counter()
volumes = freud.locality.Voronoi().compute((freud.Box.cube(1), atoms)).volumes
print(json.dumps([time.perf_counter() - start, float(np.var(volumes * count))]))
