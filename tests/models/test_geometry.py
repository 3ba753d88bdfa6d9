"""Lengths in degrees and um, and the stages that change a mosaic's channels or cells, against SciPy."""

import json
from itertools import pairwise

import h5py
import numpy as np
import pytest
from mosaics import FRAME, WAYS, Mosaics
from program import columns, retinasc
from scipy import linalg, ndimage


@pytest.fixture(params=["kernel-double", "kernel-single"])
def run(request, tmp_path, monkeypatch):
    return Mosaics(request.param, tmp_path, monkeypatch)


@pytest.fixture
def once(tmp_path, monkeypatch):
    return Mosaics(WAYS[0], tmp_path, monkeypatch)


def picture(*shape):
    return np.random.default_rng(5).random(shape) ** 4


def light(**scale):
    return {"type": "frames", "path": "light.npy", "rate": 1 / FRAME, **scale}


def through(run, frame, *stages, exit_code=0, **scale):
    """The result of a chain of stages, or the message of its failure."""
    names = ["light", *(f"s{i}" for i in range(len(stages)))]
    modules = dict(zip(names, [light(**scale), *stages], strict=True))
    wires = "; ".join(f"{a}.out -> {b}.in" for a, b in pairwise(names))
    found = run(frame[None], modules, wires, [names[-1] + ".out"], exit_code=exit_code)
    return found if exit_code else found[0][0]


def blurred(frame, sigma):
    return ndimage.gaussian_filter(frame, sigma, mode="reflect", truncate=8)


def zoomed(frame, height, width):
    zoom = (height / frame.shape[0], width / frame.shape[1], 1)[: frame.ndim]
    return ndimage.zoom(frame, zoom, order=1, mode="nearest", grid_mode=True)


def write(path, modules, connections, **sections):
    path.write_text(json.dumps({"modules": modules, "connections": connections, **sections}))
    return path


@pytest.mark.parametrize(
    ("channels", "weights"),
    [
        (3, [0.5, 0.5, 0]),
        (3, [[1, -2, 0.5], [0, 0, 3]]),
        (2, [[1, 2], [3, 4], [5, 6], [7, -8]]),
        (1, [[1, 2, 3], [0, 1, 0], [4, 0, 0]]),
        (1, [0.25, 0.5, 0]),
    ],
)
def test_a_mix_is_a_matrix_product(run, channels, weights):
    frame = picture(9, 37, channels)
    matrix = np.atleast_2d(weights)
    expected = np.broadcast_to(frame, (9, 37, matrix.shape[1])) @ matrix.T
    run.check(through(run, frame, {"type": "mix", "weights": weights}).squeeze(), expected.squeeze())


def test_a_mix_of_a_uniform_frame_keeps_its_channels_apart(run):
    found = through(run, np.full((3, 5, 2), 2.0), {"type": "mix", "weights": "[[1, 0], [2, 3]]"})
    assert (found == [2, 10]).all()


@pytest.mark.parametrize("size", [(23, 40), (7, 11), (1, 1), (60, 301), (50, 9)])
@pytest.mark.parametrize("channels", [(), (3,)])
def test_resampling_interpolates_linearly(run, size, channels):
    frame = picture(23, 40, *channels)
    run.check(through(run, frame, {"type": "resample", "size": size[::-1]}), zoomed(frame, *size))


@pytest.mark.parametrize("density", ["15 /deg", "75 /mm", "225 /deg^2", "5625 /mm^2"])
def test_a_density_covers_the_same_field(once, density):
    frame = picture(20, 40)
    found = through(once, frame, {"type": "resample", "density": density}, field="2 deg", magnification="0.2 mm/deg")
    once.check(found, zoomed(frame, 15, 30))


def test_a_loop_through_coarser_cells_starts_steady_and_follows_its_exact_course(run):
    """dx/dt = (light - 3 U D x - x) / tau, where D resamples down and U back up."""
    frames = picture(2, 6, 10)
    modules = {
        "light": light(field="1 deg"),
        "cell": {
            "type": "equations",
            "inputs": {"light": "1/s", "back": "1/s"},
            "parameters": {"tau": "30 ms"},
            "states": {"x": "1/s"},
            "equations": "dx/dt = (light - 3 * back - x) / tau",
        },
        "down": {"type": "resample", "density": "5 /deg"},
        "up": {"type": "resample", "size": 10},
    }
    wires = "light.out -> cell.light; cell.x -> down.in; down.out -> up.in; up.out -> cell.back"
    (found,) = run(frames, modules, wires, ["cell.x"])
    there_and_back = [zoomed(zoomed(cell.reshape(6, 10), 3, 5), 6, 10).ravel() for cell in np.eye(60)]
    loop = np.eye(60) + 3 * np.transpose(there_and_back)
    first, second = (np.linalg.solve(loop, frame.ravel()) for frame in frames)
    run.check(found[0].ravel(), first)
    run.check(found[2].ravel(), second + linalg.expm(-loop * FRAME / 0.03) @ (first - second))


@pytest.mark.parametrize(
    ("scale", "sigma"),
    [
        ({"field": "2 deg"}, "0.1 deg"),
        ({"pitch": "0.05 deg"}, "21.1 um"),
        ({"pitch": "10 um"}, "0.02 mm"),
        ({"field": "0.6 mm", "magnification": 300}, "0.1 deg"),
        ({"field": "2 deg"}, 2),
    ],
)
def test_a_length_in_any_unit(once, scale, sigma):
    frame = picture(20, 40)
    once.check(through(once, frame, {"type": "blur", "sigma": sigma}, **scale), blurred(frame, 2))


def test_the_scale_follows_the_cells(once):
    frame = picture(24, 48)
    blur = {"type": "blur", "sigma": "30 um"}
    pooled = frame.reshape(8, 3, 16, 3).mean((1, 3))
    once.check(through(once, frame, {"type": "pool", "size": "31 um"}, "gain", blur, pitch="10 um"), blurred(pooled, 1))
    oblong = {"type": "resample", "size": "24x48"}
    once.check(through(once, frame, oblong, blur, pitch="10 um"), blurred(zoomed(frame, 48, 24), (6, 1.5)))
    once.check(through(once, frame, {"type": "resample", "pitch": "10 um"}, blur), blurred(frame, 3))


def test_a_region_in_degrees(once):
    frame = picture(20, 40)
    assert through(once, frame, {"type": "pick", "x": "0.3 deg", "y": "0.58 deg"}, field="4 deg") == frame[5, 3]
    region = {"type": "region_mean", "x": "1 deg", "width": "0.68 deg", "height": 2}
    once.check(through(once, frame, region, field="4 deg"), frame[:2, 10:17].mean())


@pytest.mark.parametrize(
    ("kind", "in_cells", "scaled"),
    [
        ("grating", {"wavelength": 5}, {"wavelength": "0.5 deg"}),
        ("bar", {"width": 3, "speed": 40, "start": -2}, {"width": "60 um", "speed": "4 deg/s", "start": "-0.2 deg"}),
        ("spot", {"radius": 2.5, "speed": 50}, {"radius": "0.25 deg", "speed": "1 um/ms"}),
        ("snow", {"density": 0.3, "speed": 25}, {"density": 0.3, "speed": "2.5 deg/s"}),
        ("gaze", {"drift": 100, "saccade_size": 3}, {"drift": "1 deg^2/s", "saccade_size": "60 um"}),
    ],
)
def test_a_source_in_degrees_is_that_in_cells(once, kind, in_cells, scaled):
    np.save("still.npy", picture(40, 40))
    source = {"type": kind, "size": "16x8"} | ({"path": "still.npy", "saccade_rate": 50} if kind == "gaze" else {})
    scale = {"field": "1.6 deg", "magnification": "200 um/deg"}
    expected, found = (
        once(picture(5, 1, 1), {"light": source | given, "s": "gain"}, "light.out -> s.in", ["light.out"])[0]
        for given in (in_cells, scaled | scale)
    )
    assert np.ptp(expected) > 0
    once.check(found, expected)


@pytest.mark.parametrize(
    ("formula", "given", "cells"),
    [
        ("$s", {}, 2),
        ("$s", {"s": 3}, 3),
        ("$s", {"s": "30 um"}, 3),
        ("2 * $s", {}, 4),
        ("2 * $s", {"s": 1.5}, 3),
        ("2 * $s", {"s": "15 um"}, 3),
        ("$s + $s / 2", {}, 3),
        ("sqrt($s^2 + (0.075 deg)^2)", {}, 2.5),
    ],
)
def test_a_length_passes_through_a_file_and_its_formulas(once, tmp_path, formula, given, cells):
    ports = {"inputs": {"in": "b.in"}, "outputs": {"out": "b.out"}, "parameters": {"s": "0.1 deg"}}
    write(tmp_path / "cell.yaml", {"b": {"type": "blur", "sigma": formula}}, [], **ports)
    frame = picture(20, 40)
    found = through(once, frame, {"type": "cell.yaml", **given}, field="2 deg", magnification=200)
    once.check(found, blurred(frame, cells))


@pytest.mark.parametrize(
    ("stage", "scale", "cause"),
    [
        ({"type": "blur", "sigma": "1 deg"}, {}, "s0: sigma is 1 deg, but its mosaic has no scale; give light the"),
        ({"type": "resample", "density": "15 /deg"}, {}, "density is 15 /deg, but its mosaic has no scale"),
        ({"type": "resample", "density": 15}, {"field": "1 deg"}, "density needs a unit"),
        ({"type": "resample", "density": "1e8 /deg"}, {"field": "1 deg"}, "too large for memory"),
        ({"type": "resample", "density": "5 /deg", "size": 3}, {}, "density and size both"),
        ({"type": "resample", "field": "2 deg"}, {"field": "1 deg"}, "give them one field"),
        ({"type": "blur", "sigma": "1 ms"}, {}, "sigma cannot be in ms; give it in deg or um"),
        ({"type": "blur", "sigma": "-1 deg"}, {}, "sigma must be at least 0"),
        ("blur", {"field": 6.4}, "field must be an angle or a length with its unit"),
        ("blur", {"field": "1 deg", "pitch": "1 um"}, "field and pitch both"),
        ("blur", {"field": "1 deg", "magnification": "200 um"}, "such as 211 um/deg"),
        ("blur", {"magnification": 200}, "magnification has no effect"),
        ({"type": "mix", "weights": [1, 2]}, {}, "a weight for each channel of its mosaic of 4 x 4 in 3 channels"),
        ({"type": "mix", "weights": [[1, 2, 3]] * 5}, {}, "at most 4 channels"),
        ({"type": "mix", "weights": []}, {}, "weights is empty"),
    ],
)
def test_a_fault_is_named(once, stage, scale, cause):
    message = through(once, picture(4, 4, 3), stage, exit_code=2, **scale)
    assert "mosaic.json:1" in message
    assert cause in message


@pytest.mark.parametrize(
    ("modules", "cause"),
    [
        ({"a": {"type": "bar", "width": "1 deg"}}, "width is 1 deg, but these frames have no scale"),
        ({"a": {"type": "gaze", "spacing": "0.1 deg"}}, "write pitch: 0.1 deg"),
        ({"a": {"type": "bar", "field": "2 deg"}}, "s gets a field of 2 x 2 deg, with cells 0.03125 deg"),
        ({"a": {"type": "bar", "field": "1 deg", "magnification": 290}}, "one field and one magnification"),
    ],
)
def test_a_fault_of_a_source_is_named(tmp_path, modules, cause):
    others = {"b": {"type": "spot", "field": "1 deg"}, "s": "sum"}
    file = write(tmp_path / "p.yaml", modules | others, ["a.out -> s.a", "b.out -> s.b"], simulation={"duration": 1})
    assert cause in retinasc("check", file, exit_code=2).stderr


def test_a_scalar_needs_no_scale(tmp_path):
    modules = {
        "light": {"type": "constant", "value": 8},
        "a": {"type": "blur", "sigma": "1 deg"},
        "b": {"type": "resample", "density": "15 /deg"},
        "c": {"type": "mix", "weights": [0.5, 0.25, 0]},
    }
    wires = ["light.out -> a.in", "a.out -> b.in", "b.out -> c.in"]
    file = write(tmp_path / "p.yaml", modules, wires, simulation={"duration": 0.002}, record=["c.out"])
    assert list(columns(retinasc("run", file).stdout).values())[1] == [6, 6, 6]
    assert "has no channels" in retinasc("run", file, "--set", "c.weights=[[1], [2]]", exit_code=2).stderr


def test_the_scale_is_shown_set_and_swept(tmp_path):
    """A blur of sigma passes a grating of the wavelength w with the gain exp(-2 (pi sigma / w)^2)."""
    modules = {
        "light": {"type": "grating", "size": "65x1", "wavelength": "1 deg", "phase": "90 deg", "frequency": 0},
        "b": {"type": "blur", "sigma": "0.1 deg"},
        "p": {"type": "pick", "x": 32},
    }
    wires = ["light.out -> b.in", "b.out -> p.in"]
    file = write(tmp_path / "p.yaml", modules, wires, simulation={"duration": 0.002}, record=["p.out"])
    scale = ["--set", "light.field=3.25 deg"]
    assert "light is 65 x 1, over 3.25 x 0.05 deg, with cells 0.05 deg (10.55 um) apart" in (
        retinasc("check", file, *scale).stdout
    )
    retinasc("sweep", file, *scale, "--vary", "b.sigma=0.1deg,0.2deg", "-o", tmp_path / "s.h5")
    with h5py.File(tmp_path / "s.h5") as result:
        found = result["p.out"][:][:, 0, 0]
    gains = np.sinc(0.05) * np.exp(-2 * (np.pi * np.array([0.1, 0.2])) ** 2)
    assert found == pytest.approx(1000 * (1 + gains), rel=1e-7)


def test_a_packaged_cell_takes_frames_with_no_scale_as_twenty_cells_a_degree(tmp_path):
    def run(scale):
        (tmp_path / "cell.yaml").write_text(f"""
simulation: {{duration: 20 ms, sample: 20 ms}}
modules: {{light: {{type: spot, size: 9, {scale}}}, cell: linear_outer_retina, one: {{type: pick, x: 3, y: 4}}}}
connections: [light.out -> cell.light, cell.out -> one.in]
record: [one.out]
""")
        return retinasc("run", tmp_path / "cell.yaml")

    assumed, advised, other = run("rate: 100"), run("pitch: 0.05 deg"), run("pitch: 0.1 deg")
    assert "light has no scale" in assumed.stderr
    assert "pitch: 0.05 deg" in assumed.stderr
    assert advised.stderr == ""
    assert assumed.stdout == advised.stdout != other.stdout


@pytest.mark.parametrize(
    "source",
    [
        "grating, mean: 100 td, contrast: 0",
        "bar, background: 100 td, amplitude: 0",
        "video, path: a.pgm, white: 100 td",
    ],
)
def test_frames_can_be_in_trolands(tmp_path, source):
    (tmp_path / "a.pgm").write_text("P2 2 1 255 255 255\n")
    (tmp_path / "td.yaml").write_text(f"""
simulation: {{duration: 1 ms}}
modules: {{light: {{type: {source}}}, absorbed: {{type: isomerisations, receptor: macaque_l, per_troland: 60}}}}
connections: [light.out -> absorbed.in]
record: [absorbed.out]
""")
    assert float(retinasc("run", tmp_path / "td.yaml").stdout.split(",")[-1]) == pytest.approx(6000)


def test_a_blur_and_a_resampling_after_it(tmp_path, monkeypatch):
    frames = np.random.default_rng(5).random((1, 13, 17))
    modules = {"wide": {"type": "blur", "sigma": 1.7}, "few": {"type": "resample", "size": "7x11"}}
    run = Mosaics("kernel-double", tmp_path, monkeypatch)
    wide, few = run(frames, modules, "light.out -> wide.in; wide.out -> few.in", ["wide.out", "few.out"])
    blurred = ndimage.gaussian_filter(frames[0], 1.7, truncate=8)
    assert wide[0] == pytest.approx(blurred, abs=1e-8)
    assert few[0] == pytest.approx(
        ndimage.zoom(blurred, (11 / 13, 7 / 17), order=1, mode="reflect", grid_mode=True), abs=1e-8
    )


def test_a_bare_length_of_a_packaged_cell_is_in_its_documented_unit(tmp_path):
    (tmp_path / "cell.yaml").write_text("""
simulation: {duration: 20 ms, sample: 20 ms}
modules: {light: {type: spot, size: 9, pitch: 0.05 deg}, cell: linear_outer_retina, one: {type: pick, x: 3, y: 4}}
connections: [light.out -> cell.light, cell.out -> one.in]
record: [one.out]
""")
    bare, whole = (retinasc("run", tmp_path / "cell.yaml", f"--set=cell.sS={sS}").stdout for sS in ("0.2", "0.2 deg"))
    assert bare == whole != retinasc("run", tmp_path / "cell.yaml").stdout
