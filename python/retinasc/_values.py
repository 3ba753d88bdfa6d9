"""Python's values as the text and the arrays that the library reads."""

import numbers
import os
from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

Array: TypeAlias = NDArray[np.float64]
FilePath: TypeAlias = str | os.PathLike[str]
FilePaths: TypeAlias = FilePath | Iterable[FilePath]
Quantity: TypeAlias = float | str
"""A number in the documented unit, or text such as "10 ms"."""
Value: TypeAlias = Quantity | os.PathLike[str] | Sequence[Quantity]


def text_of(value: object, name: str) -> str:
    """A list, such as that of `record`, is joined by commas."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, numbers.Integral):
        return str(value)
    if isinstance(value, numbers.Real):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, list | tuple) and not any(isinstance(item, list | tuple) for item in value):
        return ", ".join(text_of(item, name) for item in value)
    raise InputError(f"{name} must be a number, or text such as '10 ms', but is of type {type(value).__name__}")


def array_of(values: ArrayLike, name: str) -> Array:
    """Masked values become NaN, so that the library refuses them."""
    try:
        array = np.asanyarray(values)
    except ValueError as error:
        raise InputError(f"{name} must be an array of real numbers: {error}") from None
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} must be an array of real numbers, but has the dtype {array.dtype}")
    if array.ndim == 0:
        raise InputError(f"{name} must be an array, but is a single number")
    if array.size == 0:
        raise InputError(f"{name} must hold something, but has the shape {array.shape}")
    if hasattr(array, "mask"):
        array = np.where(array.mask, np.nan, np.asarray(array))
    return np.ascontiguousarray(array, dtype=np.float64)


def vector_of(values: ArrayLike, name: str) -> Array:
    array = array_of(values, name)
    if array.ndim != 1:
        raise InputError(f"{name} must have one axis, but has the shape {array.shape}")
    return array


def paths_of(paths: FilePaths) -> list[bytes]:
    return [os.fsencode(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)]
