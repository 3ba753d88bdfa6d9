"""A pipeline that is a dict, as YAML with a line for each entry, so that a line number in a message names its key."""

import json
from collections.abc import Iterator, Mapping

import numpy as np

from ._values import text_of


def _quoted(value: object, path: str) -> str:
    return json.dumps(text_of(value, path), ensure_ascii=False)


def _lines(value: object, path: str, key: str = "", end: str = "") -> Iterator[tuple[str, str]]:
    if isinstance(value, Mapping):
        yield path, key + "{"
        for name, item in value.items():
            yield from _lines(item, f"{path}[{name!r}]", _quoted(name, path) + ": ", ",")
        yield path, "}" + end
    elif isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0):
        yield path, key + "["
        for index, item in enumerate(value):
            yield from _lines(item, f"{path}[{index}]", end=",")
        yield path, "]" + end
    else:
        yield path, key + ("null" if value is None else _quoted(value, path)) + end


def yaml_of(pipeline: Mapping[str, object]) -> tuple[str, tuple[str, ...]]:
    """The text, and for each of its lines an expression such as `pipeline['modules']['cell']`."""
    paths, lines = zip(*_lines(pipeline, "pipeline"), strict=True)
    return "\n".join(lines), paths
