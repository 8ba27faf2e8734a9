"""Times calls from Python beside the same from C++, on one thread and in one run.

    ./run benchmark --benchmark_list_tests && ./run python tests/benchmarks/python_calls.py
"""

import json
import os
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

os.environ["DEAL_II_NUM_THREADS"] = "1"
import ibim  # noqa: E402

BENCHMARKS = Path(ibim.__file__).parents[2] / "tests" / "ibim_benchmarks"
N_ROUNDS = 5
LEAST_SECONDS = 0.5

FORMULA = "(sqrt(x^2 + y^2) - 0.75)^2 + z^2 - 0.0625"
BOX = [(-1.25, 1.25)] * 3
CALLS: dict[str, Callable[[ibim.Geometry], object]] = {
    "integrate": lambda shape: ibim.integrate(shape, "x^2", tolerance=1e-9, progress=False),
    "solve": lambda shape: ibim.solve(shape, dirichlet="x*y", progress=False)([0.6, 0.5, 0.1]),
    "capacitance": lambda shape: ibim.capacitance(shape, progress=False),
}


def torus(p: NDArray[np.float64]) -> NDArray[np.float64]:
    x, y, z = p.T
    return np.asarray((np.sqrt(x**2 + y**2) - 0.75) ** 2 + z**2 - 0.0625)


def seconds_in_cpp(name: str) -> float:
    output = subprocess.check_output([BENCHMARKS, f"--benchmark_filter=^call_{name}$",
                                      f"--benchmark_min_warmup_time={LEAST_SECONDS}",
                                      "--benchmark_format=json"], stderr=subprocess.DEVNULL)
    return float(json.loads(output)["benchmarks"][0]["real_time"]) / 1000


def seconds_of(name: str, level_set: str | Callable[[NDArray[np.float64]], NDArray[np.float64]]
               ) -> float:
    CALLS[name](ibim.LevelSet(level_set, BOX))  # Both sides warm up first.
    start = time.perf_counter()
    n_calls = 0
    while time.perf_counter() - start < LEAST_SECONDS:
        CALLS[name](ibim.LevelSet(level_set, BOX))
        n_calls += 1
    return (time.perf_counter() - start) / n_calls


def main() -> None:
    print(f"{'':12}{'C++':>10}{'Python / C++':>15}{'function / formula':>21}")
    for name in CALLS:
        rounds = [(seconds_in_cpp(name), seconds_of(name, FORMULA), seconds_of(name, torus))
                  for _ in range(N_ROUNDS)]
        in_cpp = statistics.median(cpp for cpp, _, _ in rounds)
        of_python = statistics.median(formula / cpp for cpp, formula, _ in rounds)
        of_function = statistics.median(function / formula for _, formula, function in rounds)
        print(f"{name:12}{1000 * in_cpp:7.0f} ms{of_python:15.2f}{of_function:21.2f}")


if __name__ == "__main__":
    main()
