"""One run of a pipeline."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

from ._arrays import NamedArrays, aligned, label
from ._errors import optional_module
from ._figure import stacked_axes
from ._job import Job, PipelineLike
from ._samples import Input
from ._spikes import Spikes, draw_raster, spikes_of
from ._turns import check
from ._values import Array, FilePaths, Value


class Result(NamedArrays):
    """The recorded ports by name: a trace has the axis time, and a mosaic time, y, x and perhaps channel.

    Attributes:
        time: Of the samples, in s.
        units: For each port, such as "uM"; "1" for a plain number.
        spikes: For each port that counts spikes, those, with their exact times.
    """

    spikes: Mapping[str, Spikes] = MappingProxyType({})  # A result that an earlier release pickled has none of its own.

    def __init__(
        self,
        title: str,
        time: Array,
        arrays: dict[str, Array],
        units: dict[str, str],
        spikes: dict[str, Spikes] | None = None,
    ) -> None:
        super().__init__(title, time, arrays, units)
        self.spikes = spikes or {}

    def __repr__(self) -> str:
        rows = [
            (label(name, self.units[name]), f"{array.shape}  {array.min():.6g} to {array.max():.6g}")
            for name, array in self.items()
        ]
        return self._heading(f"{self.time.size} samples from 0 to {self.time[-1]:g} s") + aligned(rows)

    def to_xarray(self) -> Any:
        """An xarray.Dataset with `units` attributes.

        Mosaics of a second size have axes such as `y_2`. An axis whose name a port has taken ends in `_`.
        """

        def unused(axis: str) -> str:
            return unused(axis + "_") if axis in self._arrays else axis

        xarray = optional_module("xarray", "to_xarray()")
        shapes = list(dict.fromkeys(array.shape for array in self.values() if array.ndim > 1))
        time, variables = unused("time"), {}
        for name, array in self.items():
            number = shapes.index(array.shape) + 1 if array.ndim > 1 else 1
            axes = [axis if number == 1 else f"{axis}_{number}" for axis in ("y", "x", "channel")[: array.ndim - 1]]
            variables[name] = ([time, *map(unused, axes)], array, {"units": self.units[name]})
        return xarray.Dataset(variables, {time: (time, self.time, {"units": "s"})}, {"title": self._title})

    def plot(self, *ports: str) -> Any:
        """A Matplotlib figure of these ports, or of all.

        Spikes are drawn as a raster, and any other mosaic as the mean and the range of its cells.
        """
        arrays = {name: self[name] for name in ports or self}
        figure, panels = stacked_axes(len(arrays), self._title, "time [s]")
        for panel, (name, array) in zip(panels, arrays.items(), strict=True):
            panel.set_ylabel(label(name, self.units[name]).replace(" [", "\n["))
            if name in self.spikes:
                draw_raster(panel, self.spikes[name], self.time[-1])
                continue
            cells = array.reshape(len(array), -1)
            panel.plot(self.time, cells.mean(axis=1), linewidth=1.2)
            if array.ndim > 1:
                panel.fill_between(self.time, cells.min(axis=1), cells.max(axis=1), alpha=0.2, linewidth=0)
        return figure


def run(
    pipeline: PipelineLike,
    *,
    set: Mapping[str, Value] | None = None,
    inputs: Mapping[str, Input] | None = None,
    plugins: FilePaths = (),
    allow_verilog: bool = False,
    threads: int | None = None,
) -> Result:
    """Runs a pipeline, and returns what it records.

    Args:
        pipeline: The path of a pipeline file, a dict of the same form, or the name of a packaged cell such as "rod".
        set: Values by path, as for `--set`: {"cell.kappa": 30, "simulation.duration": "2 s"}.
        inputs: For the pipeline's open inputs, or in place of its source modules: an array with an entry for each
            `simulation.sample`, a pair (time, values), or Samples. They set the duration, unless the pipeline has one.
        plugins: Shared libraries that add stage types. They can run any code.
        allow_verilog: Lets the pipeline compile and run the Verilog that it names, which can run any code.
        threads: How many work on a mosaic; by default one for each core.

    Raises:
        InputError: The pipeline or an argument is at fault.
        RunError: The run could not go on.
    """
    job = Job(pipeline, set, inputs, plugins, allow_verilog, threads)
    with job.library():
        loaded = job.load()
        job.warn(loaded.warnings())
        (time, *arrays), trains, warnings = loaded.run(check)
    job.warn(warnings)
    units = loaded.units()
    by_port = dict(zip(units, arrays, strict=True))
    spikes = {port: spikes_of(*train, by_port[port].shape[1:]) for port, train in trains.items()}
    return Result(loaded.title(), time, by_port, units, spikes)
