"""Light outside a model's published range gets one warning, and light inside it none."""

import json

import numpy as np
import pytest
from program import retinasc

RANGE = "was published for light from 60 R*/s (1 td) to 120000 R*/s (2000 td), but its light "
WIRE = "light.out -> cell.light"
NOISY = "light.out -> noise.light; noise.out -> cell.light"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def run(light, modules=None, connections=WIRE, record="cell.voltage", **simulation):
    pipeline = {
        "simulation": {"duration": 0.2, "sample": 0.1} | simulation,
        "modules": {"light": light, "cell": "macaque_cone"} | (modules or {}),
        "connections": connections.split("; "),
        "record": record,
    }
    with open("watched.json", "w") as file:
        json.dump(pipeline, file)
    return retinasc("run", "watched.json")


def seen(done):
    """What the one warning says that the light did, or None."""
    lines = [line for line in done.stderr.splitlines() if "single precision" not in line]
    if not lines:
        return None
    (line,) = lines
    return line.split(RANGE)[1].split(";")[0]


def frames(*levels):
    """One pixel takes each level for 10 ms, and the others stay at 100 td."""
    movie = np.full((len(levels), 6, 8), 6000.0)
    movie[:, 2, 3] = levels
    np.save("light.npy", movie)
    return {"type": "frames", "path": "light.npy", "rate": 100}


@pytest.mark.parametrize("timing", ["clocked", "event"])
@pytest.mark.parametrize(
    ("light", "expected"),
    [
        ({"type": "step", "background": 60, "at": 0.05, "amplitude": 119940}, None),
        ({"type": "constant", "value": "30 /s"}, "fell to 30 R*/s (0.5 td)"),
        ({"type": "constant", "value": "150 /ms"}, "rose to 150000 R*/s (2500 td)"),
        (
            {"type": "flash", "background": 6e3, "at": 0.0503, "width": 1e-5, "photons": 3},
            "rose to 306000 R*/s (5100 td)",
        ),
        ({"type": "flash", "background": 6e3, "at": 0.3, "photons": 1e6}, None),
        (
            {"type": "gaussian", "background": 6e3, "at": 0.0503, "sigma": 1e-5, "amplitude": 174e3},
            "rose to 180000 R*/s (3000 td)",
        ),
        (
            {"type": "flash", "at": 0.05, "width": 0.01, "photons": 6e3},
            "fell to 0 R*/s (0 td) and rose to 600000 R*/s (10000 td)",
        ),
    ],
)
def test_scalar_light(light, expected, timing):
    assert seen(run(light, timing=timing)) == expected


@pytest.mark.parametrize("period", [0.1, 1e-3])
def test_flicker_that_every_sample_meets_at_its_mean(period):
    peak = seen(run({"type": "sine", "mean": 1e5, "amplitude": 5e4, "period": period}, timing="event"))
    assert float(peak.split()[2]) == pytest.approx(1.5e5, rel=1e-3)


@pytest.mark.parametrize("interpolation", ["hold", "linear"])
def test_one_row_of_a_table(folder, interpolation):
    (folder / "light.csv").write_text("time,light\n0,600\n0.0501,600\n0.0502,6\n0.0503,600\n0.2,600\n")
    light = {"type": "file", "path": "light.csv", "interpolation": interpolation}
    assert seen(run(light)) == "fell to 6 R*/s (0.1 td)"


def test_the_warning_names_the_module_and_follows_per_troland():
    done = run({"type": "constant", "value": "100 /s"}, {"cell": {"type": "human_cone", "per_troland": 200}})
    assert (
        "cell.opsin was published for light from 200 R*/s (1 td) upward, but its light fell to 100 R*/s (0.5 td)"
        in done.stderr
    )


@pytest.mark.parametrize("own_lights", [False, True])
def test_many_cells_get_one_warning(own_lights):
    flash = {"type": "flash", "background": 6e3, "at": 0.0503, "width": 1e-5, "photons": 3}
    modules = {f"c{i}": "macaque_cone" for i in range(20)} | {f"l{i}": flash for i in range(20)}
    wires = "; ".join([WIRE, *(f"{f'l{i}' if own_lights else 'light'}.out -> c{i}.light" for i in range(20))])
    done = run(flash, modules, wires)
    assert seen(done) == "rose to 306000 R*/s (5100 td)"
    assert "as is that of 20 more" in done.stderr


@pytest.mark.parametrize("precision", ["single", "double"])
@pytest.mark.parametrize(("level", "expected"), [(1.2e5, None), (2.4e5, "rose to 240000 R*/s (4000 td)")])
def test_one_pixel_of_one_frame_between_samples(level, expected, precision):
    assert seen(run(frames(6e3, 6e3, level, 6e3), precision=precision)) == expected


def test_a_mosaic_in_flicker():
    modules = {"flicker": {"type": "sine", "mean": "100 %", "amplitude": "50 %", "period": 0.1}, "both": "product"}
    wires = "light.out -> both.in; flicker.out -> both.factor; both.out -> cell.light"
    assert float(seen(run(frames(1e5), modules, wires)).split()[2]) == pytest.approx(1.5e5, rel=0.01)


@pytest.mark.parametrize("is_mosaic", [False, True])
@pytest.mark.parametrize(("level", "expected"), [(70, None), (1.19e5, None), (54, "fell to 54 R*/s (0.9 td)")])
def test_photon_noise_does_not_count(is_mosaic, level, expected):
    light = frames(level) if is_mosaic else {"type": "constant", "value": level}
    assert seen(run(light, {"noise": "photon_noise"}, NOISY)) == expected


@pytest.mark.parametrize("is_mosaic", [False, True])
@pytest.mark.parametrize(("factor", "expected"), [(19, None), (30, "rose to 180000 R*/s (3000 td)")])
def test_nor_does_noise_that_passes_through_other_stages(is_mosaic, factor, expected):
    light = frames(6e3) if is_mosaic else {"type": "constant", "value": 6e3}
    modules = {"noise": "photon_noise", "blur": "blur", "gain": {"type": "gain", "factor": factor}}
    wires = "light.out -> noise.light; noise.out -> blur.in; blur.out -> gain.in; gain.out -> cell.light"
    assert seen(run(light, modules, wires)) == expected
