"""Single precision is right to 2e-4 of a response, or warns."""

import re

import numpy as np
import pytest
from mosaics import Mosaics


@pytest.fixture(params=["kernel-single", "interpreter-single"])
def run(request, tmp_path, monkeypatch):
    return Mosaics(request.param, tmp_path, monkeypatch)


def test_a_slow_state_loses_nothing_in_short_steps(run):
    """Bleaching to first order: each millisecond moves it by a few of its last digits."""
    pigment = {"type": "equations", "inputs": {"light": "1/s"}, "states": {"p": 1}, "initial": {"p": 1}}
    pigment["equations"] = "dp/dt = (1 - p) / 120 s - light * p"
    rates = np.array([[[2e-4, 3e-3]]])
    (found,) = run(rates, {"c": pigment}, "light.out -> c.light", ["c.p"], duration=60, sample=1e-3)
    total = rates + 1 / 120
    fall = rates / total * -np.expm1(-total * np.linspace(0, 60, 60001)[:, None, None])
    assert (np.abs(1 - fall - found).max(axis=0) / fall.max(axis=0)).max() < 2e-5
    assert run.warnings == []


def cone_after_flash(run, photons, **simulation):
    """The response of a mosaic, and that of a single cell."""
    flash = {"type": "flash", "at": 0.05, "photons": photons, "background": 1e4}
    modules = {"flash": flash, "both": "sum", "mosaic": "primate_cone", "cell": "primate_cone"}
    wires = "light.out -> both.a; flash.out -> both.b, cell.light; both.out -> mosaic.light"
    mosaic, cell = run(np.zeros((15, 1, 2)), modules, wires, ["mosaic.current", "cell.current"], **simulation)
    return np.abs(mosaic[:, 0, 0] - cell).max() / np.ptp(cell)


def test_one_photon_on_a_background_gets_a_warning_whose_advice_works(run):
    cone_after_flash(run, 1)
    (warning,) = run.warnings
    assert "mosaic.cascade.channels.current" in warning
    tolerance = re.search(r"precision: double and tolerance: (\S+)", warning)[1]
    assert cone_after_flash(run, 1, precision="double", tolerance=tolerance) < 2e-4
    assert run.warnings == []


@pytest.mark.parametrize("photons", [10, 30, 100, 300, 1000, 3000])
@pytest.mark.parametrize("sample", [1e-3, 2e-2])
def test_a_response_is_right_or_gets_a_warning(run, photons, sample):
    error = cone_after_flash(run, photons, sample=sample)
    assert error < 2e-4 or run.warnings
    assert photons < 1000 or not run.warnings


def test_steady_light_gets_no_warning(run):
    run(np.full((5, 2, 2), 1e4), {"c": "primate_cone"}, "light.out -> c.light", ["c.current"])
    assert run.warnings == []
