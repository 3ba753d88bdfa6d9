"""Mosaics with photon noise, a surround and feedback in space: against JAX, on two threads, and at 1920 x 1080."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import gain_control
import h5py
import numpy as np
from measure import ROOT, best_seconds, peak_megabytes, report, run

CIRCUITS = {"gain_control": "bipolar.transient", "noisy_cones": "bipolar.out"}
SMALL, LARGE = (128, 128), (1080, 1920)
FRAMES = 50
CHECKED_FRAMES = 10
ALLOWED = 1e-4


class Runs:
    """Of the circuits beside this file, on frames of random levels."""

    def __init__(self, program: Path, folder: Path, shape: tuple[int, int]) -> None:
        self.program, self.folder = program, folder
        self.frames = folder / f"frames_{shape[0]}.npy"
        np.save(self.frames, np.random.default_rng(1).random((FRAMES, *shape), dtype=np.float32))
        self.work = FRAMES * gain_control.FRAME * 1e3 * shape[0] * shape[1]

    def command(self, circuit: str, threads: int, *options: str) -> list[str | Path]:
        pipeline = ROOT / f"testbenches/benchmarks/{circuit}.yaml"
        return [self.program, "run", pipeline, f"--set=light.path={self.frames}", f"--threads={threads}", *options]

    def nanoseconds(self, circuit: str, threads: int = 1, *options: str, repeats: int = 5) -> float:
        """For each cell and simulated millisecond. Every sample is computed, and its mean is written."""
        return best_seconds(lambda: run(*self.command(circuit, threads, *options)), repeats) * 1e9 / self.work

    def result(self, circuit: str, threads: int = 1) -> gain_control.Values:
        run(*self.command(circuit, threads, "-o", str(self.folder / "result.h5")))
        with h5py.File(self.folder / "result.h5") as result:
            return np.asarray(result[CIRCUITS[circuit]][1:], dtype=np.float64)


def race_jax(runs: Runs) -> None:
    exact = gain_control.exact(np.load(runs.frames)[:CHECKED_FRAMES].astype(np.float64))

    def error_of(result: gain_control.Values) -> float:
        return float(np.abs(result[:CHECKED_FRAMES] - exact).max() / np.ptp(exact))

    for steps in (8, 10, 12, 14, 16, 20, 30):
        command: list[str | Path] = [
            sys.executable,
            "-B",
            gain_control.__file__,
            runs.frames,
            str(steps),
            runs.folder / "jax.npy",
        ]
        theirs = float(subprocess.run(command, check=True, capture_output=True).stdout) * 1e9 / runs.work
        if (error := error_of(np.load(runs.folder / "jax.npy"))) <= ALLOWED:
            break
    report(f"gain_control: JAX, {steps} steps a frame", f"{theirs:.1f} ns, error {error:.0e}")
    error, ours = error_of(runs.result("gain_control")), runs.nanoseconds("gain_control")
    report("gain_control: retinasc", f"{ours:.1f} ns, error {error:.0e}, ratio {theirs / ours:.2f}")


def race_by_hand(runs: Runs, source: Path) -> None:
    program = runs.folder / "by_hand"
    run("g++", "-std=c++20", "-O3", "-march=native", "-mprefer-vector-width=512", "-ffast-math", source, "-o", program)
    lines = [line.split() for _ in range(5) for line in subprocess.check_output(program, text=True).splitlines()]
    for circuit in CIRCUITS:
        theirs, ours = min(float(line[1]) for line in lines if line[0] == circuit), runs.nanoseconds(circuit)
        report(f"{circuit}: ours over that by hand", f"{ours:.1f} ns / {theirs:.1f} ns = {ours / theirs:.2f}")


def scaling(small: Runs, large: Runs, circuit: str) -> None:
    alike = np.array_equal(small.result(circuit, 1), small.result(circuit, 2))
    one, two = small.nanoseconds(circuit), small.nanoseconds(circuit, 2)
    report(f"{circuit}: one thread over two", f"{one:.1f} ns / {two:.1f} ns = {one / two:.2f}, same bits: {alike}")
    report(
        f"{circuit}: double precision", f"{small.nanoseconds(circuit, 1, '--set=simulation.precision=double'):.1f} ns"
    )
    report(f"{circuit}: a sample each ms", f"{small.nanoseconds(circuit, 1, '--set=simulation.sample=1ms'):.1f} ns")
    wide = large.nanoseconds(circuit, repeats=1)
    report(f"{circuit}: 1920 x 1080 over 128 x 128", f"{wide:.1f} ns / {one:.1f} ns = {wide / one:.2f}")
    megabytes = peak_megabytes(*large.command(circuit, 2, "--set=simulation.duration=0.16"))
    report(f"{circuit}: memory at 1920 x 1080", f"{megabytes:.0f} MB")


def widths(runs: Runs) -> None:
    for sigma in (2, 4, 16, 64, 1000):
        ours = runs.nanoseconds("noisy_cones", 1, f"--set=field.surround={sigma}", repeats=3)
        report(f"noisy_cones: a surround of {sigma} cells", f"{ours:.1f} ns")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", type=Path, default=ROOT / "build/retinasc")
    parser.add_argument("--by-hand", type=Path, help="C++ that prints each circuit's name and its time, on a line")
    parser.add_argument("--small", action="store_true", help="leave out the scaling, which takes minutes")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        small = Runs(arguments.program.resolve(), Path(name), SMALL)
        race_jax(small)
        if arguments.by_hand:
            race_by_hand(small, arguments.by_hand)
        widths(small)
        for circuit in [] if arguments.small else CIRCUITS:
            scaling(small, Runs(small.program, small.folder, LARGE), circuit)


if __name__ == "__main__":
    main()
