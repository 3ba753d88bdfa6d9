#!/usr/bin/python3
"""A primate parasol cell of Virtual Retina (Wohrer and Kornprobst 2009), in full-field flicker about half of white."""

import numpy as np
from scipy.integrate import solve_ivp
from traces import Numbers, Trace, show


def fundamental(contrast: float, frequency: float) -> complex:
    """That of the drive in the third second, for unit contrast."""
    omega = 2 * np.pi * frequency

    def rates(t: float, state: Trace) -> list[float]:
        centre, surround, bipolar, shunt, slow = state
        light = 0.5 * (1 + contrast * np.sin(omega * t))
        return [
            (light - centre) / 0.01,
            (centre - surround) / 0.01,
            1500 * (centre - surround) - (5 + shunt) * bipolar,
            (100 * bipolar**2 - shunt) / 0.01,
            (bipolar - slow) / 0.03,
        ]

    t = np.linspace(2, 3, 1000, endpoint=False)
    _, _, bipolar, _, slow = solve_ivp(rates, (0, 3), [0.5, 0.5, 0, 0, 0], "DOP853", t, rtol=1e-10, atol=1e-13).y
    u = 400 * (bipolar - slow)
    drive = np.where(u > 0, 80 + u, 80**2 / (80 + np.abs(u)))
    return complex(2j * np.mean(drive * np.exp(-1j * omega * t)) / contrast)


def numbers() -> Numbers:
    ratio = fundamental(1, 8) / fundamental(1e-5, 8)
    return {"Advance at 8 Hz in degrees": [float(np.angle(ratio, deg=True))], "Gain left at 8 Hz": [abs(ratio)]}


if __name__ == "__main__":
    show(numbers())
