"""1,000 flashes on a rod's cascade, by us and by libRoadRunner, each at its fastest settings for an error of 1e-6.

The error is the largest over eleven of the flashes, as a share of that response's range, against SciPy's LSODA.
"""

import itertools
from collections.abc import Callable, Iterable
from pathlib import Path

import h5py
import numpy as np
import roadrunner
from measure import best_seconds, report, run, write_pipeline
from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from single_cell import CASCADE_CONNECTIONS, CASCADE_MODULES, adapted, cascade

Traces = NDArray[np.float64]

ERROR = 1e-6
PHOTONS = np.geomspace(1, 1e5, 1000)
CHECKED = np.linspace(0, len(PHOTONS) - 1, 11).round().astype(int)
TIMES = np.arange(5001) / 1000
ONSET, END = 100, 110  # samples
TOLERANCES = [10 ** (-step / 4) for step in range(16, 53)]
FLASH = {
    "simulation": {"duration": "5 s", "sample": "1 ms"},
    "modules": {"light": {"type": "flash", "at": "100 ms", "width": "10 ms"}, **CASCADE_MODULES},
    "connections": CASCADE_CONNECTIONS,
    "record": ["calcium.ca"],
}


def exact_calcium(photons: float) -> Traces:
    def piece(start: Traces, times: Traces, light: float) -> Traces:
        def rates(t: float, state: Traces) -> object:
            return cascade(state, t, lambda _: light)

        states: Traces = solve_ivp(rates, times[[0, -1]], start, "LSODA", times, rtol=1e-12, atol=1e-15).y
        return states

    dark = adapted(0)
    during = piece(dark, TIMES[ONSET : END + 1], photons / 0.01)
    return np.concatenate([np.full(ONSET, dark[3]), during[3, :-1], piece(during[:, -1], TIMES[END:], 0)[3]])


def loosest(traces_at: Callable[[float], Traces], exact: Traces) -> tuple[float, float] | None:
    """The loosest tolerance that is accurate enough, and its error."""
    for tolerance in TOLERANCES:
        error = float((np.abs(traces_at(tolerance) - exact).max(axis=1) / np.ptp(exact, axis=1)).max())
        if error <= ERROR:
            return tolerance, error
    return None


def our_seconds(program: Path, pipeline: Path, exact: Traces) -> float:
    output = pipeline.with_suffix(".h5")

    def sweep(tolerance: float, file: Path) -> None:
        axis = ["--vary", f"light.photons=log:1:1e5:{len(PHOTONS)}"]
        run(program, "sweep", pipeline, *axis, "--set", f"simulation.tolerance={tolerance}", "--workers=1", "-o", file)

    def traces_at(tolerance: float) -> Traces:
        sweep(tolerance, output)
        with h5py.File(output) as result:
            return np.array(result["calcium.ca"][CHECKED, 0])

    found = loosest(traces_at, exact)
    assert found is not None
    tolerance, error = found
    seconds = best_seconds(lambda: sweep(tolerance, output))
    report("1,000 flashes: retinasc, traces to HDF5", f"{seconds:.3f} s (tolerance {tolerance:.1e}, error {error:.1e})")
    report("  their measures to CSV", f"{best_seconds(lambda: sweep(tolerance, output.with_suffix('.csv'))):.3f} s")
    return seconds


def peer_seconds(model: Path, exact: Traces, stiff: bool, absolute_share: float) -> float:
    """Only its runs are timed, and not its start, its compiling or any writing."""
    peer = roadrunner.RoadRunner(str(model))
    peer.timeCourseSelections = ["calcium_ca"]
    peer.integrator.stiff = stiff

    def traces(tolerance: float, flashes: Iterable[float]) -> list[Traces]:
        peer.integrator.relative_tolerance = tolerance
        peer.integrator.absolute_tolerance = absolute_share * tolerance
        found = []
        for photons in flashes:
            peer.resetAll()
            peer["light_photons"] = photons
            found.append(peer.simulate(0, TIMES[-1], len(TIMES))[:, 0])
        return found

    found = loosest(lambda tolerance: np.array(traces(tolerance, PHOTONS[CHECKED])), exact)
    if found is None:
        return np.inf
    tolerance, error = found
    seconds = best_seconds(lambda: traces(tolerance, PHOTONS), repeats=2)
    name = f"  libRoadRunner, {'BDF' if stiff else 'Adams'}, atol/rtol {absolute_share:g}"
    report(name, f"{seconds:.3f} s (tolerance {tolerance:.1e}, error {error:.1e})")
    return seconds


def against_roadrunner(program: Path, folder: Path) -> None:
    pipeline = write_pipeline(folder / "cascade.yaml", FLASH)
    model = pipeline.with_suffix(".xml")
    run(program, "export", pipeline, "-o", model)
    exact = np.array([exact_calcium(photons) for photons in PHOTONS[CHECKED]])
    ours = our_seconds(program, pipeline, exact)
    peer = min(peer_seconds(model, exact, *settings) for settings in itertools.product((True, False), (1, 1e-3)))
    report("  retinasc over the fastest of those", f"{peer / ours:.1f} times")
