"""Past each limit the program refuses in little memory, and just below them it gives the right answer."""

import math
import os
import re
import resource
import sys

import pytest
from program import ROOT, columns, retinasc

sys.path.append(str(ROOT / "testbenches/benchmarks"))
import large_pipelines as large

TIMES = [max(0, sample - 1) / 1000 for sample in range(11)]  # since the step
UNIFORM = {"type": "grating", "size": "4x4", "contrast": 0, "mean": 7}


def cap_memory():
    if not os.environ.get("RETINASC_SANITIZED"):  # ASan reserves terabytes of addresses.
        resource.setrlimit(resource.RLIMIT_AS, (large.ADDRESS_SPACE, large.ADDRESS_SPACE))


def capped(command, folder, files, *arguments, exit_code=0):
    return retinasc(command, large.write_files(folder, files), *arguments, exit_code=exit_code, preexec_fn=cap_memory)


def traces(folder, pipeline, **others):
    printed = capped("run", folder, {"main.yaml": pipeline, **others}).stdout
    return {name.split()[0]: values for name, values in columns(printed).items()}


def rise(tau, final=1):
    return pytest.approx([-final * math.expm1(-time / tau) for time in TIMES], abs=1e-7)


@pytest.mark.parametrize("name", large.EXCESSES)
def test_excess_is_refused(tmp_path, name):
    excess = large.EXCESSES[name]
    output = tmp_path / "out.csv"
    done = capped(excess.command, tmp_path, excess.files(), *excess.arguments, "-o", output, exit_code=2)
    assert re.search(excess.message, done.stderr), done.stderr
    assert not output.exists()


@pytest.mark.parametrize(
    ("module", "simulation"),
    [
        ("telegraph", {"duration": "1 h"}),
        ("telegraph", {"duration": "24 h", "timing": "event"}),
        (large.STEP, {"duration": "24 h", "step": "20 us"}),
        (large.STEP, {"duration": 1e9, "timing": "event", "sample": "1 h"}),
        ({"type": "grating", "size": "1920x1080"}, {"duration": "2 h"}),
    ],
)
def test_real_uses_pass(tmp_path, module, simulation):
    assert "is sound" in capped("check", tmp_path, {"main.yaml": large.alone(module, simulation=simulation)}).stdout


def test_the_longest_chain_of_gains(tmp_path):
    found = traces(tmp_path, large.chain(19_999, {"type": "gain", "factor": 1.0001}))
    assert found["m19999.out"][-1] == pytest.approx(1.0001**19_999, rel=1e-10)


def test_the_longest_chain_of_low_passes(tmp_path):
    found = traces(tmp_path, large.chain(19_999, {"type": "low_pass", "tau": "1 ms"}))
    assert found["m1.out"] == rise(1e-3)
    assert found["m9.out"][-1] == pytest.approx(1 - sum(math.exp(-9) * 9**k / math.factorial(k) for k in range(9)))
    assert found["m19999.out"][-1] == 0


def test_the_largest_ring_starts_at_rest(tmp_path):
    ring = large.ring(19_997, "low_pass")
    ring["modules"]["light"] = {"type": "constant", "value": 3}
    assert traces(tmp_path, ring)["m0.out"] == pytest.approx([2] * 11)


def test_the_widest_fan(tmp_path):
    assert traces(tmp_path, large.fan(19_999, {"type": "low_pass", "tau": "5 ms"}))["m19998.out"] == rise(5e-3)


def test_a_thousand_rods_each_answer_as_one_does(tmp_path):
    one = traces(tmp_path, large.fan(1, "rod", "light"))
    assert one["m0.response"][-1] > 0
    assert traces(tmp_path, large.fan(1000, "rod", "light"))["m999.response"] == one["m0.response"]


def test_a_stiff_group_of_thousands(tmp_path):
    """A dense Jacobian of these would not fit under the cap. The cells stay alike, so their coupling cancels."""
    assert traces(tmp_path, large.coupled_row(5000))["m0.v"] == rise(0.1)


def test_thousands_of_cells_share_a_feedback(tmp_path):
    # Far faster than the cells, it halves their response and their time constant.
    found = traces(tmp_path, large.pool(3000, {"type": "low_pass", "tau": "1 ns"}))
    assert found["m0.out"] == rise(5e-3, 0.5)


def test_the_longest_spatial_chain(tmp_path):
    assert traces(tmp_path, large.chain(200, "blur", UNIFORM))["mean(m200.out)"] == pytest.approx([7] * 11)


def test_spatial_paths_that_part_and_meet(tmp_path, monkeypatch):
    """Each layer is the mean of its input and of that blurred, so 2^40 paths lead to the last."""
    monkeypatch.setenv("RETINASC_CXX", "none")  # The interpreter starts sooner.
    modules = {"g0": UNIFORM}
    links = []
    for i in range(1, 41):
        modules |= {f"b{i}": "blur", f"s{i}": "sum", f"g{i}": {"type": "gain", "factor": 0.5}}
        links += [f"g{i - 1}.out -> b{i}.in, s{i}.a", f"b{i}.out -> s{i}.b", f"s{i}.out -> g{i}.in"]
    assert traces(tmp_path, large.pipeline(modules, links, record="g40.out"))["mean(g40.out)"] == pytest.approx(
        [7] * 11
    )


def test_a_table_that_thousands_of_modules_play_is_kept_once(tmp_path):
    table = "time,light\n" + "".join(f"{row}e-3,{row}\n" for row in range(100_000))  # 1.6 MB in memory
    players = {f"m{i}": {"type": "file", "path": "light.csv", "scale": i} for i in range(2000)}
    found = traces(tmp_path, large.pipeline(players, []), **{"light.csv": table})
    assert found["m1999.out"] == [1999 * row for row in range(11)]


def test_a_long_algebraic_loop_gets_a_short_message(tmp_path):
    refusal = capped("run", tmp_path, {"main.yaml": large.ring(1000, "gain")}, exit_code=2).stderr
    assert "algebraic loop through back.out, m0.out" in refusal
    assert len(refusal) < 1000
