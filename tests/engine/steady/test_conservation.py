"""The steady start neither makes nor destroys what the equations conserve."""

import json

import numpy as np
import pytest
from program import columns, retinasc

LAMP = {"type": "constant", "value": "3 /s"}
PIGMENT = "dready/dt = k * spent - light * ready; dspent/dt = light * ready - k * spent"


@pytest.mark.parametrize("total", [1, 1e-15])
def test_a_pool_keeps_the_total_of_its_initial_values(solve, total):
    t, ready, spent = solve(PIGMENT, {"ready": "1", "spent": "1"}, LAMP, initial={"ready": total})
    assert ready / total == solve.near(0.25 + 0.75 * np.exp(-4 * t))
    assert (ready + spent) / total == solve.near(np.ones(9))


def test_two_pools_that_share_a_complex(solve):
    equations = "flux = k * (2 * a^2 * b / 1 [uM^2] - c); da/dt = -2 * flux; db/dt = -flux; dc/dt = flux"
    _, a, b, c = solve(equations, {"a": "uM", "b": "nM", "c": "uM"}, initial={"a": 3, "b": 1000})
    assert c[0] == 0 < c[-1]
    assert a + 2 * c == solve.near(np.full(9, 3))
    assert b / 1000 + c == solve.near(np.ones(9))


def test_a_law_whose_weights_differ_by_cell(solve):
    equations = "flux = k * (inside - outside); dinside/dt = -flux / (2 * one); doutside/dt = flux"
    _, inside, outside = solve(equations, {"inside": "1", "outside": "1"}, initial={"inside": 1})
    assert 2 * inside + outside == solve.near(np.full(9, 2))


def test_a_pool_of_no_stated_size_is_refused_and_the_advice_works(solve):
    states = {"ready": "1", "spent": "1"}
    assert "give it initial: {ready: VALUE}" in solve(PIGMENT, states, LAMP, exit_code=2)
    assert solve(PIGMENT, states, LAMP, initial={"ready": 2})[2][0] == 0


def test_a_slow_leak_is_no_law(solve):
    equations = "da/dt = k * (1e-6 + b - a); db/dt = k * (a - b - 1e-6 * b)"
    _, _, b = solve(equations, {"a": "1", "b": "1"})
    assert b == solve.near(np.ones(9))


def test_signed_states_may_have_a_total_of_zero(solve):
    equations = "flux = light - k * (a - b); da/dt = flux; db/dt = -flux"
    _, a, b = solve(equations, {"a": "1", "b": "1"}, LAMP)
    assert [*a, *b] == solve.near(np.repeat([1.5, -1.5], 9))


@pytest.mark.parametrize("initial", [{"ready": 0.7, "spent": 0.3}, {"spent": 1}])
def test_in_darkness_the_whole_pool_is_ready(solve, initial):
    equations = f"{PIGMENT}; dx/dt = k * (in_darkness(ready) - x)"
    x = solve(equations, {"x": "1", "ready": "1", "spent": "1"}, LAMP, initial=initial)[1]
    assert x == solve.near(np.ones(9))


def test_an_empty_pool_is_refused_in_darkness_too(solve):
    assert "part of a pool" in solve(PIGMENT, {"ready": "1", "spent": "1"}, {"type": "flash"}, exit_code=2)


def test_a_pool_that_light_fills_may_start_empty(solve):
    equations = "da/dt = light + k * (b - a); db/dt = k * (a - b)"
    _, a, b = solve(equations, {"a": "1", "b": "1"}, {"type": "flash", "at": 0.1})
    assert (a + b)[1:] == solve.near(np.ones(8))


def test_bode_lets_a_pool_come_to_rest(tmp_path):
    pigment = {"type": "equations", "inputs": {"light": "1/s"}, "parameters": {"k": "1 /s"}, "initial": {"ready": 1}}
    pigment |= {"states": {"ready": 1, "spent": 1}, "equations": PIGMENT.split("; ")}
    pipeline = {"modules": {"lamp": LAMP, "m": pigment}, "connections": ["lamp.out -> m.light"]}
    (tmp_path / "pool.json").write_text(json.dumps(pipeline))
    done = retinasc("bode", tmp_path / "pool.json", "--from=lamp.out", "--to=m.ready", "--lowest=1e-3", "--highest=1")
    frequency, gain, *_ = map(np.array, columns(done.stdout).values())
    assert gain == pytest.approx(0.25 / np.hypot(4, 2 * np.pi * frequency))


def test_a_state_that_climbs_until_its_formula_overflows_has_no_steady_state(solve):
    assert "never comes to rest" in solve("da/dt = light - k * a^2 / (1 + a^2)", {"a": "1"}, LAMP, exit_code=2)
