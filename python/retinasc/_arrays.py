"""What the results of a run and of a sweep share."""

from collections.abc import Iterator, Mapping

from . import _native
from ._values import Array


class NamedArrays(Mapping[str, Array]):
    """Arrays by name. Like a dict of arrays, two cannot be compared with ==, which here tests identity."""

    __eq__ = object.__eq__
    __hash__ = object.__hash__

    def __init__(self, title: str, time: Array, arrays: dict[str, Array], units: dict[str, str]) -> None:
        self._title = "" if title == "<pipeline>" else title
        self._arrays = arrays
        self.time = time
        self.units = units

    def __getitem__(self, name: str) -> Array:
        if name not in self._arrays:
            raise KeyError(f"'{name}' was not recorded{_native.suggestion(str(name), list(self))}")
        return self._arrays[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._arrays)

    def __len__(self) -> int:
        return len(self._arrays)

    def _heading(self, contents: str) -> str:
        return f"retinasc.{type(self).__name__}{f' of {self._title!r}' if self._title else ''}: {contents}"


def label(name: str, unit: str) -> str:
    return name if unit in ("", "1") else f"{name} [{unit}]"


def aligned(rows: list[tuple[str, str]]) -> str:
    width = max((len(name) for name, _ in rows), default=0)
    return "".join(f"\n  {name:<{width}}  {text}" for name, text in rows)
