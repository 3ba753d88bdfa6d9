"""retinasc.bode, retinasc.fit and retinasc.sweep."""

import multiprocessing
import os
import pickle
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import matplotlib
import numpy as np
import program
import pytest
import retinasc
import xarray
from common import LAG, OPEN_LAG, SEEING
from numpy.testing import assert_allclose, assert_array_equal
from retinasc import InputError, PipelineWarning, Recording, RecordingFile

matplotlib.use("Agg")
TIME = np.arange(101) / 100


def rise(tau, time=TIME):
    return -np.expm1(-np.maximum(time, 0) / tau)


def test_bode_of_a_lag(tmp_path):
    hertz = np.array([30, 0.1, 2])
    response = retinasc.bode(OPEN_LAG, "drive", "out", frequencies=hertz, set={"lag.tau": 0.3})
    assert_allclose(response.gain * np.exp(1j * np.radians(response.phase)), 1 / (1 + 0.6j * np.pi * hertz))
    assert_array_equal(pickle.loads(pickle.dumps(response)).to_xarray()["gain"].sel(frequency=2), response.gain[2])
    assert_array_equal(response.plot().axes[1].lines[0].get_ydata(), response.phase[[1, 2, 0]])

    ranged = retinasc.bode(LAG, "drive.out", "lag.out", lowest=1, highest="1 kHz", points=4, outputs=tmp_path / "b.csv")
    assert_allclose(ranged.frequency, [1, 10, 100, 1000])
    assert program.columns((tmp_path / "b.csv").read_text())["phase [deg]"] == list(ranged.phase)


@pytest.mark.parametrize(
    "options", [{"frequencies": [1], "points": 3}, {"frequencies": [np.nan]}, {"outputs": "b.pdf"}]
)
def test_bode_refuses(options):
    with pytest.raises(InputError):
        retinasc.bode(OPEN_LAG, "drive", "out", **options)


def test_fit_finds_a_time_constant_and_an_offset():
    recording = Recording(TIME, {"lag.out": rise(0.25) + 2})
    found = retinasc.fit(LAG, recording, free="lag.tau", offset=True, hold_out=[("795 ms", None)])
    found = pickle.loads(pickle.dumps(found))
    assert found.converged and found.values == {"lag.tau": pytest.approx(0.25, rel=1e-5)}
    assert found.estimates["offset of lag.out in recording 1"].value == pytest.approx(2, rel=1e-5)
    assert_array_equal(found.traces[0].held_out, TIME > 0.795)
    assert_allclose(found.plot().axes[0].lines[-1].get_ydata(), rise(0.25) + 2, atol=1e-5)


def test_fit_uses_only_the_rows_in_a_window():
    recording = Recording(TIME, {"lag.out": rise(0.25) + (TIME > 0.505)}, window=(None, "505 ms"))
    found = retinasc.fit(LAG, recording, free="lag.tau")
    assert found.values == {"lag.tau": pytest.approx(0.25, rel=1e-5)}
    assert_array_equal(found.traces[0].time, TIME[TIME < 0.505])


def test_fit_counts_its_starts_and_tells_which_derivatives_were_exact():
    recording = Recording(TIME, {"lag.out": rise(0.25, TIME - 0.105)})
    found = retinasc.fit(LAG, recording, free={"lag.tau": None, "drive.at": (0.05, 0.2)}, starts=3)
    assert found.values == pytest.approx({"lag.tau": 0.25, "drive.at": 0.105}, rel=1e-4)
    assert [estimate.exact_derivative for estimate in found.estimates.values()] == [True, False]
    assert (found.starts, found.starts_at_best) == (3, 3)


def test_fit_keeps_to_bounds():
    with pytest.warns(PipelineWarning, match="ended at its bound"):
        found = retinasc.fit(LAG, Recording(TIME, {"lag.out": rise(0.25)}), free={"lag.tau": (None, "200 ms")})
    assert found.values["lag.tau"] == pytest.approx(0.2)


def test_each_recording_has_its_own_light_and_the_fitted_file_runs(tmp_path):
    drives = [{"drive": ([0, at, 1], [0, 1, 1])} for at in (0.1, 0.4)]
    (tmp_path / "late.csv").write_text("t,v\n" + "".join(f"{1000 * t},{6 * rise(0.25, t - 0.4)}\n" for t in TIME))
    recordings = [
        Recording(TIME, {"out": 3 * rise(0.25, TIME - 0.1)}, inputs=drives[0]),
        RecordingFile(tmp_path / "late.csv", {"out": 2}, time_unit="ms", inputs={"drive": ([0, 0.4, 1], [0, 2, 2])}),
    ]
    found = retinasc.fit(OPEN_LAG, recordings, free=["lag.tau", "drive.scale"], outputs=[tmp_path / "fitted.yaml"])
    assert found.values == pytest.approx({"lag.tau": 0.25, "drive.scale": 3}, rel=1e-5)
    again = retinasc.run(tmp_path / "fitted.yaml", inputs=drives[1])
    assert_allclose(again["out"], 3 * rise(0.25, again.time - 0.4), atol=1e-4)
    with pytest.raises(InputError, match="drive stands for an array"):
        retinasc.run(tmp_path / "fitted.yaml")


def test_a_recording_has_its_own_unit_and_values():
    recording = Recording(
        TIME, {"lag.out": 2000 * rise(0.25)}, units={"lag.out": "nM"}, set={"drive.amplitude": "2 uM"}
    )
    assert retinasc.fit(LAG, recording, free="lag.tau").values["lag.tau"] == pytest.approx(0.25, rel=1e-5)


@pytest.mark.parametrize(
    ("recording", "expected"),
    [
        (Recording(TIME, {"lag.out": TIME[1:]}), "101 times for 100 values"),
        (Recording(TIME, {"lag.out": TIME * np.nan}, name="cell 4"), "lag.out in cell 4: the values hold NaN"),
        (Recording(TIME, {"lag.ot": TIME}), "did you mean 'out'"),
        (Recording(TIME, {"lag.out": TIME}, units={"lag.out": "pA"}), "is in pA"),
        (Recording(TIME, {"lag.out": TIME}, units={"out": "pA"}), "which it does not match"),
        ([], "no recording"),
    ],
)
def test_fit_refuses(recording, expected):
    with pytest.raises(InputError, match=expected):
        retinasc.fit(LAG, recording, free="lag.tau")


def test_sweep_follows_the_closed_form():
    taus = np.array([0.1, 0.2, 0.4])
    result = retinasc.sweep(LAG, {"lag.tau": ["100 ms", 0.2, "0.4 s"], "drive.amplitude": "lin:1:2:2"}, threshold=1.9)
    result = pickle.loads(pickle.dumps(result))
    expected = np.array([[[amplitude * rise(tau)] for amplitude in (1, 2)] for tau in taus])
    assert_array_equal(result.time, TIME)
    assert_allclose(result["lag.out"], expected, atol=1e-7)
    assert_allclose(result["lag.out.peak"], expected[..., -1], atol=1e-7)
    assert result["lag.out.detected"][..., 0].tolist() == [[0, 1], [0, 1], [0, 0]]
    assert (list(result.axes["lag.tau"]), result.units["lag.tau"]) == ([100, 200, 400], "ms")
    assert_allclose(result.plot().axes[0].lines[2].get_ydata(), expected[2, :, 0, -1], atol=1e-7)


def test_sweep_is_laid_out_as_the_file_of_the_program(tmp_path):
    options = ["--vary", "light.photons=2,8", "--trials", 3, "--threshold", "5.5pA", "-o", tmp_path / "s.h5"]
    program.retinasc("sweep", SEEING, *options)
    result = retinasc.sweep(SEEING, {"light.photons": [2, 8]}, trials=3, threshold="5.5 pA")
    xarray.testing.assert_equal(result.to_xarray(), xarray.load_dataset(tmp_path / "s.h5", engine="h5netcdf"))


def test_failed_and_short_runs_are_filled_with_nan():
    with pytest.warns(PipelineWarning, match="2 of 4 runs failed"):
        result = retinasc.sweep(LAG, {"lag.tau": [0.1, -1], "simulation.duration": [0.5, 1]}, workers=1)
    assert result.failed[..., 0].tolist() == [[False, False], [True, True]]
    assert result.errors[1, 0, 0].startswith("vary lag.tau: tau must be")
    assert np.isnan(result["lag.out"]).sum(axis=-1)[..., 0].tolist() == [[50, 0], [101, 101]]


def test_traces_keep_their_places_while_ever_longer_ones_arrive():
    durations = [0.5, 0.6, 0.2, 0.8]
    result = retinasc.sweep(LAG, {"lag.tau": [0.1], "simulation.duration": durations}, workers=1)
    assert_array_equal(result.time, TIME[:81])
    expected = [np.where(duration + 1e-9 >= TIME, rise(0.1), np.nan)[:81] for duration in durations]
    assert_allclose(result["lag.out"][0, :, 0], expected, atol=1e-7)


def test_sample_may_vary_only_without_traces():
    vary = {"simulation.sample": [0.1, 0.5]}
    with pytest.raises(InputError, match="traces=False"):
        retinasc.sweep(LAG, vary)
    result = retinasc.sweep(LAG, vary, traces=False)
    assert "lag.out" not in result
    assert_allclose(result["lag.out.final"], rise(0.1)[-1])


@pytest.mark.parametrize(
    "options",
    [{"vary": {"lag.ta": [1]}}, {"vary": {"lag.tau": []}}, {"vary": {"lag.tau": 1}}, {"trials": 0}, {"chunk_size": 2}],
)
def test_sweep_refuses(options):
    with pytest.raises(InputError):
        retinasc.sweep(LAG, **options)


def elsewhere(method):
    return ProcessPoolExecutor(2, multiprocessing.get_context(method), initializer=os.chdir, initargs=["/"])


@pytest.mark.parametrize("make", [lambda: ThreadPoolExecutor(3), lambda: elsewhere("fork"), lambda: elsewhere("spawn")])
def test_executors_find_relative_paths(make, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for level in (1, 2, 3):
        (tmp_path / f"{level}.csv").write_text(f"t,v\n0,{level}\n")
    pipeline = {
        "simulation": {"duration": 0.002},
        "modules": {**{name: {"type": "file", "path": "1.csv"} for name in "abc"}, "d": "constant"},
    }
    with make() as executor:
        result = retinasc.sweep(
            pipeline, {"c.path": ["3.csv", "2.csv"]}, set={"b.path": "2.csv"}, inputs={"d": [4, 5]}, executor=executor
        )
    assert [result[f"{name}.out.final"][:, 0].tolist() for name in "abcd"] == [[1, 1], [2, 2], [3, 2], [5, 5]]


def test_chunks_of_any_size_give_the_bytes_of_local_lanes():
    taus = np.geomspace(1e-4, 1, 45)
    local = retinasc.sweep(LAG, {"lag.tau": taus})
    assert_allclose(local["lag.out"][:, 0], [rise(tau) for tau in taus], atol=1e-8)
    with ThreadPoolExecutor(2) as executor:
        sent = retinasc.sweep(LAG, {"lag.tau": taus}, executor=executor, chunk_size=37)
    assert_array_equal(sent["lag.out"], local["lag.out"])


class Limited(Executor):
    """Does so many chunks, and then loses the rest."""

    def __init__(self, chunks):
        self.chunks = chunks

    def submit(self, work, *arguments):
        future = Future()
        self.chunks -= 1
        if self.chunks >= 0:
            future.set_result(work(*arguments))
        else:
            threading.Timer(0.2, lambda: future.cancelled() or future.set_exception(ConnectionError())).start()
        return future


@pytest.mark.parametrize("shape", [(), (2, 2)])
@pytest.mark.parametrize(("level", "note"), [(1, "resuming with 4 of 6 runs done"), (2, r"\.old")])
def test_a_sweep_resumes_unless_its_array_has_changed(shape, level, note, tmp_path):
    def study(height, **options):
        drive = retinasc.Samples(np.multiply.outer([0, height, height], np.ones(shape)), time=[0, 0.5, 1])
        return retinasc.sweep(LAG, {"lag.tau": taus}, inputs={"drive": drive}, outputs=tmp_path / "s.csv", **options)

    taus = np.arange(1, 7) / 10
    with pytest.raises(ConnectionError):
        study(1, executor=Limited(2), chunk_size=2)
    with pytest.warns(PipelineWarning, match=note):
        result = study(level)
    assert_allclose(result["lag.out"][:, 0], level * rise(taus[:, None], TIME - 0.5), atol=1e-4)
    assert (tmp_path / "s.csv").read_text().count("\n") == 7
