"""The frame of every plot."""

from typing import Any

from ._errors import optional_module


def stacked_axes(count: int, title: str, x_label: str, *, share_x: bool = True) -> tuple[Any, list[Any]]:
    """A Matplotlib figure, and its panels from the top down."""
    pyplot = optional_module("matplotlib.pyplot", "plot()")
    size = (7, 1 + 1.7 * count)
    figure, grid = pyplot.subplots(count, sharex=share_x, squeeze=False, figsize=size, layout="constrained")
    panels = list(grid[:, 0])
    for panel in panels:
        panel.spines[["top", "right"]].set_visible(False)
        panel.grid(alpha=0.25)
        panel.margins(x=0)
    if title:
        figure.suptitle(title)
    panels[-1].set_xlabel(x_label)
    figure.align_ylabels()
    return figure, panels
