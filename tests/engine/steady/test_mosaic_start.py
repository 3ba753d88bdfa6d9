"""The steady start of a mosaic: each cell's own root, and loops through spatial stages."""

import json

import h5py
import numpy as np
import pytest
from program import retinasc
from scipy import ndimage, optimize

# More cells than one batch, and a last tile that is not full.
LIGHT = np.random.default_rng(1).random((45, 53))


@pytest.fixture(autouse=True)
def in_a_folder_with_no_compiler(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("RETINASC_CXX", "none")


def start(light, equations, states, spatial=None, threads=1, exit_code=0, precision="double", **more):
    """The states at time 0, and the messages. In the equations, k is 1/s and x is the light as a number.

    `spatial` has a stage for each further input, with the name of what it reads.
    """
    np.save("light.npy", light[np.newaxis])
    spatial = spatial or {}
    cell = {"type": "equations", "inputs": {"light": "1/s"} | dict.fromkeys(spatial, 1), **more}
    cell["states"] = dict.fromkeys(states, 1)
    cell["equations"] = [*equations.split("; "), "k = 1 / (1 s)", "x = light / k"]
    modules = {"light": {"type": "frames", "path": "light.npy", "rate": 1}, "m": cell}
    wires = ["light.out -> m.light"]
    for name, (source, stage) in spatial.items():
        modules[name] = stage
        wires += [f"m.{source} -> {name}.in", f"{name}.out -> m.{name}"]
    simulation = {"duration": 1e-6, "step": 1e-6, "threads": threads, "precision": precision}
    pipeline = {"simulation": simulation, "modules": modules, "connections": wires}
    with open("start.json", "w") as file:
        json.dump(pipeline | {"record": [f"m.{name}" for name in states]}, file)
    messages = retinasc("run", "start.json", "-o", "start.h5", exit_code=exit_code).stderr
    if exit_code:
        return messages
    with h5py.File("start.h5") as result:
        return [result[f"m.{name}"][0] for name in states], messages


def blur(sigma):
    return {"type": "blur", "sigma": sigma}


def blurred(values, sigma):
    return ndimage.gaussian_filter(values, sigma, truncate=8)


def test_each_cell_has_its_own_root_over_many_decades():
    light = 10 ** (16 * LIGHT - 8)
    equations = "da/dt = k * (x - a); db/dt = k * (a - b * c); dc/dt = k * (b^2 - c)"
    (a, b, c), _ = start(light, equations, "abc")
    assert np.allclose([a, b**3, c**1.5], light, rtol=1e-6, atol=0)


def test_a_linear_loop_of_several_states():
    (a, b), _ = start(LIGHT, "da/dt = k * (1 - a - x * b); db/dt = k * (a - 2 * b)", "ab")
    assert np.allclose([a, 2 * b], 2 / (2 + LIGHT), rtol=1e-6)


def test_a_bistable_cell_takes_the_root_to_which_it_would_go_from_zero():
    light = np.where(LIGHT < 0.5, 0.05 + 0.1 * LIGHT, 3 + LIGHT)
    (a,), _ = start(light, "da/dt = k * (x - a * (a - 1) * (a - 2))", "a")
    roots = [np.roots([1, -3, 2, -x]) for x in light.ravel()]
    assert np.allclose(a.ravel(), [own[abs(own.imag) < 1e-9].real.min() for own in roots], rtol=1e-6)


def test_a_state_that_rests_anywhere_in_some_cells_stays_at_zero_there():
    light = np.where(LIGHT < 0.3, 0, LIGHT)
    (a,), _ = start(light, "da/dt = k * x * (2 - a)", "a")
    assert np.array_equal(a, np.where(light > 0, 2, 0))


def test_an_initial_value_replaces_the_root_but_not_for_the_states_after_it():
    (a, b), _ = start(LIGHT, "da/dt = k * (x - a); db/dt = k * (a - b)", "ab", initial={"a": 7})
    assert (a == 7).all()
    assert np.allclose(b, LIGHT, rtol=1e-6)


def test_the_one_cell_with_no_steady_state_is_named():
    light = LIGHT / 2
    light[31, 17] = 2
    messages = start(light, "da/dt = k * (x - a^2 / (1 + a^2))", "a", threads=2, exit_code=2)
    assert "no steady state" in messages
    assert "x = 17, y = 31" in messages


def test_a_chain_through_a_spatial_stage_is_never_shown_a_blank():
    (_, b), messages = start(LIGHT, "da/dt = k * (x - a); db/dt = k * (x / mean - b)", "ab", {"mean": ("a", blur(2))})
    assert np.allclose(b, LIGHT / blurred(LIGHT, 2), rtol=1e-3)
    assert "unsettled" not in messages


GAIN_CONTROL = "dV/dt = k * (400 * (x - 0.5) - (5 + 100 * pool) * V); square = V^2"


@pytest.mark.parametrize("precision", ["single", "double"])
def test_a_gain_control_starts_at_rest(precision):
    (v,), messages = start(LIGHT, GAIN_CONTROL, "V", {"pool": ("square", blur(3))}, precision=precision)
    expected = np.ones_like(LIGHT)
    for _ in range(100):
        expected = np.sqrt(expected * np.abs(400 * (LIGHT - 0.5)) / (5 + 100 * blurred(expected**2, 3)))
    assert np.allclose(v, expected * np.sign(LIGHT - 0.5), rtol=1e-4)
    assert "unsettled" not in messages


def test_a_loop_of_two_outputs_and_two_spatial_stages():
    equations = "da/dt = k * (x - a - 30 * of_b); db/dt = k * (of_a - b - b^3)"
    (a, b), _ = start(LIGHT, equations, "ab", {"of_a": ("a", blur(1)), "of_b": ("b", blur(2))})
    expected = optimize.newton_krylov(lambda b: blurred(LIGHT - 30 * blurred(b, 2), 1) - b - b**3, 0 * b, f_tol=1e-10)
    assert np.allclose([a, b], [LIGHT - 30 * blurred(expected, 2), expected], atol=1e-4)


def test_a_loop_with_a_gain_of_thousands():
    leak = {"type": "centre_surround", "centre": 0, "surround": 1, "weight": 1}
    (v,), messages = start(LIGHT, "dV/dt = k * (x - V - 3000 * leak)", "V", {"leak": ("V", leak)})
    rows, columns = (blurred(np.eye(length), (1, 0)) for length in LIGHT.shape)
    matrix = 3001 * np.eye(LIGHT.size) - 3000 * np.kron(rows, columns)
    assert np.allclose(v.ravel(), np.linalg.solve(matrix, LIGHT.ravel()), rtol=1e-5)
    assert "unsettled" not in messages


def test_a_loop_that_does_not_settle_is_named():
    _, messages = start(LIGHT[:4, :4], "da/dt = k * ((pool < 0.5) - a)", "a", {"pool": ("a", blur(20))})
    assert "no steady state was found for the loop through m.a" in messages


def test_no_result_depends_on_the_threads():
    light = np.random.default_rng(2).random((100, 101))
    equations = GAIN_CONTROL.replace("* V)", "* V - V^3)")
    runs = [start(light, equations, "V", {"pool": ("square", blur(3))}, threads)[0][0] for threads in (1, 2, 5)]
    assert np.array_equal(runs[0], runs[1])
    assert np.array_equal(runs[0], runs[2])
