"""Threads, signals and ranks."""

import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import ibim


def test_threads_share_a_shape_that_calls_back():
    shape = ibim.LevelSet(lambda p: (p**2).sum(axis=1) - 1, [(-2, 2)] * 3)

    def centre_value(k):
        return ibim.solve(shape, dirichlet=lambda p: k + p[:, 0], tolerance=1e-3)([0, 0, 0])

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(centre_value, range(4))) == approx(range(4), abs=5e-3)


def test_one_thread_is_the_callers_and_gives_the_same_result():
    callers = set()

    def level_set(p):
        callers.add(threading.get_ident())
        return (p**2).sum(axis=1) - 1

    shape = ibim.LevelSet(level_set, [(-2, 2)] * 3)
    on_all = ibim.integrate(shape).value
    callers.clear()
    assert ibim.integrate(shape, threads=1).value == on_all
    assert callers == {threading.get_ident()}


def test_another_thread_runs_during_work_and_can_stop_it(ball):
    has_started = threading.Event()

    def interrupt():
        has_started.wait()
        # This comes after the callback has returned, so the library alone can notice it.
        threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()

    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        ibim.solve(ball, dirichlet="sin(60*x)", tolerance=1e-10,
                   progress=lambda line: has_started.set())
    assert ibim.capacitance(ball, tolerance=1e-3).value == approx(1, rel=1e-3)


@pytest.mark.parametrize("delay", [0.001, 0.05, 0.15])
def test_an_operator_is_sound_after_it_was_stopped(delay):
    cube = ibim.LevelSet("max(abs(x), abs(y), abs(z)) - 1", [(-2, 2)] * 3)
    layers, unharmed = (ibim.LayerPotentials(cube, spacing=0.03, tolerance=1e-3) for _ in range(2))
    density = np.ones(len(layers.quadrature))
    timer = threading.Timer(delay, os.kill, [os.getpid(), signal.SIGINT])
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        while True:
            layers.single_layer_with_diagonal @ density
    assert np.array_equal(layers.single_layer_with_diagonal @ density,
                          unharmed.single_layer_with_diagonal @ density)


def test_no_mpi_is_started_and_its_end_aborts_nothing():
    script = """
import mpi4py
mpi4py.rc.initialize = False
from mpi4py import MPI
import ibim
import pytest
circle = ibim.LevelSet("x^2 + y^2 - 1", [(-2, 2)] * 2)
assert ibim.solve(circle, dirichlet="x").within_tolerance and not MPI.Is_initialized()
MPI.Init()
MPI.Finalize()
with pytest.raises(ValueError, match="finalised"):
    ibim.solve(circle, dirichlet="x")
"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=100)


def test_two_ranks_give_the_serial_results(tmp_path):
    script = Path(__file__).with_name("on_ranks.py")
    subprocess.run(["mpiexec", "-n", "2", sys.executable, "-m", "mpi4py", script, tmp_path],
                   check=True, timeout=100)
    assert (tmp_path / "u.csv").read_text().count("\n") == 2
