"""Integrals and Laplace problems on shapes that have no mesh.

    >>> import ibim
    >>> ball = ibim.LevelSet("x^2 + y^2 + z^2 - 1", box=[(-2, 2)] * 3)
    >>> round(ibim.integrate(ball, tolerance=1e-9).value, 6)
    12.566371
    >>> u = ibim.solve(ball, dirichlet=lambda p: p[:, 0] * p[:, 1], tolerance=1e-4)
    >>> round(u([0.5, 0.5, 0]), 3)
    0.25

`integrate`, `solve`, `capacitance`, `polarizability` and `solvation` all take these keywords:

tolerance
    The relative error to stay under. By default 1e-6 for a shape from a formula or a function, and
    1e-3 for one from an array or a file. If it is missed there is a `ToleranceWarning`.
spacing
    One grid of this spacing, with no refinement and no estimate. `solvation` has none.
threads
    By default all cores, or a rank's share of them.
max_memory
    In GiB, for each machine. By default half of what it has.
communicator
    An mpi4py communicator, whose ranks share the nodes. All of them make the same calls, on the
    result too.
progress
    Whether to show a line of progress on standard error, which is done by default if that is a
    terminal. Or a function that takes each line.

Bad input raises `ValueError`, and too little memory `MemoryError`.
"""

from ._core import version as __version__
from ._geometry import (
    ClosestPointMap, Geometry, LevelSet, LevelSetIntersection, ParametricCurve, PointCloud,
    TriangleMesh,
)
from ._files import read_geometry, read_molecule
from ._integrals import Integral, integrate
from ._laplace import solve
from ._layers import LayerPotentials
from ._molecules import Molecule, Solvation, solvation
from ._quadrature import Quadrature
from ._responses import Body, Capacitance, Polarizability, capacitance, polarizability
from ._results import InputWarning, Result, ToleranceWarning
from ._samples import SampledLevelSet, Segmentation
from ._solution import Solution

__all__ = [
    "Body", "Capacitance", "ClosestPointMap", "Geometry", "InputWarning", "Integral",
    "LayerPotentials", "LevelSet", "LevelSetIntersection", "Molecule", "ParametricCurve",
    "PointCloud", "Polarizability", "Quadrature", "Result", "SampledLevelSet", "Segmentation",
    "Solution", "Solvation", "ToleranceWarning", "TriangleMesh", "__version__", "capacitance",
    "integrate", "polarizability", "read_geometry", "read_molecule", "solvation", "solve",
]

for _name in set(__all__) - {"__version__"}:
    globals()[_name].__module__ = __name__
