"""retinasc.run, its inputs and its result."""

import pickle
import sys

import matplotlib
import numpy as np
import program
import pytest
import retinasc
from common import LAG, OPEN_LAG, run_as_reader
from guides import code_blocks
from numpy.testing import assert_allclose, assert_array_equal
from program import ROOT
from retinasc import InputError, PipelineWarning, RunError, Samples

matplotlib.use("Agg")
ROD_FLASH = ROOT / "configs/rod_flash.yaml"
WIRE = {"inputs": {"x": "pass.in"}, "outputs": {"y": "pass.out"}, "modules": {"pass": "gain"}}


def message(*arguments, kind=InputError, **options):
    with pytest.raises(kind) as caught:
        retinasc.run(*arguments, **options)
    return str(caught.value)


def test_a_dict_follows_its_closed_form():
    result = retinasc.run(LAG, set={"lag.tau": "200 ms", "drive.amplitude": np.float32(3)})
    assert_array_equal(result.time, np.arange(101) / 100)
    assert_allclose(result["lag.out"], 3 * -np.expm1(-result.time / 0.2), atol=1e-7)


def test_a_file_gives_the_numbers_names_and_units_of_the_program():
    result = retinasc.run(ROD_FLASH, set={"cell.kappa": 30})
    table = {f"{name} [{result.units[name]}]": list(values) for name, values in result.items()}
    expected = program.columns(program.retinasc("run", ROD_FLASH, "--set", "cell.kappa=30").stdout)
    assert expected == {"time [s]": list(result.time), **table}


def test_a_bare_array_has_a_value_for_each_sample():
    drive = np.r_[np.zeros(10), np.ones(40)]
    result = retinasc.run(OPEN_LAG, inputs={"drive": drive}, set={"simulation.sample": "20 ms"})
    assert_array_equal(result.time, np.arange(50) / 50)
    assert_allclose(result["out"], -np.expm1(-np.maximum(result.time - 0.2, 0) / 0.1), atol=1e-7)


@pytest.mark.parametrize(
    "ramp",
    [Samples([0, 1], time=[0, 1], interpolation="linear"), Samples([0, 0.5, 1], rate="2 Hz", interpolation="linear")],
)
def test_an_array_replaces_a_source(ramp):
    result = retinasc.run(LAG, inputs={"drive": ramp})
    assert_allclose(result["lag.out"], result.time + 0.1 * np.expm1(-result.time / 0.1), atol=1e-7)


def test_a_pair_is_times_and_held_values():
    result = retinasc.run(WIRE, inputs={"x": ([0, 0.002, 0.003], [5, 6, 7])}, set={"x.scale": 2})
    assert list(result["y"]) == [10, 10, 12, 14]


@pytest.mark.parametrize("dtype", [bool, np.uint8, np.int64, np.float16, ">f4", np.longdouble])
def test_any_dtype_and_strides(dtype):
    values = (np.arange(40) % 7).astype(dtype)[::-3]
    assert_array_equal(retinasc.run(WIRE, inputs={"x": values})["y"], values)


@pytest.mark.parametrize("shape", [(5, 3, 4), (5, 3, 4, 3)])
def test_a_movie_keeps_its_axes(shape):
    movie = np.arange(np.prod(shape), dtype=np.int16).reshape(shape[::-1]).T
    result = retinasc.run(WIRE, inputs={"x": movie}, set={"x.scale": 0.5}, threads=2)
    assert_array_equal(result["y"], movie / 2)
    assert result.to_xarray()["y"].dims == ("time", "y_", "x", "channel")[: len(shape)]


@pytest.mark.parametrize("shape", [(3,), (3, 2, 2)])
def test_units_come_from_the_wiring_or_are_converted(shape):
    pump = {"inputs": {"cgmp": "ca.cgmp"}, "modules": {"ca": {"type": "calcium", "eta": 10, "kappa": 40}}}
    bare = retinasc.run(pump, inputs={"cgmp": np.full(shape, 2)})
    assert bare.units == {"ca.ca": "uM", "cgmp.out": "uM"}
    assert_allclose(bare["ca.ca"], 0.5)
    assert_allclose(retinasc.run(pump, inputs={"cgmp": Samples(np.full(shape, 2000), unit="nM")})["ca.ca"], 0.5)
    assert "carries pA" in message(pump, inputs={"cgmp": Samples(np.ones(shape), unit="pA")})


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ([1, np.nan], "input x: the values hold NaN at index 1"),
        (np.ma.array([1, 2, 3], mask=[0, 0, 1]), "NaN at index 2"),
        (np.full((2, 2, 2), np.inf), "infinity at x = 0, y = 0 in frame 0"),
        (np.ones((4, 2)), "the shape (4, 2), but a trace is"),
        (np.ones((4, 2, 2, 9)), "at most 4 channels"),
        ([], "must hold something"),
        (3.0, "is a single number"),
        ([1j, 2], "the dtype complex128"),
        ("light.csv", "must be an array of real numbers"),
        (([0, 1], [1, 2, 3]), "2 times for 3 values"),
        (([0, 2, 1], [1, 2, 3]), "the times decrease at index 2"),
        (Samples([1, 2], rate=0), "input x: rate must be above 0"),
        (Samples([1, 2], rate=1, time=[0, 1]), "both times and a rate"),
        (Samples([1, 2], unit="furlong"), "furlong"),
        (Samples([1, 2], interpolation="cubic"), "'hold' or 'linear'"),
        (Samples(np.ones((2, 2, 2)), interpolation="linear"), "frames are held"),
    ],
)
def test_bad_arrays_are_refused(given, expected):
    assert expected in message(WIRE, inputs={"x": given})


def test_bad_names_are_refused():
    assert message("rod", inputs={"ligth": [1, 2]}).endswith("source 'ligth'; did you mean 'light'?")
    assert "lag has inputs, so it is no source" in message(LAG, inputs={"lag": [1, 2]})
    assert "did you mean 'rod'?" in message("rood")
    assert message(LAG, threads=0).startswith("threads: ")


def test_an_error_in_a_file_is_that_of_the_program(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bad.yaml").write_text("modules:\n  ca: {type: calcium, kapa: 3}\n")
    for name in ("bad.yaml", "missing.yaml"):
        assert program.retinasc("run", name, exit_code=2).stderr == message(name) + "\n"


def test_an_error_in_a_dict_names_its_key():
    assert message({"modules": {"ca": {"type": "calcium", "kapa": 3}}}) == (
        "pipeline['modules']['ca']['kapa']: calcium has no parameter 'kapa'; did you mean 'kappa'?"
    )


def test_a_run_that_fails_raises_what_can_be_pickled():
    with pytest.raises(RunError, match="pass") as caught:
        retinasc.run(WIRE, inputs={"x": [1, 1e300]}, set={"pass.factor": 1e300})
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), str(copy)) == (RunError, str(caught.value))


def test_a_result_too_large_for_memory_fails_at_once():
    mosaic = {"simulation": {"duration": "1 h"}, "modules": {"light": {"type": "grating", "size": 2000}}}
    assert "memory" in message(mosaic)


def test_warnings_point_at_the_caller():
    with pytest.warns(PipelineWarning, match="negative light in 1 of its samples") as caught:
        retinasc.run("rod", inputs={"light": [0, -1, 0]})
    assert caught[0].filename == __file__
    floored = retinasc.run("rod", inputs={"light": [0, -1, 2]}, set={"light.floor": 0, "record": ["light.out"]})
    assert list(floored["light.out"]) == [0, 0, 2]


def test_a_warning_during_the_run_is_a_python_warning(tmp_path, monkeypatch, capfd):
    monkeypatch.setenv("RETINASC_CXX", str(tmp_path / "missing"))
    with pytest.warns(PipelineWarning, match="compiler"):
        retinasc.run(OPEN_LAG, inputs={"drive": np.ones((2, 4, 4))})
    assert capfd.readouterr().err == ""


def test_the_result_is_a_mapping_that_can_be_pickled():
    result = retinasc.run(LAG, set={"record": ["lag.out", "drive.out"]})
    copy = pickle.loads(pickle.dumps(result))
    assert list(copy) == ["lag.out", "drive.out"] and "lag.in" not in copy and copy.units == result.units
    assert_array_equal(copy["lag.out"], result["lag.out"])
    assert "101 samples from 0 to 1 s\n  lag.out [1/s]    (101,)  0 to 0.999955" in repr(copy)
    with pytest.raises(KeyError, match="did you mean 'lag.out'"):
        result["lag.ot"]


def test_xarray_and_the_plot_carry_the_units():
    result = retinasc.run(ROD_FLASH)
    calcium = result.to_xarray()["cell.ca"]
    assert (calcium.units, calcium.time.units) == ("uM", "s")
    (panel,) = result.plot("cell.ca").axes
    assert panel.get_ylabel() == "cell.ca\n[uM]"
    assert_array_equal(panel.lines[0].get_xydata().T, [calcium.time, calcium])


@pytest.mark.parametrize(("method", "module"), [("to_xarray", "xarray"), ("plot", "matplotlib.pyplot")])
def test_a_missing_extra_is_named(method, module, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ImportError, match=f"pip install {module.partition('.')[0]}$"):
        getattr(retinasc.run(LAG), method)()


def test_the_guide_runs(tmp_path):
    run_as_reader("\n".join(code_blocks("python.md", "python")), tmp_path)
    assert {"flash.png", "family.h5", "fitted.yaml"} <= {path.name for path in tmp_path.iterdir()}
