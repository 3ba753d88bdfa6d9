"""The times of spikes and events against closed forms, in single cells and in mosaics."""

import json
import math

import h5py
import numpy as np
import pytest
from mosaics import FRAME, WAYS, Mosaics
from program import retinasc
from scipy import stats
from scipy.integrate import solve_ivp
from scipy.ndimage import gaussian_filter


@pytest.fixture(params=WAYS)
def mosaics(request, tmp_path, monkeypatch):
    return Mosaics(request.param, tmp_path, monkeypatch)


def trains(port, path="mosaic.h5"):
    """For each cell that has any, the times and the polarities."""
    with h5py.File(path) as result:
        t, x, y, p = (result[f"events/{port}/{name}"][:] for name in "txyp")
    assert (np.diff(t) >= 0).all()
    return {
        cell: (t[own], p[own]) for cell in set(zip(y, x, strict=True)) if (own := (y == cell[0]) & (x == cell[1])).any()
    }


def single_cell(tmp_path, light, cell, ports, **simulation):
    pipeline = {"simulation": simulation, "modules": {"light": light, "cell": cell}}
    pipeline |= {"connections": [f"light.out -> cell.{ports[0]}"], "record": [f"cell.{ports[1]}"]}
    (tmp_path / "cell.json").write_text(json.dumps(pipeline))
    retinasc("run", tmp_path / "cell.json", "-o", tmp_path / "cell.h5")
    return trains(f"cell.{ports[1]}", tmp_path / "cell.h5")[0, 0]


def charging_time(drive):
    return math.log(drive / (drive - 50)) / 50


@pytest.mark.parametrize("refractory", [0, 0.003])
def test_each_cell_fires_at_its_own_closed_form(mosaics, refractory):
    drives = np.linspace(45, 400, 35).reshape(1, 5, 7)
    cell = {"type": "integrate_and_fire", "refractory": refractory, "phase": 3.6}
    [counts] = mosaics(drives, {"cell": cell}, "light.out -> cell.drive", ["cell.spikes"], duration=0.5, sample=0.25)
    found = trains("cell.spikes")
    assert len(found) == 34
    for place, (times, _) in found.items():
        drive = drives[0][place]
        interval = refractory + charging_time(drive)
        expected = np.arange((charging_time(drive) - 0.6 * interval) % interval, 0.5, interval)
        assert times == pytest.approx(expected, abs=0.5 * mosaics.error)
        assert counts[-1][place] == len(expected)


def test_two_kinds_of_cell_in_one_mosaic_may_spike_together(mosaics):
    modules = {"same": {"type": "gain", "factor": 1}, "a": "integrate_and_fire", "b": "integrate_and_fire"}
    wires = "light.out -> same.in; same.out -> a.drive, b.drive"
    mosaics(np.full((10, 1, 3), 80), modules, wires, ["a.spikes", "b.spikes"])
    expected = np.arange(charging_time(80), 0.2, 0.003 + charging_time(80))
    for port in ("a.spikes", "b.spikes"):
        assert trains(port)[0, 2][0] == pytest.approx(expected, abs=0.2 * mosaics.error)


def test_a_count_that_single_precision_cannot_hold_gets_a_warning(mosaics):
    cell = {"type": "integrate_and_fire", "initial": {"spikes": 2**24 - 2}}
    [counts] = mosaics(np.full((10, 1, 2), 80), {"cell": cell}, "light.out -> cell.drive", ["cell.spikes"])
    assert len(trains("cell.spikes")[0, 1][0]) == 8
    if mosaics.precision == "double":
        assert (counts[-1, 0, 1], mosaics.warnings) == (2**24 + 6, [])
    else:
        [warning] = mosaics.warnings
        assert "cell.spikes has reached 16,777,216" in warning
        assert "set precision: double" in warning


def test_phases_can_be_scattered_evenly(tmp_path, monkeypatch):
    mosaics = Mosaics("kernel-double", tmp_path, monkeypatch)
    cell = {"type": "integrate_and_fire", "phase": "0 +- 1"}
    mosaics(np.full((2, 40, 40), 80), {"cell": cell}, "light.out -> cell.drive", ["cell.spikes"])
    first = [times[0] / (0.003 + charging_time(80)) for times, _ in trains("cell.spikes").values()]
    assert stats.kstest(first, "uniform").pvalue > 1e-3


def test_spikes_do_not_depend_on_the_threads(tmp_path, monkeypatch):
    mosaics = Mosaics("kernel-single", tmp_path, monkeypatch)
    drives = np.random.default_rng(1).uniform(40, 300, (5, 60, 61))
    stored = []
    for threads in (1, 2):
        mosaics(drives, {"cell": "integrate_and_fire"}, "light.out -> cell.drive", ["cell.spikes"], threads=threads)
        with h5py.File("mosaic.h5") as result:
            stored.append([result[f"events/cell.spikes/{name}"][:] for name in "txy"])
    assert len(stored[0][0]) > 10_000
    assert np.array_equal(*stored)


def test_poisson_spikes_follow_their_rate(tmp_path):
    light = {"type": "sine", "mean": 200, "amplitude": 150, "period": 0.1}
    times, _ = single_cell(tmp_path, light, "poisson_spikes", ("rate", "spikes"), duration=20, sample=1)
    integral = 200 * times + 150 * 0.1 / (2 * np.pi) * (1 - np.cos(2 * np.pi * times / 0.1))
    intervals = np.diff(integral, prepend=0)
    assert len(times) == pytest.approx(4000, abs=4 * math.sqrt(4000))
    assert stats.kstest(intervals, "expon").pvalue > 1e-3
    assert abs(np.corrcoef(intervals[1:], intervals[:-1])[0, 1]) < 4 / math.sqrt(4000)


def test_poisson_cells_are_independent_from_their_first_spike(mosaics, tmp_path):
    wire = "light.out -> cell.rate"
    [counts] = mosaics(np.full((5, 20, 25), 200), {"cell": "poisson_spikes"}, wire, ["cell.spikes"])
    found = trains("cell.spikes")
    assert stats.kstest([200 * times[0] for times, _ in found.values()], "expon").pvalue > 1e-3
    assert counts[-1].mean() == pytest.approx(20, abs=4 * math.sqrt(20 / 500))
    assert counts[-1].var() == pytest.approx(20, rel=4 * math.sqrt(2 / 500))
    alone, _ = single_cell(
        tmp_path, {"type": "constant", "value": 200}, "poisson_spikes", ("rate", "spikes"), duration=0.1
    )
    assert found[0, 0][0] == pytest.approx(alone, abs=1e-9)


def pixel_events(step, refractory=5e-4):
    """After a step of the logarithm at one frame: each comes at its crossing, or when the last one's pause ends."""
    times = [-math.inf]
    for count in range(1, int(abs(step) / 0.2) + 1):
        crossing = FRAME - math.log(1 - 0.2 * count / abs(step)) / (2 * math.pi * 300)
        times.append(max(crossing, times[-1] + refractory))
    return times[1:]


@pytest.mark.parametrize("refractory", [0, 5e-4])
def test_an_event_pixel_reports_each_step_of_the_logarithm(mosaics, refractory):
    steps = np.array([-2.1, -0.5, -0.19, 0.1, 0.25, 0.9, 3.3])
    frames = 1e4 * np.exp([[0 * steps], [steps], [steps]])
    pixel = {"type": "event_pixel", "refractory": refractory, "dark": 1e-9}
    [counts] = mosaics(frames, {"pixel": pixel}, "light.out -> pixel.light", ["pixel.events"])
    assert list(counts[-1, 0]) == [-10, -2, 0, 0, 1, 4, 16]
    for (_, x), (times, polarities) in trains("pixel.events").items():
        assert times == pytest.approx(pixel_events(steps[x], refractory), abs=0.01 * mosaics.error)
        assert (polarities == (steps[x] > 0)).all()


def test_the_thresholds_of_an_event_camera_differ_by_pixel(tmp_path, monkeypatch):
    mosaics = Mosaics("kernel-double", tmp_path, monkeypatch)
    frames = 1e4 * np.exp(np.ones((2, 30, 30)) * [[[0]], [[1]]])
    mosaics(frames, {"camera": "event_camera"}, "light.out -> camera.light", ["camera.events"])
    first = np.array([times[0] for times, _ in trains("camera.events").values()])
    thresholds = -np.expm1(-2 * np.pi * 300 * (first - FRAME))
    assert (thresholds.mean(), thresholds.std()) == pytest.approx((0.2, 0.03), abs=4 * 0.03 / 30)


def virtual_retina(frames, sign, wG, lG, pool):
    """The drive of each cell as a function of time, for 20 cells a degree."""

    def blur(values, degrees):
        return gaussian_filter(values, 20 * degrees, truncate=8) if degrees else values

    def rates(_, state, light):
        centre, surround, bipolar, shunt, slow = state.reshape(5, *light.shape)
        return np.ravel(
            [
                (light - centre) / 0.01,
                (blur(centre, 0.1) - surround) / 0.01,
                1500 * (centre - surround) - (5 + shunt) * bipolar,
                (blur(100 * bipolar**2, 0.2) - shunt) / 0.01,
                (bipolar - slow) / 0.03,
            ]
        )

    lights = [blur(frame / 255, 0.03) for frame in frames]
    state = np.ravel([lights[0], blur(lights[0], 0.1), *np.zeros((3, *frames[0].shape))])
    pieces = []
    for light in lights:
        solution = solve_ivp(
            rates, (0, FRAME), state, "DOP853", dense_output=True, args=(light,), rtol=1e-10, atol=1e-12
        )
        pieces.append(solution.sol)
        state = solution.y[:, -1]

    def drive(t):
        frame = min(int(t / FRAME), len(frames) - 1)
        _, _, bipolar, _, slow = pieces[frame](t - frame * FRAME).reshape(5, *frames[0].shape)
        u = lG * sign * (bipolar - wG * slow)
        return blur(np.where(u > 0, 80 + u, 80**2 / (80 + np.abs(u))), pool)

    return drive


def spike_times(drive, end):
    def threshold(_, potential):
        return potential[0] - 1

    threshold.terminal = True
    times = [-0.003]
    while times[-1] + 0.003 < end:
        span = (times[-1] + 0.003, end)
        found = solve_ivp(lambda t, u: drive(t) - 50 * u, span, [0], "DOP853", events=threshold, rtol=1e-9, atol=1e-11)
        times.append(found.t_events[0][0] if found.status else math.inf)
    return [time for time in times[1:] if time < end]


@pytest.mark.parametrize(
    ("cell", "values"),
    [("midget_cell", (1, 0.7, 100, 0)), ("parasol_cell", (-1, 1, 400, 0.1))],
    ids=["midget", "parasol"],
)
def test_a_mosaic_of_ganglion_cells_from_light_to_spikes(mosaics, cell, values):
    frames = np.random.default_rng(2).uniform(60, 200, (5, 9, 11))
    frames[0] = 128
    modules = {
        "scale": {"type": "resample", "pitch": "0.05 deg"},
        "cell": {"type": cell, "sign": values[0], "density": "20 /deg"},
    }
    drives, _ = mosaics(
        frames, modules, "light.out -> scale.in; scale.out -> cell.light", ["cell.drive", "cell.spikes"]
    )
    assert mosaics.warnings == []
    drive = virtual_retina(frames, *values)
    mosaics.check(drives, np.array([drive(FRAME * i) for i in range(6)]))
    found = trains("cell.spikes")
    for place in [(0, 0), (4, 5), (8, 10)]:
        expected = spike_times(lambda t, place=place: drive(t)[place], 5 * FRAME)
        assert found[place][0] == pytest.approx(expected, abs=5 * FRAME * mosaics.error)
