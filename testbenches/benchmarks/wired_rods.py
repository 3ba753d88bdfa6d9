#!/usr/bin/python3
"""1,024 rods wired by hand in an sc_vector, against the same program on another installation."""

import argparse
import os
import subprocess
import tempfile
from pathlib import Path

from measure import ROOT, best_seconds, report

RODS = 1024
KINDS = ("same", "varied", "driven")


def build(headers: Path, libraries: Path, program: Path) -> Path:
    source = Path(__file__).with_suffix(".cpp")
    options = ["-std=c++20", "-O2", "-DSC_CPLUSPLUS=201703L", f"-I{headers}"]
    linking = [f"-L{libraries}", f"-Wl,-rpath,{libraries}", "-lretinasc", "-lsystemc"]
    subprocess.run([os.environ.get("CXX", "g++"), *options, source, *linking, "-o", program], check=True)
    return program


def calcium(program: Path, seconds: float, kind: str) -> list[float]:
    quiet = os.environ | {"SYSTEMC_DISABLE_COPYRIGHT_MESSAGE": "1"}
    done = subprocess.run([program, str(RODS), str(seconds), kind], check=True, capture_output=True, env=quiet)
    return [float(line) for line in done.stdout.split()]


def timed(program: Path, seconds: float, kind: str, repeats: int) -> tuple[float, list[float]]:
    """Microseconds of the whole process for each rod and simulated millisecond, and each rod's last calcium."""
    results: list[list[float]] = []
    taken = best_seconds(lambda: results.append(calcium(program, seconds, kind)), repeats)
    return taken * 1e6 / (RODS * seconds * 1e3), results[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the folder with libretinasc.so")
    parser.add_argument("--peer", type=Path, help="the prefix of another installation, such as that of 0.1.0")
    parser.add_argument("--seconds", type=float, default=0.2, help="to simulate")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        ours = build(ROOT / "include", arguments.build.resolve(), Path(folder) / "ours")
        prefix = arguments.peer and arguments.peer.resolve()
        peer = prefix and build(prefix / "include", prefix / "lib", Path(folder) / "peer")
        for kind in KINDS:
            cost, found = timed(ours, arguments.seconds, kind, repeats=5)
            figure = f"{cost:.2f} us per rod and ms"
            if peer:
                peer_cost, expected = timed(peer, arguments.seconds, kind, repeats=2)
                difference = max(abs(a / b - 1) for a, b in zip(found, expected, strict=True))
                figure += f"; peer {peer_cost:.1f}, ratio {peer_cost / cost:.1f}, largest difference {difference:.0e}"
            report(f"{RODS:,} rods, {kind}", figure)


if __name__ == "__main__":
    main()
