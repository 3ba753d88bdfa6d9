"""What goes wrong, and how it is told."""

import importlib
import inspect
import warnings
from collections.abc import Iterable
from typing import Any


class Error(Exception):
    """The base of InputError and RunError."""


class InputError(Error, ValueError):
    """Bad input, for which the program exits with 2."""


class RunError(Error, RuntimeError):
    """A run that could not go on, for which the program exits with 1."""


class PipelineWarning(UserWarning):
    """What the program would print as a warning."""


def warn(messages: Iterable[str]) -> None:
    """Warns at the line that called into this package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    del frame
    for message in messages:
        warnings.warn(message, PipelineWarning, stacklevel=level)


def optional_module(name: str, purpose: str) -> Any:
    package = name.partition(".")[0]
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] != package:
            raise
        raise ModuleNotFoundError(f"{purpose} needs {package}; run: pip install {package}", name=package) from None
