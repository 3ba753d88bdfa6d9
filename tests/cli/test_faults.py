"""Signals, full disks and closed pipes, for every command that writes."""

import fcntl
import os
import resource
import select
import shutil
import signal
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from program import PROGRAM, retinasc
from writing_commands import COMMANDS, outputs_of, writing_all

pytestmark = pytest.mark.usefixtures("_in_a_folder_with_inputs")

SIGNALS = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL]
every_command = pytest.mark.parametrize("command", COMMANDS)
every_signal = pytest.mark.parametrize("sent", SIGNALS, ids=lambda sent: sent.name)


def contents(folder="out"):
    """A sweep's checkpoint is meant to stay."""
    paths = [path for path in Path(folder).iterdir() if not path.is_fifo() and path.suffix != ".checkpoint"]
    return {path.name: path.read_bytes() for path in paths}


def with_earlier_results(command, folder="out"):
    """Every other output is new."""
    for name in outputs_of(command)[-2::-2]:
        Path(folder, name).write_text("earlier")
    return contents(folder)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def living_in_session(leader):
    living = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            state, _, _, session, *_ = stat.read_text().rpartition(")")[2].split()
            if int(session) == leader and state != "Z":
                living.append(int(stat.parent.name))
    return living


@contextmanager
def started(*arguments, launcher=()):
    """In a session of its own, by which its descendants are found. It must leave none, and no temporary file."""

    def as_from_a_terminal():
        for number in (signal.SIGINT, signal.SIGHUP):
            signal.signal(number, signal.SIG_DFL)

    process = subprocess.Popen([*launcher, PROGRAM, *arguments], start_new_session=True, preexec_fn=as_from_a_terminal)
    try:
        yield process
        wait_until(lambda: not living_in_session(process.pid))
        assert os.listdir("tmp") == []
    finally:
        for survivor in living_in_session(process.pid):
            with suppress(ProcessLookupError):
                os.kill(survivor, signal.SIGKILL)
        process.wait()


@contextmanager
def stalled_on(fifo, *arguments, **options):
    """Gives the program once it has begun to write into a small FIFO that nobody empties, and the FIFO's reader."""
    os.mkfifo(fifo)
    with open(os.open(fifo, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        fcntl.fcntl(reader, fcntl.F_SETPIPE_SZ, 4096)
        with started(*arguments, **options) as process:
            wait_until(lambda: select.select([reader], [], [], 0)[0] or process.poll() is not None)
            yield process, reader


def stop(process, sent):
    """Ctrl-C goes to the whole job, and the others to the program alone."""
    (os.killpg if sent == signal.SIGINT else os.kill)(process.pid, sent)
    assert process.wait(60) == -sent


@every_command
@every_signal
def test_a_signal_during_the_last_output_changes_nothing(command, sent):
    earlier = with_earlier_results(command)
    with stalled_on(f"out/{outputs_of(command)[-1]}", *writing_all(command)) as (process, _):
        stop(process, sent)
    assert contents() == earlier


@every_signal
def test_a_signal_during_a_run_changes_nothing(sent):
    earlier = with_earlier_results("run")
    endless = ["--set", "simulation.duration=4 h", "-o", "live.csv"]  # EVT 2.0 holds under 5 hours.
    with stalled_on("live.csv", *writing_all("run"), *endless) as (process, _):
        stop(process, sent)
    assert contents() == earlier


@every_signal
def test_a_signal_ends_a_sweeps_workers_and_keeps_its_checkpoint(sent):
    endless = ["--set", "simulation.sample=1000.0001", "--vary", "simulation.duration=1,1e8,1e8", "--workers", "2"]
    checkpoint = Path("out/a.csv.checkpoint")
    with started("sweep", "one.yaml", *endless, "-o", "out/a.csv") as process:
        wait_until(lambda: checkpoint.exists() and checkpoint.stat().st_size > 100)
        stop(process, sent)
    assert os.listdir("out") == [checkpoint.name]


def in_a_mount_namespace(setup):
    """A launcher of commands, which see what `setup` has mounted."""
    launcher = ["unshare", "--map-root-user", "--mount", "sh", "-c", f'{setup} && exec "$0" "$@"']
    if shutil.which("unshare") is None or subprocess.run([*launcher, "true"], capture_output=True).returncode != 0:
        pytest.skip("this user cannot mount a file system")
    return launcher


@every_signal
def test_outputs_that_need_a_name_from_the_start_leave_no_litter(sent):
    """That is so on NFS, and with no /proc."""
    launcher = in_a_mount_namespace("mount -t tmpfs none /proc")
    earlier = with_earlier_results("sweep")
    with stalled_on("out/report.html", *writing_all("sweep"), launcher=launcher) as (process, _):
        assert len(list(Path("out").glob(".retinasc-*"))) == 3
        stop(process, sent)
    assert contents() == earlier


@pytest.fixture
def small_disk():
    """`disk` leads to an empty file system of 1 MiB."""
    launcher = in_a_mount_namespace("mount -t tmpfs -o size=1m none out")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([*launcher, "sh", "-c", "echo; read -r nothing"], **pipes) as holder:
        holder.stdout.readline()
        Path("disk").symlink_to(f"/proc/{holder.pid}/cwd/out")
        yield Path("disk")


def fill(disk, leaving):
    (disk / "filler").write_bytes(bytes(shutil.disk_usage(disk).free - leaving))


@every_command
@pytest.mark.parametrize("share", [0, 0.5, 0.9])
def test_a_full_disk_changes_nothing(command, share, small_disk):
    retinasc(*writing_all(command, "disk"))
    needed = shutil.disk_usage(small_disk).used
    whole = contents(small_disk)
    for name in whole:
        (small_disk / name).unlink()
    with_earlier_results(command, small_disk)
    fill(small_disk, int(share * needed))
    earlier = contents(small_disk)
    message = retinasc(*writing_all(command, "disk"), exit_code=1).stderr
    assert message.startswith("cannot write 'disk/")
    assert "No space left on device" in message
    assert contents(small_disk) == earlier

    (small_disk / "filler").unlink()
    assert "set aside" not in retinasc(*writing_all(command, "disk")).stderr
    assert sorted(os.listdir(small_disk)) == sorted(whole)


def limited_to(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


@every_command
def test_a_quota_that_only_the_last_output_exceeds_changes_nothing(command):
    earlier = with_earlier_results(command)
    message = retinasc(*writing_all(command), exit_code=1, preexec_fn=limited_to(20_000)).stderr
    assert "cannot write 'out/" in message
    assert "File too large" in message
    assert contents() == earlier


def test_hw_leaves_no_new_folder_if_it_cannot_fill_it():
    retinasc(*writing_all("hw", "out/new/design/"), exit_code=1, preexec_fn=limited_to(1000))
    assert os.listdir("out") == []


@every_command
def test_a_reader_that_leaves_changes_nothing(command):
    earlier = with_earlier_results(command)
    with stalled_on(f"out/{outputs_of(command)[-1]}", *writing_all(command)) as (process, reader):
        reader.close()
        assert process.wait(60) == -signal.SIGPIPE
    assert contents() == earlier


PRINTING = [
    *(arguments for arguments, _ in COMMANDS.values() if not arguments.startswith("hw")),
    "hw one.yaml --synthesis none -o out",
    "check one.yaml",
    "describe rod",
    "list",
    "schema",
    "--help",
]


@pytest.mark.parametrize("arguments", PRINTING, ids=lambda arguments: arguments.split()[0])
def test_a_full_or_closed_stdout(arguments):
    def ending(stdout):
        done = subprocess.run([PROGRAM, *arguments.split()], stdout=stdout, stderr=subprocess.PIPE, text=True)
        return done.returncode, done.stderr.splitlines()[-1:]

    with open("/dev/full", "w") as full:
        assert ending(full) == (1, ["cannot write to standard output: No space left on device"])
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w") as closed:
        code, said = ending(closed)
    assert code == -signal.SIGPIPE
    assert all(line.startswith("warning: ") for line in said)
    assert os.listdir("tmp") == []


def test_with_stderr_closed_no_message_lands_in_an_output():
    Path("out/a.csv.checkpoint").write_text("of something else")
    retinasc("sweep", "one.yaml", "-o", "out/a.csv", preexec_fn=lambda: os.close(2))
    assert Path("out/a.csv").read_text().startswith("channel,")


@pytest.mark.parametrize(
    ("rebuilt", "upgraded", "said"), [(False, False, "resuming"), (True, False, "set aside"), (True, True, "resuming")]
)
def test_a_checkpoint_outlasts_a_plugins_rebuild_only_for_a_new_release(plugin, rebuilt, upgraded, said):
    shutil.copy(plugin, ".")
    Path("p.yaml").write_text("{simulation: {duration: 0.01}, modules: {source: one}}")
    sweep = ["sweep", "p.yaml", "--plugin", "plugin.so", "-o", "a.csv"]
    Path("full.csv").symlink_to("/dev/full")
    retinasc(*sweep, "-o", "full.csv", exit_code=1)
    if rebuilt:
        Path("plugin.so").write_bytes(plugin.read_bytes() + b"other")
    if upgraded:
        checkpoint = Path("a.csv.checkpoint")
        checkpoint.write_bytes(checkpoint.read_bytes().replace(b"\n", b"-earlier\n", 1))
    assert said in retinasc(*sweep).stderr


@every_signal
@pytest.mark.parametrize(
    ("tool", "arguments"),
    [
        ("yosys", "hw one.yaml --synthesis quick -o out/design"),
        ("verilator", "run one.yaml --set cell.hardware=rtl -o out/a.csv"),
        ("g++", "run one.yaml --set cell.hardware=rtl -o out/a.csv"),
        ("ffmpeg", "run video.yaml -o out/a.csv"),
        ("ffmpeg", "run mosaic.yaml -o out/a.mp4"),
    ],
    ids=["yosys", "verilator", "compiler", "decoder", "encoder"],
)
def test_a_signal_ends_a_busy_tool_and_removes_its_folder(tool, arguments, sent, monkeypatch):
    Path("bin", tool).write_text(f"#!/bin/sh\nsleep 600 &\n: > '{Path.cwd()}/busy'\nwait\n")
    Path("bin", tool).chmod(0o755)
    monkeypatch.setenv("PATH", f"{Path.cwd()}/bin", prepend=":")
    monkeypatch.setenv("XDG_CACHE_HOME", f"{Path.cwd()}/cache")
    monkeypatch.delenv("RETINASC_CXX", raising=False)
    with started(*arguments.split()) as process:
        wait_until(Path("busy").exists)
        stop(process, sent)
    assert [*Path("out").iterdir(), *Path().glob("cache/*/*")] == []
