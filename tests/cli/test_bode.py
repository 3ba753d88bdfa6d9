import math
import os
import pty
import subprocess
from xml.etree import ElementTree

import pytest
from program import PROGRAM, ROOT, columns, retinasc

ROD = ROOT / "configs/rod_flash.yaml"
POLE = ["bode", ROD, "--from", "light.out", "--to", "cell.rhodopsin.active"]


def test_a_pipe_gets_csv_and_radians_count_angle():
    done = retinasc(*POLE, "--set", "cell.k_R=20", "--lowest", "20 rad/s", "--highest", "1 kHz", "--points", 2)
    table = columns(done.stdout)
    assert list(table) == ["frequency [Hz]", "gain [s]", "level [dB]", "phase [deg]"]
    assert table["frequency [Hz]"] == pytest.approx([20 / math.tau, 1000])
    corner = 1 / (20 * math.sqrt(2))
    assert [column[0] for column in table.values()][1:] == pytest.approx([corner, 20 * math.log10(corner), -45])
    assert done.stderr == ""


@pytest.mark.parametrize(("option", "end", "hertz"), [("--lowest", 0, 1e6), ("--highest", -1, 1e-6)])
def test_one_end_may_lie_beyond_the_dynamics(option, end, hertz):
    frequencies = columns(retinasc(*POLE, option, hertz).stdout)["frequency [Hz]"]
    assert frequencies[end] == hertz
    assert frequencies[0] < frequencies[-1]


def test_a_terminal_gets_a_short_table():
    ours, theirs = pty.openpty()
    subprocess.run([PROGRAM, *map(str, POLE)], stdout=theirs, check=True, timeout=60)
    lines = os.read(ours, 4096).decode().splitlines()
    os.close(ours)
    os.close(theirs)
    assert lines[0].startswith("frequency [Hz]  gain [s]")
    assert len(lines) <= 22


def test_writes_each_format(tmp_path):
    assert retinasc(*POLE, "-o", "b.csv", "-o", "b.svg", "-o", "b.html", cwd=tmp_path).stdout == ""
    assert (tmp_path / "b.csv").read_text() == retinasc(*POLE).stdout
    assert "phase" in "".join(ElementTree.parse(tmp_path / "b.svg").getroot().itertext())
    assert "cell.rhodopsin.active" in (tmp_path / "b.html").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--from light.out --to cell.odds", "cell.observer is discrete"),
        ("--from cell.ligth --to cell.ca", "did you mean 'light'?"),
        ("--from lamp.out --to cell.ca", "no module 'lamp'"),
        ("--from light.out --to cell.calcium", "no output 'calcium'"),
        ("--from bipolar.voltage --to cell.ca", "no path from bipolar.voltage to cell.ca"),
        ("--from light.out", "--to is required"),
        ("--from light.out --to cell.ca --lowest 0", "--lowest must be at least"),
        ("--from light.out --to cell.ca --lowest 1s", "--lowest is in Hz"),
        ("--from light.out --to cell.ca --lowest 10 --highest 1", "at most the highest"),
        ("--from light.out --to cell.ca --points 2.5", "whole number"),
        ("--from light.out --to cell.ca -o b.vcd", ".csv, .svg, .html"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(arguments, message, tmp_path):
    assert message in retinasc("bode", ROD, "-o", "b.csv", *arguments.split(), exit_code=2, cwd=tmp_path).stderr
    assert list(tmp_path.iterdir()) == []
