#!/usr/bin/python3
"""What each spatial stage costs for a cell of a frame, and how many blurs that is."""

import tempfile
from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path

import numpy as np
from measure import best_seconds, program_from_arguments, report, run, write_pipeline

CELLS_IN_ALL = 2**21
SPREAD = {"type": "exponential_spread", "length": 2}
STAGES: dict[str, Mapping[str, object]] = {
    "blur of 2 cells": {"type": "blur", "sigma": 2},
    "spread over 2 cells": SPREAD,
    "spread over 2 and 30 cells": SPREAD | {"second_length": 30, "second_weight": 0.85},
}


def seconds_for(program: Path, folder: Path, stage: Mapping[str, object], count: int, precision: str) -> float:
    """Of a run in which each frame passes through a chain of `count` such stages."""
    names = ["light", *(f"stage{i}" for i in range(count))]
    pipeline = {
        "simulation": {"precision": precision, "threads": 1},
        "modules": {"light": {"type": "frames", "path": "light.npy", "rate": 1000}, "cell": "pick"}
        | dict.fromkeys(names[1:], stage),
        "connections": [f"{a}.out -> {b}.in" for a, b in pairwise([*names, "cell"])],
        "record": ["cell.out"],
    }
    file = write_pipeline(folder / "chain.yaml", pipeline)
    return best_seconds(lambda: run(program, "run", file), repeats=3)


def main() -> None:
    program = program_from_arguments(__doc__)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for side in (128, 512):
            np.save(folder / "light.npy", np.random.default_rng(1).random((CELLS_IN_ALL // side**2, side, side)))
            for precision in ("single", "double"):
                costs = []
                for title, stage in STAGES.items():
                    chain = 48 if stage["type"] == "blur" else 4
                    many, one = (seconds_for(program, folder, stage, n, precision) for n in (chain + 1, 1))
                    costs.append((many - one) * 1e9 / (chain * CELLS_IN_ALL))
                    figure = f"{costs[-1]:.2f} ns, or {costs[-1] / costs[0]:.1f} blurs"
                    report(f"{side}, {precision}: {title}", figure)


if __name__ == "__main__":
    main()
