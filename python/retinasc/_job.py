"""All that is needed to load a pipeline, in a form that another process can take."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeAlias

from . import _native
from ._dict_text import yaml_of
from ._errors import Error, InputError, warn
from ._samples import Input, samples_of
from ._turns import turn
from ._values import FilePath, FilePaths, Value, array_of, paths_of, text_of, vector_of

PipelineLike: TypeAlias = FilePath | Mapping[str, Any]


class Job:
    """The library takes relative paths from the file in which they are written. So each argument counts as written in
    a file such as `<set cell.kappa>` in the caller's working folder, and `tidy` takes that out of messages again.
    """

    def __init__(
        self,
        pipeline: PipelineLike,
        overrides: Mapping[str, Value] | None,
        inputs: Mapping[str, Input] | None,
        plugins: FilePaths,
        allow_verilog: bool,
        threads: int | None = None,
    ) -> None:
        self._folder = os.path.join(os.getcwd(), "")
        self._keys: tuple[str, ...] = ()
        self._text: bytes | None = None
        if isinstance(pipeline, Mapping):
            text, self._keys = yaml_of(pipeline)
            self._text, self._name = os.fsencode(text), self.place("pipeline")
        elif isinstance(pipeline, str) and not _native.names_a_file(os.fsencode(pipeline)):
            self._name = os.fsencode(pipeline)
        else:
            self._text, self._name = _native.read_pipeline(os.fsencode(pipeline)), self._absolute(pipeline)
        self._overrides = self.settings("set", overrides) + self.options({"simulation.threads": threads}, "threads")
        self._sources = self._sources_of(inputs)
        self._plugins = [self._absolute(os.fsdecode(path)) for path in paths_of(plugins)]
        self._allow_verilog = allow_verilog

    def _absolute(self, path: FilePath) -> bytes:
        return os.fsencode(os.path.join(self._folder, path))

    def place(self, argument: str) -> bytes:
        return self._absolute(f"<{argument.replace('/', '|')}>")

    def setting(self, argument: str, name: str, value: object) -> "_native.Setting":
        return name, os.fsencode(text_of(value, argument)), self.place(argument)

    def settings(self, argument: str, values: Mapping[str, object] | None) -> "list[_native.Setting]":
        return [self.setting(f"{argument} {name}", str(name), value) for name, value in _items(values, argument)]

    def options(self, values: Mapping[str, object], argument: str = "") -> "list[_native.Setting]":
        """Of the keyword arguments that were given."""
        return [self.setting(argument or name, name, value) for name, value in values.items() if value is not None]

    def _sources_of(self, inputs: Mapping[str, Input] | None) -> "dict[str, _native.Source]":
        return {name: self._source(str(name), given) for name, given in _items(inputs, "inputs")}

    def _source(self, name: str, given: Input) -> "_native.Source":
        samples, argument = samples_of(given), f"input {name}"
        if samples.interpolation not in ("hold", "linear"):
            raise InputError(f"{argument}: interpolation must be 'hold' or 'linear', but is {samples.interpolation!r}")
        return (
            name,
            array_of(samples.values, argument),
            None if samples.time is None else vector_of(samples.time, f"the time of {argument}"),
            None if samples.rate is None else self.setting(argument, "rate", samples.rate),
            samples.unit or "",
            samples.interpolation == "linear",
        )

    def load(self, more_inputs: Mapping[str, Input] | None = None) -> _native.Pipeline:
        """Call it within `library`."""
        sources = list((self._sources | self._sources_of(more_inputs)).values())
        return _native.Pipeline(self._text, self._name, self._overrides, sources, self._plugins, self._allow_verilog)

    @contextmanager
    def library(self) -> Iterator[None]:
        """Waits for this thread's turn, and tidies the message of an error."""
        try:
            with turn:
                yield
        except Error as error:
            error.args = (self.tidy(str(error)),)
            raise

    def warn(self, messages: Iterable[str]) -> None:
        warn([self.tidy(message) for message in messages])

    def tidy(self, message: str) -> str:
        def argument(place: re.Match[str]) -> str:
            line = int(place[2] or 0)
            return self._keys[line - 1] if place[1] == "pipeline" and 0 < line <= len(self._keys) else place[1]

        folder = r"(?<![^\s'(])" + re.escape(self._folder)
        message = re.sub(folder + r"<([^>]*)>(?::(\d+))?(?::\d+)?", argument, message)
        return message if self._folder == os.sep else re.sub(folder, "", message)


def _items(values: Mapping[str, Any] | None, argument: str) -> Iterable[tuple[str, Any]]:
    if values is not None and not isinstance(values, Mapping):
        raise TypeError(f"{argument} must be a dict by name, but is of type {type(values).__name__}")
    return () if values is None else values.items()
