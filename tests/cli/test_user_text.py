"""What a user types stays text in every output, and in every command that retinasc starts."""

import csv
import json
import os
import subprocess
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest
from program import columns, retinasc

TEXT = '</script><planted a="1">&amp; \\" \'{0}%s $end */ `x ]]>'
TITLE = f"{TEXT}\nmodule planted; \x1b[2J\u2028\\"
COLUMN = '<planted b="2">&\\'
CELL = "-b\u00e2tonnet"
PORT = "-1-\u03b1"
# Keywords of Verilog and C++, names of the generated code, and names that are alike in ASCII.
NAMES = ["wire", "double", "comb", "valid", "x_y", "x__y", "X_y", "\u03b1", "\u03c4"]
MODULES = ["always", "module", "out", "a-b", "a_b", "\u03b1", "\u03b2", "1st"]
FIT = ["fit", "p.yaml", "--data", "<planted>.csv", "--match", f"{CELL}.{PORT}={COLUMN}"]
WORDS = ["=1+1.csv", "@SUM(A1).csv", "+a;b.csv", '-"q".csv', "<planted>.csv"]


def write_pipeline(name, pipeline):
    Path(name).write_text(json.dumps(pipeline, ensure_ascii=False))


@pytest.fixture(autouse=True)
def _in_a_folder_with_odd_names(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in WORDS:
        with open(name, "w", newline="") as table:
            csv.writer(table).writerows([["t", COLUMN], [0, 0], [0.02, 1000], [0.05, 500], [0.1, 0]])
    cell = {"inputs": {"light": "r.light"}, "outputs": {PORT: "r.active"}, "modules": {"r": "rhodopsin"}}
    write_pipeline("<planted>.yaml", cell)
    pipeline = {
        "title": TITLE,
        "description": TITLE,
        "simulation": {"duration": 0.1},
        "modules": {"light": {"type": "file", "path": WORDS[-1], "column": COLUMN}, CELL: "<planted>.yaml"},
        "connections": [f"light.out -> {CELL}.light"],
        "record": [f"{CELL}.{PORT}"],
    }
    write_pipeline("p.yaml", pipeline)


def strings_in(value):
    if isinstance(value, dict | list):
        return "\n".join(map(strings_in, value.values() if isinstance(value, dict) else value))
    return str(value)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text, self.in_json = [], "", False
        self.feed(Path(path).read_text())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.in_json = ("type", "application/json") in attributes

    def handle_endtag(self, _):
        self.in_json = False

    def handle_data(self, data):
        self.text += strings_in(json.loads(data)) if self.in_json else data


def tool(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, timeout=300, **options).stdout


def text_in_html(path):
    page = Page(path)
    assert "planted" not in page.tags
    return page.text


def text_in_svg(path):
    elements = list(ElementTree.parse(path).iter())
    assert not any("planted" in element.tag for element in elements)
    return "\n".join(f"{element.text} {element.get('aria-label')}" for element in elements)


def text_in_dot(path):
    graph = json.loads(tool("dot", "-Tjson", path))
    assert {node["name"] for node in graph["objects"]} == {"light", f"{CELL}.r", f"cluster_{CELL}"}
    return " ".join(node["label"] for node in graph["objects"])


def text_in_csv(path):
    rows = list(csv.reader(Path(path).read_text().splitlines(), strict=True))
    assert len({len(row) for row in rows}) == 1
    for cell in (cell for row in rows for cell in row if cell.startswith(tuple("=+-@"))):
        float(cell)  # Anything else would be a formula.
    return "\n".join(cell for row in rows for cell in row)


def text_in_vcd(path):
    tool("vcd2fst", path, "a.fst")
    return tool("fst2vcd", "a.fst")


def text_in_hdf5(path):
    with h5py.File(path) as file:
        Path("again.yaml").write_text(file.attrs["pipeline"])
        labels = file["light.path"].asstr()[:] if "light.path" in file else []
        return "\n".join([file.attrs["title"], *file, *labels, text_in_yaml("again.yaml")])


def text_in_yaml(path):
    assert retinasc("run", path).stdout == retinasc("run", "p.yaml").stdout
    retinasc("graph", path, "-o", "again.html")
    return text_in_html("again.html")


READERS = {
    "html": text_in_html,
    "svg": text_in_svg,
    "dot": text_in_dot,
    "csv": text_in_csv,
    "vcd": text_in_vcd,
    "h5": text_in_hdf5,
    "yaml": text_in_yaml,
    "txt": lambda path: Path(path).read_text(),
}
RUN = ["run", "p.yaml"]
GRAPH = ["graph", "p.yaml"]
BODE = ["bode", "p.yaml", "--from", "light.out", f"--to={CELL}.{PORT}"]
SWEEP = ["sweep", "p.yaml", "--vary", "light.path=" + ",".join(WORDS)]
CASES = [
    (RUN, "html", [TEXT, COLUMN, PORT, "<planted>.csv"]),
    (RUN, "svg", [TEXT, PORT]),
    (RUN, "csv", [f"'{CELL}.{PORT} [1]"]),
    (RUN, "vcd", [f"$scope module {CELL} $end", f" {PORT} $end"]),
    (RUN, "h5", [TEXT, f"{CELL}.{PORT}"]),
    (GRAPH, "html", [TEXT, CELL]),
    (GRAPH, "svg", [CELL]),
    (GRAPH, "dot", [CELL]),
    (GRAPH, "txt", [CELL]),
    (BODE, "html", [TEXT, PORT]),
    (BODE, "svg", [PORT]),
    (BODE, "csv", []),
    (FIT, "html", [TEXT, f"{COLUMN} in <planted>.csv"]),
    (FIT, "yaml", [TEXT]),
    (SWEEP, "html", [TEXT, *WORDS]),
    (SWEEP, "svg", WORDS),
    (SWEEP, "csv", [*(f"'{word}" for word in WORDS[:-1]), f"'{CELL}"]),
    (SWEEP, "h5", [TEXT, *WORDS]),
]


@pytest.mark.parametrize(("arguments", "extension", "wanted"), CASES, ids=[f"{a[0]}-{e}" for a, e, _ in CASES])
def test_a_parser_finds_the_text_and_no_markup(arguments, extension, wanted):
    done = retinasc(*arguments, "-o", f"a.{extension}")
    found = READERS[extension](f"a.{extension}")
    assert [text for text in wanted if text not in found] == []
    assert "\x1b" not in found + done.stdout + done.stderr


@pytest.mark.parametrize("extension", ["html", "svg", "csv", "h5"])
def test_bytes_that_are_no_text_spoil_no_output(extension):
    stray = os.fsdecode(b"\xff<planted>\x1b")
    Path(stray).write_bytes(Path(WORDS[0]).read_bytes())
    retinasc("sweep", "p.yaml", "--set", f"title={stray}", "--vary", f"light.path={stray}", "-o", f"a.{extension}")
    assert "\ufffd<planted>" in READERS[extension](f"a.{extension}")


def test_a_designed_filter_runs_whatever_its_table_is_called():
    name = "<planted>\nplanted: 1.csv"
    Path(name).write_text("f,I0,S\n" + "".join(f"{f},{1 / (1 + f * f) ** 2},1\n" for f in np.geomspace(0.01, 20, 30)))
    retinasc("design", "--spectra", name, "-o", "a.yaml", "-o", "a.html")
    text_in_html("a.html")
    assert "is sound" in retinasc("check", "a.yaml").stdout


def keyword_pipeline(source):
    """Output number n, from 1, settles at n times the source."""
    modules = {"source": source}
    for index, module in enumerate(MODULES):
        names = NAMES if index == 0 else ["valid"]
        first = 1 if index == 0 else len(NAMES) + index
        modules[module] = {
            "type": "equations",
            "inputs": {"input": "1/s"},
            "parameters": {"int": "5 ms"},
            "states": dict.fromkeys(names, "1/s"),
            "equations": [f"d{name}/dt = ({first + i} * input - {name}) / int" for i, name in enumerate(names)],
        }
    return {
        "title": TITLE,
        "simulation": {"duration": 0.1},
        "modules": modules,
        "connections": [f"source.out -> {module}.input" for module in MODULES],
        "record": [f"always.{name}" for name in NAMES] + [f"{module}.valid" for module in MODULES[1:]],
    }


def final_values(done):
    return [trace[-1] for trace in columns(done.stdout).values()][1:]


SETTLED = [100 * n for n in range(1, len(NAMES) + len(MODULES))]


def test_keywords_compile_as_a_kernel():
    np.save("light.npy", np.array([0, 100.0]).reshape(2, 1, 1) * np.ones((2, 2, 2)))
    write_pipeline("k.yaml", keyword_pipeline({"type": "frames", "path": "light.npy", "rate": 100}))
    done = retinasc("run", "k.yaml")
    assert done.stderr == ""  # The interpreter would have said that it stood in.
    assert final_values(done) == pytest.approx(SETTLED, rel=1e-5)


AWKWARD = "a b; touch planted 'c' \"d\" $HOME `e` #"


def test_keywords_make_sound_verilog_in_an_awkward_folder():
    write_pipeline("k.yaml", keyword_pipeline({"type": "step", "at": 0.01, "amplitude": 100}))
    folder, temporary = Path(AWKWARD), Path(f"tmp {AWKWARD}").absolute()
    temporary.mkdir()
    retinasc("hw", "k.yaml", "-o", folder, "--synthesis", "none")
    assert TEXT in text_in_html(folder / "report.html")
    assert json.loads((folder / "report.json").read_text())["title"].startswith(TEXT)
    tool("verilator", "--lint-only", "-Wall", "retinasc_top.v", cwd=folder)
    tool("iverilog", "-g2012", "-o", "bench", "retinasc_tb.v", "retinasc_top.v", cwd=folder)
    assert "PASS" in tool("vvp", "bench", cwd=folder)
    done = retinasc("run", folder / "rtl.yaml", env=os.environ | {"TMPDIR": str(temporary)})
    assert final_values(done) == pytest.approx(SETTLED, rel=0.01)
    assert list(temporary.iterdir()) == list(Path().rglob("planted")) == []


def test_yosys_works_in_an_awkward_folder():
    temporary = Path(AWKWARD).absolute()
    temporary.mkdir()
    options = ["--synthesis", "quick", "--max-error", "0.2"]
    retinasc("hw", "p.yaml", "-o", temporary / "hw", *options, env=os.environ | {"TMPDIR": str(temporary)})
    assert json.loads((temporary / "hw/report.json").read_text())["xilinx"]["flip_flops"] > 0
    assert os.listdir(temporary) == ["hw"]


def test_verilog_finds_what_it_includes_in_an_awkward_folder():
    folder = Path(AWKWARD)
    folder.mkdir()
    (folder / "seven.vh").write_text("assign out_out = 8'd7;\n")
    (folder / "g.v").write_text('module g(input [7:0] in_in, output [7:0] out_out);\n`include "seven.vh"\nendmodule\n')
    gain = {"type": "gain", "hardware": {"path": "g.v", "formats": {"in": "u8.0", "out": "u8.0"}}}
    pipeline = {"simulation": {"duration": 0.01}, "modules": {"s": "step", "g": gain}, "connections": "s.out -> g.in"}
    write_pipeline(folder / "g.yaml", pipeline | {"record": "g.out"})
    assert final_values(retinasc("run", folder / "g.yaml", "--allow-verilog")) == [7]


def test_ports_that_verilog_cannot_tell_apart_are_refused():
    ports = {"a-b": "r.active", "a_b": "r.active"}
    write_pipeline("c.yaml", {"inputs": {"light": "r.light"}, "outputs": ports, "modules": {"r": "rhodopsin"}})
    Path("c.v").write_text("module c; endmodule\n")
    cell = {"type": "c.yaml", "hardware": {"path": "c.v", "formats": {"light": "u8.0", "out_a_b": "u8.0"}}}
    modules = {"light": "flash", "cell": cell}
    write_pipeline(
        "v.yaml", {"simulation": {"duration": 1}, "modules": modules, "connections": "light.out -> cell.light"}
    )
    assert "would be out_a_b in Verilog" in retinasc("check", "v.yaml", "--allow-verilog", exit_code=2).stderr


def light_from(path, *options):
    Path("v.yaml").write_text("{simulation: {duration: 1, sample: 1}, modules: {v: {type: video, white: 7, path: x}}}")
    return columns(retinasc("run", "v.yaml", "--set", f"v.path={path}", *options).stdout)["mean(v.out) [1/s]"]


def image(path, level):
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_bytes(b"P5\n2 2\n255\n" + bytes([level] * 4))


@pytest.mark.parametrize("name", ["-x.pgm", "pipe:0", "concat:a|b", "a%d.pgm", "%03d/a.pgm", "a%*.pgm", "it's\n.pgm"])
def test_ffmpeg_reads_the_file_of_that_name(name):
    for decoy in ("a", "b", "a1.pgm", "001/a.pgm"):
        image(decoy, 0)
    image(name, 255)
    assert light_from(name) == [7, 7]


@pytest.mark.parametrize("folder", ["-x", "pipe:0", "a%d", "it's\n"])
def test_ffmpeg_reads_the_images_in_the_folder_of_that_name(folder):
    image(f"{folder}/1.pgm", 0)
    image(f"{folder}/2.pgm", 255)
    assert light_from(f"{folder}/%d.pgm", "--set", "v.rate=1") == [0, 7]


@pytest.mark.parametrize("name", ["-x.mp4", "pipe:1.mp4", "concat:a|b.mp4", "a%d.mp4"])
def test_ffmpeg_writes_the_file_of_that_name(name):
    mosaic = {
        "title": TITLE + "%{pts}",
        "simulation": {"duration": 0.04},
        "modules": {CELL: {"type": "bar", "size": 4}},
    }
    write_pipeline("m.yaml", mosaic)
    before = set(os.listdir())
    retinasc("run", "m.yaml", f"--output={name}")
    assert set(os.listdir()) == before | {name}
    assert tool("ffprobe", "-show_entries", "stream=codec_name", "-of", "csv=p=0", f"file:{name}") == "h264\n"
