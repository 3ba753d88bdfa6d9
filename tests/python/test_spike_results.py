"""Spikes in Python, and as the measures of a sweep, against closed forms."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from io import StringIO
from pathlib import Path

import numpy as np
import pandas
import pytest
import retinasc
import xarray
from program import retinasc as program
from spiking import DRIVE, PORTS, assert_are_events_of, assert_are_spikes_of, expected, train, write_pipeline

DRIVES = [40, 60, 150]
VARY = ("--vary", "steady.value=40/s,60/s,150/s")
MEASURES = ["spike_count", "first_latency", "spiked"]


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def measures(drives, begin=0, end=np.inf):
    """Of cells with these drives, in the order of MEASURES."""
    trains = [times[(begin <= times) & (times < end)] for times in map(train, np.ravel(drives))]
    latencies = [times[0] - begin for times in trains if len(times)]
    values = [np.mean(list(map(len, trains))), np.mean(latencies or np.nan), len(latencies) / len(trains)]
    return pytest.approx(values, abs=2e-8, nan_ok=True)


def test_a_result_has_the_spikes_of_each_port():
    result = pickle.loads(pickle.dumps(retinasc.run(write_pipeline())))
    assert list(result.spikes) == PORTS
    for port, spikes in result.spikes.items():
        assert_are_spikes_of(port, spikes.t, x=spikes.x, y=spikes.y, channel=spikes.channel, p=spikes.p)
        assert_are_events_of(port, spikes.to_tonic())
    assert [spikes.sensor_size for spikes in result.spikes.values()] == [(3, 2, 2), (1, 1, 2), (4, 3, 2)]
    assert result.spikes["grid.spikes"].times(x=2, y=1) == pytest.approx(train(DRIVE[1, 2]), abs=2e-8)
    with pytest.raises(retinasc.InputError, match="no cell at y = 2"):
        result.spikes["grid.spikes"].times(x=1, y=2)


def test_the_array_for_tonic_is_that_of_the_program():
    program("run", write_pipeline(["pixels.count"]), "-o", "a.npy")
    events = retinasc.run("spiking.yaml").spikes["pixels.count"].to_tonic()
    assert (events.dtype, events.tobytes()) == (np.load("a.npy").dtype, np.load("a.npy").tobytes())


def test_a_plot_shows_a_raster():
    off, on = retinasc.run(write_pipeline()).plot("pixels.count").axes[0].lines
    wanted = expected("pixels.count")
    assert on.get_xdata() == pytest.approx(wanted["t"][wanted["p"]], abs=2e-8)
    assert list(off.get_ydata()) == list((4 * wanted["y"] + 2 * wanted["x"] + wanted["channel"])[~wanted["p"]])


@pytest.mark.parametrize(("text", "window"), [(":", ()), ("50ms:", (0.05,)), ("0.03:40 ms", (0.03, 0.04))])
def test_a_sweep_measures_spikes(text, window):
    pipeline = write_pipeline(["cell.potential", "cell.spikes", "grid.spikes"])
    program("sweep", pipeline, *VARY, "--spike-window", text, "-o", "a.csv", "-o", "a.h5", "-o", "a.svg")
    table = pandas.read_csv("a.csv").rename(columns={"first_latency [s]": "first_latency"}).set_index("channel")
    stored = xarray.load_dataset("a.h5", engine="h5netcdf", decode_timedelta=False)
    for i, drive in enumerate(DRIVES):
        assert list(table.loc["cell.spikes", MEASURES].iloc[i]) == measures(drive, *window)
        assert list(table.loc["mean(grid.spikes)", MEASURES].iloc[i]) == measures(DRIVE, *window)
        assert [stored[f"cell.spikes.{name}"].values[i, 0] for name in MEASURES] == measures(drive, *window)
    assert table.loc["cell.potential", MEASURES].isna().all(axis=None)
    assert "cell.potential.spike_count" not in stored
    assert stored.attrs.get("spike_window_begin") == (window[0] if window else None)
    assert "first latency" in Path("a.svg").read_text()


def test_a_sweep_without_spikes_has_no_such_columns():
    assert "spike" not in program("sweep", write_pipeline(["cell.potential"]), *VARY).stdout


def test_the_latency_is_the_mean_over_the_trials_that_spiked():
    """There are enough runs for vector lanes, which keep no spikes."""
    settings = {"cell.noise": 0.15, "steady.value": "38 /s"}
    pipeline = write_pipeline(["cell.spikes"], seed=5)
    runs = [retinasc.run(pipeline, set=settings | {"simulation.seed": 5 + trial}) for trial in range(40)]
    first = [run.spikes["cell.spikes"].t[0] for run in runs if len(run.spikes["cell.spikes"])]
    assert 4 < len(first) < 36
    text = program("sweep", pipeline, "--trials", 40, *(f"--set={name}={value}" for name, value in settings.items()))
    (row,) = pandas.read_csv(StringIO(text.stdout)).to_dict("records")
    assert row["spiked"] == pytest.approx(len(first) / 40)
    assert [row["first_latency [s]"], row["first_latency_sd [s]"]] == pytest.approx(
        [np.mean(first), np.std(first, ddof=1)]
    )


@pytest.mark.parametrize("on_executor", [False, True])
def test_a_sweep_from_python(on_executor):
    with ThreadPoolExecutor(1) as pool:
        result = retinasc.sweep(
            write_pipeline(["cell.spikes"]),
            {"steady.value": [f"{drive} /s" for drive in DRIVES]},
            spike_window=("50 ms", 0.15),
            executor=pool if on_executor else None,
        )
    for i, drive in enumerate(DRIVES):
        assert [result[f"cell.spikes.{name}"][i, 0] for name in MEASURES] == measures(drive, 0.05, 0.15)
    assert result.units["cell.spikes.first_latency"] == "s"
    assert result.plot().axes[0].get_ylabel() == "cell.spikes.spike_count"


@pytest.mark.parametrize(("window", "message"), [("0.05:", "resuming with 3 of 3"), ("0.1:", "set aside")])
def test_a_checkpoint_keeps_the_measures_of_its_own_window(window, message):
    command = ["sweep", write_pipeline(["cell.spikes"]), *VARY, "-o", "a.csv", "--spike-window"]
    Path("a.csv").symlink_to("/dev/full")
    program(*command, "0.05:", exit_code=1)
    Path("a.csv").unlink()
    assert message in program(*command, window).stderr
    row = pandas.read_csv("a.csv").iloc[2]
    assert list(row[["spike_count", "first_latency [s]", "spiked"]]) == measures(150, float(window[:-1]))


@pytest.mark.parametrize(
    ("record", "window", "cause"),
    [
        ("cell.spikes", "0.1", "expected FROM:TO"),
        ("cell.spikes", "1 mV:", "the window's beginning"),
        ("cell.spikes", "0.1:0.1", "before it ends"),
        ("cell.spikes", "1:", "does not fit in a run of 0.2137 s"),
        ("cell.spikes", ":0.3", "does not fit"),
        ("cell.potential", "0.1:", "no recorded port counts spikes"),
    ],
)
def test_a_bad_window_is_refused(record, window, cause):
    assert cause in program("sweep", write_pipeline([record]), "--spike-window", window, exit_code=2).stderr


def test_only_the_runs_that_are_too_short_for_the_window_fail():
    with pytest.warns(retinasc.PipelineWarning, match="does not fit in a run of 0.1 s"):
        result = retinasc.sweep(
            write_pipeline(["cell.spikes"]), {"simulation.duration": [0.1, 1]}, spike_window=(0, 0.5)
        )
    assert result["cell.spikes.spike_count"][:, 0] == pytest.approx([np.nan, len(train(80, 0.5))], nan_ok=True)
