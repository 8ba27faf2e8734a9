"""Checks what users give, and brings it into the forms that the compiled module takes."""

import inspect
import numbers
import os
import reprlib
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
FileName: TypeAlias = str | bytes | os.PathLike[str]
Function: TypeAlias = Callable[[Array], ArrayLike]
Data: TypeAlias = float | str | Function | Callable[[Array, Array], ArrayLike] | NDArray[Any]
CheckedData: TypeAlias = float | str | Array | Callable[[Array, Array], Array]

T = TypeVar("T")


def refusal(name: str, value: object, remedy: str) -> ValueError:
    return ValueError(f"`{name}` is {reprlib.repr(value)}. Give {remedy}.")


def real_array(value: object, name: str) -> NDArray[Any]:
    """In its own type and order, and with NaN for the entries that are masked."""
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise refusal(name, value, "an array whose rows are equally long") from error
    if array.dtype.kind not in "biuf":
        raise refusal(name, value, "real numbers")
    if isinstance(value, np.ma.MaskedArray) and np.any(value.mask):
        return np.where(value.mask, np.nan, array)
    return array


def float_array(value: object, name: str) -> Array:
    return real_array(value, name).astype(np.float64, copy=False)


def number(value: object, name: str) -> float:
    if isinstance(value, numbers.Real):
        return float(value)
    if (array := real_array(value, name)).ndim != 0:
        raise refusal(name, value, "one number")
    return float(array)


def optional_number(value: object, name: str) -> float | None:
    return None if value is None else number(value, name)


def number_list(value: object, name: str, count: int, meaning: str) -> list[float]:
    if (array := float_array(value, name)).shape != (count,):
        raise refusal(name, value, f"{count} numbers: {meaning}")
    return list(array)


def whole_number(value: object, name: str, least: int, most: int) -> int:
    if not isinstance(value, numbers.Integral) or not least <= int(value) <= most:
        raise refusal(name, value, f"a whole number from {least} to {most}")
    return int(value)


def text(value: object, name: str) -> str:
    if not isinstance(value, str):
        raise refusal(name, value, "a string")
    value.encode()  # The error for a lone surrogate is a ValueError.
    return value


def choice(value: object, name: str, choices: Mapping[str, T]) -> T:
    if not isinstance(value, str) or value not in choices:
        raise refusal(name, value, "one of " + ", ".join(map(repr, choices)))
    return choices[value]


def optional_choice(value: object, name: str, choices: Mapping[str, T]) -> T | None:
    return None if value is None else choice(value, name, choices)


def file_name(file: FileName) -> bytes:
    if not isinstance(file, (str, bytes, os.PathLike)) or b"\0" in os.fsencode(file):
        raise refusal("file", file, "the name of a file")
    return os.fsencode(file)


def memory_in_bytes(gib: float | None) -> int | None:
    if gib is None:
        return None
    if not number(gib, "max_memory") > 0:
        raise refusal("max_memory", gib, "a positive size in GiB, such as 0.5")
    return int(min(gib, 1e9) * 2**30)


def bounds(box: ArrayLike) -> list[float]:
    """The lower and the upper bound of each axis in turn."""
    array = float_array(box, "box")
    if array.shape not in [(2, 2), (3, 2), (4,), (6,)]:
        raise refusal("box", box, "the bounds of each axis, such as [(-2, 2), (-2, 2), (0, 1)]")
    return list(array.ravel())


def rows(value: ArrayLike, name: str, width: int) -> tuple[Array, tuple[int, ...]]:
    """The entries along the last axis as rows, and the shape of the other axes."""
    array = float_array(value, name)
    if array.shape == (0,):
        array = array.reshape(0, width)
    if array.shape[-1:] != (width,):
        raise ValueError(f"`{name}` has the shape {array.shape}. Give rows of {width} numbers.")
    return array.reshape(-1, width), array.shape[:-1]


def returned(values: object, name: str, points: Array, shape: tuple[int, ...]) -> Array:
    array = float_array(values, f"{name}(points)")
    # One number is not taken for a constant, since it mostly comes of a forgotten `axis=1`.
    if array.shape not in [shape, (*shape, 1)]:
        raise ValueError(
            f"`{name}` was given points of the shape {points.shape}, and returned the shape "
            f"{array.shape}. Return the shape {shape}: the points are rows, so x is `p[:, 0]`.")
    return array


def takes(function: Callable[..., object], n_arguments: int) -> bool:
    try:
        inspect.signature(function).bind(*range(n_arguments))
    except TypeError:
        return False
    except ValueError:  # Some built-in functions have no signature.
        pass
    return True


def checked(function: Function, name: str, gives_vectors: bool = False) -> Callable[[Array], Array]:
    if not callable(function) or not takes(function, 1):
        raise refusal(name, function, "a function of one array, which has a point in each row")
    return lambda points: returned(
        function(points), name, points, points.shape if gives_vectors else points.shape[:1])


def surface_data(data: object, name: str) -> CheckedData:
    """Of an integrand or a boundary condition."""
    if isinstance(data, str):
        return text(data, name)
    if callable(data):
        function, count = data, 1 if takes(data, 1) else 2
        if not takes(function, count):
            raise refusal(name, data, "a function of an array of points, and perhaps of normals")
        return lambda points, normals: returned(
            function(*(points, normals)[:count]), name, points, points.shape[:1])
    array = float_array(data, name)
    if array.ndim > 1:
        raise refusal(name, data, "a number, a formula, a function, or a value for each node")
    return float(array) if array.ndim == 0 else array.copy()


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array
