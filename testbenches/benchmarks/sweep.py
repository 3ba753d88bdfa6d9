#!/usr/bin/python3
"""Sweeps of flashes: against libRoadRunner, their time and memory, and the gain from a second worker."""

import tempfile
from pathlib import Path

from measure import best_seconds, peak_megabytes, program_from_arguments, report, run, write_pipeline
from roadrunner_flashes import against_roadrunner

FLASH = {
    "simulation": {"duration": "5 s"},
    "modules": {"light": {"type": "flash", "at": "100 ms", "width": "10 ms", "photons": 100}, "cell": {"type": "rod"}},
    "connections": ["light.out -> cell.light"],
    "record": ["cell.current"],
}


def command(program: Path, output: Path, points: int, *options: str) -> list[str | Path]:
    pipeline = write_pipeline(output.with_name("flash.yaml"), FLASH)
    axes = ["--vary", f"cell.kappa=lin:20:60:{points // 100}", "--vary", "light.photons=log:1:1e5:100"]
    return [program, "sweep", pipeline, *axes, *options, "-o", output]


def large_sweep(program: Path, output: Path) -> None:
    megabytes = [peak_megabytes(*command(program, output, 1000))]
    seconds = best_seconds(lambda: megabytes.append(peak_megabytes(*command(program, output, 10_000))), repeats=1)
    small, large = megabytes
    report(f"10,000 points to {output.suffix}: time", f"{seconds:.1f} s")
    report("  memory for 1,000 and 10,000", f"{small:.0f} MB, {large:.0f} MB")


def second_worker(program: Path, output: Path) -> None:
    def seconds(workers: int) -> float:
        return best_seconds(lambda: run(*command(program, output, 10_000, "--workers", str(workers))), repeats=3)

    gain = seconds(1) / seconds(2)
    report("Two workers over one", f"{gain:.2f}")


def main() -> None:
    program = program_from_arguments(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        against_roadrunner(program, Path(folder))
        for name in ("sweep.csv", "sweep.h5"):
            large_sweep(program, Path(folder, name))
        second_worker(program, Path(folder, "sweep.csv"))


if __name__ == "__main__":
    main()
