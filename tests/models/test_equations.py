"""The `equations` stage, in each place where a built-in stage works."""

import json
import math
import shlex

import h5py
import numpy as np
import pytest
from guides import code_blocks
from program import ROOT, columns, retinasc
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

RECOVERIN = ROOT / "configs/equations/recoverin.yaml"
LEAK = """simulation: {duration: 1 s, sample: 10 ms}
parameters: {tau: 200 ms}
modules:
  source: {type: step, at: 0.1, amplitude: 2 uM}
  leak:
    type: equations
    inputs: {x: uM}
    parameters: {tau: $tau, gain: 1}
    states: {y: nM}
    equations:
      - dy/dt = (gain * x - y) / tau
connections: [source.out -> leak.x]
record: [leak.y]
"""
V_RP, K_PDE, BETA_DARK, BETA_SUB, K_CYC = 220, 0.625, 1, 1.8e-4, 0.06
timings = pytest.mark.parametrize("timing", ["clocked", "event"])


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "leak.yaml").write_text(LEAK)
    return tmp_path


def run(file, *settings):
    table = columns(retinasc("run", file, *(f"--set={setting}" for setting in settings)).stdout)
    return [np.array(column) for column in table.values()]


def alone(folder, duration=1, timing="clocked", **stage):
    simulation = {"duration": duration, "sample": 0.1, "timing": timing}
    (folder / "alone.json").write_text(
        json.dumps({"simulation": simulation, "modules": {"m": {"type": "equations", **stage}}})
    )
    return run("alone.json")


def leak(time, tau):
    return 2000 * -np.expm1(-np.maximum(time - 0.1, 0) / tau)


def recoverin(times, background):
    """Calcium, by SciPy, with eqs. 2 to 6 and Table 1 of Houillon et al. (2010)."""

    def rates(_, state, light):
        active, pde, cgmp, ca = state
        beta = BETA_DARK + BETA_SUB * pde
        return [
            light - shut_off(ca) * active,
            V_RP * active - K_PDE * pde,
            alpha(ca) - beta * cgmp,
            9.13 * cgmp - 39.35 * ca,
        ]

    def alpha(ca):
        return 0.01 + 50 / (1 + ca / K_CYC)

    def shut_off(ca):
        return 12 * (1 + (dark / 0.25) ** 2) / (1 + (ca / 0.25) ** 2)

    def resting(ca):
        active = background / shut_off(ca)
        return [active, V_RP * active / K_PDE, ca * 39.35 / 9.13, ca]

    dark = brentq(lambda ca: alpha(ca) - BETA_DARK * ca * 39.35 / 9.13, 0, 10, xtol=1e-15)
    state = resting(brentq(lambda ca: rates(0, resting(ca), background)[2], 0, 10, xtol=1e-15))
    ca = np.full(len(times), state[3])
    for begin, end, light in [(0.5, 0.51, background + 2e5), (0.51, times[-1], background)]:
        solved = solve_ivp(
            rates, (begin, end), state, "LSODA", args=(light,), rtol=1e-11, atol=1e-14, dense_output=True
        )
        inside = (times > begin) & (times <= end)
        ca[inside], state = solved.sol(times[inside])[3], solved.y[:, -1]
    return ca


@timings
@pytest.mark.parametrize("background", [0, 600, 8e6])
def test_a_second_calcium_loop_matches_scipy(timing, background):
    time, ca, _, lifetime = run(RECOVERIN, f"simulation.timing={timing}", f"background={background}")
    expected = recoverin(time, background)
    assert np.abs(ca - expected).max() < 1e-6 * expected.max()
    assert (lifetime[0] == pytest.approx(1 / 12)) == (background == 0)


def test_the_guide_runs(folder):
    contrast, stage = code_blocks("equations.md", "yaml")
    assert stage in RECOVERIN.read_text()
    (folder / "contrast.yaml").write_text(contrast)
    for command in code_blocks("equations.md", "sh")[0].splitlines():
        retinasc(*shlex.split(command)[1:])
    hertz, gain, *_ = map(np.array, columns((folder / "bode.csv").read_text()).values())
    assert gain == pytest.approx(1 / np.hypot(1, math.tau * hertz * 0.2))
    assert min(columns((folder / "contrast.csv").read_text())["adapt.contrast [1]"]) < -0.01
    (folder / "contrast.yaml").write_text(contrast.replace("(ca - slow) / tau", "(ca - tau) / tau"))
    assert retinasc("check", "contrast.yaml", exit_code=2).stderr == code_blocks("equations.md", "text")[0]


@pytest.mark.parametrize("setting", ["leak.tau=0.05", "leak.tau=50 ms", "leak.parameters.tau=0.05", "tau=0.05"])
def test_a_bare_number_is_in_seconds_by_any_path(setting):
    time, y = run("leak.yaml", setting)
    assert y == pytest.approx(leak(time, 0.05), abs=1e-4)


def test_the_usual_functions_in_any_order(folder):
    names = [
        "sqrt",
        "exp",
        "expm1",
        "log",
        "log10",
        "log2",
        "sin",
        "cos",
        "tan",
        "sinh",
        "cosh",
        "tanh",
        "floor",
        "ceil",
    ]
    expected = {f"{name}(x)": getattr(math, name)(1.3) for name in names} | {
        "abs(-x) + sign(-x * 1 uM)": 0.3,
        "clip(x, 2, 3) + min(x, 0) + max(x, 0)": 3.3,
        "select(x >= 1.3, pi, 0) + (x <= 1) + (x > 1.3)": math.pi,
        "-x^2 + 2**-1 + pow(x, 3)": -(1.3**2) + 0.5 + 1.3**3,
        "(4 [uM^2])^(1/2) / 500 nM": 4,
    }
    lines = [f"y{i} = {formula}" for i, formula in enumerate(expected)] + ["x = 1 + z  # comes later", "z = 0.3"]
    values = [column[0] for column in alone(folder, equations="\n".join(lines))[1:-2]]
    assert values == pytest.approx(list(expected.values()), rel=1e-14)


@timings
def test_a_brief_pulse_in_time_is_not_stepped_over(folder, timing):
    equation = "dx/dt = (t > at) * (t < at + 2 us) * 1e6 [1/s]"
    stage = {"parameters": {"at": "3.05 s"}, "states": {"x": 1}, "initial": {"x": 0}, "equations": equation}
    time, x = alone(folder, 5, timing, **stage)
    assert x == pytest.approx(2.0 * (time > 3.05))


@timings
def test_updates_tick_and_draw(folder, timing):
    states = {"count": 1, "draw": 1}
    stage = {
        "states": states,
        "period": 0.05,
        "initial": {"count": 0},
        "equations": ["count <- count + 1", "draw <- poisson(9)"],
    }
    time, count, draw = alone(folder, 400, timing, **stage)
    assert count == pytest.approx(20 * time)
    assert (draw[0], draw.mean(), draw.var()) == (9, pytest.approx(9, abs=0.2), pytest.approx(9, abs=0.8))


@pytest.mark.parametrize("compiler", ["c++", "none"])
def test_each_cell_of_a_mosaic_has_its_own_value(folder, monkeypatch, compiler):
    monkeypatch.setenv("RETINASC_CXX", compiler)
    taus = np.linspace(0.01, 0.5, 12).reshape(3, 4)
    np.save("taus.npy", taus)
    retinasc("run", "leak.yaml", "--set", "leak.tau=taus.npy", "-o", "leak.h5")
    with h5py.File("leak.h5") as result:
        assert result["leak.y"][:] == pytest.approx(leak(result["time"][:][:, None, None], taus), abs=2000 * 1e-5)


@pytest.mark.parametrize("free", ["leak.tau", "leak.parameters.tau", "parameters.tau"])
def test_a_fit_finds_its_parameter_and_writes_it_back(folder, free):
    times = np.linspace(0, 1, 101)
    np.savetxt("data.csv", np.c_[times, leak(times, 0.07)], delimiter=",", header="time,y")
    retinasc("fit", "leak.yaml", "--data", "data.csv", "--match", "leak.y=y", "--free", free, "-o", "fitted.yaml")
    assert run("fitted.yaml")[1] == pytest.approx(leak(times, 0.07), abs=1e-2)


def test_a_result_holds_a_pipeline_that_repeats_it(folder):
    retinasc("run", RECOVERIN, "--set", "rhodopsin.K=100 nM", "-o", "result.h5")
    with h5py.File("result.h5") as result:
        (folder / "again.yaml").write_text(result.attrs["pipeline"])
        assert list(run("again.yaml")[1]) == list(result["calcium.ca"])


def test_it_becomes_hardware(folder):
    retinasc("hw", RECOVERIN, "--set", "record=calcium.ca", "-o", "rtl", "--synthesis", "none")
    assert "rhodopsin_active" in (folder / "rtl/retinasc_top.v").read_text()
    exact, fixed = (run(RECOVERIN, *more)[1] for more in [(), ("rhodopsin.hardware=fixed",)])
    assert 0 < np.abs(fixed - exact).max() < 0.01 * np.ptp(exact)


@pytest.mark.parametrize(
    ("old", "new", "blamed", "message"),
    [
        ("- y) /", "- yy) /", "yy", "'yy' is no input, parameter, state or assigned name"),
        ("/ tau\n", "* tau\n", "(gain", "dy/dt must be in nM/s, but is in"),
        ("x - y", "x - tau", "- tau", "cannot subtract uM and s"),
        ("gain * x", "exp(x)", "exp", "exp needs a plain number, not uM"),
        ("gain * x", "exq(1) * x", "exq", "did you mean 'exp'?"),
        ("gain * x", "2 gain * x", "gain *", "to multiply, write *"),
        ("/ tau\n", "/ $tau\n", "$tau", "hand it in, as parameters: {tau: $tau}"),
        ("gain * x", "normal() * x", "normal", "only in an update"),
        ("dy/dt = (gain * x - y) / tau", '"dy/dt = (gain * x - y)) / tau"', ") / tau", "expected an operator"),
        ("\n      - dy/dt", " |\n      a = 1\n      b = 2 * c\n      dy/dt", "c", "'c' is no input"),
        ("\n      - dy/dt = (gain * x - y) / tau", " [dy/dt = max(x, y) / tau]", "dy/dt", "put the equation in quotes"),
        ("dy/dt =", "y =", "y =", "y is a state, so it needs a rate"),
        ("dy/dt =", "dy/dx =", "dy/dx", "cannot read the equation"),
        ("- dy/dt", "- a = b\n      - b = a\n      - dy/dt", "a = b", "a depends on itself (a -> b -> a)"),
        ("- dy/dt", "- dz/dt = 0\n      - dy/dt", "dz/dt", "'z' is no state"),
        ("- dy/dt", "- dy/dt = 0\n      - dy/dt", "dy/dt = (", "y has two equations"),
        ("- dy/dt", "- tau = 0\n      - dy/dt", "tau = 0", "'tau' is used twice"),
        ("y: nM", "y: nM, z: uM", "z: uM", "the state 'z' has no equation"),
        ("y: nM", "y: 5 nM", "5 nM", "takes a unit"),
        ("gain: 1", "gain: 1, t: 1", "t: 1", "has a meaning of its own"),
        ("    states:", "    state:", "{y: nM}", "state takes a single value"),
    ],
)
def test_an_error_points_at_its_column(folder, old, new, blamed, message):
    text = LEAK.replace(old, new)
    (folder / "bad.yaml").write_text(text)
    _, line, column, said = retinasc("check", "bad.yaml", exit_code=2).stderr.split(":", 3)
    assert message in said
    assert text.splitlines()[int(line) - 1][int(column) - 1 :].startswith(blamed)
