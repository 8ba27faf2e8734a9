"""Shapes from values on a uniform grid."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import (
    Array, bounds, choice, float_array, number_list, optional_choice, optional_number, real_array,
    refusal,
)
from ._geometry import TOLERANCE_FOR_DATA, Border, Geometry


def placed(values: ArrayLike, box: ArrayLike | None, spacing: ArrayLike | None,
           origin: ArrayLike | None) -> tuple[NDArray[Any], Array, Array]:
    """The samples, the place of the first, and in rows the step along each of their axes."""
    array = real_array(values, "values")
    if array.ndim not in [2, 3] or min(array.shape) < 2:
        raise ValueError(f"`values` has the shape {array.shape}. Give two or three axes, with at "
                         "least two samples along each.")
    if box is not None:
        if spacing is not None or origin is not None:
            raise ValueError("The samples are placed twice. Give `box`, or `spacing` and `origin`.")
        lower, upper = np.reshape(bounds(box), (-1, 2)).T
        if len(lower) != array.ndim or not all(lower < upper):
            raise refusal("box", box, f"{array.ndim} pairs of bounds, each with the lower first")
        return array, lower, np.diag((upper - lower) / (np.array(array.shape) - 1))

    steps = float_array(1 if spacing is None else spacing, "spacing")
    if steps.shape in [(), (array.ndim,)]:
        steps = np.diag(np.broadcast_to(steps, array.ndim))
    if steps.shape != (array.ndim, array.ndim):
        raise refusal("spacing", spacing, "one number, one for each axis, or a row for each axis")
    if origin is None:
        return array, np.zeros(array.ndim), steps
    return array, np.array(number_list(origin, "origin", array.ndim, "a point")), steps


def describe(array: NDArray[Any]) -> str:
    return " x ".join(map(str, array.shape)) + " samples"


class SampledLevelSet(Geometry):
    """A level of the spline through an array of samples, in 2D or 3D.

    values
        `values[i, j, k]` goes with x, y and z, as from `np.meshgrid(..., indexing="ij")`. Away
        from the level they may be clamped, NaN or masked. With only two values they are a mask.
    box
        The coordinates of the first and the last sample along each axis.
    spacing, origin
        In place of `box`: the step, and the place of the first sample. The step is one number,
        one for each axis, or a vector for each axis. By default they are 1 and 0.
    iso
        The level. By default zero, or half way if there are only two values.
    inside_values
        The side of the level that is inside. By default, the one that does not hold most of the
        array's border.
    border
        Whether the shape is capped where it reaches that. By default only a mask is.

    Error estimates are for this shape. They cannot know how well it matches what was sampled.
    """

    def __init__(self, values: ArrayLike, box: ArrayLike | None = None, *,
                 spacing: ArrayLike | None = None, origin: ArrayLike | None = None,
                 iso: float | None = None, inside_values: Literal["below", "above"] | None = None,
                 border: Border | None = None):
        array, first, steps = placed(values, box, spacing, origin)
        core = _core.sampled_level_set(
            array, first, steps, optional_number(iso, "iso"),
            optional_choice(inside_values, "inside_values", _core.InsideValues.__members__),
            optional_choice(border, "border", _core.Border.__members__))
        super().__init__(core, describe(array), TOLERANCE_FOR_DATA)


class Segmentation(Geometry):
    """Some voxels of a mask or a label map, with a smooth boundary that keeps their volume.

    values, box, spacing, origin
        As for a `SampledLevelSet`.
    label, mask_above
        The voxels that have this label, or those above this value. By default, those above zero.
    border
        Whether they are capped where they reach the array's border.
    """

    def __init__(self, values: ArrayLike, box: ArrayLike | None = None, *,
                 spacing: ArrayLike | None = None, origin: ArrayLike | None = None,
                 label: float | None = None, mask_above: float | None = None,
                 border: Border = "close"):
        if label is not None and mask_above is not None:
            raise ValueError("The voxels are chosen twice. Give `label` or `mask_above`.")
        array, first, steps = placed(values, box, spacing, origin)
        core = _core.segmentation(array, first, steps, optional_number(label, "label"),
                                  optional_number(mask_above, "mask_above") or 0.0,
                                  choice(border, "border", _core.Border.__members__))
        super().__init__(core, describe(array), TOLERANCE_FOR_DATA)
