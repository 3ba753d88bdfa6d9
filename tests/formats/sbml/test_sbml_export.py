"""Exported pipelines pass libSBML's checks, units included, and run alike in libRoadRunner and in our own reader."""

import json
import subprocess
from pathlib import Path

import numpy as np
import pytest
import sbml_text as s
from program import ROOT, columns, retinasc

pytestmark = pytest.mark.usefixtures("stage")

TOOLS = ROOT / "build/test-tools/bin/python"
FLASH = {"type": "flash", "at": 0.1, "width": 0.01, "photons": 200, "background": 50}
FUNCTIONS = {
    "type": "equations",
    "inputs": {"light": "1/ms"},
    "parameters": {"K": "200 nM", "tau": "50 ms"},
    "states": {"c": "uM", "mean": "1/s", "n": 1, "late": "mM"},
    "initial": {"n": 0, "late": 0},
    "equations": [
        "dc/dt = (1 nM * light * 1 s - c) / tau",
        "x = 2 * sin(t / 0.1 s) + 0.1",
        "hill = c^2 / (c^2 + K^2) + sqrt(c * K) / 1 nM + (c / K)^(K / 1 uM)",
        "angles = atan2(x, cos(t / 0.13 s)) + asin(x / 3) + acos(x / 3) + atan(x) + asinh(x) + atanh(x / 3)",
        "others = expm1(x) + log(3 + x) + acosh(4 + x) + tanh(x) + min(x, 1) + max(x, -1) + abs(x) + factorial(3.2)",
        "logic = select(x > 0 and not x > 1 or x <= -1, mod(x, 0.7), x != 2)",
        "mean <- mean_over_period(light)",
        "when c > 0.3 uM after 25 ms then n <- n + 1; late <- c",
    ],
    "period": "20 ms",
}
CASES = {
    "rod": (FLASH, "rod", "ca current response odds observer.probability cgmp.cgmp"),
    "primate_cone": (FLASH | {"photons": 2000, "background": 5000}, "primate_cone", "current response"),
    "a rising step": ({"type": "step", "at": 0.2, "amplitude": 1e4, "rise_rate": 20}, "mouse_rod", "current"),
    "a bell": ({"type": "gaussian", "at": 0.5, "sigma": 0.002, "amplitude": 1e5}, "cone", "response"),
    "a train": ({"type": "flash_train", "at": 0.305, "period": 0.3, "width": 0.002}, "rhodopsin", "active"),
    "samples": ({"type": "file", "path": "light.csv", "interpolation": "linear"}, "rhodopsin", "active"),
    "equations": (FLASH, FUNCTIONS, "c hill angles others logic mean n late"),
    "sbml": (FLASH, {"type": "sbml", "path": "decay.xml", "inputs": {"light": "k"}, "time_unit": "1 min"}, "A decay"),
}


def write_pipeline(light, cell, ports, **simulation):
    Path("light.csv").write_text("t,light\n0,10\n0.205,10\n0.207,5000\n0.209,0\n0.7,300\n")
    Path("decay.xml").write_text(s.document(*s.DECAY))
    pipeline = {
        "title": "<a> & 'b'",
        "simulation": {"duration": 1, "sample": 0.01, "timing": "event", "tolerance": 1e-11, **simulation},
        "modules": {"light": light, "cell": cell},
        "connections": ["light.out -> cell.light"],
        "record": [f"cell.{port}" for port in ports.split()],
    }
    Path("main.yaml").write_text(json.dumps(pipeline))
    return "main.yaml"


def traces_of(pipeline):
    return list(columns(retinasc("run", pipeline).stdout).values())[1:]


def in_other_tools(ids):
    assert TOOLS.exists(), "scripts/test installs libRoadRunner and libSBML for Python"
    script = Path(__file__).with_name("other_tools.py")
    done = subprocess.run([TOOLS, "-I", script, "model.xml", "1", "101", *ids], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def within_a_millionth_of_the_range(traces):
    assert all(np.ptp(trace) > 0 for trace in traces)
    return [pytest.approx(trace, abs=1e-6 * np.ptp(trace)) for trace in traces]


@pytest.mark.parametrize("case", CASES)
def test_others_run_what_we_export(case):
    expected = within_a_millionth_of_the_range(traces_of(write_pipeline(*CASES[case])))
    retinasc("export", "main.yaml", "-o", "model.xml")
    ids = [f"cell_{port}".replace(".", "_") for port in CASES[case][2].split()]
    others = in_other_tools(ids)
    assert others["traces"] == expected
    # MathML cannot give infinity a unit, and the step compares its rate with that.
    assert [it for it in others["problems"] if "INF" not in it] == []

    again = json.loads(Path("main.yaml").read_text())
    again |= {"modules": {"m": {"type": "sbml", "path": "model.xml"}}, "connections": []}
    Path("again.yaml").write_text(json.dumps(again | {"record": [f"m.{it}" for it in ids]}))
    assert traces_of("again.yaml") == expected


def test_the_start_is_that_of_the_pipeline():
    expected = within_a_millionth_of_the_range(traces_of(write_pipeline(FLASH, "rod", "ca response", start="dark")))
    retinasc("export", "main.yaml", "-o", "model.xml")
    assert in_other_tools(["cell_ca", "cell_response"])["traces"] == expected


def test_a_cell_keeps_its_inputs_parameters_and_units():
    Path("cell.xml").write_text(retinasc("export", ROOT / "configs/cells/rod.yaml").stdout)
    own = {"type": "rod", "k_R": "30 /s"}
    expected = within_a_millionth_of_the_range(traces_of(write_pipeline(FLASH, own, "ca current", start="dark")))
    exported = {"type": "sbml", "path": "cell.xml", "inputs": {"light": "light"}, "rhodopsin_k_R": "1800 /min"}
    found = columns(retinasc("run", write_pipeline(FLASH, exported, "ca current")).stdout)
    assert list(found) == ["time [s]", "cell.ca [uM]", "cell.current [pA]"]
    assert list(found.values())[1:] == expected


@pytest.mark.parametrize(
    ("light", "cell", "simulation", "message"),
    [
        ("telegraph", "rod", {}, "cannot export light to SBML, since it has random draws"),
        ({"type": "grating", "size": "2x2"}, "rod", {}, "since it has a mosaic"),
        (FLASH, {"type": "rod", "hardware": "fixed"}, {"timing": "clocked"}, "cannot export hardware"),
        (FLASH | {"period": 0.1}, "rod", {}, "held for a period of its own"),
        (FLASH, "rod", {"coupling": "registered", "timing": "clocked"}, "registered coupling"),
        (
            FLASH,
            {"type": "equations", "inputs": {"light": "1/s"}, "equations": "ca = delayed(light, 1 s)"},
            {},
            "a delay",
        ),
    ],
)
def test_what_sbml_cannot_hold_is_refused(light, cell, simulation, message):
    pipeline = write_pipeline(light, cell, "ca", **simulation)
    assert message in retinasc("export", pipeline, "-o", "model.xml", exit_code=2).stderr
    assert not Path("model.xml").exists()
