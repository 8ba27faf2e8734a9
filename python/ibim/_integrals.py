"""Integrals over curves and surfaces."""

from collections.abc import Sequence
from typing import Any

from . import _core
from ._arguments import Array, CheckedData, Data, FileName, file_name, refusal, surface_data
from ._geometry import Geometry
from ._quadrature import Quadrature, task
from ._results import Result, announced
from ._work import Communicator, Progress, Resources


class Integral(Result):
    """What `integrate` gives, besides all that a `Result` has.

    value, values
        The first integral, and an array of all.
    quadrature
        The rule that gave them.
    """

    def __init__(self, report: dict[str, Any], values: Array, quadrature: Quadrature,
                 integrands: list[CheckedData]):
        super().__init__(report, quadrature._context)
        self.value = float(values[0])
        self.values = values
        self.quadrature = quadrature
        self._integrands = integrands

    def write(self, file: FileName) -> None:
        """Writes the nodes with the integrands as .vtu or .csv, or a picture as .png."""
        self.quadrature._core.write_integrands(file_name(file), self._integrands)

    def _summary(self) -> dict[str, object]:
        return {"value": self.value} if len(self.values) == 1 else {"values": self.values}

    def __float__(self) -> float:
        return self.value


def integrate(geometry: Geometry | Quadrature, integrand: Data | Sequence[Data] = 1.0, *,
              tolerance: float | None = None, spacing: float | None = None,
              threads: int | None = None, max_memory: float | None = None,
              communicator: Communicator | None = None, progress: Progress = None) -> Integral:
    """The integral over a curve or a surface.

    integrand
        A number. Or a formula in x, y, z, nx, ny, nz, curvature and gaussian_curvature. Or a
        function of an (n, spacedim) array of points, and of their normals if it needs a second
        argument. On a `Quadrature` it may be an array of values at the nodes. The integrands in
        a list or a tuple share the work.

    The tolerance is relative to the integral of the integrand's magnitude. The other keywords are
    in the package's help.
    """
    several = integrand if isinstance(integrand, (list, tuple)) else [integrand]
    if not several:
        raise refusal("integrand", integrand, "at least one")
    integrands = [surface_data(each, "integrand") for each in several]
    resources = Resources(threads, max_memory, communicator, progress)
    with task(geometry, False, tolerance, spacing, resources) as work:
        report, values, rule = _core.integrate(work.support, integrands, work.settings)
    return announced(Integral(report, values, Quadrature._of(rule, work.context), integrands))
