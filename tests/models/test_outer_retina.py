"""The cones, the horizontal cell, the salamander rod and the ERG, against independent solutions and known values."""

import dataclasses
import importlib
import json
import re
import shlex
import shutil
import sys

import numpy as np
import pytest
from guides import code_blocks
from mosaics import WAYS, Mosaics
from program import ROOT, columns, retinasc
from scipy.optimize import brentq
from scipy.signal import fftconvolve

sys.path.append(str(ROOT / "testbenches/references"))
a_wave, kamiyama, traces, van_hateren = map(importlib.import_module, ["a_wave", "kamiyama", "traces", "van_hateren"])

TROLAND = 60
UNITS = {"cb": "/ms", "kb": "/ms", "bmax": "/ms", "gt": "mV", "Vk": "mV", "Vn": "mV", "VI": "mV"}
CONE = ["tR", "tE", "cb", "kb", "tC", "aC", "tm", "gamma", "ais", "tis"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def run(light, cell, duration, sample=1e-3, more=None, connections=()):
    """The outputs of every module, by their paths."""
    pipeline = {
        "simulation": {"duration": duration, "sample": sample, "timing": "event"},
        "modules": {"light": {"type": "flash", **light}, "cell": cell, **(more or {})},
        "connections": ["light.out -> cell.light", *connections],
    }
    with open("cell.json", "w") as file:
        json.dump(pipeline, file)
    return {name.split()[0]: np.array(values) for name, values in columns(retinasc("run", "cell.json").stdout).items()}


def at_rest(cell, trolands):
    return {
        name: values[0] for name, values in run({"background": TROLAND * trolands, "photons": 0}, cell, 1e-3).items()
    }


def run_mosaic(mosaics, frames, cell, record):
    """Its cells are 50 um apart."""
    light = {"type": "frames", "path": "light.npy", "rate": 50, "pitch": "50 um"}
    return mosaics(frames, {"light": light, "cell": cell}, "light.out -> cell.light", record)


def assert_follows(found, expected, share=1e-6):
    assert np.abs(found - expected).max() < share * np.ptp(expected)


def changed(cell, names):
    """The reference with each of these values moved by a factor of its own, and the same values with their units."""
    values = {name: getattr(cell, name) * (0.8 + 0.023 * i) for i, name in enumerate(names)}
    texts = {name: f"{value} {UNITS.get(name, 'ms' if name[0] == 't' else '')}" for name, value in values.items()}
    return dataclasses.replace(cell, **values), texts


@pytest.mark.parametrize(("trolands", "voltage"), [(0, 40.348098), (100, 35.242037), (1000, 28.119288)])
def test_the_horizontal_cell_at_rest(trolands, voltage):
    assert at_rest("macaque_outer_retina", trolands)["cell.horizontal"] == pytest.approx(voltage, abs=1e-6)


@pytest.mark.parametrize("names", [[], [*CONE, "gt", "Vk", "Vn", "VI", "mu", "ta", "t1", "t2", "th"]])
def test_the_macaque_with_its_own_values_and_with_all_of_them_changed(names):
    reference, values = changed(van_hateren.GENERIC, names)
    cell = {"type": "macaque_outer_retina", "per_troland": "110 /s", **values}
    found = run({"background": 110 * 30, "at": 0.02, "width": 0.1, "photons": 110 * 50}, cell, 0.3)
    expected = reference.respond(traces.Light(lambda _: 30, 50, 0.02, 0.1), traces.sample_times(0.3, 1e-3))
    for port in ("cone", "bipolar", "horizontal"):
        assert_follows(found[f"cell.{port}"], expected[port])


@pytest.mark.parametrize(("trolands", "bleached"), [(1e3, 0.034082), (1e4, 0.520675), (1e6, 0.994454)])
def test_the_human_cone_bleaches(trolands, bleached):
    assert at_rest("human_cone", trolands)["cell.bleached"] == pytest.approx(bleached, abs=1e-6)


def test_half_of_it_is_bleached_at_9478_trolands():
    half = brentq(lambda trolands: at_rest("human_cone", trolands)["cell.bleached"] - 0.5, 5e3, 2e4, xtol=0.1)
    assert half == pytest.approx(9478, abs=0.6)


@pytest.mark.parametrize("names", [[], [*CONE, "cN", "tB", "KB", "bmax"]])
def test_the_human_cone_through_a_bleach(names):
    reference, values = changed(van_hateren.HUMAN, names)
    light = {"background": TROLAND * 300, "at": 0.1, "width": 1, "photons": TROLAND * 2e6}
    found = run(light, {"type": "human_cone", **values}, 3, 0.01)
    expected = reference.respond(traces.Light(lambda _: 300, 2e6, 0.1, 1), traces.sample_times(3, 0.01))
    assert_follows(found["cell.voltage"], expected["cone"])
    assert_follows(found["cell.bleached"], expected["bleached"])


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(
    ("cell", "port", "reference", "expected_port", "levels"),
    [
        ("macaque_outer_retina", "horizontal", van_hateren.GENERIC, "horizontal", [1]),
        ("macaque_outer_retina", "horizontal", van_hateren.GENERIC, "horizontal", [1000]),
        ("human_cone", "voltage", van_hateren.HUMAN, "cone", [1, 1e3, 1e5, 1e7]),
    ],
)
def test_a_mosaic_keeps_its_digits(way, cell, port, reference, expected_port, levels, folder, monkeypatch):
    """The light doubles for 100 ms. The macaque's is uniform, as its horizontal cells pool."""
    frames = np.multiply.outer([1] + [2] * 5 + [1] * 14, TROLAND * np.resize(np.array(levels, float), (2, 4)))
    (found,) = run_mosaic(Mosaics(way, folder, monkeypatch), frames, cell, [f"cell.{port}"])
    for i, level in enumerate(levels):
        light = traces.Light(lambda _, level=level: level, 0.1 * level, 0.02, 0.1)
        expected = reference.respond(light, traces.sample_times(0.4, 0.02))[expected_port]
        assert_follows(found[:, 0, i], expected, 1e-2 if "single" in way else 1e-3)


def test_horizontal_cells_pool_over_two_lengths(folder, monkeypatch):
    frame = np.full((9, 14), 600.0)
    frame[2:5, 3:6] = 60000
    ports = ["cell.cone", "cell.bipolar", "cell.horizontal"]
    mosaics = Mosaics("interpreter-double", folder, monkeypatch)
    cone, bipolar, horizontal = (movie[-1] for movie in run_mosaic(mosaics, frame[None], "macaque_outer_retina", ports))

    def pooled(length, reach=150):
        weights = np.exp(-50 * np.hypot(*np.mgrid[-reach : reach + 1, -reach : reach + 1]) / length)
        return fftconvolve(np.pad(bipolar, reach, "symmetric"), weights / weights.sum(), "valid")

    assert_follows(horizontal, 0.15 * pooled(20) + 0.85 * pooled(300), 1e-4)
    assert_follows(bipolar, 125 / (cone / 20) ** 0.7 / (1 + np.exp(-(cone - horizontal + 10) / 3)), 1e-4)


def test_the_salamander_rod_at_rest():
    rest = run({"photons": 0}, "salamander_rod", 1e-3)
    assert rest["cell.voltage"][0] == pytest.approx(-36.185935, abs=1e-6)
    found = columns(retinasc("run", "cell.json", "--set", "record=cell.membrane.ca").stdout)
    assert found["cell.membrane.ca [uM]"][0] == pytest.approx(0.0965585, abs=1e-7)


@pytest.mark.parametrize(("background", "photons"), [(0, 0.02), (0, 20), (0.5, 1), (20, 10)])
def test_the_salamander_rod_after_a_flash(background, photons):
    found = run({"background": background, "at": 0.2, "width": 0.02, "photons": photons}, "salamander_rod", 8, 0.02)
    size, voltage = kamiyama.rod(traces.Light(lambda _: background, photons, 0.2, 0.02), traces.sample_times(8, 0.02))
    assert_follows(found["cell.voltage"], voltage, 1e-5)
    assert_follows(found["cell.current"], -size * (1 - np.exp((voltage - 8.5) / 17)), 1e-5)


def test_another_cascade_drives_the_inner_segment():
    mammalian = importlib.import_module("mammalian")
    rod = mammalian.CELLS["primate_rod"]

    def rates(state, light):
        current = rod.dark_current * rod.current(state[2], state[4])
        return *rod.rates(state[:5], light), *kamiyama.inner_segment(state[5:], current)

    guess = [0, *rod.darkness(), *kamiyama.INNER_GUESS]
    expected = traces.solve(rates, guess, traces.Light(photons=30), traces.sample_times(2, 0.01))[5]
    wire = ["cell.current -> membrane.channels"]
    found = run({"width": 0.01, "photons": 30}, "primate_rod", 2, 0.01, {"membrane": "rod_inner_segment"}, wire)
    assert np.ptp(expected) > 5
    assert_follows(found["membrane.voltage"], expected)


def test_the_a_wave_without_its_low_pass():
    found = run({"width": "1 ns", "photons": 8600}, "erg_a_wave", 0.02, 5e-3)["cell.unfiltered"]
    assert found[[0, 1, 2, 4]] == pytest.approx([0, -31.7333, -143.6067, -206.4821], abs=1e-4)


@pytest.mark.parametrize(("flash", "at", "teff"), [(30, 0, 2e-3), (8600, 3e-3, 2e-3), (1e6, 0.01, 0)])
def test_the_a_wave_after_any_flash(flash, at, teff):
    found = run({"at": at, "width": "1 ns", "photons": flash}, {"type": "erg_a_wave", "teff": teff}, 0.03, 5e-4)
    assert_follows(found["cell.voltage"], a_wave.a_wave(found["time"] - at, flash, teff=teff), 1e-5)


def test_the_a_waves_example_has_the_data_that_its_script_prints():
    assert (ROOT / "configs/erg/flashes.csv").read_text() == a_wave.table() + "\n"


def test_the_manual_fits_the_leading_edges(folder):
    shutil.copytree(ROOT / "configs/erg", folder / "configs/erg")
    section = "Fitting the ERG's a-wave"
    command = shlex.split(code_blocks("outer_retina.md", "sh", section)[0].replace("\\\n", ""))[1:]
    done = retinasc(*command)
    assert done.stderr == ""
    assert code_blocks("outer_retina.md", "text", section)[0] in done.stdout

    def misses(text):
        """In standard errors, from the values that made the data."""
        rows = {row[0]: row for row in map(str.split, text.splitlines()) if row}
        hidden = {"erg.amax": -207, "erg.A": 4.3, "erg.teff": 2e-3}
        return [abs(float(rows[name][2]) - value) / float(rows[name][3]) for name, value in hidden.items()]

    assert max(misses(done.stdout)) < 3
    whole_traces = [re.sub(r"^0:\d+ms$", "0:", word) for word in command]
    assert float(re.search(r"erg.amax +\S+ +(\S+)", retinasc(*whole_traces).stdout)[1]) > -150


def test_the_manuals_pipeline_runs_without_a_warning(folder):
    (folder / "h1.yaml").write_text(*code_blocks("outer_retina.md", "yaml"))
    done = retinasc("run", "h1.yaml")
    assert done.stderr == ""
    assert columns(done.stdout)["cell.horizontal [mV]"][0] == pytest.approx(35.242037)


@pytest.mark.parametrize(
    ("name", "notes"),
    [
        ("macaque_outer_retina", ["from 60 R*/s (1 td) to 120000 R*/s (2000 td)", "our own composition"]),
        ("human_cone", ["from 60 R*/s (1 td) upward", "not checked against the paper"]),
        ("rod_inner_segment", ["not checked against the paper"]),
        ("salamander_rod", ["not checked against the paper", "light is not calibrated"]),
    ],
)
def test_describe_gives_each_caveat_and_range_once(name, notes):
    text = retinasc("describe", name).stdout
    assert [text.count(note) for note in notes] == [1] * len(notes)


def test_a_file_passes_on_the_caveats_of_those_that_it_uses(folder):
    (folder / "inner.yaml").write_text("{caveat: Guessed., modules: {light: flash}}")
    (folder / "outer.yaml").write_text("{caveat: Untried., modules: {a: inner.yaml, b: inner.yaml}}")
    assert re.findall("Caveat: (.*)", retinasc("describe", "outer.yaml").stdout) == ["Untried.", "Guessed."]
