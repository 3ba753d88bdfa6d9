"""The rod and its observer in Brian2, as generated C++ (cpp_standalone) in single precision, on one thread."""

from dataclasses import dataclass
from pathlib import Path

import brian2 as b2
import numpy as np
from numpy.typing import NDArray

CASCADE = """
dR/dt = (I - 12 * R) / second : 1
dP/dt = (220 * R - 0.625 * P) / second : 1
dG/dt = (0.01 + 50 / (1 + Ca / 0.06) - (1 + 1.8e-4 * P) * G) / second : 1
dCa/dt = (9.13 * G - 39.35 * Ca) / second : 1
I : 1
odds : 1
"""
OBSERVER = """
beta = 1 + 1.8e-4 * P
linear = 0.06 * beta - 9.13 * 0.01 / 39.35
u = 2 * 0.69620122 / (linear + sqrt(linear * linear + 4 * 0.69620122 * beta))
odds = u * (0.9 + 0.1 * u) / (0.1 + 0.9 * u) * (0.1 + 0.9 * odds) / (0.9 + 0.1 * odds)
"""


@dataclass(frozen=True)
class Settings:
    method: str
    step: float
    observer: bool = True

    def __str__(self) -> str:
        return f"{self.method}, {self.step * 1e3:g} ms, {'with' if self.observer else 'no'} observer"


def run_brian(
    frames: NDArray[np.float32], rate: float, start: NDArray[np.float64], settings: Settings, folder: Path
) -> tuple[float, NDArray[np.float64]]:
    """Returns the time of the simulation loop alone, and the last calcium. `start` is R, P, G and Ca by cell."""
    b2.device.reinit()
    b2.set_device("cpp_standalone", build_on_run=False)
    b2.prefs.core.default_float_dtype = np.float32
    b2.prefs.logging.console_log_level = "ERROR"
    b2.defaultclock.dt = settings.step * b2.second
    light = b2.TimedArray(frames.reshape(len(frames), -1), dt=b2.second / rate)
    rods = b2.NeuronGroup(start.shape[1], CASCADE, method=settings.method, namespace={"light": light})
    rods.R, rods.P, rods.G, rods.Ca = start
    rods.odds = start[3]
    # Looking the light up once a frame leaves the inner loop free to vectorise.
    rods.run_regularly("I = light(t, i)", dt=b2.second / rate, when="start")
    if settings.observer:
        rods.run_regularly(OBSERVER, dt=b2.ms, when="end")
    b2.Network(rods).run(len(frames) / rate * b2.second)
    b2.device.build(directory=str(folder), with_output=False)
    return b2.device._last_run_time, np.array(rods.Ca[:], dtype=np.float64)
