"""Runs small mosaics through the program, in each way that the engine can."""

import json

import h5py
import numpy as np
from program import retinasc

WAYS = ["kernel-double", "kernel-single", "interpreter-double", "interpreter-single"]
FRAME = 0.02


class Mosaics:
    """Its pipelines have the module `light`, which shows the frames for 20 ms each."""

    def __init__(self, way, folder, monkeypatch):
        engine, self.precision = way.split("-")
        monkeypatch.chdir(folder)
        if engine == "interpreter":
            monkeypatch.setenv("RETINASC_CXX", "none")
        # A few steps' worth of the default tolerance, as a share of the largest value.
        self.error = 1e-4 if self.precision == "single" else 4e-6
        self.warnings = []

    def __call__(self, frames, modules, connections, record, exit_code=0, **simulation):
        """Returns the recorded arrays, or the message of a failure."""
        np.save("light.npy", frames)
        light = {"type": "frames", "path": "light.npy", "rate": 1 / FRAME}
        usual = {"duration": len(frames) * FRAME, "sample": FRAME, "precision": self.precision}
        pipeline = {"simulation": usual | simulation, "modules": {"light": light, **modules}}
        with open("mosaic.json", "w") as file:
            json.dump(pipeline | {"connections": connections.split("; "), "record": record}, file)
        done = retinasc("run", "mosaic.json", "-o", "mosaic.h5", exit_code=exit_code)
        if exit_code:
            return done.stderr
        self.warnings = [line for line in done.stderr.splitlines() if "interpreter" not in line]
        with h5py.File("mosaic.h5") as result:
            return [result[name][:].astype(float) for name in record]

    def check(self, found, expected):
        share = np.abs(found - expected).max() / np.abs(expected).max()
        assert share <= self.error, share
