"""The closest point quadrature, and what computations are made on."""

import contextlib
import dataclasses
from collections.abc import Iterator
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arguments import Array, frozen, optional_number, refusal
from ._geometry import Geometry
from ._work import Communicator, Resources


@dataclasses.dataclass(frozen=True)
class Context:
    """What a quadrature was made from."""

    geometry: Geometry
    tolerance: float
    communicator: Communicator | None
    for_layers: bool


class Quadrature:
    """One rule on a shape, with no refinement and no estimate: `weights @ f(points)` integrates f.

    It may stand for the geometry in `integrate`, and data may then be arrays of values at its
    nodes. If it is `for_layers`, it is fine enough for `LayerPotentials` and for solves too.
    `spacing` fixes the grid; else that follows the curvature and the `tolerance`. The other
    keywords are in the package's help.

    The arrays are read-only, and hold this rank's nodes. A shape that is cut may have nodes a
    little beyond the cut, with weights of both signs.
    """

    def __init__(self, geometry: Geometry, *, for_layers: bool = False,
                 tolerance: float | None = None, spacing: float | None = None,
                 threads: int | None = None, max_memory: float | None = None,
                 communicator: Communicator | None = None):
        if not isinstance(geometry, Geometry):
            raise refusal("geometry", geometry, "a Geometry, such as a LevelSet")
        self._context = Context(geometry, geometry._checked_tolerance(tolerance), communicator,
                                bool(for_layers))
        resources = Resources(threads, max_memory, communicator, False)
        with resources.settings(self._context.tolerance) as settings:
            self._core = _core.Quadrature(geometry._core, self._context.for_layers,
                                          optional_number(spacing, "spacing"), settings)

    @classmethod
    def _of(cls, core: _core.Quadrature, context: Context) -> "Quadrature":
        result = cls.__new__(cls)
        result._core, result._context = core, context
        return result

    @cached_property
    def points(self) -> Array:
        """A row for each node."""
        return frozen(self._core.points())

    @cached_property
    def weights(self) -> Array:
        """They add up to the length or the area."""
        return frozen(self._core.weights())

    @cached_property
    def normals(self) -> Array:
        """Unit vectors from inside to outside. Zero on a curve in 3D and on a ClosestPointMap."""
        return frozen(self._core.normals())

    @cached_property
    def curvatures(self) -> Array:
        """The sum of the principal curvatures: 2 on the unit sphere."""
        return frozen(self._core.curvatures())

    @cached_property
    def components(self) -> NDArray[np.intp]:
        """The connected piece on which each node lies, from 0."""
        return frozen(self._core.components())

    def __len__(self) -> int:
        return self._core.size()

    def __repr__(self) -> str:
        return f"<Quadrature: {len(self)} nodes on {self._context.geometry!r}>"


@dataclasses.dataclass(frozen=True)
class Task:
    """One computation, for as long as it runs."""

    support: _core.Geometry | _core.Quadrature
    settings: _core.Settings
    context: Context


def context_of(on: Geometry | Quadrature, for_layers: bool,
               communicator: Communicator | None) -> Context:
    if isinstance(on, Geometry):
        return Context(on, on._tolerance, communicator, for_layers)
    if not isinstance(on, Quadrature):
        raise refusal("geometry", on, "a Geometry, as from LevelSet() or read_geometry()")
    if for_layers and not on._context.for_layers:
        raise ValueError("This quadrature is only for integrals. Make one with `for_layers=True`.")
    if communicator is not None and communicator != on._context.communicator:
        raise ValueError("The quadrature is not shared by this communicator. Make one that is.")
    return on._context


@contextlib.contextmanager
def task(on: Geometry | Quadrature, for_layers: bool, tolerance: float | None,
         spacing: float | None, resources: Resources) -> Iterator[Task]:
    context = context_of(on, for_layers, resources.communicator)
    if tolerance is not None:
        context = dataclasses.replace(
            context, tolerance=context.geometry._checked_tolerance(tolerance))
    resources = dataclasses.replace(resources, communicator=context.communicator)
    with resources.settings(context.tolerance) as settings:
        if spacing is None:
            yield Task(on._core, settings, context)
        elif isinstance(on, Quadrature):
            raise ValueError("A quadrature has its own grid. Leave out `spacing`.")
        else:
            grid = _core.Quadrature(on._core, for_layers, optional_number(spacing, "spacing"),
                                    settings)
            yield Task(grid, settings, context)
