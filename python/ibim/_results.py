"""What all results have in common."""

import abc
import base64
import html
import math
import tempfile
import warnings
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from ._arguments import FileName
from ._quadrature import Context


class ToleranceWarning(UserWarning):
    """The tolerance was not reached. The result is the best that could be had."""


class InputWarning(UserWarning):
    """The tolerance was reached, but there is something to know about the shape or the data."""


class Result(abc.ABC):
    """What every result says of its accuracy, of the shape and of the final grid.

    error_estimate
        In the terms of the tolerance. None on a grid that was given.
    within_tolerance
        Whether there is an estimate, and it is within the tolerance.
    converged
        False if the linear solver stopped short, on a grid that was given too.
    measure, volume
        The length or the area; and what it encloses, which is None if the shape is open.
    components
        The number of connected pieces of the curve or the surface.
    nodes, spacing, iterations
        Of the final grid. The spacing is the finest.
    warnings
        Whole sentences.
    """

    def __init__(self, report: dict[str, Any], context: Context):
        self.error_estimate: float | None = report["error_estimate"]
        self.within_tolerance: bool = report["within_tolerance"]
        self.converged: bool = report["converged"]
        self.measure: float = report["measure"]
        self.volume: float | None = report["volume"]
        self.components: int = report["components"]
        self.nodes: int = report["nodes"]
        self.spacing: float = report["spacing"]
        self.iterations: int = report["iterations"]
        self.warnings: list[str] = report["warnings"]
        self._context = context

    @abc.abstractmethod
    def write(self, file: FileName) -> None:
        """Writes what the command's `--output` does. A failed write leaves an older file whole."""

    @abc.abstractmethod
    def _summary(self) -> dict[str, object]:
        """What `repr` shows before the report."""

    def _format(self, value: object) -> str:
        """With the digits that are right, and one more."""
        error = min(max(self._context.tolerance, self.error_estimate or 0), 1)
        digits = min(max(math.ceil(-math.log10(error)) + 1, 2), 15)

        def rounded(x: float) -> str:
            return f"{float(f'{x:.{digits}g}'):.15g}"

        if isinstance(value, np.ndarray):
            return np.array2string(value, separator=", ", threshold=36, edgeitems=2,
                                   formatter={"float_kind": lambda x: rounded(float(x))})
        return rounded(value) if isinstance(value, float) else str(value)

    def __repr__(self) -> str:
        lines = self._summary() | {
            "error_estimate": self.error_estimate and f"{self.error_estimate:.2g}",
            "within_tolerance": self.within_tolerance, "measure": self.measure,
            "volume": self.volume, "nodes": self.nodes}
        shown = [f"{name:>18}: " + self._format(value).replace("\n", "\n" + 20 * " ")
                 for name, value in lines.items() if value is not None]
        return "\n".join([type(self).__name__, *shown,
                          *(f"{'warning':>18}: {sentence}" for sentence in self.warnings)])

    @cached_property
    def _picture(self) -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "picture.png")
            self.write(file)
            return file.read_bytes()

    def _repr_png_(self) -> bytes | None:
        # A notebook asks one rank alone, and a picture takes all of them.
        return None if self._context.communicator else self._picture

    def _repr_html_(self) -> str:
        page = f"<pre>{html.escape(repr(self))}</pre>"
        if picture := self._repr_png_():
            page += f'<img src="data:image/png;base64,{base64.b64encode(picture).decode()}">'
        return page


SomeResult = TypeVar("SomeResult", bound=Result)


def announced(result: SomeResult) -> SomeResult:
    """Raises the warnings of a result, at the line that called this function's caller."""
    if not (result.converged if result.error_estimate is None else result.within_tolerance):
        warnings.warn(" ".join(result.warnings), ToleranceWarning, stacklevel=3)
    else:
        for sentence in result.warnings:
            warnings.warn(sentence, InputWarning, stacklevel=3)
    return result
