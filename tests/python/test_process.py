"""The package in a long-lived process: memory, threads, forks, Ctrl-C and exit."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
import retinasc
from common import LAG, OPEN_LAG, python
from numpy.testing import assert_allclose

# ENDLESS takes hours, and little memory.
PRELUDE = f"""
import os, threading, time, numpy as np, retinasc
LAG, OPEN_LAG = {LAG!r}, {OPEN_LAG!r}
ENDLESS = {{"simulation.duration": 1e8, "simulation.sample": 1e3, "simulation.coupling": "registered"}}
def endless():
    retinasc.run(LAG, set=ENDLESS)
def in_background():
    threading.Thread(target=endless, daemon=True).start()
    time.sleep(0.3)
"""


@pytest.mark.skipif("RETINASC_SANITIZED" in os.environ, reason="ASan holds on to freed memory")
def test_ten_thousand_calls_take_no_more_memory():
    def resident_bytes_after(calls):
        for call in range(calls):
            retinasc.run(OPEN_LAG, inputs={"drive": np.full(3, call)}, set={"lag.tau": 1 + call / 1000})
            if call % 10 == 0:
                retinasc.run("rod", inputs={"light": np.full(3, call)})
                with pytest.raises(retinasc.InputError):
                    retinasc.run(LAG, set={"lag.tau": -1})
        return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")

    before = resident_bytes_after(3000)  # Python itself grows for the first 2,000, and then no more.
    assert resident_bytes_after(10_000) - before < 150_000  # A leak of 16 bytes a call would be more.


def test_threads_get_their_own_results():
    def work(tau):
        if round(tau * 100) % 4 == 0:
            return retinasc.sweep(LAG, {"lag.tau": [tau]})["lag.out"][0, 0]
        return retinasc.run(LAG, set={"lag.tau": tau})["lag.out"]

    taus = np.arange(1, 101) / 100
    with ThreadPoolExecutor(8) as pool:
        assert_allclose(list(pool.map(work, taus)), -np.expm1(-np.arange(101) / 100 / taus[:, None]), atol=1e-7)


@pytest.mark.parametrize(
    "call",
    [
        "endless()",
        "retinasc.sweep(LAG, {'lag.tau': [1, 2, 3]}, set=ENDLESS)",
        "retinasc.fit(LAG, retinasc.Recording([0, 1, 1e8], {'lag.out': [0, 1, 1]}), free='lag.tau', set=ENDLESS)",
    ],
)
def test_ctrl_c_stops_it_and_leaves_it_usable(call):
    # The thread that says when to send the signal can only do so if the call has released the GIL.
    assert interrupted(f"{call}", "print(len(retinasc.run(LAG).time), children())") == "101 []\n"


def test_ctrl_c_stops_the_wait_for_another_thread():
    assert interrupted("retinasc.run(LAG)", "print('stopped')", before="in_background()") == "stopped\n"


def interrupted(call, afterwards, before=""):
    script = f"""{PRELUDE}
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
def children():
    try:
        return [os.waitpid(-1, os.WNOHANG)]
    except ChildProcessError:
        return []
{before}
try:
    threading.Timer(0.5, lambda: print("begun", flush=True)).start()
    {call}
except KeyboardInterrupt:
    {afterwards}
"""
    with subprocess.Popen([sys.executable, "-B", "-c", script], stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout.readline() == "begun\n"
            process.send_signal(signal.SIGINT)
            assert process.wait(timeout=15) == 0
        finally:
            process.kill()
        return process.stdout.read()


def test_exit_is_clean_while_a_daemon_thread_runs():
    assert python(PRELUDE + "in_background()").stderr == ""


def test_a_fork_after_threads_on_a_mosaic_can_use_threads():
    script = """
import signal
def mosaic():
    return retinasc.run(OPEN_LAG, inputs={"drive": np.arange(3.0)[:, None, None] * np.ones((200, 200))}, threads=2)
first = mosaic()
if os.fork() == 0:
    signal.alarm(60)
    os._exit(int((mosaic()["out"] != first["out"]).any()))
print(os.wait()[1])
"""
    assert python(PRELUDE + script).stdout == "0\n"
