"""How bodies answer a potential or a field: capacitance and polarizability."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Array, FileName, number_list, optional_choice, optional_number
from ._geometry import Geometry
from ._quadrature import Context, Quadrature, task
from ._results import Result, announced
from ._solution import Solution
from ._work import Communicator, Progress, Resources

METRES = {"m": 1, "cm": 1e-2, "mm": 1e-3, "um": 1e-6, "nm": 1e-9, "in": 0.0254}


@dataclass(frozen=True)
class Body:
    """A connected region inside a shape, or a screen, which has no volume."""

    centroid: tuple[float, ...]
    measure: float
    volume: float | None


class Capacitance(Result):
    """What `capacitance` gives, besides all that a `Result` has.

    matrix
        Maxwell's: entry (i, j) is the charge on body i when body j is at 1 and the others at 0.
        The unit is 4 pi eps0 times length, so a ball's is its radius. In 2D it is 2 pi eps0.
    value
        That of all bodies joined. None in 2D.
    farads, matrix_farads
        The same in a vacuum, and in 2D per metre. None without a `length_unit`.
    bodies
        In the matrix's order, which is by their centroids.
    """

    def __init__(self, report: dict[str, Any], context: Context, value: float | None,
                 matrix: Array, bodies: list[Body], unit: float | None,
                 potential: _core.PotentialOf):
        super().__init__(report, context)
        self.value = value
        self.matrix = matrix
        self.farads = None if unit is None or value is None else unit * value
        self.matrix_farads = None if unit is None else unit * matrix
        self.bodies = bodies
        self._potential = potential

    def potential(self, body_potentials: ArrayLike | None = None) -> Solution:
        """The potential outside. Each call is a solve on the final grid, with no estimate.

        By default all bodies are at 1, or in 2D the first is at 1 and the others are at 0.
        """
        count = len(self.bodies)
        if body_potentials is None:
            body_potentials = np.eye(1, count)[0] if self.value is None else np.ones(count)
        core = self._potential(number_list(body_potentials, "body_potentials", count, "one a body"))
        solution = Solution(core, self._context)
        return solution if solution.converged else announced(solution)

    def write(self, file: FileName, *, samples: int = 64, box: ArrayLike | None = None) -> None:
        """Writes `potential()`, as `Solution.write` does."""
        self.potential().write(file, samples=samples, box=box)

    def _summary(self) -> dict[str, object]:
        has_several = len(self.bodies) > 1
        return {"value": self.value, "farads": self.farads,
                "matrix": self.matrix if has_several else None,
                "matrix_farads": self.matrix_farads if has_several else None}


def capacitance(geometry: Geometry | Quadrature, *,
                length_unit: Literal["m", "cm", "mm", "um", "nm", "in"] | None = None,
                tolerance: float | None = None, spacing: float | None = None,
                threads: int | None = None, max_memory: float | None = None,
                communicator: Communicator | None = None, progress: Progress = None) -> Capacitance:
    """The capacitances of a shape's bodies. An open shape is a screen of no thickness.

    length_unit
        That of the shape's coordinates, for a result in farads.

    The tolerance is relative to the matrix's largest entry. The other keywords are in the
    package's help.
    """
    metres = optional_choice(length_unit, "length_unit", METRES)
    resources = Resources(threads, max_memory, communicator, progress)
    with task(geometry, True, tolerance, spacing, resources) as work:
        report, value, matrix, found, unit, potential = _core.capacitance(
            work.support, metres or 1, work.settings)
    bodies = [Body(tuple(centroid), measure, None if math.isnan(volume) else volume)
              for centroid, measure, volume in found]
    return announced(Capacitance(report, work.context, value, matrix, bodies,
                                 unit if metres else None, potential))


class Polarizability(Result):
    """What `polarizability` gives, besides all that a `Result` has.

    matrix
        In the field e, the induced potential far away is x . (matrix e) / (4 pi r^3), or over
        2 pi r^2 in 2D.
    added_mass
        With a permittivity of zero: that in a fluid of unit density. Else None.
    """

    def __init__(self, report: dict[str, Any], context: Context, matrix: Array,
                 added_mass: Array | None, potential: _core.PotentialOf):
        super().__init__(report, context)
        self.matrix = matrix
        self.added_mass = added_mass
        self._potential = potential

    def potential(self, field: ArrayLike | None = None) -> Solution:
        """The whole potential in a field, by default a unit one along x. It has no estimate."""
        count = len(self.matrix)
        vector = number_list(np.eye(count)[0] if field is None else field, "field", count,
                             "a vector")
        return Solution(self._potential(vector), self._context)

    def write(self, file: FileName, *, samples: int = 64, box: ArrayLike | None = None) -> None:
        """Writes `potential()`, as `Solution.write` does."""
        self.potential().write(file, samples=samples, box=box)

    def _summary(self) -> dict[str, object]:
        def without_noise(tensor: Array) -> Array:
            noise = (self.error_estimate or 0) * np.abs(self.matrix).max()
            return np.where(np.abs(tensor) < noise, 0, tensor)

        return {"matrix": without_noise(self.matrix),
                "added_mass": None if self.added_mass is None else without_noise(self.added_mass)}


def polarizability(geometry: Geometry | Quadrature, *, permittivity: float | None = None,
                   tolerance: float | None = None, spacing: float | None = None,
                   threads: int | None = None, max_memory: float | None = None,
                   communicator: Communicator | None = None,
                   progress: Progress = None) -> Polarizability:
    """How a shape's bodies, all together, answer a uniform field.

    permittivity
        Relative to that outside. By default the bodies are conductors, each with no net charge.
        With zero they are obstacles in a potential flow.

    The tolerance is relative to the matrix's largest entry. The other keywords are in the
    package's help.
    """
    resources = Resources(threads, max_memory, communicator, progress)
    with task(geometry, True, tolerance, spacing, resources) as work:
        report, matrix, added_mass, potential = _core.polarizability(
            work.support, optional_number(permittivity, "permittivity"), work.settings)
    return announced(Polarizability(report, work.context, matrix, added_mass, potential))
