"""What a pipeline is fitted to."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import TypeAlias

from numpy.typing import ArrayLike

from ._samples import Input
from ._values import FilePath, Quantity, Value

Bounds: TypeAlias = tuple[Quantity | None, Quantity | None]


@dataclass(frozen=True, eq=False)
class Recording:
    """Arrays that outputs of the pipeline should follow.

    Attributes:
        time: In s.
        match: For an output at any depth, a value for each time.
        units: For those of `match` that are not in the unit of their port.
        name: For messages and reports; by default "recording 1" and so on.
        window: The times (from, to) whose rows are used. None leaves an end open.
        set, inputs: As for `run`, for this recording alone.
    """

    time: ArrayLike
    match: Mapping[str, ArrayLike]
    _: KW_ONLY
    units: Mapping[str, str] = field(default_factory=dict)
    name: str | None = None
    set: Mapping[str, Value] | None = None
    inputs: Mapping[str, Input] | None = None
    window: Bounds = (None, None)


@dataclass(frozen=True, eq=False)
class RecordingFile:
    """A table whose columns outputs of the pipeline should follow.

    Attributes:
        match: For an output at any depth, a column by name, or by number from 1.
        time_column, time_unit, rate, decimal: As for a `file` source; by default those of one that reads this table.
        window: The times (from, to) whose rows are used. None leaves an end open.
        set, inputs: As for `run`, for this recording alone.
    """

    path: FilePath
    match: Mapping[str, str | int]
    _: KW_ONLY
    time_column: str | int | None = None
    time_unit: str | None = None
    rate: Quantity | None = None
    decimal: str | None = None
    set: Mapping[str, Value] | None = None
    inputs: Mapping[str, Input] | None = None
    window: Bounds = (None, None)
