import json
import shlex

import pytest
import yaml
from guides import code_blocks
from jsonschema import Draft7Validator
from program import ROOT, retinasc

SCHEMA = ROOT / "docs/pipeline.schema.json"
VALIDATOR = Draft7Validator(json.loads(SCHEMA.read_text()))
SHIPPED = sorted(ROOT.glob("configs/**/*.yaml"))
ACCEPTANCE = sorted(ROOT.parent.glob("shared/acceptance/*/*.yaml"))


def faults(text):
    return [error.message for error in VALIDATOR.iter_errors(yaml.safe_load(text))]


def test_the_shipped_schema_is_the_catalogues():
    Draft7Validator.check_schema(VALIDATOR.schema)
    command = code_blocks("editors.md", "sh")[0].split(">")[0]
    assert retinasc(*shlex.split(command)[1:]).stdout == SCHEMA.read_text(), f"run: retinasc schema > {SCHEMA}"
    assert faults(code_blocks("editors.md", "yaml")[0]) == []


@pytest.mark.parametrize("path", SHIPPED + ACCEPTANCE, ids=lambda path: path.stem)
def test_every_config_is_valid(path):
    assert faults(path.read_text()) == []


@pytest.mark.parametrize(
    "text",
    [
        "modules: {a: {type: calcum}}",
        "modules: {a: calcum}",
        "modules: {a: {kappa: 3}}",
        "modules: {a: {type: calcium, kapa: 3}}",
        "modules: {a: {type: calcium, kappa: -3}}",
        "modules: {a: {type: calcium, kappa: fast}}",
        "modules: {a: {type: calcium, initial: {cgmp: 1}}}",
        "modules: {a: {type: rod, T01: 2}}",
        "modules: {a: {type: equations, states: {x: uM}}}",
        "modules: {a: {modules: {b: {type: flash, photon: 1}}}}",
        "{modules: {a: flash}, simulation: {timing: events}}",
        "{modules: {a: flash}, simulation: {length: 1 s}}",
        "{modules: {a: flash}, connections: [a.out]}",
        "{modules: {a: flash}, plugins: [a.so]}",
        "{modules: {a: flash}, version: 2}",
    ],
)
def test_what_it_refuses_the_program_refuses_too(tmp_path, text):
    assert faults(text) != []
    (tmp_path / "bad.yaml").write_text(text)
    retinasc("check", tmp_path / "bad.yaml", exit_code=2)


def test_json_may_name_its_schema(tmp_path):
    text = json.dumps({"$schema": SCHEMA.name, "simulation": {"duration": 1}, "modules": {"light": "flash"}})
    (tmp_path / "flash.json").write_text(text)
    assert faults(text) == []
    assert "is sound" in retinasc("check", tmp_path / "flash.json").stdout
