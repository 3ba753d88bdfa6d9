#!/usr/bin/python3
"""An SBML model against libRoadRunner, with loading included for both."""

import argparse
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from measure import ROOT, best_seconds, report, run, write_pipeline
from roadrunner_peer import Peer, Settings, Trace, error_of, loading_seconds


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path, help="the SBML file, with its time in seconds")
    parser.add_argument("record", help="the id to compare")
    parser.add_argument("--duration", type=float, required=True, help="in s")
    parser.add_argument("--sample", type=float, required=True, help="in s")
    parser.add_argument("--set", action="append", default=[], metavar="ID=VALUE")
    parser.add_argument("--flash", nargs=4, metavar=("ID", "AT", "WIDTH", "PHOTONS"), help="drives a parameter")
    parser.add_argument("--tolerance", type=float, default=1e-8)
    parser.add_argument("--program", type=Path, default=ROOT / "build/retinasc")
    return parser.parse_args()


def values_of(arguments: argparse.Namespace) -> dict[str, float]:
    return {name: float(value) for name, value in (setting.split("=") for setting in arguments.set)}


def pipeline_of(arguments: argparse.Namespace) -> dict[str, object]:
    model: dict[str, object] = {"type": "sbml", "path": str(arguments.model.resolve()), "time_unit": "1 s"}
    modules = {"model": model}
    model.update(values_of(arguments))
    if arguments.flash:
        target, at, width, photons = arguments.flash
        model["inputs"] = {"light": target}
        modules["light"] = {"type": "flash", "at": at, "width": width, "photons": photons}
    return {
        "simulation": {"duration": arguments.duration, "sample": arguments.sample, "tolerance": arguments.tolerance},
        "modules": modules,
        "connections": ["light.out -> model.light"] if arguments.flash else [],
        "record": [f"model.{arguments.record}"],
    }


def simulate(runner: Any, arguments: argparse.Namespace) -> Trace:
    """A flash cuts the run into three stretches."""
    for name, value in values_of(arguments).items():
        runner[name] = value
    times = np.round(np.arange(round(arguments.duration / arguments.sample) + 1) * arguments.sample, 9)
    if not arguments.flash:
        return np.array(runner.simulate(0, times[-1], len(times), [arguments.record])[:, 0])
    at, width, photons = map(float, arguments.flash[1:])
    end = round(at + width, 9)
    found: dict[float, float] = {}
    for begin, until, light in ((0, at, 0), (at, end, photons / width), (end, times[-1], 0)):
        runner[arguments.flash[0]] = light
        stretch = [begin, *times[(times > begin) & (times < until)], until]
        found.update(zip(stretch, runner.simulate(times=stretch, selections=[arguments.record])[:, 0], strict=True))
    return np.array([found[time] for time in times])


def main() -> None:
    arguments = parse_arguments()
    with tempfile.TemporaryDirectory() as folder:
        path, output = write_pipeline(Path(folder) / "model.yaml", pipeline_of(arguments)), Path(folder) / "model.csv"
        ours = best_seconds(lambda: run(arguments.program, "run", path, "-o", output))
        trace = np.loadtxt(output, delimiter=",", skiprows=1)[:, 1]
    peer = Peer(arguments.model, lambda runner: simulate(runner, arguments))
    error = error_of(trace, peer.exact)
    report("retinasc", f"{ours:.3f} s, error {error:.0e} of the range")
    outcomes = {"tolerance": peer.outcome(Settings(arguments.tolerance)), "error": peer.fastest_within(error)}
    loading = loading_seconds(arguments.model)
    for same, outcome in outcomes.items():
        report(
            f"libRoadRunner at the same {same}",
            f"{loading:.3f} s to load and {outcome.seconds:.3f} s to solve, error {outcome.error:.0e} "
            f"({outcome.settings}); ratio {(loading + outcome.seconds) / ours:.2f}",
        )


if __name__ == "__main__":
    main()
