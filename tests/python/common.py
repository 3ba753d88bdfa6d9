"""Pipelines with closed forms, and ways to run scripts and the guides' code."""

import os
import subprocess
import sys

from program import ROOT

# out = 1 - exp(-t / tau), times the amplitude
LAG = {
    "simulation": {"duration": 1, "sample": "10 ms"},
    "modules": {"drive": {"type": "step", "at": 0, "amplitude": 1}, "lag": {"type": "low_pass", "tau": 0.1}},
    "connections": ["drive.out -> lag.in"],
    "record": ["lag.out"],
}
OPEN_LAG = {
    "inputs": {"drive": "lag.in"},
    "outputs": {"out": "lag.out"},
    "modules": {"lag": {"type": "low_pass", "tau": 0.1}},
}
SEEING = ROOT / "configs/studies/frequency_of_seeing.yaml"


def python(script, interpreter=sys.executable, **options):
    done = subprocess.run([interpreter, "-B", "-c", script], capture_output=True, text=True, timeout=280, **options)
    assert done.returncode == 0, done.stderr
    return done


def run_as_reader(script, folder):
    """In a folder that has the configs, as the top of the repository does."""
    (folder / "configs").symlink_to(ROOT / "configs")
    return python(script, cwd=folder, env={**os.environ, "MPLBACKEND": "Agg"})
