"""Shapes from files."""

import os
from collections.abc import Sequence
from typing import Literal

from numpy.typing import ArrayLike

from . import _core
from ._arguments import (
    FileName, bounds, file_name, memory_in_bytes, optional_choice, optional_number, refusal, text,
    whole_number,
)
from ._geometry import TOLERANCE_FOR_DATA, Border, Geometry
from ._molecules import Molecule, Surface


def options_for_atoms(surface: Surface | None, probe: float | None,
                      max_memory: float | None) -> _core.FileOptions:
    options = _core.FileOptions()
    options.surface = optional_choice(surface, "surface", _core.Surface.__members__)
    options.probe = optional_number(probe, "probe")
    options.max_memory = memory_in_bytes(max_memory)
    return options


def molecule_in(file: FileName, options: _core.FileOptions) -> Molecule:
    return Molecule._of(_core.read_molecule(file_name(file), options), repr(os.fsdecode(file)))


def read_geometry(file: FileName, *, iso: float | None = None,
                  inside_values: Literal["below", "above"] | None = None,
                  label: float | None = None, mask_above: float | None = None,
                  border: Border | None = None, layer: int | None = None, array: str = "",
                  columns: Sequence[str | int] = (), box: ArrayLike | None = None,
                  surface: Surface | None = None, probe: float | None = None,
                  max_memory: float | None = None) -> Geometry:
    """The shape in a file of samples, points, triangles, cells or atoms.

    iso, inside_values, label, mask_above, border
        As for a `SampledLevelSet` or a `Segmentation`.
    layer
        One layer, channel or time of several, from 0.
    array
        One array of a VTK file with several.
    columns
        The coordinates in a table, each by its heading or its number from 1.
    box
        For pictures, and for samples that have no coordinates of their own.
    surface, probe
        As for a `Molecule`, which a PQR file gives.
    max_memory
        In GiB, for reading the file and building its shape.

    An option that does not apply to the file is refused. What was doubtful in the file is among
    the warnings of each result.
    """
    options = options_for_atoms(surface, probe, max_memory)
    options.level = optional_number(iso, "iso")
    options.inside = optional_choice(inside_values, "inside_values", _core.InsideValues.__members__)
    options.label = optional_number(label, "label")
    options.mask_above = optional_number(mask_above, "mask_above")
    options.border = optional_choice(border, "border", _core.Border.__members__)
    options.layer = None if layer is None else whole_number(layer, "layer", 0, 2**31)
    options.array = text(array, "array")
    if not isinstance(columns, (list, tuple)):
        raise refusal("columns", columns, 'a list, such as ["x", "y"] or [2, 3, 4]')
    options.columns = [text(str(column), "columns") for column in columns]
    options.box = [] if box is None else bounds(box)
    if file_name(file).lower().endswith(b".pqr"):
        return molecule_in(file, options)
    return Geometry(_core.read_geometry(file_name(file), options), repr(os.fsdecode(file)),
                    TOLERANCE_FOR_DATA)


def read_molecule(file: FileName, *, surface: Surface | None = None, probe: float | None = None,
                  max_memory: float | None = None) -> Molecule:
    """The molecule in a PQR file. Of several models the first is taken, with a warning."""
    return molecule_in(file, options_for_atoms(surface, probe, max_memory))
