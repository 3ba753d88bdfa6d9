#!/usr/bin/python3
"""The a-wave of Lamb and Pugh in closed form, in s and µV. Run it to print configs/erg/flashes.csv."""

import numpy as np
from scipy.integrate import quad
from traces import Trace, sample_times

FLASHES = (1000, 3000, 10000, 30000)


def unfiltered(time: float, flash: float, amax: float = -207, gain: float = 4.3, teff: float = 2e-3) -> float:
    return float(-amax * np.expm1(-flash * gain * max(time - teff, 0) ** 2 / 2))


def a_wave(times: Trace, flash: float, tm: float = 0.7e-3, teff: float = 2e-3) -> Trace:
    """The closed form, convolved with the membrane's exponential."""

    def at(time: float) -> float:
        return float(quad(lambda s: unfiltered(s, flash, teff=teff) * np.exp((s - time) / tm) / tm, teff, time)[0])

    return np.array([at(time) if time > teff else 0 for time in times])


def b_wave(times: Trace, flash: float) -> Trace:
    """An invented wave of the other sign, which comes sooner after a brighter flash."""
    onset = 21e-3 * (flash / 1000) ** -0.2
    wave: Trace = -400 * np.expm1(-((np.maximum(times - onset, 0) / 15e-3) ** 3))
    return wave


def table() -> str:
    time = sample_times(0.04, 2e-4)
    noise = np.random.RandomState(1)  # Its draws are the same in every version of NumPy.
    traces = [a_wave(time, flash) + b_wave(time, flash) + noise.normal(0, 2, time.size) for flash in FLASHES]
    return "\n".join(
        [
            "# Synthetic, from testbenches/references/a_wave.py: the a-wave in closed form, with amax -207 uV,",
            "# A 4.3 /s^2, teff 2 ms and tm 0.7 ms, plus an invented b-wave and white noise of 2 uV.",
            "# Each column is named after its flash, in R* for each rod.",
            ",".join(["time [ms]", *(f"flash{flash} [uV]" for flash in FLASHES)]),
            *(",".join(f"{value:.1f}" for value in row) for row in zip(1000 * time, *traces, strict=True)),
        ]
    )


if __name__ == "__main__":
    print(table())
