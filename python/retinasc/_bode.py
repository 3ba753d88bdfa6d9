"""The frequency response between two ports."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from . import _native
from ._arrays import label
from ._errors import InputError, optional_module
from ._figure import stacked_axes
from ._job import Job, PipelineLike
from ._samples import Input
from ._values import Array, FilePaths, Quantity, Value, paths_of, vector_of


@dataclass(frozen=True, eq=False, repr=False)
class BodeResult:
    """How a small sine passes from one port to another.

    Attributes:
        frequency: In Hz.
        gain: The ratio of the amplitudes, in `unit`.
        phase: In degrees, unwrapped from zero frequency; NaN where the gain vanishes.
    """

    from_port: str
    to_port: str
    frequency: Array
    gain: Array
    phase: Array
    unit: str

    def __repr__(self) -> str:
        return (
            f"retinasc.BodeResult from {self.from_port} to {self.to_port}: {self.frequency.size} frequencies from "
            f"{self.frequency.min():g} to {self.frequency.max():g} Hz, {label('gain', self.unit)} up to "
            f"{self.gain.max():.6g}"
        )

    def to_xarray(self) -> Any:
        """An xarray.Dataset of `gain` and `phase` by `frequency`."""
        return optional_module("xarray", "to_xarray()").Dataset(
            {
                "gain": ("frequency", self.gain, {"units": self.unit}),
                "phase": ("frequency", self.phase, {"units": "deg"}),
            },
            {"frequency": ("frequency", self.frequency, {"units": "Hz"})},
        )

    def plot(self) -> Any:
        """A Matplotlib figure of the gain and the phase."""
        figure, (gain, phase) = stacked_axes(2, f"From {self.from_port} to {self.to_port}", "frequency [Hz]")
        order = self.frequency.argsort()
        gain.loglog(self.frequency[order], self.gain[order])
        gain.set_ylabel(label("gain", self.unit))
        phase.semilogx(self.frequency[order], self.phase[order])
        phase.set_ylabel("phase [deg]")
        return figure


def bode(
    pipeline: PipelineLike,
    from_port: str,
    to_port: str,
    *,
    frequencies: ArrayLike | None = None,
    lowest: Quantity | None = None,
    highest: Quantity | None = None,
    points: int | None = None,
    outputs: FilePaths = (),
    set: Mapping[str, Value] | None = None,
    inputs: Mapping[str, Input] | None = None,
    plugins: FilePaths = (),
    allow_verilog: bool = False,
) -> BodeResult:
    """The gain and phase from an input or output to an output, linearised where the pipeline starts.

    Args:
        frequencies: In Hz, in any order. With none, they come from the next three.
        lowest, highest: In Hz, or such as "0.3 rad/s"; by default whole decades that cover the dynamics.
        points: How many, in equal ratios; by default 20 a decade.
        outputs: Files to write as well: .csv, .svg or .html.

    The other arguments, and the errors, are those of `run`.
    """
    job = Job(pipeline, set, inputs, plugins, allow_verilog)
    grid = job.options({"lowest": lowest, "highest": highest, "points": points})
    if grid and frequencies is not None:
        raise InputError(f"give frequencies or {grid[0][0]}, not both")
    listed = None if frequencies is None else vector_of(frequencies, "frequencies")
    with job.library():
        loaded = job.load()
        job.warn(loaded.warnings())
        return BodeResult(
            from_port, to_port, *_native.bode(loaded, from_port, to_port, listed, grid, paths_of(outputs))
        )
