"""Each folder uses only those before it, and the lower ones keep clear of SystemC, YAML and Boost."""

import re

import pytest
from program import ROOT

LAYERS = ["engine", "models", "modules", "pipeline", "studies", "hardware", "cli", "python"]
FORBIDDEN = {"engine": {"systemc", "yaml-cpp"}, "models": {"systemc", "yaml-cpp", "boost"}, "modules": {"yaml-cpp"}}


def includes(path):
    return re.findall(r'^#include ([<"])(?:retinasc/)?([\w-]+)', path.read_text(), re.MULTILINE)


@pytest.mark.parametrize("layer", LAYERS)
def test_includes_point_down(layer):
    barred = set(LAYERS[LAYERS.index(layer) + 1 :]) | FORBIDDEN.get(layer, set())
    paths = [*ROOT.glob(f"{layer}/**/*.?pp"), *ROOT.glob(f"include/retinasc/{layer}/*.hpp")]
    assert [(path.name, head) for path in paths for _, head in includes(path) if head in barred] == []


def test_public_headers_include_no_internal_one():
    assert [path.name for path in ROOT.glob("include/**/*.hpp") for sign, _ in includes(path) if sign == '"'] == []
