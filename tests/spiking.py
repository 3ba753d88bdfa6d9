"""A pipeline whose spike times have closed forms: a single cell, a mosaic, and a mosaic with ON and OFF events."""

import json
from pathlib import Path

import numpy as np
import pytest

LEAK = 50
REFRACTORY = 0.003
DURATION = 0.2137  # no multiple of the sample
# In 1/s, by y and x. The first cell never spikes.
DRIVE = np.array([[40.0, 61, 83], [127, 179, 233]])
# By y, x and channel. Less 100 /s, it is the slope of a level that makes an event at each whole number.
LIGHT = 100 + np.array([[[0, 17.3], [-23.9, 31.1]], [[41.7, -52.3], [-63.7, 71.9]], [[8.3, -9.7], [-13.1, 88.7]]])
PORTS = ["grid.spikes", "cell.spikes", "pixels.count"]
SPIKE = np.dtype([("t", float), ("x", int), ("y", int), ("channel", int), ("p", bool)])


def write_pipeline(record=("drive.out", *PORTS), **simulation):
    """Writes it to the working folder, and returns its name."""
    np.save("drive.npy", DRIVE[None])
    np.save("light.npy", LIGHT[None])
    cell = {"type": "integrate_and_fire", "leak": LEAK, "refractory": REFRACTORY}
    pixels = {
        "type": "equations",
        "inputs": {"light": "1/s"},
        "parameters": {"middle": "100 /s"},
        "states": {"level": 1, "count": 1},
        "initial": {"level": 0},
        "equations": [
            "dlevel/dt = light - middle",
            "when level >= 1 then level <- 0; count <- count + 1",
            "when level <= -1 then level <- 0; count <- count - 1",
        ],
    }
    pipeline = {
        "simulation": {"duration": DURATION, "sample": 0.02, **simulation},
        "modules": {
            "steady": {"type": "constant", "value": "80 /s"},
            "drive": {"type": "frames", "path": "drive.npy", "rate": 1},
            "light": {"type": "frames", "path": "light.npy", "rate": 1},
            "cell": cell,
            "grid": cell,
            "pixels": pixels,
        },
        "connections": ["steady.out -> cell.drive", "drive.out -> grid.drive", "light.out -> pixels.light"],
        "record": list(record),
    }
    Path("spiking.yaml").write_text(json.dumps(pipeline))
    return "spiking.yaml"


def train(drive, duration=DURATION):
    """The spike times of a leaky integrator that starts at 0."""
    if drive <= LEAK:
        return np.empty(0)
    rise = -np.log(1 - LEAK / drive) / LEAK
    return np.arange(rise, duration, rise + REFRACTORY)


def expected(port):
    """The spikes of a port, in order of time."""
    if port == "cell.spikes":
        spikes = [(t, 0, 0, 0, True) for t in train(80)]
    elif port == "grid.spikes":
        spikes = [(t, x, y, 0, True) for (y, x), drive in np.ndenumerate(DRIVE) for t in train(drive)]
    else:
        spikes = [
            (number / abs(slope), x, y, channel, slope > 0)
            for (y, x, channel), slope in np.ndenumerate(LIGHT - 100)
            for number in range(1, 1 + int(abs(slope) * DURATION))
        ]
    return np.array(sorted(spikes), SPIKE)


def assert_are_spikes_of(port, t, **fields):
    wanted = expected(port)
    assert list(t) == pytest.approx(wanted["t"], abs=2e-8)
    for name, values in fields.items():
        assert list(values) == list(wanted[name]), name


def assert_are_events_of(port, events):
    """As an event camera gives them: in microseconds, and with the channels side by side."""
    wanted = expected(port)
    assert list(events["t"]) == pytest.approx(wanted["t"] * 1e6, abs=0.52)
    assert list(events["x"]) == list(wanted["x"] + LIGHT.shape[1] * wanted["channel"])
    assert list(events["y"]) == list(wanted["y"])
    assert list(events["p"]) == list(wanted["p"])
