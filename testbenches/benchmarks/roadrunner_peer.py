"""libRoadRunner at its fastest settings for an error."""

import itertools
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import roadrunner
from measure import best_seconds
from numpy.typing import NDArray

Trace = NDArray[np.float64]
Experiment = Callable[[Any], Trace]

TOLERANCES = [10 ** (-half_decades / 2) for half_decades in range(8, 25)]
ABSOLUTE_SHARES = (1, 1e-3)
Config = roadrunner.Config


@dataclass(frozen=True)
class Settings:
    tolerance: float
    absolute_share: float = 1e-3
    stiff: bool = True

    def __str__(self) -> str:
        method = "BDF" if self.stiff else "Adams"
        return f"{method}, tolerances {self.tolerance:.0e} and {self.tolerance * self.absolute_share:.0e}"


@dataclass(frozen=True)
class Outcome:
    seconds: float
    error: float
    settings: Settings


def error_of(trace: Trace, exact: Trace) -> float:
    """The largest difference, as a share of the range."""
    return float(np.abs(trace - exact).max() / np.ptp(exact))


def loading_seconds(model: Path) -> float:
    """By the faster of its two compilers, and without the cache that it keeps within a process."""
    Config.setValue(Config.LOADSBMLOPTIONS_RECOMPILE, True)
    times = []
    for compiler in (Config.MCJIT, Config.LLJIT):
        Config.setValue(Config.LLVM_BACKEND, compiler)
        times.append(best_seconds(lambda: roadrunner.RoadRunner(str(model)), repeats=5))
    return min(times)


class Peer:
    def __init__(self, model: Path, experiment: Experiment) -> None:
        roadrunner.Logger.setLevel(roadrunner.Logger.LOG_FATAL)
        self.runner = roadrunner.RoadRunner(str(model))
        self.experiment = experiment
        self.exact = self.solve(Settings(1e-13, 1e-2))[0]

    def solve(self, settings: Settings) -> tuple[Trace, float]:
        self.runner.resetAll()
        integrator = self.runner.integrator
        integrator.stiff = settings.stiff
        integrator.relative_tolerance = settings.tolerance
        integrator.absolute_tolerance = settings.tolerance * settings.absolute_share
        integrator.maximum_num_steps = 10**7
        begun = time.perf_counter()
        trace = self.experiment(self.runner)
        return trace, time.perf_counter() - begun

    def outcome(self, settings: Settings) -> Outcome:
        runs = [self.solve(settings) for _ in range(3)]
        return Outcome(min(seconds for _, seconds in runs), error_of(runs[0][0], self.exact), settings)

    def fastest_within(self, error: float, methods: tuple[bool, ...] = (True,)) -> Outcome:
        """If no tolerance reaches `error`, it is the outcome at the tightest. Loading is not counted."""
        return min(map(self.outcome, self.loosest_settings(error, methods)), key=lambda outcome: outcome.seconds)

    def loosest_settings(self, error: float, methods: tuple[bool, ...]) -> Iterator[Settings]:
        for share, stiff in itertools.product(ABSOLUTE_SHARES, methods):
            tried = [Settings(tolerance, share, stiff) for tolerance in TOLERANCES]
            yield next((one for one in tried if self.is_within(one, error)), tried[-1])

    def is_within(self, settings: Settings, error: float) -> bool:
        try:
            return error_of(self.solve(settings)[0], self.exact) <= error
        except RuntimeError:
            return False
