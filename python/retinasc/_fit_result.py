"""What a fit found."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._figure import stacked_axes
from ._values import Array


@dataclass(frozen=True)
class Estimate:
    """One fitted value. Its standard `error` is infinite where the data leave it open, and NaN at a bound.

    `exact_derivative` tells whether the model's derivative by it came from the equations, and not from a difference.
    """

    value: float
    error: float
    unit: str
    start: float
    exact_derivative: bool = False


@dataclass(frozen=True, eq=False)
class FitTrace:
    """One matched port of one recording, at those of its times that lie within the run. `model` has the offset."""

    name: str
    unit: str
    time: Array
    recorded: Array
    model: Array
    held_out: NDArray[np.bool_]
    r_squared: float
    r_squared_held_out: float


@dataclass(frozen=True, eq=False, repr=False)
class FitResult:
    """The outcome of `fit`.

    Attributes:
        values: The fitted value of each free path, ready for `set`.
        estimates: The same with their errors, and then the offsets, each as "offset of" its trace.
        r_squared, r_squared_held_out: Over all traces; NaN with no such rows.
        summary: The tables that the program prints.
        starts, starts_at_best: How many searches there were, and how many of them ended at this fit.
    """

    values: dict[str, float]
    estimates: dict[str, Estimate]
    traces: list[FitTrace]
    r_squared: float
    r_squared_held_out: float
    converged: bool
    summary: str
    starts: int = 1
    starts_at_best: int = 1

    def __repr__(self) -> str:
        return f"retinasc.FitResult{'' if self.converged else ', not converged'}\n{self.summary.rstrip()}"

    def plot(self) -> Any:
        """A Matplotlib figure of the model over each trace."""
        figure, panels = stacked_axes(len(self.traces), "", "time [s]", share_x=False)
        for panel, trace in zip(panels, self.traces, strict=True):
            for rows, name, colour in (~trace.held_out, "recorded", "0.6"), (trace.held_out, "held out", "wheat"):
                if rows.any():
                    panel.plot(trace.time, np.where(rows, trace.recorded, np.nan), ".", ms=3, color=colour, label=name)
            panel.plot(trace.time, trace.model, linewidth=1.2, label="model")
            panel.set(title=trace.name, ylabel="" if trace.unit == "1" else trace.unit)
        panels[0].legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
        return figure
