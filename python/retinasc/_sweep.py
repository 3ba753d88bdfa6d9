"""A pipeline over a grid of values."""

import math
import operator
import os
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack, closing

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._dispatch import DaskClient, Plan, runs_from
from ._errors import InputError
from ._job import Job, PipelineLike
from ._samples import Input
from ._sweep_result import SweepResult
from ._turns import check
from ._values import Array, FilePaths, Quantity, Value, paths_of, text_of


def _axis(job: Job, path: str, values: str | Iterable[Value]) -> "_native.Axis":
    argument = f"vary {path}"
    if isinstance(values, str):
        texts = _native.axis_values(os.fsencode(f"{path}={values}"))
    elif isinstance(values, Iterable):
        texts = [text_of(value, argument) for value in values]
    else:
        raise InputError(f"{argument} takes a list of values, or text such as 'log:1:1e5:20', but is {values!r}")
    return path, [os.fsencode(text) for text in texts], job.place(argument)


def _window(job: Job, times: tuple[Quantity | None, Quantity | None]) -> "_native.Setting":
    if not isinstance(times, tuple | list) or len(times) != 2:
        raise InputError(f"spike_window takes a pair of times, such as (0.1, None), but is {times!r}")
    text = ":".join("" if time is None else text_of(time, "spike_window") for time in times)
    return job.setting("spike_window", "spike_window", text)


def _check_workers(executor: object, workers: int | None, chunk_size: int | None) -> None:
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(f"executor must be a concurrent.futures.Executor or a Dask Client, but is {executor!r}")
    if executor is not None and workers is not None:
        raise InputError("an executor has its own workers; give executor or workers, not both")
    if chunk_size is not None and (executor is None or operator.index(chunk_size) < 1):
        raise InputError("chunk_size must be at least 1, and needs an executor")


def _failure_warnings(study: _native.Sweep, errors: dict[int, str]) -> list[str]:
    if not errors:
        return []
    first = min(errors)
    return [
        f"{len(errors)} of {math.prod(study.shape())} runs failed, and the result's errors lists them; "
        f"{study.name_of_run(first)}: {errors[first]}"
    ]


def _result(
    title: str, study: _native.Sweep, time: Array, arrays: list[tuple[str, str, Array]], errors: dict[int, str]
) -> SweepResult:
    failed = np.zeros(study.shape(), dtype=bool)
    failed.flat[list(errors)] = True
    return SweepResult(
        title,
        time,
        {name: values for name, _, values in arrays},
        {path: unit for path, _, unit in study.axes()} | {name: unit for name, unit, _ in arrays},
        {path: np.asarray(values) for path, values, _ in study.axes()},
        failed,
        {tuple(map(int, np.unravel_index(index, failed.shape))): error for index, error in errors.items()},
    )


def sweep(
    pipeline: PipelineLike,
    vary: Mapping[str, str | Iterable[Value]] | None = None,
    *,
    trials: int = 1,
    threshold: Quantity | Mapping[str, Quantity] | None = None,
    spike_window: tuple[Quantity | None, Quantity | None] = (None, None),
    traces: bool = True,
    outputs: FilePaths = (),
    workers: int | None = None,
    executor: Executor | DaskClient | None = None,
    chunk_size: int | None = None,
    set: Mapping[str, Value] | None = None,
    inputs: Mapping[str, Input] | None = None,
    plugins: FilePaths = (),
    allow_verilog: bool = False,
) -> SweepResult:
    """Runs a pipeline at every point of a grid, and measures each trace. No result depends on where the runs are done.

    A run that fails gives a warning and NaN, while the rest go on.

    Args:
        vary: For each path of `set`, its values, or text as for `--vary`, such as "log:1:1e5:20".
        trials: Runs each point with `seed`, `seed` + 1 and so on.
        threshold: The size of peak that counts as `detected`, for all ports, or in a dict for some.
        spike_window: From when and until when spikes are counted, in s; latencies count from the first of those times.
        traces: Whether to keep the traces in memory, besides their measures.
        outputs: Files to write as well: .csv, .h5, .hdf5, .svg or .html. If it is stopped, the same call resumes.
        workers: How many local processes; by default one for each core.
        executor: Does the runs in their place: any concurrent.futures.Executor, or a Dask Client.
        chunk_size: The runs in each of the executor's tasks; by default a 64th of all, and 1 to 100 vectors of them.

    The other arguments, and the errors, are those of `run`.
    """
    _check_workers(executor, workers, chunk_size)
    job = Job(pipeline, set, inputs, plugins, allow_verilog)
    files = paths_of(outputs)
    axes = [_axis(job, path, values) for path, values in (vary or {}).items()]
    plan = Plan(job, axes, job.setting("trials", "trials", trials), _window(job, spike_window), traces or bool(files))
    by_port: Mapping[str, Quantity | None] = dict(threshold) if isinstance(threshold, Mapping) else {"": threshold}
    given = job.options(by_port, "threshold")
    processes = None if workers is None else job.setting("workers", "workers", workers)

    with job.library(), ExitStack() as cleanup:

        def dispatch(indices: NDArray[np.uint64]) -> "Iterator[_native.Run]":
            assert executor is not None
            return cleanup.enter_context(closing(runs_from(executor, plan, chunk_size, study.runs_at_once(), indices)))

        loaded = job.load()
        job.warn(loaded.warnings())
        study = _native.Sweep(loaded, axes, plan.trials, plan.spike_window)
        time, arrays, failures, notes = study.run_all(
            given, traces, files, processes, None if executor is None else dispatch, check
        )
    errors = {index: job.tidy(os.fsdecode(error)) for index, error in failures.items()}
    job.warn(notes + _failure_warnings(study, errors))
    return _result(loaded.title(), study, time, arrays, errors)
