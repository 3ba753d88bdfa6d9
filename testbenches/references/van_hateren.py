#!/usr/bin/python3
"""The cones and the horizontal cell of van Hateren (2005) and van Hateren and Snippe (2007).

The equations are in the papers' units, which are ms, mV and trolands. Only the time that `solve` takes is in s.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from traces import Light, Numbers, Pulse, Trace, sample_times, show, solve


@dataclass(frozen=True)
class Cell:
    """The defaults are the generic macaque's, which neither bleaches nor limits its hydrolysis."""

    tR: float = 3.4
    tE: float = 8.7
    cb: float = 2.8e-3
    kb: float = 1.6e-4
    tC: float = 3
    aC: float = 0.09
    tm: float = 4
    gamma: float = 0.7
    ais: float = 0.07
    tis: float = 90
    gt: float = 125
    Vk: float = -10
    Vn: float = 3
    VI: float = 20
    mu: float = 0.7
    ta: float = 250
    t1: float = 4
    t2: float = 4
    th: float = 20
    cN: float = 0
    tB: float = 25000
    KB: float = 0.2
    bmax: float = math.inf

    def rates(self, state: Sequence[float], light: float) -> Sequence[float]:
        r, bleached, e, x, c, vis, gi, va, v1, vb, vh = state
        b = self.cb + self.kb * e
        gain = (va / self.VI) ** self.mu
        per_ms = (
            (light * (1 - bleached - self.cN * r) - r) / self.tR,
            self.cN * r / self.tR - self.KB / self.tB * bleached / (bleached + self.KB),
            (r - e) / self.tE,
            1 / (1 + (self.aC * c) ** 4) - b / (1 + b / self.bmax) * x,
            (x - c) / self.tC,
            (x / gi - vis) / self.tm,
            (self.ais * vis**self.gamma - gi) / self.tis,
            (vis - va) / self.ta,
            (self.gt / gain / (1 + math.exp(-(vis - vh - self.Vk) / self.Vn)) - v1) / self.t1,
            (v1 - vb) / (gain * self.t2),
            (vb - vh) / (gain * self.th),
        )
        return [1000 * rate for rate in per_ms]

    def respond(self, light: Light, time: Trace) -> dict[str, Trace]:
        """`light` is in trolands, and its photons in troland seconds."""
        rows = solve(self.rates, [0, 0, 0, 20, 20, 30, 0.7, 30, 40, 40, 40], light, time)
        return {"bleached": rows[1], "cone": rows[5], "bipolar": rows[9], "horizontal": rows[10]}


GENERIC = Cell()
HUMAN = Cell(kb=1.4e-4, aC=0.23, ais=0.029, cN=4.1e-9, bmax=4)


def weber_slope(cell: Cell, output: str, dim: float) -> float:
    """The slope of log sensitivity from `dim` trolands to ten times that, for 10 ms pulses of 1 % contrast."""
    time = sample_times(0.15, 1e-4)

    def height(background: float) -> float:
        pulse = Light(lambda _: background, photons=1e-4 * background)
        return Pulse(time, cell.respond(pulse, time)[output]).height

    return math.log10(height(10 * dim) / height(dim)) - 1


def numbers() -> Numbers:
    return {
        "Weber slopes of the horizontal cell": [weber_slope(GENERIC, "horizontal", dim) for dim in (1, 10, 100)],
        "Weber slopes of the human cone": [weber_slope(HUMAN, "cone", dim) for dim in (1e3, 1e4, 1e5, 1e6)],
    }


if __name__ == "__main__":
    show(numbers())
