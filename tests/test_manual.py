"""The manual's links lead somewhere, and its examples do what it says. Tests of a feature run that feature's guide."""

import os
import re
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
from guides import code_blocks
from program import PROGRAM, ROOT, columns, retinasc

README = (ROOT / "README.md").read_text()
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def prose(page):
    return re.sub(r"^ *```.*?^ *```$", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)


def anchors(page):
    titles = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"\]\(.*?\)|[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def is_in_project(path):
    return (ROOT / path).exists() or (ROOT / "include/retinasc" / path).exists()


@pytest.fixture
def shell(tmp_path):
    """Runs commands as at the top of a built checkout, and gives their output."""
    shutil.copytree(ROOT / "configs", tmp_path / "configs")
    (tmp_path / "build").symlink_to(Path(PROGRAM).parent)
    environment = os.environ | {"PATH": f"{Path(PROGRAM).parent}:{os.environ['PATH']}"}

    def run(script):
        done = subprocess.run(["bash", "-ec", script], cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_and_paths_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"
    folders = "configs|examples|scripts|tests|testbenches|models|engine|pipeline|include/retinasc/\\w+"
    named = re.findall(rf"(?<![\w/.-])(?:{folders})/[\w/.-]*[\w/]", page.read_text())
    assert [path for path in named if "PAPER" not in path and not is_in_project(path)] == []
    assert page.name == "README.md" or f"(docs/{page.name}" in README


def test_the_readme_shows_the_pipeline_that_it_runs():
    assert re.search(r"```yaml\n(.*?)```", README, re.DOTALL)[1] in (ROOT / "configs/rod_flash.yaml").read_text()


def test_the_readme_lists_every_command():
    commands = re.findall(r"^  (\w+)  ", retinasc("--help").stdout.split("Subcommands:")[1], re.MULTILINE)
    assert set(commands) == set(re.findall(r"`retinasc (\w+)", README))


def test_the_contributors_example_is_real_code():
    blocks = re.findall(r"```cpp\n(.*?) *```", (ROOT / "docs/contributing.md").read_text(), re.DOTALL)
    for block, path in zip(blocks, ["models/filters/low_pass.cpp", "include/retinasc/modules/stages.hpp"], strict=True):
        assert textwrap.dedent(block) in (ROOT / path).read_text()


def test_the_page_on_pipelines(shell, tmp_path):
    two_rods, amplified = code_blocks("pipelines.md", "yaml")
    (tmp_path / "two_rods.yaml").write_text(two_rods)
    (tmp_path / "amplified_rod.yaml").write_text(amplified)
    assert list(columns(shell(*code_blocks("pipelines.md", "sh")))) == ["time [s]", "fast.ca [uM]", "slow.ca [uM]"]
    swap = "--set slow.type=amplified_rod.yaml --set slow.factor=5 --set record=slow.response,slow.cell.response"
    _, outer, inner = columns(shell(f"retinasc run two_rods.yaml {swap}")).values()
    assert max(outer) == pytest.approx(5 * max(inner)) != 0


def test_the_page_on_events(shell, tmp_path):
    (tmp_path / "adapting.yaml").write_text(*code_blocks("events.md", "yaml"))
    shell(*code_blocks("events.md", "sh"))
    *_, spikes, delayed = columns(shell("retinasc run adapting.yaml")).values()
    assert delayed[35:] == spikes[:-35]
    assert spikes[-1] > 10


def test_the_page_on_frequency_response(shell, tmp_path):
    assert columns(shell(*code_blocks("bode.md", "sh")))["frequency [Hz]"][-1] == pytest.approx(50)
    assert "phase" in (tmp_path / "rod.html").read_text()


def test_the_pages_on_mosaics(shell, tmp_path):
    shell("ffmpeg -v error -f lavfi -i testsrc=size=320x180:rate=10:duration=0.3 clip.mp4")
    mosaic, coupled = code_blocks("mosaics.md", "yaml")
    (tmp_path / "mosaic.yaml").write_text(mosaic)
    (tmp_path / "coupled.yaml").write_text(coupled)
    assert min(columns(retinasc("run", tmp_path / "coupled.yaml").stdout)["mean(cells.v) [mV]"]) < 0
    (tmp_path / "frames.yaml").write_text(code_blocks("frames.md", "yaml")[0])
    (tmp_path / "scaled.yaml").write_text(code_blocks("frames.md", "yaml")[1])
    assert "96 x 96" in retinasc("check", tmp_path / "scaled.yaml").stdout
    shell(*code_blocks("mosaics.md", "sh"))
    assert "h264" in shell("ffprobe -v error -show_streams mosaic.mp4")
    assert columns(shell("retinasc run frames.yaml"))["time [s]"][-1] == pytest.approx(0.3)


def test_the_hardware_tutorial(shell):
    make, check, dim, _many_cells = code_blocks("hardware.md", "sh")
    assert code_blocks("hardware.md", "yaml")[0] in (ROOT / "configs/hardware/rod_calcium.yaml").read_text()
    assert re.search(r"Error .* within 1 %", shell(make.strip() + " --synthesis none"))
    assert "PASS" in shell(check + dim)


def test_the_page_on_outputs(shell, tmp_path):
    (tmp_path / "spiking.yaml").write_text(*code_blocks("outputs.md", "yaml"))
    shell(*code_blocks("outputs.md", "sh"))
    (tmp_path / "read.py").write_text(code_blocks("outputs.md", "python", "Spikes")[0] + "print(len(one_cell))")
    rows = (tmp_path / "out.spikes.csv").read_text()
    assert int(shell(f"{sys.executable} read.py")) == rows.count(",cells.spikes,3,7,") > 5


def test_the_tutorial_on_a_retina(shell, tmp_path):
    (tmp_path / "my_retina.yaml").write_text(*code_blocks("retina.md", "yaml"))
    film, compose = code_blocks("retina.md", "sh")
    assert film.strip() in README
    shell(compose)
    spikes = (tmp_path / "my_retina.spikes.csv").read_text()
    assert spikes.count("sustained.spikes") > 24 * 16 * 10
    assert "transient.spikes" in spikes
