"""Gathers the runs of a sweep, in any order, into its result."""

import os

import numpy as np

from . import _native
from ._errors import InputError
from ._job import Job
from ._sweep_result import SweepResult
from ._values import Array

_ONE_TIME_AXIS = "traces share one time axis, so simulation.sample cannot vary; set it, or pass traces=False"


class SweepStore:
    def __init__(self, job: Job, pipeline: _native.Pipeline, study: _native.Sweep, traces: bool) -> None:
        if traces and study.sample_varies():
            raise InputError(_ONE_TIME_AXIS)
        self._job, self._pipeline, self._study, self._keeps_traces = job, pipeline, study, traces
        ports = len(pipeline.units())
        self._measures = np.full((ports, len(_native.measures), study.size()), np.nan)
        self._traces = np.empty((ports, study.size(), 0))
        self._sample = 0.0
        self._samples = 0
        self._errors: dict[int, str] = {}

    def add(self, run: "_native.Run") -> None:
        index, error, sample, measures, traces = run
        if error:
            self._errors[index] = self._job.tidy(os.fsdecode(error))
            return
        self._measures[:, :, index] = measures
        if not self._keeps_traces:
            return
        if self._sample not in (0, sample):
            raise InputError(_ONE_TIME_AXIS)
        samples, room = traces.shape[1], self._traces.shape[2]
        self._sample, self._samples = sample, max(samples, self._samples)
        if samples > room:  # Where the duration varies, the room grows in few steps.
            more = max(samples - room, room // 2)
            self._traces = np.pad(self._traces, [(0, 0), (0, 0), (0, more)], constant_values=np.nan)
        self._traces[:, index, :samples] = traces

    def warnings(self) -> list[str]:
        if not self._errors:
            return []
        first = min(self._errors)
        return [
            f"{len(self._errors)} of {self._study.size()} runs failed, and the result's errors lists them; "
            f"{self._study.name_of_run(first)}: {self._errors[first]}"
        ]

    def result(self, thresholds: list[float | None]) -> SweepResult:
        axes = {path: np.asarray(values) for path, values, _ in self._study.axes()}
        units = {path: unit for path, _, unit in self._study.axes()}
        failed = np.zeros(self._study.size(), dtype=bool)
        failed[list(self._errors)] = True
        failed = failed.reshape(*map(len, axes.values()), -1)

        arrays: dict[str, Array] = {}
        for i, (port, unit) in enumerate(self._pipeline.units().items()):
            if self._keeps_traces:
                arrays[port] = self._traces[i, :, : self._samples].reshape(*failed.shape, self._samples)
                units[port] = unit
            for (kind, is_time), values in zip(_native.measures, self._measures[i], strict=True):
                arrays[f"{port}.{kind}"], units[f"{port}.{kind}"] = (
                    values.reshape(failed.shape),
                    "s" if is_time else unit,
                )
            if (threshold := thresholds[i]) is not None:
                arrays[f"{port}.detected"] = np.where(failed, np.nan, np.abs(arrays[f"{port}.peak"]) >= threshold)
                units[f"{port}.detected"] = "1"

        time = np.arange(self._samples, dtype=np.float64) * round(self._sample * 1e9) / 1e9  # as a run has them
        errors = {tuple(map(int, np.unravel_index(i, failed.shape))): self._errors[i] for i in sorted(self._errors)}
        return SweepResult(self._pipeline.title(), time, arrays, units, axes, failed, errors)
