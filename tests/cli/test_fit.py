import math
import random
import re
import shlex
import shutil
import statistics

import pytest
from program import ROOT, columns, retinasc

SACCADES = ROOT.parent / "shared/data/primate_cone_saccades.csv"
ROD = """
simulation: {duration: 3 s, sample: 10 ms}
parameters: {alpha: 3 /s}
modules:
  light: {type: flash, at: 0, width: 1 us, photons: 1}
  rod: {type: linear_rod, alpha: 2 * $alpha / 2}
connections: [light.out -> rod.light]
"""
FIT = ["fit", "rod.yaml", "--data", "data.csv", "--match", "rod.response=I"]
BOTH = ["--free", "parameters.alpha,rod.amplitude"]
TIMES = [row / 100 for row in range(301)]


def response(time):
    """Eq. 7 of Bialek and Owen (1990), with alpha 4 /s and a peak of 2 pA."""
    decay = math.exp(-4 * time)
    return 2 * 256 / 27 * decay * (1 - decay) ** 3


def record(path, rows, header="t,I"):
    path.write_text("\n".join([header, *(",".join(map(repr, row)) for row in rows)]))


def tables(text):
    """Each row's cells by its first, as numbers where they are."""
    rows = [re.split(r"  +", line.strip()) for line in text.splitlines()]
    return {row[0]: [float(cell) if re.fullmatch(r"-?\d[\d.e-]*", cell) else cell for cell in row[1:]] for row in rows}


def fitted(done, name):
    return tables(done.stdout)[name][1]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rod.yaml").write_text(ROD)
    record(tmp_path / "data.csv", [(time, response(time)) for time in TIMES])
    return tmp_path


def test_the_tutorial_recovers_the_hidden_rod(folder):
    shutil.copytree(ROOT / "configs/fit", folder / "configs/fit")
    tutorial = (ROOT / "docs/fitting.md").read_text().split("\n## ")[1]
    script = "".join(re.findall(r"```sh\n(.*?)```", tutorial, re.DOTALL)).replace("\\\n", "")
    runs = [retinasc(*shlex.split(command)[1:]) for command in script.splitlines()]
    assert [done.stderr for done in runs] == [""] * len(runs)
    found = tables("".join(done.stdout for done in runs[1:]))
    hidden = {"cell.dark_current": 28, "cell.sigma": 9, "cell.g": 5.5, "cell.eta": 3.2}
    for name, truth in (hidden | {"offset of current in flashes.csv": 3}).items():
        _, value, error, _ = found[name]
        assert abs(value - truth) < 2 * error < 0.06 * truth
    assert "held out" in (folder / "fitted.html").read_text()
    photon = columns((folder / "bipolar.csv").read_text())
    rod, bipolar = photon["rod.response [pA]"], photon["bipolar.voltage [mV]"]
    assert bipolar.index(max(bipolar)) < rod.index(max(rod))


@pytest.mark.parametrize("memory", [0, 0.8])
def test_standard_errors_match_the_scatter_of_repeated_fits(folder, memory):
    draws = random.Random(1)
    scores = []
    for _ in range(30):
        noise = 0.0
        rows = [(time, response(time) + (noise := memory * noise + draws.gauss(0, 0.03))) for time in TIMES]
        record(folder / "data.csv", rows)
        found = tables(retinasc(*FIT, *BOTH).stdout)
        for name, truth in {"parameters.alpha": 4, "rod.amplitude": 2}.items():
            scores.append((found[name][1] - truth) / found[name][2])
    # Errors that took the second kind of noise for white would make this 3.
    assert 0.7 < statistics.pstdev(scores, 0) < 1.4


def test_uneven_rows_in_other_units_on_a_coarse_sample(folder):
    times = [3 * (row / 500) ** 2 for row in range(500)]
    record(folder / "data.csv", [(response(time) / 1000, time * 1000) for time in times], "I (nA),when")
    layout = ["--table", "time_column=when", "--table", "time_unit=ms"]
    done = retinasc(*FIT, *layout, *BOTH, "--set", "simulation.sample=0.5")
    assert [fitted(done, "parameters.alpha"), fitted(done, "rod.amplitude")] == pytest.approx([4, 2], rel=2e-3)


def test_held_out_rows_are_scored_and_not_fitted(folder):
    record(folder / "data.csv", [(time, response(time) * (2 if time >= 1 else 1)) for time in TIMES])
    done = retinasc(*FIT, *BOTH, "--hold-out", "1000ms:")
    late = [response(time) for time in TIMES[100:]]
    expected = 1 - statistics.fmean(value**2 for value in late) / (4 * statistics.pvariance(late))
    assert tables(done.stdout)["I in data.csv"] == pytest.approx([1, expected], abs=1e-4)


def test_each_recording_has_its_own_values_column_and_offset(folder):
    record(folder / "bright.csv", [(time, 5 * response(time) - 7) for time in TIMES], "t,J")
    bright = ["--data", "bright.csv", "--match", "rod.response=J", "--with", "light.photons=5"]
    done = retinasc(*FIT, *bright, *BOTH, "--offset")
    names = ["rod.amplitude", "offset of I in data.csv", "offset of J in bright.csv"]
    assert [fitted(done, name) for name in names] == pytest.approx([2, 0, -7], abs=1e-3)


def test_a_file_source_reads_each_recording_in_turn(folder):
    (folder / "gain.yaml").write_text(
        "modules: {x: {type: file, path: a.csv, column: x, rate: 10}, amp: gain}\nconnections: [x.out -> amp.in]"
    )
    record(folder / "a.csv", [(x, 3 * x) for x in range(9)], "x,y")
    record(folder / "b.csv", [(x * x, 3 * x * x) for x in range(20)], "x,y")
    done = retinasc(*shlex.split("fit gain.yaml --data a.csv --data b.csv --match amp.out=y --free amp.factor"))
    assert fitted(done, "amp.factor") == pytest.approx(3)
    assert tables(done.stdout)["y in b.csv"][0] == 1


def test_the_others_are_at_their_best_when_one_is_at_a_bound():
    bounded = retinasc(*FIT, "--free", "parameters.alpha=:3.5 Hz,rod.amplitude")
    fixed = retinasc(*FIT, "--free", "rod.amplitude", "--set", "parameters.alpha=3.5")
    assert tables(bounded.stdout)["parameters.alpha"][1:3] == [3.5, "at bound"]
    assert fitted(bounded, "rod.amplitude") == pytest.approx(fitted(fixed, "rod.amplitude"), rel=1e-3)


def test_a_value_leaves_the_bound_that_it_starts_on():
    done = retinasc(*FIT, "--free", "parameters.alpha=1:9,rod.amplitude", "--set", "parameters.alpha=20")
    assert tables(done.stdout)["parameters.alpha"][:2] == pytest.approx([9, 4], rel=1e-3)


def test_a_value_that_cancels_out_is_not_moved_by_rounding():
    rod = ["fit", ROOT / "configs/fit/rod.yaml", "--data", ROOT / "configs/fit/flashes.csv"]
    done = retinasc(*rod, "--match", "cell.current=current", "--free", "cell.K,cell.cgmp_dark")
    assert tables(done.stdout)["cell.cgmp_dark"][:3] == [15.5, 15.5, "undetermined"]


@pytest.mark.parametrize(
    ("arguments", "warning"),
    [
        ("--free rod.amplitude,light.photons", "cannot be told apart, so free fewer of them: rod.amplitude, light.p"),
        ("--free rod.amplitude,light.at,parameters.alpha --set light.at=0.01 --hold-out :1", "told apart"),
        ("--free rod.noise_ratio", "rod.noise_ratio has no effect"),
        ("--free rod.amplitude=0:1.5", "rod.amplitude ended at its bound, 1.5"),
        ("--free parameters.alpha,rod.amplitude --iterations 1", "did not converge"),
        ("--set simulation.duration=2", "100 of the recording's 301 rows are left out"),
    ],
)
def test_warnings_reach_the_terminal_and_both_files(folder, arguments, warning):
    assert warning in retinasc(*FIT, *arguments.split(), "-o", "out.yaml").stderr
    assert warning in (folder / "out.yaml").read_text()
    assert warning.split("'")[0] in (folder / "out.html").read_text()


@pytest.mark.parametrize("stage", ["{type: stages/amp.yaml}", "AMP"], ids=["file", "in place"])
def test_the_fitted_file_runs_from_another_folder(folder, stage):
    amp = "{inputs: {in: g.in}, outputs: {out: g.out}, modules: {g: gain}}"
    for name in ["stages", "results"]:
        (folder / name).mkdir()
    (folder / "stages/amp.yaml").write_text(amp)
    source = "parameters: {table: data.csv}\nconnections: [x.out -> amp.in]\nmodules:\n  x: {type: file, path: $table}"
    (folder / "top.yaml").write_text(f"{source}\n  amp: {stage.replace('AMP', amp)}")
    record(folder / "triple.csv", [(time, 3 * response(time)) for time in TIMES])
    request = "fit top.yaml --data triple.csv --match amp.out=I --free amp.g.factor --set simulation.sample=10ms"
    retinasc(*request.split(), "-o", "results/fitted.yaml")
    done = retinasc("run", "fitted.yaml", cwd=folder / "results")
    assert columns(done.stdout)["amp.out [1]"] == pytest.approx([3 * response(time) for time in TIMES])
    assert done.stderr == ""


def test_a_fitted_parameter_keeps_its_unit_for_formulas():
    retinasc(*FIT, *BOTH, "-o", "fitted.yaml")
    again = columns(retinasc("run", "fitted.yaml").stdout)["rod.response [pA]"]
    assert again == pytest.approx([response(time) for time in TIMES], abs=1e-4)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--match light.out=nothing", "'nothing'"),
        ("--match rod.respons=I", "did you mean 'response'?"),
        ("--match rod.response", "write PORT=COLUMN"),
        ("--match rod.response=2", "matched twice"),
        ("--data absent.csv", "absent.csv"),
        ("--data late.csv", "does not overlap the run: it goes from 10 to 11 s, and the run from 0 to 3 s"),
        ("--data volts.csv", "is in mV, but rod.response is in pA"),
        ("--free rod.amplitud", "did you mean 'amplitude'?"),
        ("--free simulation.step", "cannot be fitted"),
        ("--free rod.amplitude,rod.amplitude", "freed twice"),
        ("--free rod.amplitude=3", "LOWEST:HIGHEST"),
        ("--free rod.alpha=-2:-1", "which must be above 0"),
        ("--free rod.amplitude=1mV:", "the lower bound of rod.amplitude"),
        ("--free rod.amplitude --with rod.amplitude=2", "cannot also be set"),
        ("--table time_units=ms", "did you mean 'time_unit'?"),
        ("--window 5:6", "no row lies in the window, 5 to 6 s; the recording goes from 0 to 3 s"),
        ("--window 5", "write FROM:TO"),
        ("--window 0:1 --window 1:2", "already has a window"),
        ("--hold-out 0:", "every row is held out"),
        ("--hold-out 5:6", "no row lies in the stretch"),
        ("--hold-out 0.005: --free rod.amplitude", "too few rows"),
        ("-o out.png", "cannot tell the format"),
        ("-o absent/out.yaml", "absent"),
        ("-o rod.yaml", "rod.yaml"),
        ("--data table.html -o table.yaml", "table.html"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(folder, arguments, cause):
    record(folder / "late.csv", [(10, 1), (11, 2)])
    record(folder / "volts.csv", [(0, 1), (1, 2)], "t,I (mV)")
    shutil.copy("data.csv", "table.html")
    before = {path: path.read_text() for path in folder.iterdir()}
    outputs = [] if "-o " in arguments else ["-o", "out.yaml"]
    assert cause in retinasc(*FIT, *arguments.split(), *outputs, exit_code=2).stderr
    assert {path: path.read_text() for path in folder.iterdir()} == before


@pytest.mark.skipif(not SACCADES.exists(), reason="needs ../shared/data")
def test_a_real_cone():
    cone = ["fit", ROOT / "configs/fit/cone.yaml", "--set", f"light.path={SACCADES}", "--data", SACCADES, "--offset"]
    cone += ["--match", "cell.current=3"]
    trace = "column 3 in primate_cone_saccades.csv"
    published = tables(retinasc(*cone).stdout)
    assert published[trace][0] == pytest.approx(0.977, abs=5e-4)
    assert published[f"offset of {trace}"][1] == pytest.approx(72.9, abs=0.05)
    free = "cell.dark_current,cell.sigma,cell.beta,cell.g,cell.K"
    assert tables(retinasc(*cone, "--free", free, "--hold-out", "4.575:").stdout)[trace][1] > 0.985


WAVE = """
simulation: {duration: 3 s, sample: 10 ms}
modules: {wave: {type: equations, parameters: {w: 3 /s, a: 1}, equations: [y = a * sin(w * t)]}}
"""
WAVE_FIT = ["fit", "wave.yaml", "--data", "data.csv", "--match", "wave.y=I"]


@pytest.fixture
def _noisy_wave(folder):
    (folder / "wave.yaml").write_text(WAVE)
    draws = random.Random(2)
    record(folder / "data.csv", [(time, math.sin(11 * time) + draws.gauss(0, 0.1)) for time in TIMES])


@pytest.mark.usefixtures("_noisy_wave")
def test_several_starts_find_what_one_misses(folder):
    assert abs(fitted(retinasc(*WAVE_FIT, "--free", "wave.w=2:20"), "wave.w") - 11) > 1
    many = [*WAVE_FIT, "--free", "wave.w=2:20", "--starts", 30]
    done = retinasc(*many, "-o", "fit.html")
    assert tables(done.stdout)["wave.w"][:2] == pytest.approx([3, 11], abs=0.02)
    reached = re.search(r"(\d+) of 30 starts reached this fit", done.stdout)
    assert 2 <= int(reached[1]) < 15
    assert reached[0] in (folder / "fit.html").read_text()
    assert (done.stderr, retinasc(*many).stdout) == ("", done.stdout)


@pytest.mark.usefixtures("_noisy_wave")
def test_a_rival_minimum_is_named_and_the_given_start_wins_a_tie():
    done = retinasc(*WAVE_FIT, "--set", "wave.w=11", "--free", "wave.w=-13:13,wave.a=-2:2", "--starts", 40)
    assert [fitted(done, "wave.w"), fitted(done, "wave.a")] == pytest.approx([11, 1], abs=0.03)
    (rival,) = re.findall(r"another minimum fits about as well, with wave.w=(\S+), wave.a=(\S+);", done.stderr)
    assert list(map(float, rival)) == pytest.approx([-11, -1], abs=0.03)


@pytest.mark.usefixtures("_noisy_wave")
def test_a_minimum_that_one_start_reached_is_in_doubt():
    done = retinasc(*WAVE_FIT, "--set", "wave.w=11", "--free", "wave.w=10:1000", "--starts", 3)
    assert "only 1 of 3 starts reached this minimum" in done.stderr
    assert "--starts must be at least 1" in retinasc(*WAVE_FIT, "--starts", 0, exit_code=2).stderr


def test_every_start_reaches_a_lone_minimum_with_no_bounds():
    done = retinasc(*FIT, *BOTH, "--starts", 4)
    assert "4 of 4 starts reached this fit" in done.stdout
    assert done.stderr == ""


@pytest.mark.parametrize("gain", ["a^2", "max(0, 2 * a)", "sqrt(8 * a)"])
def test_a_value_leaves_a_start_where_its_derivative_is_0_or_infinite(folder, gain):
    (folder / "wave.yaml").write_text(WAVE.replace("[y = a * sin(w * t)]", f"['y = {gain} * sin(w * t)']"))
    record(folder / "data.csv", [(time, 4 * math.sin(3 * time)) for time in TIMES])
    assert fitted(retinasc(*WAVE_FIT, "--set", "wave.a=0", "--free", "wave.a"), "wave.a") == pytest.approx(2)


def test_a_start_whose_run_fails_is_passed_over(folder):
    (folder / "wave.yaml").write_text(WAVE.replace("a * sin", "sqrt(a) * sin"))
    record(folder / "data.csv", [(time, 2 * math.sin(3 * time)) for time in TIMES])
    done = retinasc(*WAVE_FIT, "--free", "wave.a=-10:10", "--starts", 9)
    assert fitted(done, "wave.a") == pytest.approx(4)
    assert "5 of 9 starts reached this fit" in done.stdout


def test_each_recording_is_fitted_in_its_own_window(folder):
    record(folder / "data.csv", [(time, response(time) + (time > 0.7)) for time in TIMES])
    record(folder / "early.csv", [(time, response(time) + (time < 0.35)) for time in [-1, *TIMES]])
    done = retinasc(*FIT, "--window", ":700ms", "--data", "early.csv", "--window", "0.35:", *BOTH)
    assert done.stderr == ""
    assert [fitted(done, name) for name in ("parameters.alpha", "rod.amplitude")] == pytest.approx([4, 2], rel=1e-4)
    assert tables(done.stdout)["I in early.csv"][0] == 1
