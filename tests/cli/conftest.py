import subprocess
from pathlib import Path

import pytest
from program import ROOT
from writing_commands import FILES


@pytest.fixture
def _in_a_folder_with_inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)
    for folder in ("out", "tmp", "bin"):
        Path(folder).mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "tmp"))


@pytest.fixture(scope="module")
def plugin(tmp_path_factory):
    source = """
        #include <retinasc/pipeline/plugin.hpp>
        using namespace retinasc;
        Model one() { Model m{"one"}; m.output("out", 1.0); return m; }
        const Plugin retinasc_plugin{[](Catalogue& stages) { stages.add(one); }};"""
    path = tmp_path_factory.mktemp("plugin") / "plugin.so"
    compiler = ["g++", "-std=c++20", "-shared", "-fPIC", f"-I{ROOT}/include", "-xc++", "-", "-o", path]
    subprocess.run(compiler, input=source, text=True, check=True)
    return path
