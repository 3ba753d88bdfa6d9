#!/usr/bin/python3
"""One rod against SciPy's odeint and libRoadRunner, event against clocked timing, and the cost of a short run."""

import importlib.util
import math
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from measure import ROOT, best_seconds, peak_megabytes, program_from_arguments, report, run, write_pipeline
from numpy.typing import NDArray
from scipy.integrate import odeint

Trace = NDArray[np.float64]

DURATION = 100.0
FRAME = 0.02
MEAN = 1000.0
CASCADE_MODULES = {name: {"type": name} for name in ("rhodopsin", "pde", "cgmp", "calcium", "cyclase")}
CASCADE_CONNECTIONS = [
    "light.out -> rhodopsin.light",
    "rhodopsin.active -> pde.rhodopsin",
    "pde.beta -> cgmp.beta",
    "cyclase.alpha -> cgmp.alpha",
    "cgmp.cgmp -> calcium.cgmp",
    "calcium.ca -> cyclase.ca",
]


def cascade(state: Trace, t: float, light: Callable[[float], float]) -> Sequence[float]:
    rhodopsin, pde, cgmp, ca = state.tolist()
    return (
        light(t) - 12 * rhodopsin,
        220 * rhodopsin - 0.625 * pde,
        0.01 + 50 / (1 + ca / 0.06) - (1 + 1.8e-4 * pde) * cgmp,
        9.13 * cgmp - 39.35 * ca,
    )


def adapted(level: float) -> Trace:
    states: Trace = odeint(cascade, [0, 0, 1, 1], [0, 100], (lambda _: level,), rtol=1e-13, atol=1e-15, mxstep=10**6)
    return states[-1, :]


def sine_by_scipy(start: Trace, tolerance: float) -> Trace:
    def light(t: float) -> float:
        return MEAN + MEAN * math.sin(2 * math.pi * t / FRAME)

    times = np.arange(round(DURATION / FRAME) + 1) * FRAME
    states: Trace = odeint(cascade, start, times, (light,), rtol=tolerance, atol=1e-3 * tolerance, mxstep=10**6)
    return states[:, 3]


def frames_by_scipy(start: Trace, levels: Sequence[float], tolerance: float) -> Trace:
    states = [start]
    for level in levels:
        held = (lambda _, level=level: level,)
        states.append(odeint(cascade, states[-1], [0, FRAME], held, rtol=tolerance, atol=1e-3 * tolerance)[-1])
    return np.array(states)[:, 3]


def race(program: Path, folder: Path, name: str, light: dict[str, object], scipy: Callable[[float], Trace]) -> None:
    """Both sides get the tolerance 1e-9. Ours is the whole process, and runs the observer each millisecond too."""
    pipeline = {
        "simulation": {"duration": DURATION, "step": "1 ms", "sample": FRAME},
        "modules": {"light": light, "cell": {"type": "rod"}},
        "connections": ["light.out -> cell.light"],
        "record": ["cell.ca", "cell.odds"],
    }
    path, output = write_pipeline(folder / "rod.yaml", pipeline), folder / "rod.csv"
    ours = best_seconds(lambda: run(program, "run", path, "-o", output))
    theirs = best_seconds(lambda: scipy(1e-9), repeats=3)
    exact = scipy(1e-13)
    our_error, their_error = (
        np.abs(trace - exact).max() / np.ptp(exact)
        for trace in (np.loadtxt(output, delimiter=",", skiprows=1)[:, 1], scipy(1e-9))
    )
    report(f"{name}: retinasc", f"{ours / DURATION * 1e3:.2f} us per ms, error {our_error:.0e} of the range")
    report(f"{name}: SciPy", f"{theirs / DURATION * 1e3:.2f} us per ms, error {their_error:.0e} of the range")
    report(f"{name}: ratio", f"{theirs / ours:.1f}")


def flicker(program: Path, folder: Path) -> None:
    start = adapted(MEAN)
    sine = {"type": "sine", "mean": MEAN, "amplitude": MEAN, "period": FRAME}
    race(program, folder, "50 Hz sine", sine, lambda tolerance: sine_by_scipy(start, tolerance))

    levels = [MEAN, *np.random.default_rng(1).uniform(0, 2 * MEAN, round(DURATION / FRAME) - 1).tolist()]
    np.savetxt(folder / "frames.csv", levels)
    frames: dict[str, object] = {"type": "file", "path": "frames.csv", "rate": 1 / FRAME}
    race(program, folder, "50 Hz random levels", frames, lambda tolerance: frames_by_scipy(start, levels, tolerance))


def against_roadrunner(program: Path, folder: Path) -> None:
    """Ours is the whole process, with the observer. The peer's is its simulation of the cascade alone, once loaded."""
    if importlib.util.find_spec("roadrunner") is None:
        report("50 Hz sine at 1e-6", "left out, as this Python has no libroadrunner")
        return
    from roadrunner_peer import Peer, Settings, error_of

    simulation = {"duration": DURATION, "step": "1 ms", "sample": FRAME, "tolerance": 1e-6}
    sine = {"type": "sine", "mean": MEAN, "amplitude": MEAN, "period": FRAME}
    rod = {
        "simulation": simulation,
        "modules": {"light": sine, "cell": {"type": "rod"}},
        "connections": ["light.out -> cell.light"],
        "record": ["cell.ca", "cell.odds"],
    }
    path, output, model = write_pipeline(folder / "rod.yaml", rod), folder / "rod.csv", folder / "cascade.xml"
    ours = best_seconds(lambda: run(program, "run", path, "-o", output))
    bare = {"simulation": simulation, "modules": {"light": sine, **CASCADE_MODULES}, "connections": CASCADE_CONNECTIONS}
    run(program, "export", write_pipeline(folder / "cascade.yaml", bare), "-o", model)
    samples = round(DURATION / FRAME) + 1
    peer = Peer(model, lambda runner: np.array(runner.simulate(0, DURATION, samples, ["calcium_ca"])[:, 0]))
    error = error_of(np.loadtxt(output, delimiter=",", skiprows=1)[:, 1], peer.exact)
    report("50 Hz sine at 1e-6: retinasc", f"{ours / DURATION * 1e3:.2f} us per ms, error {error:.0e} of the range")
    outcomes = {"tolerance": peer.outcome(Settings(1e-6)), "error": peer.fastest_within(error, methods=(True, False))}
    for same, outcome in outcomes.items():
        report(
            f"libRoadRunner at the same {same}",
            f"{outcome.seconds / DURATION * 1e3:.2f} us per ms, error {outcome.error:.0e} ({outcome.settings}); "
            f"ratio {outcome.seconds / ours:.1f}",
        )


def darkness(program: Path, folder: Path) -> None:
    edges = [(at + offset, level) for at in range(100, 3600, 350) for offset, level in ((0, 2e4), (0.01, 0))]
    np.savetxt(folder / "flashes.csv", [(0, 0), *edges])
    pipeline = {
        "simulation": {"duration": "1 h", "sample": "1 s"},
        "modules": {"light": {"type": "file", "path": "flashes.csv"}, **CASCADE_MODULES},
        "connections": CASCADE_CONNECTIONS,
        "record": ["calcium.ca"],
    }
    path = write_pipeline(folder / "darkness.yaml", pipeline)
    clocked = best_seconds(lambda: run(program, "run", path))
    event = best_seconds(lambda: run(program, "run", path, "--set", "simulation.timing=event"))
    report("An hour of darkness: clocked, event", f"{clocked * 1e3:.0f} ms, {event * 1e3:.1f} ms")
    report("An hour of darkness: ratio", f"{clocked / event:.0f}")


def short_run(program: Path, folder: Path) -> None:
    command: list[str | Path] = [program, "run", ROOT / "configs/rod_flash.yaml", "-o", folder / "short.csv"]
    seconds, megabytes = best_seconds(lambda: run(*command)), peak_megabytes(*command)
    report("configs/rod_flash.yaml: time", f"{seconds * 1e3:.0f} ms")
    report("configs/rod_flash.yaml: memory", f"{megabytes:.0f} MB")


def main() -> None:
    program = program_from_arguments(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        for benchmark in (flicker, against_roadrunner, darkness, short_run):
            benchmark(program, Path(folder))


if __name__ == "__main__":
    main()
