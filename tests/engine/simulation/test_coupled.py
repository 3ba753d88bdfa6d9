"""Mosaics that are coupled through spatial stages, against SciPy's solvers and filters and against closed forms."""

import functools

import numpy as np
import pytest
from mosaics import FRAME, WAYS, Mosaics
from scipy import ndimage
from scipy.integrate import solve_ivp
from scipy.linalg import expm

SHAPE = (7, 9)


@pytest.fixture(params=WAYS)
def run(request, tmp_path, monkeypatch):
    return Mosaics(request.param, tmp_path, monkeypatch)


def frames(count=5, dark_start=True, shape=SHAPE):
    levels = np.random.default_rng(1).random((count, *shape))
    levels[0] *= not dark_start
    return levels


@functools.cache
def blur_matrix(length, sigma):
    return ndimage.gaussian_filter1d(np.eye(length), sigma, axis=0, mode="reflect", truncate=8)


def blur(x, sigma):
    return blur_matrix(x.shape[0], sigma) @ x @ blur_matrix(x.shape[1], sigma).T


def differences(x):
    return ndimage.laplace(x, mode="reflect")


def cell(equations, states, inputs="x", **more):
    """Its inputs and states are all in 1/s, as the light is."""
    units = {"inputs": dict.fromkeys(inputs.split(), "1/s"), "states": dict.fromkeys(states.split(), "1/s")}
    return {"type": "equations", **units, "equations": equations.split("; "), **more}


def integrated(rates, start, light, **options):
    """The states at the start of each frame, and at the end."""
    states = [np.array(start, dtype=float)]
    for frame in light:
        flat = lambda t, y, frame=frame: np.ravel(rates(frame, *y.reshape(states[0].shape)))  # noqa: E731
        solution = solve_ivp(flat, (0, FRAME), states[-1].ravel(), "DOP853", rtol=1e-10, atol=1e-13, **options)
        states.append(solution.y[:, -1].reshape(states[0].shape))
    return np.moveaxis(states, 1, 0)


def linear_response(operator, tau, light):
    """Of dv/dt = (light - v) / tau + operator(v), from the steady state under the first frame."""
    unit = np.eye(light[0].size)
    matrix = np.array([operator(column.reshape(light[0].shape)).ravel() for column in unit]).T - unit / tau
    rests = [np.linalg.solve(-matrix, frame.ravel() / tau) for frame in light]
    decay, states = expm(matrix * FRAME), [rests[0]]
    for rest in rests:
        states.append(rest + decay @ (states[-1] - rest))
    return np.reshape(states, (-1, *light[0].shape))


def test_a_gain_control_loop_meets_the_tolerance(run):
    light = frames(6)
    bipolar = cell("dv/dt = (900 * (x - s) - (5 + 80 * a / 1 Hz) * v) / 1 s; y = v * v / 1 Hz", "v", "x s a")
    filters = {name: {"type": "low_pass", "tau": 0.012} for name in ("centre", "surround", "amacrine")}
    blurs = {"spread": {"type": "blur", "sigma": 1.5}, "pooled": {"type": "blur", "sigma": 3.5}}
    wires = (
        "light.out -> centre.in; centre.out -> spread.in, bipolar.x; spread.out -> surround.in; "
        "surround.out -> bipolar.s; bipolar.y -> pooled.in; pooled.out -> amacrine.in; amacrine.out -> bipolar.a"
    )
    (found,) = run(light, {"bipolar": bipolar} | filters | blurs, wires, ["bipolar.v"])

    def rates(x, c, s, v, a):
        return (
            (x - c) / 0.012,
            (blur(c, 1.5) - s) / 0.012,
            900 * (c - s) - (5 + 80 * a) * v,
            (blur(v * v, 3.5) - a) / 0.012,
        )

    run.check(found, integrated(rates, np.zeros((4, *SHAPE)), light)[2])


# At a step of 1 ms, a loop that held its value would diverge in all but the first.
@pytest.mark.parametrize(("tau", "gain"), [(0.02, 3), (2e-3, 40), (5e-5, 8), (2e-5, 30)])
def test_fast_feedback_is_stable_and_exact(run, tau, gain):
    light = frames(3, dark_start=False)
    modules = {"c": cell(f"dv/dt = (x - v - {gain} * u) / {tau} s", "v", "x u"), "b": {"type": "blur", "sigma": 1}}
    (found,) = run(light, modules, "light.out -> c.x; c.v -> b.in; b.out -> c.u", ["c.v"])
    run.check(found, linear_response(lambda v: -gain / tau * blur(v, 1), tau, light))


@pytest.mark.parametrize("conductance", [30, 3000, 1e5])
def test_gap_junctions_diffuse(run, conductance):
    light = frames(3, dark_start=False)
    coupled = cell("dv/dt = (x - v) / 30 ms + flow", "v") | {"inputs": {"x": "1/s", "flow": "1/s^2"}}
    modules = {"c": coupled, "gaps": {"type": "gap_junctions", "conductance": conductance}}
    (found,) = run(light, modules, "light.out -> c.x; c.v -> gaps.in; gaps.out -> c.flow", ["c.v"])
    run.check(found, linear_response(lambda v: conductance * differences(v), 0.03, light))


def test_a_loop_through_a_single_cell(run):
    light = frames()
    modules = {"c": cell("dv/dt = (x - v - 20 * u) / 5 ms", "v", "x u"), "mean": "region_mean"}
    modules["slow"] = {"type": "low_pass", "tau": 0.004}
    found = run(
        light, modules, "light.out -> c.x; c.v -> mean.in; mean.out -> slow.in; slow.out -> c.u", ["c.v", "slow.out"]
    )
    v, slow = integrated(
        lambda x, v, u: ((x - v - 20 * u) / 0.005, (v.mean() - u) / 0.004), np.zeros((2, *SHAPE)), light
    )
    run.check(found[0], v)
    run.check(found[1], slow[:, 0, 0])


def test_corners_jumps_and_chains_pass_through(run):
    """A rectified difference of the light and a state goes through two blurs, a root and a third blur."""
    light = frames()
    first = cell("dv/dt = (x - v) / 8 ms; y = max(x - 1.5 * v, 0)", "v")
    modules = {
        "c": first,
        "root": cell("y = sqrt(x * 1 Hz + 0.01 [Hz^2])", ""),
        "last": {"type": "low_pass", "tau": 0.01, "initial": {"level": 0.1}},
    }
    modules |= {name: {"type": "blur", "sigma": 0.7} for name in "abd"}
    wires = "light.out -> c.x; c.y -> a.in; a.out -> b.in; b.out -> root.x; root.y -> d.in; d.out -> last.in"
    (found,) = run(light, modules, wires, ["last.out"])

    def rates(x, v, w):
        return (x - v) / 0.008, (blur(np.sqrt(blur(blur(np.maximum(x - 1.5 * v, 0), 0.7), 0.7) + 0.01), 0.7) - w) / 0.01

    run.check(found, integrated(rates, [np.zeros(SHAPE), np.full(SHAPE, 0.1)], light)[1])


def test_a_brief_pulse_is_not_stepped_over(run):
    """A flash makes a pulse of the area 1 in each cell, long after the stretches have grown."""
    light = frames(1, dark_start=False)
    pulse = cell("dv/dt = (x * f / 1 Hz - v) / 0.2 ms", "v", "x f")
    flash = {"type": "flash", "at": 0.7373, "width": 1e-5, "photons": 1}
    total = cell("dw/dt = x / 1 s", "w", initial={"w": 0})
    modules = {"c": pulse, "flash": flash, "b": {"type": "blur", "sigma": 1}, "total": total}
    wires = "light.out -> c.x; flash.out -> c.f; c.v -> b.in; b.out -> total.x"
    (found,) = run(light, modules, wires, ["total.w"], duration=2, sample=2, timing="event")
    run.check(found[-1], blur(light[0], 1))


@pytest.mark.parametrize("filters", ["z", "xyz"])
def test_rare_photons_are_not_stepped_over(run, filters):
    modules = {"photons": "photon_noise", "b": {"type": "blur", "sigma": 1}}
    modules |= {name: {"type": "low_pass", "tau": 5e-4} for name in filters}
    modules |= {name: cell("dw/dt = x / 1 s", "w", initial={"w": 0}) for name in ("before", "after")}
    chain = "".join(f"{name}.in; {name}.out -> " for name in filters)
    wires = f"light.out -> photons.light; photons.out -> {chain}b.in, before.x; b.out -> after.x"
    light = np.full((1, 2, 3), 0.6)
    before, after = run(light, modules, wires, ["before.w", "after.w"], duration=2, sample=2, start="dark")
    assert before[-1].sum() > 2
    run.check(after[-1], blur(before[-1], 1))


def test_a_tick_reads_the_value_of_its_own_instant(run):
    light = frames(3)
    sampler = cell("n <- x", "n", period=0.0025)
    modules = {
        "c": {"type": "low_pass", "tau": 0.01, "initial": {"level": 0.3}},
        "b": {"type": "blur", "sigma": 1},
        "s": sampler,
    }
    state, found = run(
        light,
        modules,
        "light.out -> c.in; c.out -> b.in; b.out -> s.x",
        ["c.out", "s.n"],
        sample=0.0025,
        timing="event",
    )
    run.check(found, [blur(frame, 1) for frame in state])


def test_linear_filters_and_spatial_stages_may_change_places(run):
    light = frames(4, dark_start=False)
    modules = {"quick": {"type": "low_pass", "tau": 0.01}, "volts": {"type": "gain", "factor": "3 mV*s"}}
    modules |= {"a": {"type": "centre_surround", "centre": 0.5, "surround": 2, "weight": 0.9}, "b": "blur"}
    modules["meter"] = {"type": "equations", "inputs": {"v": "uV"}, "equations": "y = v"}
    wires = "light.out -> quick.in; quick.out -> volts.in; volts.out -> a.in; a.out -> b.in; b.out -> meter.v"
    between, found = run(light, modules, wires, ["a.out", "meter.y"])
    expected = [3 * (blur(x, 0.5) - 0.9 * blur(x, 2)) for x in linear_response(np.zeros_like, 0.01, light)]
    run.check(between, expected)
    run.check(found, [1000 * blur(x, 1) for x in expected])


def test_a_last_linear_filter_may_come_before_its_spatial_stage(run):
    light = frames()
    modules = {
        "c": cell("dv/dt = (x * x / 1 Hz - v) / 8 ms", "v"),
        "b": "blur",
        "last": {"type": "low_pass", "tau": 0.01},
    }
    between, found = run(light, modules, "light.out -> c.x; c.v -> b.in; b.out -> last.in", ["b.out", "last.out"])
    v, last = integrated(lambda x, v, w: ((x * x - v) / 0.008, (blur(v, 1) - w) / 0.01), np.zeros((2, *SHAPE)), light)
    run.check(between, [blur(x, 1) for x in v])
    run.check(found, last)


def test_spikes_in_a_loop_keep_their_times(run):
    """Equal cells inhibit each other, so each is the single cell in which the blur is no stage at all."""
    synapse = cell(
        "dg/dt = -g / 5 ms; dv/dt = (200 * x - 0.5 * u - 20 * v) / 1 s", "g v", "x u", initial={"g": 0, "v": 0}
    )
    synapse["equations"].append("when v > 1 Hz then v <- 0 Hz; g <- g + 100 Hz")
    modules = {"c": synapse, "b": {"type": "blur", "sigma": 1}}
    light = np.full((3, 2, 3), 0.9)
    (found,) = run(light, modules, "light.out -> c.x; c.g -> b.in; b.out -> c.u", ["c.g"])
    (single,) = run(
        light, modules | {"one": "pick"}, "light.out -> one.in; one.out -> c.x; c.g -> b.in; b.out -> c.u", ["c.g"]
    )
    assert single.max() > 30
    assert np.abs(found - single[:, None, None]).max() <= 25 * run.error * single.max()


def test_many_spikes_are_placed_to_the_step_with_a_warning(run):
    """The integral of a blurred count of spikes is the blur of its integral."""
    modules = {"c": "integrate_and_fire", "b": "blur"}
    modules |= {
        name: cell("dw/dt = x / 1 s^2", "w", initial={"w": 0}) | {"inputs": {"x": 1}} for name in ("before", "after")
    }
    wires = "light.out -> c.drive; c.spikes -> b.in, before.x; b.out -> after.x"
    light = 300 + 300 * frames(1, dark_start=False)
    before, after = run(light, modules, wires, ["before.w", "after.w"], duration=0.06, sample=0.06)
    (warning,) = run.warnings
    assert "the input of b has too many jumps" in warning
    assert np.abs(after[-1] - blur(before[-1], 1)).max() < 0.00025 / 0.06 * before[-1].max()


def test_threads_change_no_bit(run):
    light = frames(2, shape=(67, 131)) * 3000
    modules = {"photons": "photon_noise", "c": cell("dv/dt = (x - v - 4 * u) / 20 ms", "v", "x u")}
    modules["b"] = {"type": "centre_surround", "centre": 1, "surround": 5, "weight": 0.3}
    wires = "light.out -> photons.light; photons.out -> c.x; c.v -> b.in; b.out -> c.u"
    one, three = (run(light, modules, wires, ["c.v"], threads=count, sample=0.01, duration=0.03)[0] for count in (1, 3))
    assert one.std() > 0
    assert np.array_equal(one, three)


def test_a_loop_that_blows_up_names_the_module_and_the_cell(run):
    growing = cell("dv/dt = x * u * v / 1 ms / 1 [Hz^2]", "v", "x u", initial={"v": 1})
    message = run(
        frames(2, dark_start=False),
        {"c": growing, "b": "blur"},
        "light.out -> c.x; c.v -> b.in; b.out -> c.u",
        ["c.v"],
        exit_code=1,
    )
    assert "failed at t = 0.001" in message
