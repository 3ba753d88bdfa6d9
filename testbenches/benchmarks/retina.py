#!/usr/bin/python3
"""Two whole retinas on a real clip at 128 x 128, against the gain control alone, as written by hand."""

import argparse
import subprocess
import tempfile
from pathlib import Path

import h5py
import numpy as np
from measure import ROOT, best_seconds, peak_megabytes, report, run

CLIP = "/usr/lib/python3/dist-packages/imageio/resources/images/cockatoo.mp4"
SIDE = 128
SECONDS = 2
LAYERS = ("midget_on", "midget_off", "parasol_on", "parasol_off")
Command = list[str | Path]


def cut_clip(folder: Path) -> None:
    """Its middle square, as a video and as grey frames."""
    square = f"crop=ih:ih,scale={SIDE}:{SIDE},fps=25"
    run("ffmpeg", "-v", "error", "-i", CLIP, "-vf", square, "-c:v", "ffv1", folder / "clip.mkv")
    grey = subprocess.check_output(
        ["ffmpeg", "-v", "error", "-i", folder / "clip.mkv", "-f", "rawvideo", "-pix_fmt", "gray", "-"]
    )
    np.save(folder / "clip.npy", np.frombuffer(grey, np.uint8).reshape(-1, SIDE, SIDE) / np.float32(255))


def nanoseconds(command: Command, repeats: int) -> float:
    """For each pixel and simulated millisecond."""
    return best_seconds(lambda: run(*command), repeats) * 1e6 / (SECONDS * SIDE**2)


def time_by_hand(source: Path, folder: Path) -> float:
    program = folder / "by_hand"
    run("g++", "-std=c++20", "-O3", "-march=native", "-mprefer-vector-width=512", "-ffast-math", source, "-o", program)
    lines = [line.split() for _ in range(5) for line in subprocess.check_output(program, text=True).splitlines()]
    return min(float(line[1]) for line in lines if line[0] == "gain_control")


def spike_times(command: Command, result: Path) -> dict[tuple[str, int], list[float]]:
    """By layer and cell."""
    run(*command, "-o", result)
    times: dict[tuple[str, int], list[float]] = {}
    with h5py.File(result) as file:
        for layer in LAYERS:
            events = file[f"events/{layer}.spikes"]
            for t, cell in zip(events["t"][:].tolist(), (events["y"][:] * SIDE + events["x"][:]).tolist(), strict=True):
                times.setdefault((layer, cell), []).append(t)
    return times


def report_errors(command: Command, result: Path) -> None:
    ours = spike_times(command, result)
    exact = spike_times([*command, "--set=simulation.precision=double", "--set=simulation.tolerance=1e-7"], result)
    errors = 1e6 * np.abs([a - b for cell, times in exact.items() for a, b in zip(times, ours[cell], strict=False)])
    report(
        "Its spikes against a tolerance of 1e-7",
        f"{errors.size:,}; median {np.median(errors):.2f} us off, 99 % within {np.quantile(errors, 0.99):.0f} us",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", type=Path, default=ROOT / "build/retinasc")
    parser.add_argument("--by-hand", type=Path, help="C++ that prints gain_control and its time, on a line")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cut_clip(folder)
        start: Command = [arguments.program, "run", "--threads=1", f"--set=simulation.duration={SECONDS}"]
        here = ROOT / "testbenches/benchmarks"
        frames = f"--set=light.path={folder}/clip.npy"
        virtual = [*start, here / "virtual_retina.yaml", frames]
        settings = (f"clip={folder}/clip.mkv", f"width={SIDE}", "field=6.4 deg")
        primate = [*start, ROOT / "configs/video/retina.yaml", *(f"--set=parameters.{each}" for each in settings)]
        circuits = {
            "gain_control": [*start, here / "gain_control.yaml", frames],
            "Virtual Retina, 10,600 cells": virtual,
            "Virtual Retina, 51,200 cells": [
                *virtual,
                "--set=parameters.midgets=20/deg",
                "--set=parameters.parasols=15/deg",
            ],
            "primate_retina, 51,200 cells": primate,
        }
        by_hand = time_by_hand(arguments.by_hand, folder) if arguments.by_hand else None
        for circuit, command in circuits.items():
            ours = nanoseconds(command, 2 if command is primate else 4)
            ratio = f", {ours / by_hand:.1f} times the {by_hand:.1f} ns by hand" if by_hand else ""
            report(circuit, f"{ours:.0f} ns, or {ours * SIDE**2 / 1e6:.2f} s for a second{ratio}")
        for seconds in (2, 12):
            megabytes = peak_megabytes(*virtual, f"--set=simulation.duration={seconds}", "-o", folder / "long.h5")
            report(f"Virtual Retina's memory, {seconds} s to HDF5", f"{megabytes:.0f} MB")
        report_errors(virtual, folder / "spikes.h5")


if __name__ == "__main__":
    main()
