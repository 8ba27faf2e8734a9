"""Shapes from formulas, functions, points and triangles."""

import copy
import functools
from collections.abc import Sequence
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import (
    Array, Function, bounds, checked, choice, float_array, number, number_list, real_array, refusal,
    rows, text, whole_number,
)

Border: TypeAlias = Literal["open", "close"]

TOLERANCE_FOR_FORMULAS = 1e-6
TOLERANCE_FOR_DATA = 1e-3
LEAST_TOLERANCE_IN_SINGLE_PRECISION = 1e-3


class Geometry:
    """A curve or a surface. It never changes, and may be used from several threads.

    Make one with a derived class, or with `read_geometry`.
    """

    def __init__(self, core: _core.Geometry, origin: str, tolerance: float, has_box: bool = True):
        self._core = core
        self._origin = origin
        self._tolerance = tolerance
        self._has_box = has_box
        self._least_tolerance = 0.0

    @property
    def dim(self) -> int:
        """1 for a curve, and 2 for a surface."""
        return self._core.dim()

    @property
    def spacedim(self) -> int:
        """The number of coordinates."""
        return len(self.box)

    @property
    def box(self) -> Array:
        """Where the shape was looked for: a row of two bounds for each axis."""
        return self._core.box()

    def where(self, condition: str) -> "Geometry":
        """The part on which a formula is negative, or a comparison such as "z > 0.4" holds.

        Solves take it as a screen of no thickness.
        """
        part = Geometry(self._core.where(text(condition, "condition")),
                        f"{self._origin}, where {condition}", self._tolerance, self._has_box)
        part._least_tolerance = self._least_tolerance
        return part

    def united(self) -> "Geometry":
        """For a mesh whose solids touch or overlap, the surface of their union.

        Solves take this by themselves.
        """
        result = copy.copy(self)
        result._core = self._core.united()
        return result

    def closest_point(self, points: ArrayLike) -> tuple[Array, Array]:
        """The closest point of the shape to each of `points`, and the outward normal there."""
        targets, shape = rows(points, "points", self.spacedim)
        closest, normals = self._core.closest_points(targets)
        return closest.reshape(*shape, self.spacedim), normals.reshape(*shape, self.spacedim)

    def _checked_tolerance(self, tolerance: float | None) -> float:
        wanted = self._tolerance if tolerance is None else number(tolerance, "tolerance")
        if 0 < wanted < self._least_tolerance:
            raise ValueError("The level set returns single precision, which allows a tolerance of "
                             f"{self._least_tolerance} at best. Compute it in float64.")
        return wanted

    def __repr__(self) -> str:
        kind = "curve" if self.dim == 1 else "surface"
        return f"<{type(self).__name__}: a {kind} in {self.spacedim}D, from {self._origin}>"


class LevelSet(Geometry):
    """The zero set of a formula or a function in a box. Inside is where it is negative.

    level_set
        A formula in x, y and z, in which `min`, `max` and `abs` make exact edges. Or a smooth
        function that takes an (n, spacedim) array of points, and returns n values. That is called
        from several threads, and a little outside the box too. It is searched on a grid with 64
        cells along the box (512 in 2D), so a body that fits between the nodes can be missed.
    box
        The bounds of each axis, such as [(-2, 2), (-2, 2)].
    border
        With "close", the box caps a formula's shape where that reaches it.
    """

    def __init__(self, level_set: str | Function, box: ArrayLike, *, border: Border = "open"):
        closing = choice(border, "border", _core.Border.__members__)
        if isinstance(level_set, str):
            core = _core.formula_level_set(text(level_set, "level_set"), bounds(box), closing)
            super().__init__(core, level_set, TOLERANCE_FOR_FORMULAS)
        elif not callable(level_set):
            raise refusal("level_set", level_set,
                          "a formula or a function, or make a SampledLevelSet of an array")
        elif border == "close":
            raise ValueError("The box cannot close a function's shape. Give a formula, or samples.")
        else:
            self._hold_function(level_set, bounds(box))

    def _hold_function(self, function: Function, box: list[float]) -> None:
        types = set()

        @functools.wraps(function, updated=())
        def noting_types(points: Array) -> ArrayLike:
            values = function(points)
            types.add(getattr(values, "dtype", None))
            return values

        core = _core.function_level_set(checked(noting_types, "level_set"), box)
        is_single = any("float32" in str(each) for each in types)
        super().__init__(core, "a function",
                         TOLERANCE_FOR_DATA if is_single else TOLERANCE_FOR_FORMULAS)
        self._least_tolerance = LEAST_TOLERANCE_IN_SINGLE_PRECISION if is_single else 0


class LevelSetIntersection(Geometry):
    """The curve in 3D on which two formulas vanish. Their zero sets must cross at an angle."""

    def __init__(self, first: str, second: str, box: ArrayLike):
        core = _core.intersection(text(first, "first"), text(second, "second"), bounds(box))
        super().__init__(core, f"{first} and {second}", TOLERANCE_FOR_FORMULAS)


class ParametricCurve(Geometry):
    """A curve whose two or three coordinates are formulas in t, for t in `range`.

    It is closed if its ends meet smoothly. With a `box`, only the part in that is taken.
    """

    def __init__(self, coordinates: Sequence[str], range: tuple[float, float], *,
                 box: ArrayLike | None = None):
        if not isinstance(coordinates, (list, tuple)) or len(coordinates) not in [2, 3]:
            raise refusal("coordinates", coordinates, 'formulas, such as ["cos(t)", "sin(t)"]')
        formulas = [text(formula, "coordinates") for formula in coordinates]
        first, last = number_list(range, "range", 2, "the first t and the last")
        core = _core.curve(formulas, first, last, None if box is None else bounds(box))
        super().__init__(core, ", ".join(formulas), TOLERANCE_FOR_FORMULAS, box is not None)


class ClosestPointMap(Geometry):
    """A shape of which only the closest point map is known. It serves for integrals alone.

    closest_point
        Takes an (n, spacedim) array of points, and returns their closest points on the shape.
    dim
        1 for a curve, and 2 for a surface. By default, one less than the box has axes.
    """

    def __init__(self, closest_point: Function, box: ArrayLike, *, dim: int | None = None):
        most = len(bounds(box)) // 2 - 1
        core = _core.closest_point_map(
            checked(closest_point, "closest_point", gives_vectors=True),
            most if dim is None else whole_number(dim, "dim", 1, most), bounds(box))
        super().__init__(core, "a function", TOLERANCE_FOR_FORMULAS)


class PointCloud(Geometry):
    """The surface through an (n, 3) array of points, or the curve through an (n, 2) array.

    The points need no order and no normals. They may be noisy, uneven, and on several bodies.
    """

    def __init__(self, points: ArrayLike):
        array = float_array(points, "points")
        if array.shape[1:] not in [(2,), (3,)]:
            raise ValueError(f"`points` has the shape {array.shape}. Give (n, 2) or (n, 3).")
        super().__init__(_core.point_cloud(array), f"{len(array)} points", TOLERANCE_FOR_DATA)


class TriangleMesh(Geometry):
    """A surface of flat triangles, wound either way. Its bodies may touch or overlap.

    vertices
        An (n, 3) array.
    triangles
        An (m, 3) array of the vertices' numbers, from zero.
    """

    def __init__(self, vertices: ArrayLike, triangles: ArrayLike):
        points, _ = rows(vertices, "vertices", 3)
        numbers = real_array(triangles, "triangles")
        if numbers.shape[1:] != (3,):
            raise ValueError(f"`triangles` has the shape {numbers.shape}. Give (m, 3).")
        is_vertex = (numbers >= 0) & (numbers < len(points)) & (numbers == np.floor(numbers))
        if not is_vertex.all():
            raise ValueError(f"`triangles` holds {numbers[~is_vertex][0]}. Give the numbers of "
                             f"vertices, from 0 to {len(points) - 1}.")
        super().__init__(_core.triangle_mesh(points, numbers.astype(np.uint32)),
                         f"{len(numbers)} triangles", TOLERANCE_FOR_DATA)
