"""Is started on two ranks by test_process.py, with a folder to write to."""

import sys

import numpy as np
import pytest
from mpi4py import MPI
from pytest import approx

import ibim

world = MPI.COMM_WORLD
ball = ibim.LevelSet(lambda p: (p**2).sum(axis=1) - 1, [(-2, 2)] * 3)

rule = ibim.Quadrature(ball, communicator=world)
assert world.allreduce(len(rule)) == len(ibim.Quadrature(ball)) > len(rule)
assert world.allreduce(rule.weights.sum()) == approx(4 * np.pi, rel=1e-5)
assert ibim.integrate(rule, rule.points[:, 0] ** 2).value == approx(4 * np.pi / 3, rel=1e-5)
assert ibim.capacitance(ball, tolerance=1e-4, communicator=world).value == approx(1, rel=1e-4)

own = [(0.5, 0.5, 0)] if world.rank == 0 else []
u = ibim.solve(ball, dirichlet=lambda p: p[:, 0] * p[:, 1], at=own, tolerance=1e-4,
               communicator=world)
assert u.values == approx([0.25] * len(own), abs=1e-4)
assert u([0.5, 0.2 * world.rank, 0]) == approx(0.1 * world.rank, abs=1e-4)
u.write(sys.argv[1] + "/u.csv")
u.write(sys.argv[1] + "/u.vtu")


def fails_on_the_second_rank(p):
    return p[:, 0] * (1 / (1 - world.rank))


with pytest.raises([RuntimeError, ZeroDivisionError][world.rank], match="division by zero"):
    ibim.solve(ball, dirichlet=fails_on_the_second_rank, communicator=world)
with pytest.raises(ValueError, match="not null"):
    ibim.integrate(ball, communicator=MPI.COMM_NULL)
