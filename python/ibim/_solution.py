"""The solution of a boundary value problem."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Array, FileName, bounds, file_name, frozen, rows, whole_number
from ._quadrature import Context, Quadrature
from ._results import Result


class Solution(Result):
    """A potential, as accurate next to the boundary as far from it. It is a `Result` too.

    `u(points)` and `u.gradient(points)` take one point, or an array with the coordinates along
    its last axis. Many points share a fast sum, so give them in one call. A point on the side
    that was not solved on gets NaN.
    """

    def __init__(self, core: _core.Solution, context: Context, at: Array | None = None,
                 has_gradients: bool = False, diverging: bool = False):
        super().__init__(core.report(), context)
        self._core = core
        self._spacedim = context.geometry.spacedim
        self._at = np.empty((0, self._spacedim)) if at is None else at
        self._has_gradients = has_gradients
        self._diverging = diverging

    def __call__(self, points: ArrayLike) -> Array:
        targets, shape = rows(points, "points", self._spacedim)
        return self._core.evaluate(targets, False)[0].reshape(shape)[()]

    def gradient(self, points: ArrayLike) -> Array:
        """The tolerance holds for these only if `solve` was given `gradient=True`."""
        targets, shape = rows(points, "points", self._spacedim)
        return self._core.evaluate(targets, True)[1].reshape(*shape, self._spacedim)

    @cached_property
    def values(self) -> Array:
        """At the points that `solve` was given as `at`."""
        return frozen(self._core.at_targets()[0].reshape(self._at.shape[:-1]))

    @cached_property
    def gradients(self) -> Array:
        """At those points."""
        if self._has_gradients:
            return frozen(self._core.at_targets()[1].reshape(self._at.shape))
        return frozen(self.gradient(self._at))

    @cached_property
    def induced(self) -> "Solution":
        """A dielectric's solution without the incident potential. It is finite at charges too."""
        return Solution(self._core.induced(), self._context, self._at, self._has_gradients,
                        self._diverging)

    @cached_property
    def quadrature(self) -> Quadrature:
        """The rule of the final grid."""
        return Quadrature._of(self._core.quadrature(), self._context)

    @cached_property
    def boundary_values(self) -> Array:
        """At the nodes of `quadrature`."""
        return frozen(self._core.boundary_values())

    @cached_property
    def normal_derivatives(self) -> Array:
        """At those nodes, along the normal from inside to outside."""
        return frozen(self._core.normal_derivatives())

    @cached_property
    def surface_charges(self) -> tuple[Array, Array]:
        """Of a solution outside: the charge over the permittivity at those nodes.

        The first is on the side to which the normal points. Only a screen has some on the other.
        """
        front, back = self._core.surface_charges()
        return frozen(front), frozen(back)

    def write(self, file: FileName, *, samples: int = 64, box: ArrayLike | None = None) -> None:
        """Writes a file of the kind that its name ends in.

        .png
            A picture.
        .vtu
            The boundary with the potential and its normal derivative, for ParaView.
        .vti, .dx
            The potential over `box`, which by default is the geometry's, with so many `samples`
            along its longest side.
        .csv
            The values at the points `at`, or without those at the nodes.
        """
        name = file_name(file)
        if name.lower().endswith(b".csv") and self._has_targets():
            return self._core.write_targets(name, self._at.reshape(-1, self._spacedim))
        geometry = self._context.geometry
        if box is None and geometry._has_box:
            box = geometry.box
        self._core.write(name, None if box is None else bounds(box),
                         whole_number(samples, "samples", 2, 100_000), self._has_gradients,
                         self._diverging)

    def _has_targets(self) -> bool:
        """On the first rank, whose targets a table gets."""
        communicator = self._context.communicator
        return bool(communicator.bcast(self._at.size) if communicator else self._at.size)

    def _summary(self) -> dict[str, object]:
        # On several ranks the values may take all of them, and one alone may print.
        return {"values": self.values} if self._at.size and not self._context.communicator else {}
