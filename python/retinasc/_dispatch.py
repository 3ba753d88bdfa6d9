"""Hands the runs of a sweep to an executor, in chunks."""

import pickle
from collections.abc import Generator
from concurrent.futures import Executor, as_completed
from dataclasses import dataclass
from typing import Any, Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import RunError
from ._job import Job
from ._turns import turn_given_up


@runtime_checkable
class DaskClient(Protocol):
    def get_executor(self, **options: Any) -> Executor: ...
    def submit(self, function: Any, /, *arguments: Any, **options: Any) -> Any: ...


@dataclass(frozen=True)
class Plan:
    """All that a worker needs to know."""

    job: Job
    axes: "list[_native.Axis]"
    trials: "_native.Setting"
    spike_window: "_native.Setting"
    traces: bool


def run_chunk(version: str, pickled_plan: bytes, indices: NDArray[np.uint64]) -> "list[_native.Run]":
    if version != _native.version:
        raise RunError(f"a worker has retinasc {_native.version}, but the sweep comes from {version}; install the same")
    plan: Plan = pickle.loads(pickled_plan)
    with plan.job.library():
        study = _native.Sweep(plan.job.load(), plan.axes, plan.trials, plan.spike_window)
        together = study.runs_at_once()
    runs = []
    for first in range(0, len(indices), together):
        with plan.job.library():
            runs += study.run_some(indices[first : first + together].tolist(), plan.traces)
    return runs


def runs_from(
    executor: Executor | DaskClient, plan: Plan, chunk_size: int | None, together: int, indices: NDArray[np.uint64]
) -> "Generator[_native.Run, None, None]":
    """Yields them as they end. Chunks that have not begun are cancelled if it is closed, or one raises.

    `together` is the number of runs that share a vector.
    """
    # A chunk pays for loading the pipeline, and a lost one is done again.
    size = chunk_size or together * min(max(len(indices) // together // 64, 1), 100)
    with turn_given_up():
        shared: Any = pickle.dumps(plan)
        if isinstance(executor, DaskClient):
            # As a task's result, it goes to each worker once. Unlike scattered data, it survives the loss of one.
            client: DaskClient = executor
            shared, executor = client.submit(bytes, shared, pure=False), client.get_executor(pure=False)
        pending = set()
        try:
            for first in range(0, len(indices), size):
                pending.add(executor.submit(run_chunk, _native.version, shared, indices[first : first + size]))
            for future in as_completed(pending):
                pending.remove(future)
                yield from future.result()
        finally:
            for future in pending:
                future.cancel()
