"""Times NumPy's fills on request, as timer.cpp times the others."""

import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np

FILL = 4096
rng = np.random.default_rng(1)
weights = np.array([1, 2, 4, 8, 12, 9, 6, 3, 2, 1]) / 48
WORKS: dict[str, Callable[[], Any]] = {
    "exponential": lambda: rng.exponential(2, FILL),
    "normal": lambda: rng.normal(10, 2, FILL),
    "lognormal": lambda: rng.lognormal(1, 0.5, FILL),
    "weibull": lambda: 2 * rng.weibull(1.5, FILL),
    "gamma": lambda: rng.gamma(2.5, 2, FILL),
    "beta": lambda: rng.beta(2, 5, FILL),
    "poisson": lambda: rng.poisson(4, FILL),
    "binomial": lambda: rng.binomial(100, 0.3, FILL),
    "table": lambda: rng.choice(10, FILL, p=weights),
}

print(np.__version__, flush=True)
for line in sys.stdin:
    _, work, repeats = line.split()
    start = time.perf_counter_ns()
    for _repeat in range(int(repeats)):
        WORKS[work]().sum()
    print(time.perf_counter_ns() - start, flush=True)
