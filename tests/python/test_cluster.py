"""Sweeps on a real Dask scheduler and two workers, on loopback, started by the commands of the guide."""

import contextlib
import csv
import os
import shlex
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
import retinasc
import xarray
from common import SEEING, run_as_reader
from distributed import Client
from guides import code_blocks


@pytest.fixture
def cluster(tmp_path):
    """A client, and the workers' processes by their ids. Their working folder is not that of the test."""
    scheduler, worker = (shlex.split(line) for line in code_blocks("clusters.md", "sh")[0].splitlines())
    with contextlib.ExitStack() as stack:

        def start(command):
            process = stack.enter_context(subprocess.Popen([sys.executable, "-B", "-m", *command], cwd=tmp_path))
            stack.callback(process.kill)
            return process

        start(scheduler)
        workers = {process.pid: process for process in (start(worker), start(worker))}
        wait_until((tmp_path / "scheduler.json").exists)
        client = stack.enter_context(Client(scheduler_file=str(tmp_path / "scheduler.json"), timeout=120))
        client.wait_for_workers(2, timeout=120)
        yield client, workers


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def test_losing_a_worker_midway_changes_nothing(cluster):
    client, workers = cluster
    ids = client.run(os.getpid)
    victim = next(iter(ids))

    def study(**options):
        return retinasc.sweep(SEEING, {"light.photons": "log:1:16:8"}, trials=100, threshold="5.5 pA", **options)

    def has_done_some_and_has_more():
        done = client.run(lambda dask_worker: dask_worker.state.executed_count, workers=[victim])[victim]
        return done >= 3 and client.processing()[victim]

    with ThreadPoolExecutor(1) as background:
        remote = background.submit(study, executor=client)
        wait_until(has_done_some_and_has_more)
        workers[ids[victim]].kill()
        assert not remote.done()
        result = remote.result(timeout=240)
    assert list(client.nthreads()) == [address for address in ids if address != victim]
    assert not result.failed.any()
    xarray.testing.assert_identical(result.to_xarray(), study().to_xarray())


def test_the_guide_runs(cluster, tmp_path):
    pool, dask, _slurm = code_blocks("clusters.md", "python")
    assert "5 light.photons x 20 trials" in run_as_reader(pool + dask, tmp_path).stdout
    with (tmp_path / "seeing.csv").open() as table:
        assert {row["trials"] for row in csv.DictReader(table)} == {"20"}
