import os
import pty
import re
import select
import subprocess
import time
from xml.etree import ElementTree

import pytest
from program import PROGRAM, ROOT, columns, retinasc

ROD = ROOT / "configs/rod_flash.yaml"


def on_a_terminal(*arguments, until):
    """What the program shows on a terminal, up to the first match of `until`."""
    ours, theirs = pty.openpty()
    with subprocess.Popen([PROGRAM, *map(str, arguments)], stdout=theirs, stderr=theirs) as process:
        shown, deadline = b"", time.monotonic() + 60
        while not re.search(until, shown.decode(errors="ignore")) and time.monotonic() < deadline:
            if select.select([ours], [], [], 0.1)[0]:
                shown += os.read(ours, 4096)
        process.kill()
    os.close(ours)
    os.close(theirs)
    return shown.decode(errors="ignore")


def test_a_pipe_gets_csv_and_nothing_else():
    done = retinasc("run", "--set", "simulation.duration=10 ms", ROD, "--set", "cell.dark_current=20")
    table = columns(done.stdout)
    assert list(table) == ["time [s]", "cell.ca [uM]", "cell.current [pA]", "bipolar.voltage [mV]"]
    assert table["time [s]"] == [0, 0.005, 0.01]
    assert table["cell.current [pA]"] == pytest.approx([-20] * 3)
    assert done.stderr == ""


def test_one_run_writes_every_format(tmp_path):
    outputs = [tmp_path / f"rod.{extension}" for extension in ("csv", "vcd", "svg", "html")]
    assert retinasc("run", ROD, *(word for path in outputs for word in ("-o", path))).stdout == ""
    assert outputs[0].read_text() == retinasc("run", ROD).stdout
    subprocess.run(["vcd2fst", outputs[1], tmp_path / "rod.fst"], check=True)
    assert "bipolar.voltage" in "".join(ElementTree.parse(outputs[2]).getroot().itertext())
    assert "kappa" in outputs[3].read_text()


def test_a_terminal_gets_a_summary():
    shown = on_a_terminal("run", ROD, until="bipolar.voltage")
    assert "time [s]," not in shown
    assert "cell.ca" in shown


def test_a_long_run_shows_progress_and_a_kill_leaves_no_file(tmp_path):
    shown = on_a_terminal("run", ROD, "--set", "simulation.duration=100 h", "-o", tmp_path / "rod.svg", until="left")
    assert re.search(r"\d+%  \d+ (s|min) left", shown)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["rnu"], "did you mean 'run'?"),
        (["run"], "FILE is required"),
        (["run", "absent.yaml"], "absent.yaml"),
        (["run", ROD, "--set", "cell.kappa"], "write PATH=VALUE"),
        (["run", ROD, "--set", "cell.kapa=3", "-o", "a.csv"], "--set cell.kapa=3: rod has no parameter 'kapa'"),
        (["run", ROD, "-o", "a.csv", "-o", "b.pdf"], "cannot tell the format of 'b.pdf'"),
        (["run", ROOT / "configs/cells/rod.yaml"], "the input 'light' is not wired"),
        (["graph", ROD, "-o", "a.svg", "-o", "absent/b.svg"], "absent"),
        (["describe", "calcum"], "did you mean 'calcium'?"),
    ],
)
def test_bad_input_exits_with_2_and_writes_nothing(tmp_path, arguments, message):
    done = retinasc(*arguments, exit_code=2, cwd=tmp_path)
    assert message in done.stderr
    assert done.stdout == ""
    assert list(tmp_path.iterdir()) == []


def test_a_failed_run_exits_with_1_and_keeps_the_earlier_result(tmp_path):
    output = tmp_path / "rod.csv"
    output.write_text("earlier")
    done = retinasc("run", ROD, "--set", "light.photons=1e308", "-o", output, exit_code=1)
    assert "light failed at t = " in done.stderr
    assert output.read_text() == "earlier"


def test_an_output_cannot_overwrite_an_input(tmp_path):
    (tmp_path / "light.csv").write_text("t,light\n0,1\n1,2\n")
    (tmp_path / "p.yaml").write_text("modules: {light: {type: file, path: light.csv}}")
    assert "would overwrite" in retinasc("run", "p.yaml", "-o", "./light.csv", exit_code=2, cwd=tmp_path).stderr


def test_commands_that_describe():
    assert re.fullmatch(r"retinasc \d+\.\d+\.\d+\n", retinasc("--version").stdout)
    assert "describe" in retinasc("--help").stdout
    assert re.search(r"hmm_observer +The Bayesian filter", retinasc("list").stdout)
    assert "dcgmp/dt = alpha - beta * cgmp" in retinasc("describe", "cgmp").stdout
    assert re.search(r"kappa +39.35 +1/s", retinasc("describe", "rod").stdout)
    assert retinasc("graph", ROD).stdout.startswith("digraph")


@pytest.mark.parametrize("path", sorted(ROOT.glob("configs/**/*.yaml")), ids=lambda path: path.stem)
def test_every_config_is_sound(path):
    done = retinasc("check", path)
    assert "is sound" in done.stdout
    assert done.stderr == ""
