"""The example plugin, built outside the tree against an installed retinasc."""

import csv
import json
import math
import os
import shutil
import subprocess
import sys

import pytest
from guides import code_blocks
from outside import run
from program import ROOT, columns, retinasc

EXAMPLE = ROOT / "examples/plugin"
PIPELINE = EXAMPLE / "buffered_rod.yaml"


@pytest.fixture(scope="module")
def folder(prefix, tmp_path_factory):
    """Where the commands of the guide have run."""
    folder = tmp_path_factory.mktemp("plugin")
    shutil.copytree(EXAMPLE, folder / "examples/plugin")
    run("bash", "-ec", *code_blocks("plugins.md", "sh"), cwd=folder, PATH=f"{prefix / 'bin'}:{os.environ['PATH']}")
    return folder


@pytest.fixture
def library(folder):
    return folder / "plugin/libmy_stages.so"


def test_the_guide_shows_the_example_which_is_short():
    source = (EXAMPLE / "my_stages.cpp").read_text()
    assert code_blocks("plugins.md", "cpp") == [source]
    assert len(source.splitlines()) < 40


def test_its_model_and_its_module_run(folder):
    _, ca, response, bound, stepped = columns((folder / "buffered.csv").read_text()).values()
    assert bound[0] == pytest.approx(20 * ca[0] / (20 * ca[0] + 5))
    assert min(bound) < 0.99 * bound[0]
    assert len(set(stepped)) > 2
    assert stepped == [2 * math.floor(value / 2) for value in response]


def test_other_commands_know_its_stages(library):
    plugin = ["--plugin", library]
    assert "buffer" in retinasc("list", *plugin, *plugin).stdout
    assert {"const": "adc"}.items() <= json.loads(retinasc("schema", *plugin).stdout)["definitions"]["type"]["anyOf"][
        -2
    ].items()
    swept = retinasc("sweep", PIPELINE, *plugin, "--vary", "adc.lsb=1,100", "--set", "record=adc.out").stdout
    peaks = [float(row["peak"]) for row in csv.DictReader(swept.splitlines())]
    assert peaks[0] >= 1 and peaks[1] == 0


def test_python_loads_it_for_one_call(folder, library):
    script = f"""
import retinasc
result = retinasc.sweep({str(PIPELINE)!r}, plugins=["plugin/{library.name}"])
print(result["adc.out"].ravel().tolist())
retinasc.run({str(PIPELINE)!r})
"""
    printed = run(sys.executable, "-Buc", script, cwd=folder, exit_code=1)
    assert json.loads(printed.splitlines()[0]) == columns((folder / "buffered.csv").read_text())["adc.out [pA]"]
    assert "unknown stage type 'adc'" in printed


def test_a_pipeline_alone_loads_nothing(library, tmp_path):
    assert "--plugin" in retinasc("run", PIPELINE, exit_code=2).stderr
    (tmp_path / "sly.yaml").write_text(f"plugins: [{library}]\n{PIPELINE.read_text()}")
    assert "never loads native code" in retinasc("run", tmp_path / "sly.yaml", exit_code=2).stderr


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (
            "void later(void*); void add(void* c) { later(c); }"
            "struct { void (*f)(void*); int v; } retinasc_plugin = {add, 99};",
            "built for version 99 of the plugin interface, and this is version 3",
        ),
        ("int other;", "this is no plugin"),
    ],
)
def test_another_library_is_refused(tmp_path, source, message):
    subprocess.run(["cc", "-shared", "-fPIC", "-xc", "-", "-o", tmp_path / "a.so"], input=source.encode(), check=True)
    assert message in retinasc("list", "--plugin", "a.so", cwd=tmp_path, exit_code=2).stderr


@pytest.mark.parametrize(("path", "message"), [("libm.so.6", "No such file"), (PIPELINE, "cannot load the plugin")])
def test_what_is_no_library_is_refused(path, message):
    assert message in retinasc("list", "--plugin", path, exit_code=2).stderr
