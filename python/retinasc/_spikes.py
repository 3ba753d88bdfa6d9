"""The spikes of a run."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._values import Array

_TONIC_EVENT = np.dtype([("x", np.int16), ("y", np.int16), ("t", np.int64), ("p", np.bool_)])
_MOST_MARKS = 50_000


@dataclass(frozen=True, eq=False, repr=False)
class Spikes:
    """The spikes of one port, in order of time. Each array has an entry for each spike.

    Attributes:
        t: The exact time, in s.
        x, y, channel: The cell, with y from the top; 0 for a single cell.
        p: The polarity, which is False where the count went down, as for an OFF event.
        shape: The height, the width and the channels of the mosaic; (1, 1, 1) for a single cell.
    """

    t: Array
    x: NDArray[np.int32]
    y: NDArray[np.int32]
    channel: NDArray[np.int32]
    p: NDArray[np.bool_]
    shape: tuple[int, int, int]

    def __len__(self) -> int:
        return len(self.t)

    def __repr__(self) -> str:
        times = f", from {self.t[0]:g} to {self.t[-1]:g} s" if len(self) else ""
        return f"retinasc.Spikes: {len(self)} in cells of shape {self.shape}{times}"

    def times(self, *, x: int = 0, y: int = 0, channel: int = 0) -> Array:
        """Those of one cell."""
        if not all(0 <= index < size for index, size in zip((y, x, channel), self.shape, strict=True)):
            raise InputError(f"there is no cell at y = {y}, x = {x}, channel {channel} in the shape {self.shape}")
        own: Array = self.t[(self.x == x) & (self.y == y) & (self.channel == channel)]
        return own

    @property
    def sensor_size(self) -> tuple[int, int, int]:
        """The width, the height and the 2 polarities, as tonic's transforms take them."""
        height, width, channels = self.shape
        return width * channels, height, 2

    def to_tonic(self) -> NDArray[np.void]:
        """The structured array of x, y, t and p that tonic takes, with t in the nearest microseconds.

        The channels of a mosaic lie side by side.
        """
        if max(self.sensor_size) > 1 << 15:
            raise InputError(f"tonic's array has room for 32768 x 32768 cells, but the shape is {self.shape}")
        events = np.empty(len(self), _TONIC_EVENT)
        events["x"] = self.x + self.channel * self.shape[1]
        events["y"] = self.y
        events["t"] = np.rint(self.t * 1e6)
        events["p"] = self.p
        return events


def spikes_of(times: Array, cells: NDArray[np.int32], polarities: NDArray[np.bool_], frame: tuple[int, ...]) -> Spikes:
    """`cells` are places in a flattened array of the shape `frame`."""
    height, width, channels = (*frame, 1, 1, 1)[:3]
    pixels, channel = np.divmod(cells, channels)
    y, x = np.divmod(pixels, width)
    return Spikes(times, x, y, channel, polarities, (height, width, channels))


def draw_raster(panel: Any, spikes: Spikes, duration: float) -> None:
    """With a row for each cell, in the order of a frame. Of very many spikes it draws a random choice, and says so."""
    rows = int(np.prod(spikes.shape))
    shown = np.arange(len(spikes))
    if len(shown) > _MOST_MARKS:
        shown = np.random.default_rng(0).choice(shown, _MOST_MARKS, replace=False)
        panel.set_title(f"a random {_MOST_MARKS} of {len(spikes)} spikes", loc="right", fontsize="small")
    for polarity in (True,) if spikes.p.all() else (False, True):
        own = shown[spikes.p[shown] == polarity]
        cells = np.ravel_multi_index((spikes.y[own], spikes.x[own], spikes.channel[own]), spikes.shape)
        panel.plot(spikes.t[own], cells, "|", markersize=np.clip(60 / rows, 1, 30), markeredgewidth=0.8)
    panel.update_datalim([(0, -0.5), (duration, rows - 0.5)])
    panel.locator_params(axis="y", integer=True, min_n_ticks=1)
