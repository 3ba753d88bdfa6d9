"""What a sweep found."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import NamedArrays, aligned, label
from ._errors import InputError, optional_module
from ._figure import stacked_axes
from ._values import Array


class SweepResult(NamedArrays):
    """Arrays by the names of the sweep's HDF5 file. NaN fills a run that failed, and the end of a shorter one.

    A port, such as "cell.current", has its traces by each axis, trial and time. A measure, such as
    "cell.current.peak", goes by each axis and trial.

    Attributes:
        axes: The values of each varied path: numbers, or else words.
        time: Of the samples, in s; empty if no traces were kept.
        units: For each array and axis; "" where it is not known.
        failed: By each axis and trial.
        errors: The message of each run that failed, by its place in `failed`.
    """

    def __init__(
        self,
        title: str,
        time: Array,
        arrays: dict[str, Array],
        units: dict[str, str],
        axes: dict[str, NDArray[Any]],
        failed: NDArray[np.bool_],
        errors: dict[tuple[int, ...], str],
    ) -> None:
        super().__init__(title, time, arrays, units)
        self.axes = axes
        self.failed = failed
        self.errors = errors

    def __repr__(self) -> str:
        runs = " x ".join(
            f"{size} {name}" for name, size in zip([*self.axes, "trials"], self.failed.shape, strict=True)
        )
        rows = [(label(name, self.units[name]), str(array.shape)) for name, array in self.items()]
        return self._heading(runs + (f", of which {len(self.errors)} failed" if self.errors else "")) + aligned(rows)

    def to_xarray(self) -> Any:
        """An xarray.Dataset, laid out as the HDF5 file is."""
        xarray = optional_module("xarray", "to_xarray()")
        axes = [*self.axes, "trial", "time"]
        coordinates: dict[str, Any] = {"trial": np.arange(self.failed.shape[-1])}
        for name, values in self.axes.items():
            coordinates[name] = (name, values, {"units": self.units[name]} if self.units[name] else {})
        if self.time.size:
            coordinates["time"] = ("time", self.time, {"units": "s"})
        variables = {name: (axes[: array.ndim], array, {"units": self.units[name]}) for name, array in self.items()}
        return xarray.Dataset({**variables, "failed": (axes[:-1], self.failed)}, coordinates, {"title": self._title})

    def plot(self, *measures: str) -> Any:
        """A Matplotlib figure of these measures, or of each port's peak or spike count, against the last axis.

        Each is the mean of its trials, with a curve for each setting of the other axes, up to ten.
        """
        ports = [name.removesuffix(".peak") for name in self if name.endswith(".peak")]
        usual = [f"{port}.spike_count" if f"{port}.spike_count" in self else f"{port}.peak" for port in ports]
        arrays = {name: self[name] for name in measures or usual}
        if not self.axes or any(array.shape != self.failed.shape for array in arrays.values()):
            raise InputError("plot() draws measures, such as PORT.peak, against an axis; for traces use to_xarray()")
        *others, (last, along) = self.axes.items()
        figure, panels = stacked_axes(len(arrays), self._title, label(last, self.units[last]))
        settings = list(np.ndindex(self.failed.shape[:-2]))
        for place in np.unique(np.linspace(0, len(settings) - 1, 10).round().astype(int)):
            setting = settings[place]
            words = [f"{path} = {_brief(values[i])}" for (path, values), i in zip(others, setting, strict=True)]
            for panel, (name, array) in zip(panels, arrays.items(), strict=True):
                panel.plot(along, _mean_of_trials(array[setting]), ".-", label=", ".join(words))
                panel.set_ylabel(label(name, self.units[name]).replace(" [", "\n["))
                panel.margins(x=0.02)
        if along.dtype.kind == "f" and 0 < 100 * along.min() <= along.max():
            panels[0].set_xscale("log")
        if others:
            panels[0].legend(frameon=False, fontsize="small")
        return figure


def _brief(value: float | str) -> str:
    return value if isinstance(value, str) else f"{value:.4g}"


def _mean_of_trials(values: Array) -> Array:
    with np.errstate(invalid="ignore"):
        mean: Array = np.nansum(values, axis=-1) / np.isfinite(values).sum(axis=-1)
    return mean
