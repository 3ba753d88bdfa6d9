import csv
import math
import os
import re
import resource
import shlex
import signal
import statistics
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import xarray
from program import PROGRAM, ROOT, columns, retinasc

STUDIES = ROOT / "configs/studies"
SEEING = STUDIES / "frequency_of_seeing.yaml"
PULSE = """
simulation: {duration: 2 s, timing: event, sample: 5 ms}
modules:
  pulse: {type: gaussian, at: 1 s, sigma: 100 ms, amplitude: 3, background: 10}
  scale: {type: gain, factor: 1}
connections: [pulse.out -> scale.in]
record: [scale.out]
"""
TABLE = """
simulation: {duration: 1 s, sample: 100 ms}
modules: {light: {type: file, path: light.csv}, scale: {type: gain, factor: 1}}
connections: [light.out -> scale.in]
record: [scale.out]
"""


@pytest.fixture(autouse=True)
def _in_a_folder_with_pipelines(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("pulse.yaml").write_text(PULSE)
    Path("table.yaml").write_text(TABLE)
    Path("light.csv").write_text("0,1\n0.5,2\n")


def rows(text):
    return list(csv.DictReader(text.splitlines()))


def sweep(*arguments, **options):
    return rows(retinasc("sweep", *arguments, **options).stdout)


def numbers(table, column):
    return np.array([float(row[column]) for row in table])


def arrays(path):
    return xarray.load_dataset(path, engine="h5netcdf", decode_timedelta=False)


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def test_the_measures_of_a_gaussian():
    table = sweep("pulse.yaml", "--vary", "scale.factor=2,-1", "--vary", "pulse.sigma=lin:50 ms:0.15 s:3")
    assert numbers(table, "pulse.sigma [ms]").tolist() == [50, 100, 150] * 2
    assert numbers(table, "peak") == pytest.approx([6] * 3 + [-3] * 3)
    assert numbers(table, "time_to_peak [s]").tolist() == [1] * 6
    widths = math.sqrt(8 * math.log(2)) * np.array([0.05, 0.1, 0.15] * 2)
    assert numbers(table, "half_width [s]") == pytest.approx(widths, rel=1e-3)
    assert numbers(table, "final") == pytest.approx([20] * 3 + [-10] * 3)


def test_a_measure_that_does_not_exist_is_blank():
    flat, rising = sweep("table.yaml", "--vary", "scale.factor=0,1")
    assert [flat[name] for name in ("peak", "peak_sd", "time_to_peak [s]", "half_width [s]")] == ["0", "", "", ""]
    assert [rising[name] for name in ("peak", "time_to_peak [s]", "half_width [s]")] == ["1", "0.5", ""]


def test_trials_are_runs_with_the_next_seeds():
    grid = ["--vary", "simulation.timing=event,clocked", "--vary", "light.photons=log:10:1000:3", "--trials", 5]
    retinasc("sweep", SEEING, "--set", "simulation.seed=7", *grid, "--threshold", 100, "-o", "a.h5", "-o", "a.csv")
    result = arrays("a.h5")
    assert result["rod.response"].dims == ("simulation.timing", "light.photons", "trial", "time")
    assert (result.attrs["format_version"], result.attrs["seed"], result["rod.response"].units) == (1, 7, "pA")
    point = result.sel({"simulation.timing": "event", "light.photons": 100})
    Path("resolved.yaml").write_text(result.attrs["pipeline"])
    alone = columns(retinasc("run", "resolved.yaml", "--set", "light.photons=100", "--set", "simulation.seed=9").stdout)
    assert result["time"].values.tolist() == alone["time [s]"]
    assert point["rod.response"][2].values.tolist() == alone["rod.response [pA]"]
    peaks = point["rod.response"].max("time").values.tolist()
    assert point["rod.response.peak"].values.tolist() == peaks
    assert point["rod.response.detected"].values.tolist() == [peak >= 100 for peak in peaks]
    row = rows(Path("a.csv").read_text())[1]
    assert [float(row["peak"]), float(row["peak_sd"])] == pytest.approx(
        [statistics.mean(peaks), statistics.stdev(peaks)]
    )


@pytest.mark.parametrize("setting", ["step=1ms", "step=3ms", "coupling=registered"])
def test_a_point_equals_the_clocked_run(setting):
    rod = [ROOT / "configs/rod_flash.yaml", "--set", "simulation.duration=2", "--set", f"simulation.{setting}"]
    retinasc("sweep", *rod, "--vary", "cell.kappa=30", "-o", "a.h5")
    alone = columns(retinasc("run", *rod, "--set", "cell.kappa=30").stdout)
    assert arrays("a.h5")["cell.ca"].values.ravel().tolist() == alone["cell.ca [uM]"]


def test_shorter_runs_are_padded():
    retinasc("sweep", "table.yaml", "--vary", "simulation.duration=0.2,300", "-o", "a.h5")
    assert arrays("a.h5")["scale.out"].count("time").values.tolist() == [[3], [3001]]


def test_no_output_depends_on_the_number_of_workers():
    formats = ["h5", "csv", "svg", "html"]
    for workers in (1, 5):
        outputs = [f"--output={workers}.{extension}" for extension in formats]
        retinasc("sweep", SEEING, "--vary", "light.photons=lin:1:9:9", "--trials", 4, "--workers", workers, *outputs)
    for extension in formats:
        assert Path(f"1.{extension}").read_bytes() == Path(f"5.{extension}").read_bytes()
    assert {"Traces by light.photons", "Measures of rod.response"} <= set(
        ElementTree.parse("1.svg").getroot().itertext()
    )
    assert not list(Path().glob("*.checkpoint"))


def test_a_failed_point_is_recorded_among_the_rest():
    outputs = ["-o", "a.csv", "-o", "a.h5", "-o", "a.html"]
    done = retinasc("sweep", "pulse.yaml", "--vary", "pulse.sigma=0.1,-1,0.05", *outputs, exit_code=1)
    assert "1 of 3 runs failed" in done.stderr
    table, result = rows(Path("a.csv").read_text()), arrays("a.h5")
    assert [row["trials"] for row in table] == ["1", "0", "1"]
    for text in (done.stderr, table[1]["error"], result["failed"].messages, Path("a.html").read_text()):
        assert "sigma must be" in text
    assert result["failed"].values.ravel().tolist() == [0, 1, 0]
    assert result["scale.out"].count("time").values.ravel().tolist() == [401, 0, 401]


def test_a_point_that_kills_its_worker_is_recorded():
    def limit_to_a_second():
        resource.setrlimit(resource.RLIMIT_CPU, (1, 1))

    endless = ["--set", "simulation.sample=1000.0001", "--vary", "simulation.duration=1,1e8,2", "--workers", 1]
    table = sweep("table.yaml", *endless, exit_code=1, preexec_fn=limit_to_a_second)
    assert [row["error"] for row in table] == ["", "its worker died twice: Killed", ""]


# Registers keep its runs out of lanes, where they would end too soon to be halted.
SLOW = [
    "sweep",
    "table.yaml",
    "--set",
    "simulation.coupling=registered",
    "--set",
    "simulation.sample=50us",
    "--set",
    "simulation.step=50us",
    "--vary",
    "scale.factor=lin:1:2:100",
    "-o",
    "a.csv",
]
CHECKPOINT = Path("a.csv.checkpoint")


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().split()[2] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


@contextmanager
def halted_midway():
    """Gives the sweep and its workers, with the sweep stopped. Kills it afterwards."""
    with subprocess.Popen([PROGRAM, *SLOW, "--workers", "2"]) as process:
        try:
            wait_until(lambda: CHECKPOINT.exists() and CHECKPOINT.stat().st_size > 500)
            process.send_signal(signal.SIGSTOP)
            yield process, Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
        finally:
            process.kill()


def test_a_killed_sweep_resumes_after_its_last_whole_record():
    with halted_midway() as (_, workers):
        assert len(workers) == 2
        assert "another sweep is using" in retinasc(*SLOW, exit_code=2).stderr
    wait_until(lambda: not any(map(is_running, workers)))
    assert not Path("a.csv").exists()
    saved = CHECKPOINT.read_bytes()

    def resume_from(content):
        CHECKPOINT.write_bytes(content)
        done = re.fullmatch(r"resuming with (\d+) of 100 runs done\n", retinasc(*SLOW).stderr)
        assert numbers(rows(Path("a.csv").read_text()), "peak") == pytest.approx(np.linspace(1, 2, 100))
        assert not CHECKPOINT.exists()
        return int(done[1])

    whole = resume_from(saved)
    assert resume_from(saved[:-3]) == whole - 1
    assert resume_from(saved[:-3] + b"bad") == whole - 1


ROD_IN_LANES = ["sweep", ROOT / "configs/rod_flash.yaml", "--set=simulation.duration=2", "--set=simulation.sample=0.1"]


@pytest.mark.parametrize("points", [5, 70])
def test_lanes_give_the_same_bytes_for_any_workers_and_after_a_resume(points):
    def fill_the_disk_early():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (1250, 1250))

    grid = [*ROD_IN_LANES, "--vary", f"light.photons=log:1:1e6:{points}", "--vary", "cell.kappa=lin:30:31:9"]
    retinasc(*grid, "--workers", 1, "-o", "whole.csv")
    retinasc(*grid, "--workers", 2, "-o", "a.csv", exit_code=1, preexec_fn=fill_the_disk_early)
    # An odd number of runs is done, so the rest have other neighbours and other lanes.
    assert re.match(r"resuming with \d*[13579] of", retinasc(*grid, "--workers", 3, "-o", "a.csv").stderr)
    assert Path("a.csv").read_bytes() == Path("whole.csv").read_bytes()


def test_a_worker_that_dies_with_several_runs_costs_none():
    grid = [
        *ROD_IN_LANES,
        "--set",
        "simulation.duration=60",
        "--vary",
        "light.photons=log:1:1e6:1000",
        "--workers",
        "1",
    ]
    retinasc(*grid, "-o", "whole.csv")
    with subprocess.Popen([PROGRAM, *grid, "-o", "a.csv"]) as process:
        wait_until(lambda: CHECKPOINT.exists() and CHECKPOINT.stat().st_size > 500)
        os.kill(int(Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text()), signal.SIGKILL)
        assert process.wait() == 0
    assert Path("a.csv").read_bytes() == Path("whole.csv").read_bytes()


def test_a_killed_worker_costs_no_point():
    with halted_midway() as (process, workers):
        os.kill(int(workers[0]), signal.SIGKILL)
        process.send_signal(signal.SIGCONT)
        assert process.wait() == 0
    assert numbers(rows(Path("a.csv").read_text()), "peak") == pytest.approx(np.linspace(1, 2, 100))


@pytest.mark.parametrize(
    ("options", "level"), [([], 3), (["--set", "simulation.timing=event"], 2), (["--vary", "light.scale=1"], 2)]
)
def test_the_checkpoint_of_another_sweep_is_set_aside(options, level):
    with halted_midway():
        Path("light.csv").write_text(f"0,1\n0.5,{level}\n")
    assert "set aside" in retinasc(*SLOW, *options).stderr
    assert float(rows(Path("a.csv").read_text())[0]["peak"]) == level - 1
    assert Path("a.csv.checkpoint.old").exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--vary pulse.sigme=1,2", "did you mean 'sigma'"),
        ("--vary pulse.sigma", "write PATH=VALUES"),
        ("--vary pulse.sigma=1,,2", "a value is missing"),
        ("--vary pulse.sigma=log:1:2", "write a range as"),
        ("--vary pulse.sigma=log:0:2:5", "the first value must be above 0"),
        ("--vary pulse.sigma=lin:1s:2pA:5", "another dimension"),
        ("--vary pulse.sigma=lin:1:2:1e12", "at most 100000"),
        ("--vary pulse.sigma=lin:1:2:1000 --trials 10001", "the limit is 10000000"),
        ("--vary pulse.at=1 --vary pulse.at=2", "varied twice"),
        ("--vary record=pulse.out", "record cannot be varied"),
        ("--vary simulation.sample=1,2 -o a.h5", "one time axis"),
        ("--trials 0", "--trials must be"),
        ("--threads 0", "--workers must be"),
        ("--threshold scale.ot=1", "did you mean 'scale.out'"),
        ("--threshold 1pA", "another dimension"),
        ("-o a.mp4", "cannot tell the format"),
        ("-o nowhere/a.csv", "nowhere"),
    ],
)
def test_refusals_leave_nothing_behind(options, message):
    before = set(Path().iterdir())
    assert message in retinasc("sweep", "pulse.yaml", "-o", "a.csv", *options.split(), exit_code=2).stderr
    assert set(Path().iterdir()) == before


def test_a_varied_data_file_is_not_overwritten():
    Path("other.csv").write_text("0,1\n")
    retinasc("sweep", "table.yaml", "--vary", "light.path=light.csv,other.csv", "-o", "other.csv", exit_code=2)
    assert Path("other.csv").read_text() == "0,1\n"


def study(name):
    """Runs the command in the file's first line, which the manual must give too."""
    command = (STUDIES / f"{name}.yaml").read_text().splitlines()[0].removeprefix("# ")
    assert command in re.sub(r"\\\n +", "", (ROOT / "docs/sweeps.md").read_text())
    _, _, file, *options = shlex.split(command)
    retinasc("sweep", ROOT / file, *options, "-o", "study.csv")
    return rows(Path("study.csv").read_text())


def test_the_response_is_linear_and_then_saturates_at_the_dark_current():
    table = study("intensity_response")
    photons, peaks = numbers(table, "light.photons [1]"), numbers(table, "peak")
    assert peaks[1] / peaks[0] == pytest.approx(photons[1] / photons[0], rel=0.1)
    dark = columns(retinasc("run", STUDIES / "intensity_response.yaml", "--set", "record=cell.current").stdout)
    assert peaks[-1] == pytest.approx(-dark["cell.current [pA]"][0], rel=0.01)


def test_sensitivity_follows_webers_law():
    table = study("weber_adaptation")
    backgrounds, peaks = numbers(table, "light.background [1/s]"), numbers(table, "peak")
    bright = (backgrounds >= 1e4) & (backgrounds <= 1e5)
    assert np.polyfit(np.log(backgrounds[bright]), np.log(peaks[bright]), 1)[0] == pytest.approx(-1, abs=0.2)


def test_the_frequency_of_seeing_is_poissons():
    for row in study("frequency_of_seeing"):
        mean, trials = float(row["light.photons [1]"]), int(row["trials"])
        seen = 1 - sum(math.exp(-mean) * mean**count / math.factorial(count) for count in range(6))
        assert float(row["detected"]) == pytest.approx(seen, abs=4 * math.sqrt(seen * (1 - seen) / trials) + 1 / trials)
        assert float(row["peak_sd"]) == pytest.approx(math.sqrt(mean), rel=0.2)
