"""Fitting a pipeline's parameters to recordings."""

import os
from collections.abc import Iterable, Mapping

import numpy as np

from . import _native
from ._errors import InputError
from ._fit_result import Estimate, FitResult, FitTrace
from ._job import Job, PipelineLike
from ._recording import Bounds, Recording, RecordingFile
from ._samples import Input
from ._turns import check
from ._values import FilePaths, Value, paths_of, text_of, vector_of


def _ends(bounds: Bounds, name: str) -> Bounds:
    if isinstance(bounds, str) or not hasattr(bounds, "__len__") or len(bounds) != 2:
        raise InputError(f"{name} must be a pair (low, high), with None for an open end, but is {bounds!r}")
    return bounds


def _free_fields(path: str, bounds: Bounds | None) -> tuple[str, str, str]:
    name = f"the range of {path}"
    low, high = (
        "" if end is None else text_of(end, name) for end in _ends((None, None) if bounds is None else bounds, name)
    )
    return path, low, high


def _recording_fields(job: Job, data: Recording | RecordingFile, number: int) -> "_native.Recording":
    nothing = np.empty(0)
    if isinstance(data, RecordingFile):
        name, time = os.fsencode(data.path), nothing
        matches = [(port, str(column), nothing, "") for port, column in data.match.items()]
        table = job.options({key: getattr(data, key) for key in ("time_column", "time_unit", "rate", "decimal")})
    elif isinstance(data, Recording):
        called = data.name or f"recording {number}"
        for port in data.units.keys() - data.match.keys():
            raise InputError(f"{called} has a unit for '{port}', which it does not match")
        name, time, table = os.fsencode(called), vector_of(data.time, f"the time of {called}"), []
        matches = [
            (port, "", vector_of(values, f"{port} in {called}"), data.units.get(port, ""))
            for port, values in data.match.items()
        ]
    else:
        raise TypeError(f"a recording must be a Recording or a RecordingFile, but is of type {type(data).__name__}")
    start, end = _ends(data.window, "a window")
    window = job.options({"from": start, "to": end}, "window")
    own_pipeline = job.load(data.inputs) if data.inputs else None
    return name, time, matches, job.settings("set", data.set), table, window, own_pipeline


def fit(
    pipeline: PipelineLike,
    recordings: Recording | RecordingFile | Iterable[Recording | RecordingFile],
    *,
    free: str | Iterable[str] | Mapping[str, Bounds | None] = (),
    offset: bool = False,
    hold_out: Iterable[Bounds] = (),
    iterations: int = 100,
    starts: int = 1,
    outputs: FilePaths = (),
    set: Mapping[str, Value] | None = None,
    inputs: Mapping[str, Input] | None = None,
    plugins: FilePaths = (),
    allow_verilog: bool = False,
    threads: int | None = None,
) -> FitResult:
    """Finds the values that bring the pipeline closest to the recordings, by bounded least squares.

    Args:
        recordings: One or several, which share the free values.
        free: Paths as for `set`, or a dict from each to its (low, high). Each starts where the pipeline has it.
        offset: Also fits a constant for each trace, which is added to the model.
        hold_out: Stretches (from, to) of time that are scored and not fitted. None leaves an end open.
        iterations: The most to take in each search.
        starts: How many searches. The first is from the pipeline's values, and the others from across the bounds.
        outputs: Files to write as well: .yaml or .yml for the fitted pipeline, and .html for a report.

    The other arguments, and the errors, are those of `run`.
    """
    job = Job(pipeline, set, inputs, plugins, allow_verilog, threads)
    listed = [recordings] if isinstance(recordings, Recording | RecordingFile) else recordings
    bounds = free if isinstance(free, Mapping) else dict.fromkeys([free] if isinstance(free, str) else free)
    stretches = [_ends(stretch, "each stretch of hold_out") for stretch in hold_out]
    with job.library():
        data = [_recording_fields(job, recording, number) for number, recording in enumerate(listed, 1)]
        loaded = (data and data[0][-1]) or job.load()
        job.warn(loaded.warnings())
        found, traces, fitted, held_out, converged, summary, warnings, searches, at_best = _native.fit(
            loaded,
            data,
            [_free_fields(path, ends) for path, ends in bounds.items()],
            offset,
            [job.options({"from": start, "to": end}, "hold_out") for start, end in stretches],
            job.setting("iterations", "iterations", iterations),
            job.setting("starts", "starts", starts),
            paths_of(outputs),
            check,
        )
    job.warn(warnings)
    estimates: dict[str, Estimate] = {}
    for name, value, error, unit, start, exact in found:
        while name in estimates:  # Two recordings may have one name.
            name += "'"
        estimates[name] = Estimate(value, error, unit, start, exact)
    return FitResult(
        {path: estimates[path].value for path in bounds},
        estimates,
        [FitTrace(*trace[:5], trace[5] != 0, *trace[6:]) for trace in traces],
        fitted,
        held_out,
        converged,
        summary,
        searches,
        at_best,
    )
