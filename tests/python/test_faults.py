import traceback

import numpy as np
import pytest

import ibim

BOX = [(-2, 2)] * 2
CORNERS = [(0, 0, 0), (1, 0, 0), (0, 1, 0)]


@pytest.mark.parametrize("call, cause", [
    (lambda _: ibim.LevelSet("x^2 + y^2 + 1", BOX), "zero"),
    (lambda _: ibim.LevelSet("x^2 + w", BOX), "'w'"),
    (lambda _: ibim.LevelSet("x", [(2, -2), (-2, 2)]), "box"),
    (lambda _: ibim.LevelSet("x", [(-2, 2)]), "bounds of each axis"),
    (lambda _: ibim.LevelSet("x", [(-2, 2), (1,)]), "equally long"),
    (lambda _: ibim.LevelSet("x", BOX, border="shut"), "'close', 'open'"),
    (lambda _: ibim.LevelSet(np.ones((3, 3)), BOX), "SampledLevelSet"),
    (lambda _: ibim.LevelSet(lambda p: np.linalg.norm(p) - 1, BOX), r"returned the shape \(\)"),
    (lambda _: ibim.LevelSet(lambda p: p[0] + p[1], BOX), r"p\[:, 0\]"),
    (lambda _: ibim.LevelSet(lambda p: None, BOX), "real numbers"),
    (lambda _: ibim.LevelSet(lambda x, y: x + y, BOX), "one array"),
    (lambda shape: ibim.integrate(shape, lambda x, y, z: x), "array of points"),
    (lambda _: ibim.ParametricCurve("cos(t);sin(t)", (0, 1)), "formulas"),
    (lambda _: ibim.SampledLevelSet(np.ones((4, 4), complex)), "real numbers"),
    (lambda _: ibim.SampledLevelSet(np.ones((4, 1, 4))), "two samples"),
    (lambda _: ibim.SampledLevelSet(np.eye(9), BOX, spacing=1), "placed twice"),
    (lambda _: ibim.SampledLevelSet(np.eye(9), [(0, 1)] * 3), "2 pairs"),
    (lambda _: ibim.SampledLevelSet(np.add.outer(range(9), range(9)) - 5.5, spacing=0), "flat"),
    (lambda _: ibim.Segmentation(np.eye(9), label=4), "label"),
    (lambda _: ibim.PointCloud(np.ones((3, 100))), r"\(n, 3\)"),
    (lambda _: ibim.PointCloud(np.empty((0, 3))), "points"),
    (lambda _: ibim.TriangleMesh(CORNERS, [(0, 1, -1)]), "holds -1"),
    (lambda _: ibim.TriangleMesh(CORNERS, [(0, 1, 2**32 + 2)]), "from 0 to 2"),
    (lambda _: ibim.Molecule(CORNERS, [1, 1]), "each of the 3 atoms"),
    (lambda _: ibim.Molecule(CORNERS, -1), "radius"),
    (lambda _: ibim.read_geometry("missing.stl"), "missing.stl"),
    (lambda _: ibim.read_geometry(b"\xff.stl"), r"\.stl"),
    (lambda _: ibim.integrate("part.stl"), "read_geometry"),
    (lambda shape: ibim.integrate(shape, tolerance=0), "relative error"),
    (lambda shape: ibim.integrate(shape, threads=0), "threads"),
    (lambda shape: ibim.integrate(shape, max_memory=-1), "GiB"),
    (lambda shape: ibim.integrate(shape, communicator="world"), "mpi4py"),
    (lambda shape: ibim.integrate(shape, lambda p: p[:, 0] * np.nan), "not finite"),
    (lambda shape: ibim.integrate(shape, np.ones(7)), "7 values"),
    (lambda shape: ibim.integrate(shape).write("a.vti"), ".png, .csv or .vtu"),
    (lambda shape: ibim.integrate(shape).write("no/such/folder.csv"), "folder.csv"),
    (lambda shape: ibim.solve(shape), "one condition"),
    (lambda shape: ibim.solve(shape, dirichlet=1, neumann=0), "one condition"),
    (lambda shape: ibim.solve(shape, dirichlet=1, charge=(0, 0, 1)), "dielectric"),
    (lambda shape: ibim.solve(shape, neumann=1), "flux"),
    (lambda shape: ibim.solve(shape, dirichlet=1, at=[(0, 0, 0)]), "rows of 2"),
    (lambda shape: ibim.solve(shape, dirichlet=1)([np.nan, 0]), "finite"),
    (lambda shape: ibim.solve(ibim.Quadrature(shape), dirichlet=1), "for_layers"),
    (lambda shape: ibim.solvation(shape), "Molecule"),
    (lambda shape: ibim.capacitance(shape, length_unit="ft"), "'in'"),
    (lambda _: ibim.capacitance(ibim.ParametricCurve(["t", "t", "t"], (0, 1))), "encloses nothing"),
])
def test_bad_input_is_a_value_error_with_its_cause(circle, call, cause):
    with pytest.raises(ValueError, match=cause):
        call(circle)


def test_too_little_memory_is_a_memory_error(ball):
    with pytest.raises(MemoryError, match="GiB"):
        ibim.capacitance(ball, spacing=1e-3, max_memory=0.01)
    with pytest.raises(MemoryError, match="GiB"):
        ibim.SampledLevelSet(np.broadcast_to(np.int8(1), (10**5,) * 3))


def test_a_missed_tolerance_is_a_warning_at_the_callers_line(circle):
    with pytest.warns(ibim.ToleranceWarning, match="not reached") as raised:
        found = ibim.integrate(circle, tolerance=1e-17)
    assert raised[0].filename == __file__
    assert not found.within_tolerance and found.value == pytest.approx(2 * np.pi, rel=1e-12)


def test_a_doubt_about_the_shape_is_a_warning_of_its_own():
    with pytest.warns(ibim.InputWarning, match="leaves the box"):
        assert ibim.integrate(ibim.LevelSet("x", BOX)).within_tolerance


class Mishap(Exception):
    pass


def failing_after(n_calls, function, error):
    calls = iter(range(n_calls))

    def fail(*arguments):
        if next(calls, None) is None:
            raise error
        return function(*arguments)
    return fail


@pytest.mark.parametrize("error", [Mishap("level set"), MemoryError("mine"), KeyboardInterrupt()])
@pytest.mark.parametrize("n_calls", [0, 90, 120])
def test_an_exception_in_a_level_set_comes_back_as_itself(n_calls, error):
    level_set = failing_after(n_calls, lambda p: (p**2).sum(axis=1) - 1, error)
    with pytest.raises(type(error)) as raised:
        ibim.capacitance(ibim.LevelSet(level_set, [(-2, 2)] * 3))
    assert raised.value is error
    assert traceback.extract_tb(raised.tb)[-1].name == "fail"


@pytest.mark.parametrize("keyword, function", [("dirichlet", lambda p: p[:, 0]), ("progress", len)])
def test_an_exception_in_another_callback_does_too(circle, keyword, function):
    error = Mishap()
    failing = failing_after(1, function, error)
    with pytest.raises(Mishap) as raised:
        ibim.solve(circle, **{"dirichlet": "x", keyword: failing})
    assert raised.value is error
    assert ibim.solve(circle, dirichlet="x").within_tolerance
