"""The layer operators of Laplace's equation, for SciPy's solvers."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import Array, float_array, number, refusal, rows
from ._geometry import Geometry
from ._quadrature import Quadrature, task
from ._work import Resources

if TYPE_CHECKING:
    from scipy.sparse.linalg import LinearOperator


class LayerPotentials:
    """The layer operators on a shape. They map a density at the nodes to a potential there.

    With G = 1 / (4 pi r), or -log(r) / (2 pi) in 2D, and n from inside to outside, S has the
    kernel G, D has dG/dn at the source, and D' has dG/dn at the target. D and D' are principal
    values, so D 1 = -1/2. The double layer's limit from inside is D - 1/2.

    The operators store no matrix. Their kernels are regularised, so use them in equations of the
    second kind, and `single_layer_with_diagonal` in one of the first.

    geometry
        A shape, or a `Quadrature` that is `for_layers`.

    The keywords are as for a `Quadrature`. The rule is in `quadrature`.
    """

    def __init__(self, geometry: Geometry | Quadrature, *, tolerance: float | None = None,
                 spacing: float | None = None, threads: int | None = None,
                 max_memory: float | None = None):
        resources = Resources(threads, max_memory, None, False)
        with task(geometry, True, tolerance, spacing, resources) as work:
            rule = work.support
            if isinstance(rule, _core.Geometry):
                rule = _core.Quadrature(rule, True, None, work.settings)
            if rule.is_shared():
                raise ValueError("SciPy's operators live on one rank. Give a quadrature that was "
                                 "made without a communicator.")
            self._core = _core.Layers(rule, work.settings)
        self.quadrature = Quadrature._of(rule, work.context)

    @property
    def single_layer(self) -> "LinearOperator":
        """S."""
        return self.combination(1, 0)

    @property
    def double_layer(self) -> "LinearOperator":
        """D."""
        return self.combination(0, 1)

    @property
    def adjoint_double_layer(self) -> "LinearOperator":
        """D'. The single layer's normal derivative from inside is D' + 1/2."""
        return self._operator(self._core.adjoint_double_layer)

    @property
    def single_layer_with_diagonal(self) -> "LinearOperator":
        """S, in a form that vanishes on no density, so that S s = g may be solved with it."""
        return self._operator(self._core.single_layer_with_diagonal)

    def combination(self, single_layer: float, double_layer: float) -> "LinearOperator":
        """`single_layer` S + `double_layer` D, at the cost of one of them."""
        return self._operator(partial(self._core.combination, number(single_layer, "single_layer"),
                                      number(double_layer, "double_layer")))

    def potential(self, points: ArrayLike, *, single_layer: ArrayLike | None = None,
                  double_layer: ArrayLike | None = None, exterior: bool = True) -> Array:
        """The potential of two densities, at any distance from the boundary.

        `exterior` says from which side a point on the boundary is approached.
        """
        return self._evaluate(points, single_layer, double_layer, exterior, False)

    def gradient(self, points: ArrayLike, *, single_layer: ArrayLike | None = None,
                 double_layer: ArrayLike | None = None, exterior: bool = True) -> Array:
        """The gradient of `potential`."""
        return self._evaluate(points, single_layer, double_layer, exterior, True)

    def __repr__(self) -> str:
        return f"<LayerPotentials on {self.quadrature!r}>"

    def _density(self, values: ArrayLike | None, name: str) -> Array:
        if values is None:
            return np.empty(0)
        if (array := float_array(values, name)).shape != (len(self.quadrature),):
            raise refusal(name, values, f"a value for each of the {len(self.quadrature)} nodes")
        return array

    def _evaluate(self, points: ArrayLike, single_layer: ArrayLike | None,
                  double_layer: ArrayLike | None, exterior: bool, gradient: bool) -> Array:
        spacedim = self.quadrature._context.geometry.spacedim
        targets, shape = rows(points, "points", spacedim)
        values, gradients = self._core.evaluate(
            self._density(single_layer, "single_layer"),
            self._density(double_layer, "double_layer"), targets, gradient, bool(exterior))
        return gradients.reshape(*shape, spacedim) if gradient else values.reshape(shape)[()]

    def _operator(self, apply: Callable[[Array], Array]) -> "LinearOperator":
        # SciPy takes longer to import than all the rest, and only this needs it.
        from scipy.sparse.linalg import LinearOperator

        def matvec(density: NDArray[Any]) -> NDArray[Any]:
            if np.iscomplexobj(density):
                return apply(density.real) + 1j * apply(density.imag)
            return apply(float_array(density, "density"))

        return LinearOperator(2 * (len(self.quadrature),), matvec, dtype=np.float64)
