"""The extension. Paths and values are bytes, since they need not be UTF-8. Call it only while holding the turn."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Array: TypeAlias = NDArray[np.float64]
_Check: TypeAlias = Callable[[], None]

# name, value, and the file in which they count as written
Setting: TypeAlias = tuple[str, bytes, bytes]
# path, values, and the same
Axis: TypeAlias = tuple[str, list[bytes], bytes]
# name, values, times, rate, unit, linear
Source: TypeAlias = tuple[str, _Array, _Array | None, Setting | None, str, bool]
# the time, cell and polarity of each spike
_Train: TypeAlias = tuple[_Array, NDArray[np.int32], NDArray[np.bool_]]
# index, error, sample, measures by port and kind, traces by port
Run: TypeAlias = tuple[int, bytes, float, _Array, _Array]
# time, the name, unit and values of each array, errors by run, and notes
_Swept: TypeAlias = tuple[_Array, list[tuple[str, str, _Array]], dict[int, bytes], list[str]]
# port, column, values, unit
_Match: TypeAlias = tuple[str, str, _Array, str]
# file or name, times, matches, overrides, the table's settings, its own pipeline
Recording: TypeAlias = tuple[bytes, _Array, list[_Match], list[Setting], list[Setting], list[Setting], Pipeline | None]
# name, value, error, unit, start
_Estimate: TypeAlias = tuple[str, float, float, str, float, bool]
# name, unit, time, recorded, model, held out, R squared of the fitted and of the held-out rows
_Trace: TypeAlias = tuple[str, str, _Array, _Array, _Array, _Array, float, float]

version: str

def end_idle_threads() -> None: ...
def names_a_file(name: bytes, /) -> bool: ...
def suggestion(word: str, options: list[str], /) -> str: ...
def read_pipeline(file: bytes, /) -> bytes: ...
def axis_values(text: bytes, /) -> list[str]: ...

class Pipeline:
    def __init__(
        self,
        text: bytes | None,
        name: bytes,
        overrides: list[Setting],
        sources: list[Source],
        plugins: list[bytes],
        allow_verilog: bool,
        /,
    ) -> None: ...
    def title(self) -> str: ...
    def units(self) -> dict[str, str]: ...
    def warnings(self) -> list[str]: ...
    def run(self, check: _Check, /) -> tuple[list[_Array], dict[str, _Train], list[str]]: ...

class Sweep:
    def __init__(self, pipeline: Pipeline, axes: list[Axis], trials: Setting, spike_window: Setting, /) -> None: ...
    def shape(self) -> list[int]: ...
    def axes(self) -> list[tuple[str, _Array | list[str], str]]: ...
    def name_of_run(self, index: int, /) -> str: ...
    def runs_at_once(self) -> int: ...
    def run_some(self, indices: list[int], traces: bool, /) -> list[Run]: ...
    def run_all(
        self,
        thresholds: list[Setting],
        traces: bool,
        outputs: list[bytes],
        workers: Setting | None,
        dispatch: Callable[[NDArray[np.uint64]], Iterator[Run]] | None,
        check: _Check,
        /,
    ) -> _Swept: ...

def bode(
    pipeline: Pipeline,
    from_port: str,
    to_port: str,
    frequencies: _Array | None,
    grid: list[Setting],
    outputs: list[bytes],
    /,
) -> tuple[_Array, _Array, _Array, str]: ...
def fit(
    pipeline: Pipeline,
    recordings: list[Recording],
    free: list[tuple[str, str, str]],
    offset: bool,
    held_out: list[list[Setting]],
    iterations: Setting,
    starts: Setting,
    outputs: list[bytes],
    check: _Check,
    /,
) -> tuple[list[_Estimate], list[_Trace], float, float, bool, str, list[str], int, int]: ...
def calibrate(
    settings: list[tuple[str, str]], /
) -> tuple[list[tuple[str, float]], str, list[str], list[str], str, str, list[str]]: ...
