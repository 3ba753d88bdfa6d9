"""What users stored with a release opens whole in every later one.

The files in version_1/ were written by the first release. Never change them or make them again: a new version of a
format gets a folder of its own.
"""

import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray
from program import ROOT, columns, retinasc

TIME = np.linspace(0, 0.2, 5)
# The sweep that left sweep.h5.checkpoint, with 5 of its 12 runs done.
STOPPED = [
    *("sweep", "pipeline.yaml", "--set", "parameters.light=200", "--trials", 2),
    *("--vary", "parameters.rate=log:5:50:3", "--vary", "slow.tau=lin:50 ms:0.1 s:2"),
]
CHECKPOINT = Path("sweep.h5.checkpoint")


@pytest.fixture(autouse=True)
def _in_a_moved_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "tests/formats/version_1", tmp_path / "moved"))


def arrays(path):
    return xarray.load_dataset(path, engine="h5netcdf", decode_timedelta=False)


def active(light, rate):
    """Rhodopsin under a step of light."""
    return pytest.approx(light / rate * (1 - np.exp(-rate * TIME)), rel=1e-7)


def level(light, tau):
    return pytest.approx(light + (40 - light) * np.exp(-TIME / tau), rel=1e-7)


def grating():
    """By time, y and x. A cell has the mean over its width, which is a quarter of a cycle."""
    phase = 2 * np.pi * (2.5 * TIME[:, None, None] - (np.arange(4) - 1.5) / 4)
    return pytest.approx(np.broadcast_to(100 * (1 + np.sinc(1 / 4) * np.sin(phase)), (5, 2, 4)))


def test_a_pipeline_with_every_key():
    done = retinasc("run", "pipeline.yaml")
    assert columns(done.stdout) == {
        "time [s]": pytest.approx(TIME),
        "cell.active [1]": active(100, 20),
        "slow.level [1/s]": level(100, 0.1),
        "table.out [uM]": pytest.approx(1 + 10 * TIME),
        "twice.out [uM]": pytest.approx(2 + 20 * TIME, rel=1e-5),
    }
    assert done.stderr == ""


def layout(result):
    return {name: (array.dims, array.dtype, array.attrs.get("units")) for name, array in result.variables.items()}


def assert_is_laid_out_like(result, stored):
    """A later release may add to a result, and must take nothing away."""
    assert layout(stored).items() <= layout(result).items()
    assert set(stored.attrs) <= set(result.attrs)


def test_the_pipeline_in_a_result_runs_again():
    stored = arrays("run_result.h5")
    Path("again.yaml").write_text(stored.attrs["pipeline"])
    retinasc("run", "again.yaml", "-o", "again.h5")
    for result in (stored, arrays("again.h5")):
        assert_is_laid_out_like(result, stored)
        assert result["scene.out"].values == grating()
        assert result["cell.active"].values == active(100, 20)


def test_the_frames_of_a_result_feed_another_run():
    Path("p.yaml").write_text("{simulation: {sample: 50 ms}, modules: {f: {type: frames, path: run_result.h5}}}")
    retinasc("run", "p.yaml", "-o", "fed.h5")
    assert arrays("fed.h5")["f.out"].values == grating()


def test_the_pipeline_in_a_sweeps_result_sweeps_again():
    stored = arrays("sweep_result.h5")
    Path("again.yaml").write_text(stored.attrs["pipeline"])
    retinasc("sweep", "again.yaml", "--vary", "cell.k_R=10,40", "--threshold", "cell.active=5", "-o", "again.h5")
    for result in (stored, arrays("again.h5")):
        assert_is_laid_out_like(result, stored)
        for rate in (10, 40):
            point = result.sel({"cell.k_R": rate, "trial": 0})
            assert point["cell.active"].values == active(100, rate)
            assert point["cell.active.peak"] == pytest.approx(100 / rate * (1 - np.exp(-rate * 0.2)))
            assert point["cell.active.detected"] == (rate == 10)


def assert_resumes(*options, done=5):
    assert retinasc(*STOPPED, "-o", "sweep.h5", *options).stderr == f"resuming with {done} of 12 runs done\n"
    result = arrays("sweep.h5")
    for i, rate in enumerate(np.geomspace(5, 50, 3)):
        for j, tau in enumerate([0.05, 0.1]):
            for trial in range(2):
                assert result["cell.active"].values[i, j, trial] == active(200, 2 * rate)
                assert result["slow.level"].values[i, j, trial] == level(200, tau)
                assert result["slow.level.peak"].values[i, j, trial] == pytest.approx(160 * (1 - np.exp(-0.2 / tau)))
    assert not list(Path().glob("*checkpoint*"))


def test_a_checkpoint_resumes():
    assert_resumes()


def edit(name, old, new):
    text = Path(name).read_bytes()
    assert old in text
    Path(name).write_bytes(text.replace(old, new, 1))


def test_a_checkpoint_outlasts_what_decides_no_number():
    edit("pipeline.yaml", b"title: Every", b"# A comment.\ntitle: Each")
    assert_resumes("-o", "sweep.svg", "--threshold", "cell.active=1", "--workers", 3)


def test_a_checkpoint_resumes_from_another_folder():
    moved = [f"moved/{word}" if word == "pipeline.yaml" else word for word in STOPPED]
    assert "resuming with 5" in retinasc(*moved, "-o", Path("sweep.h5").absolute(), cwd="..").stderr


def test_runs_that_lack_the_traces_now_needed_are_done_again():
    Path("sweep.csv").symlink_to("/dev/full")
    retinasc(*STOPPED, "-o", "sweep.csv", exit_code=1)
    without_traces = Path("sweep.csv.checkpoint")
    CHECKPOINT.write_bytes(without_traces.read_bytes() + CHECKPOINT.read_bytes().partition(b"\n")[2])
    without_traces.unlink()
    assert_resumes()


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("pipeline.yaml", b"factor: 2", b"factor: 3"),
        ("pipeline.yaml", b"seed: 3", b"seed: 4"),
        ("pipeline.yaml", b"drive - level", b"2 * drive - level"),
        ("pipeline.yaml", b"word_length: 24", b"word_length: 20"),
        ("pipeline.yaml", b"cell.active, slow.level", b"slow.level, cell.active"),
        ("cell.yaml", b"k_R: $rate", b"k_R: 1"),
        ("table.csv", b"200,3", b"200,4"),
    ],
)
def test_a_checkpoint_of_other_inputs_is_kept_aside(name, old, new):
    stored = CHECKPOINT.read_bytes()
    Path("sweep.h5.checkpoint.old").write_text("set aside before")
    edit(name, old, new)
    assert "set aside as sweep.h5.checkpoint.old2" in retinasc(*STOPPED, "-o", "sweep.h5").stderr
    assert Path("sweep.h5.checkpoint.old2").read_bytes() == stored
    assert Path("sweep.h5.checkpoint.old").read_text() == "set aside before"


@pytest.mark.parametrize("kind", ["pipeline", "result", "checkpoint"])
def test_a_newer_format_is_refused_and_left_alone(kind):
    arguments = [*STOPPED, "-o", "sweep.h5"]
    if kind == "pipeline":
        edit("pipeline.yaml", b"version: 1", b"novelty: 1\nversion: 12")
    elif kind == "checkpoint":
        edit(CHECKPOINT, b"version 1, of", b"version 12 is")
    else:
        with h5py.File("run_result.h5", "r+") as result:
            result.attrs["format_version"] = 12
        Path("p.yaml").write_text("modules: {f: {type: frames, path: run_result.h5}}")
        arguments = ["run", "p.yaml"]
    before = {path: path.read_bytes() for path in Path().iterdir()}
    message = retinasc(*arguments, exit_code=2).stderr
    assert "is in version 12 of the format" in message
    assert "upgrade retinasc" in message
    assert {path: path.read_bytes() for path in Path().iterdir()} == before
