"""Boundary value problems for Laplace's equation and its screened form."""

from collections.abc import Callable, Sequence

from numpy.typing import ArrayLike

from . import _core
from ._arguments import (
    Array, CheckedData, Data, Function, checked, number, number_list, refusal, rows, surface_data,
    text,
)
from ._geometry import Geometry
from ._quadrature import Quadrature, task
from ._results import announced
from ._solution import Solution
from ._work import Communicator, Progress, Resources


def robin_data(dirichlet: Data | None, neumann: Data | None,
               robin: Sequence[Data] | None) -> list[CheckedData]:
    if dirichlet is not None:
        return [1.0, 0.0, surface_data(dirichlet, "dirichlet")]
    if neumann is not None:
        return [0.0, 1.0, surface_data(neumann, "neumann")]
    if not isinstance(robin, (list, tuple)) or len(robin) != 3:
        raise refusal("robin", robin, "(a, b, g), for a u + b du/dn = g")
    return [surface_data(each, "robin") for each in robin]


def incident_field(incident: object) -> str | tuple[Callable[[Array], Array],
                                                    Callable[[Array], Array]] | None:
    if incident is None or isinstance(incident, str):
        return None if incident is None else text(incident, "incident")
    if not isinstance(incident, (list, tuple)) or len(incident) != 2:
        raise refusal("incident", incident, "a formula, or a function and that of its gradient")
    return checked(incident[0], "incident[0]"), checked(incident[1], "incident[1]", True)


def solve(geometry: Geometry | Quadrature, *, dirichlet: Data | None = None,
          neumann: Data | None = None, robin: Sequence[Data] | None = None,
          exterior: bool = False, dielectric: tuple[float, float] | None = None,
          charge: ArrayLike | None = None,
          incident: str | tuple[Function, Function] | None = None,
          screening: float | tuple[float, float] | None = None, at: ArrayLike | None = None,
          gradient: bool = False, tolerance: float | None = None, spacing: float | None = None,
          threads: int | None = None, max_memory: float | None = None,
          communicator: Communicator | None = None, progress: Progress = None) -> Solution:
    """Solves Laplace's equation inside a shape, outside it, or on both sides of a dielectric.

    Give one condition. Data are as the integrands of `integrate`, and n points from inside to
    outside.

    dirichlet
        u. This is all that an open shape takes, with `exterior`.
    neumann
        du/dn. The net flux into each bounded region must vanish, and u has mean zero on it.
    robin
        (a, b, g), for a u + b du/dn = g.
    exterior
        Whether to solve outside. There u tends to zero in 3D, and stays bounded in 2D.
    dielectric
        The permittivities inside and outside. The field is that of `charge` and `incident`.
    charge
        A point charge as (x, y, z, q), or a row for each of several. Its potential is q over the
        permittivity times the distance.
    incident
        A potential: a formula, or a pair of a function and the function of its gradient.
    screening
        The k of Laplacian u = k^2 u. For a dielectric, those inside and outside.
    at
        Points, whose values are then in the solution's `values`. The tolerance is for them alone,
        which is cheaper, and often in reach on a shape with edges when it is not for all points.
    gradient
        Whether the tolerance is for gradients too.

    The tolerance is relative to the largest value on the boundary. The other keywords are in the
    package's help.
    """
    if sum(each is not None for each in [dirichlet, neumann, robin, dielectric]) != 1:
        raise ValueError("Give one condition: `dirichlet`, `neumann`, `robin` or `dielectric`.")
    if dielectric is None and (charge is not None or incident is not None):
        raise ValueError("`charge` and `incident` act on a dielectric. Give `dielectric` too.")
    if dielectric is not None and (exterior or (charge is None and incident is None)):
        raise ValueError("A dielectric is solved on both sides, in a field. Give `charge` or "
                         "`incident`, and leave out `exterior`.")
    resources = Resources(threads, max_memory, communicator, progress)
    with task(geometry, True, tolerance, spacing, resources) as work:
        spacedim = work.context.geometry.spacedim
        targets, shape = rows([] if at is None else at, "at", spacedim)
        if dielectric is None:
            core = _core.solve_robin(
                work.support, bool(exterior), robin_data(dirichlet, neumann, robin),
                0 if screening is None else number(screening, "screening"), targets,
                bool(gradient), work.settings)
        else:
            sides = "the one inside, and the one outside"
            charges, _ = rows([] if charge is None else charge, "charge", spacedim + 1)
            core = _core.solve_dielectric(
                work.support, number_list(dielectric, "dielectric", 2, sides),
                [0, 0] if screening is None else number_list(screening, "screening", 2, sides),
                charges[:, :-1], charges[:, -1], incident_field(incident), targets,
                bool(gradient), work.settings)
    at = targets.reshape(*shape, spacedim).copy()
    return announced(Solution(core, work.context, at, bool(gradient)))
