"""Each format of spikes, as other programs read it, against closed forms."""

import json
import subprocess
import time
from collections import defaultdict
from pathlib import Path

import h5py
import numpy as np
import pandas
import pytest
import xarray
from program import PROGRAM, ROOT, columns, retinasc
from spiking import PORTS, assert_are_events_of, assert_are_spikes_of, expected, write_pipeline

TOOLS = ROOT / "build/test-tools/bin/python"
every_port = pytest.mark.parametrize("port", PORTS)


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module", params=["clocked", "event"])
def out(request, tmp_path_factory):
    """The folder of one run that wrote every format."""
    folder = tmp_path_factory.mktemp("spikes")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        names = ["a.h5", "a.csv", "a.spikes.csv", "a.vcd", "{port}.npy", "a.{port}.raw"]
        retinasc("run", write_pipeline(timing=request.param), *(f"--output={name}" for name in names))
    return folder


def by_expelliarmus(path):
    assert TOOLS.exists(), "scripts/test installs expelliarmus"
    script = "import sys, numpy, expelliarmus; numpy.save('read.npy', expelliarmus.Wizard('evt2').read(sys.argv[1]))"
    subprocess.run([TOOLS, "-I", "-c", script, path], check=True)
    return np.load("read.npy")


def vcd_changes(path):
    """By variable, its (time in ns, text of the value)."""
    header, body = Path(path).read_text().split("$enddefinitions $end")
    names, scopes = {}, []
    for words in (line.split() for line in header.splitlines() if line.startswith("$")):
        if words[0] == "$var":
            names[words[3]] = ".".join([*scopes, words[4]])
        elif words[0] in ("$scope", "$upscope"):
            scopes = [*scopes, words[2]] if words[0] == "$scope" else scopes[:-1]
    changes, now = defaultdict(list), 0
    for line in body.splitlines():
        if line.startswith("#"):
            assert int(line[1:]) >= now
            now = int(line[1:])
        elif line and line[0] != "$":
            value, code = line[1:].split() if line[0] in "br" else (line[0], line[1:])
            changes[names[code]].append((now, value))
    return changes


def timed_events(size, events, duration):
    """A pipeline in which the one cell at (x, y) has each event (seconds, x, y, polarity)."""
    np.save("places.npy", np.arange(size[0] * size[1], dtype=float).reshape(1, size[1], size[0]))
    lines = [
        f"when t >= {time} * second && abs(place * second - {y * size[0] + x}) < 0.5 then n <- n {'+' if on else '-'} 1"
        for time, x, y, on in events
    ]
    cells = {"type": "equations", "inputs": {"place": "1/s"}, "parameters": {"second": "1 s"}, "states": {"n": 1}}
    pipeline = {
        "simulation": {"duration": duration, "sample": duration, "timing": "event"},
        "modules": {"places": {"type": "frames", "path": "places.npy", "rate": 1}, "c": cells | {"equations": lines}},
        "connections": ["places.out -> c.place"],
        "record": ["c.n"],
    }
    Path("timed.yaml").write_text(json.dumps(pipeline))
    return "timed.yaml"


@every_port
def test_hdf5(out, port):
    with h5py.File(out / "a.h5") as result:
        events = result["events"][port]
        assert set(events) == {"t", "x", "y", "p"} | ({"channel"} if port == "pixels.count" else set())
        assert_are_spikes_of(port, **{name: events[name][:] for name in events})
        assert (events["t"].dtype, events["t"].attrs["units"]) == (np.float64, "s")
        assert (events.attrs["height"], events.attrs["width"]) == (*result[port].shape, 1, 1)[1:3]
        assert result.attrs["format_version"] == 1


def test_xarray_opens_the_samples_and_the_spikes(out):
    assert set(xarray.load_dataset(out / "a.h5", engine="h5netcdf")) == {"drive.out", *PORTS}
    events = xarray.load_dataset(out / "a.h5", engine="h5netcdf", group="events/grid.spikes")
    assert_are_spikes_of("grid.spikes", events.t.values, x=events.x.values)


def test_csv(out):
    table = pandas.read_csv(out / "a.spikes.csv", float_precision="round_trip")
    assert list(table) == ["time [s]", "port", "x", "y", "p", "channel"]
    assert table["time [s]"].is_monotonic_increasing
    assert set(table.port) == set(PORTS)
    for port, rows in table.groupby("port"):
        assert_are_spikes_of(port, rows["time [s]"], x=rows.x, y=rows.y, p=rows.p, channel=rows.channel)
        with h5py.File(out / "a.h5") as result:
            assert list(rows["time [s]"]) == list(result["events"][port]["t"])


def test_the_plain_csv_keeps_its_samples(out):
    samples = columns((out / "a.csv").read_text())
    assert samples["cell.spikes [1]"] == list(np.searchsorted(expected("cell.spikes")["t"], samples["time [s]"]))


@every_port
def test_tonics_array(out, port):
    events = np.load(out / f"{port}.npy")
    assert events.dtype == np.dtype([("x", np.int16), ("y", np.int16), ("t", np.int64), ("p", bool)])
    assert_are_events_of(port, events)


@every_port
def test_evt2(out, port):
    assert_are_events_of(port, by_expelliarmus(out / f"a.{port}.raw"))


def test_the_words_of_evt2():
    retinasc("run", timed_events((1280, 720), [(5e-6, 3, 4, True), (70e-6, 1279, 719, False)], 1e-4), "-o", "a.raw")
    header, words = Path("a.raw").read_bytes().split(b"% end\n")
    assert header == b"% evt 2.0\n% format EVT2;height=720;width=1280\n% geometry 1280x720\n"
    assert list(np.frombuffer(words, "<u4")) == [0x80000000, 0x11401804, 0x80000001, 0x01A7FACF]


@pytest.mark.parametrize(
    ("width", "microseconds"),
    [(2048, ord("%") << 6), (1, 17_178_500_000)],
    ids=["the last column, at a time that looks like a header", "the last second"],
)
def test_evt2_at_its_limits(width, microseconds):
    seconds = microseconds / 1e6
    retinasc("run", timed_events((width, 1), [(seconds, width - 1, 0, True)], seconds + 0.1), "-o", "a.raw")
    assert by_expelliarmus("a.raw")[["t", "x", "p"]].tolist() == [(microseconds, width - 1, 1)]


@every_port
def test_vcd_has_an_address_event_bus(out, port):
    subprocess.run(f"vcd2fst {out}/a.vcd a.fst && fst2vcd a.fst >again.vcd", shell=True, check=True)
    for changes in (vcd_changes(out / "a.vcd"), vcd_changes("again.vcd")):
        bus = {name.split(".")[-1]: values for name, values in changes.items() if name.startswith(f"{port}_events.")}
        times = [time for time, value in bus.pop("spike") if value == "1"]
        on_bus = {name: [int(dict(values)[time], 2) for time in times] for name, values in bus.items()}
        assert on_bus.pop("count") == list(range(1, len(times) + 1))
        assert len(on_bus) == {"cell.spikes": 1, "grid.spikes": 3, "pixels.count": 4}[port]
        assert_are_spikes_of(port, np.array(times) / 1e9, **on_bus)


def test_a_single_cells_count_changes_at_each_spike_in_vcd(out):
    times, counts = zip(*vcd_changes(out / "a.vcd")["cell.spikes"], strict=True)
    assert list(map(int, counts)) == list(range(len(counts)))
    assert_are_spikes_of("cell.spikes", np.array(times[1:]) / 1e9)


def test_spikes_at_the_first_and_the_last_instant_and_together():
    pipeline = timed_events((2, 1), [(0, 0, 0, True), (0.5, 1, 0, False), (0.5, 0, 0, True), (1, 1, 0, True)], 1)
    retinasc("run", pipeline, "-o", "a.spikes.csv", "-o", "a.vcd", "-o", "a.svg")
    assert (
        Path("a.spikes.csv").read_text()
        == "time [s],port,x,y,p\n0,c.n,0,0,1\n0.5,c.n,0,0,1\n0.5,c.n,1,0,0\n1,c.n,1,0,1\n"
    )
    assert vcd_changes("a.vcd")["c.n_events.x"] == [(0, "0"), (500_000_000, "0"), (500_000_000, "1"), (10**9, "1")]


def test_a_video_shows_on_and_off_spikes_only_in_their_own_frame():
    pipeline = timed_events((2, 1), [(0.03, 0, 0, True), (0.07, 1, 0, False)], 0.1)
    retinasc("run", pipeline, "--set", "simulation.sample=10ms", "-o", "a.mp4")
    # The last panel is the right half of the picture, so these are the middles of its two cells.
    crop = "crop=iw/2:2:iw/2:ih/2,scale=10:1:flags=area"
    decoded = subprocess.check_output(f"ffmpeg -v error -i a.mp4 -vf {crop} -f rawvideo -pix_fmt rgb24 -".split())
    colours = np.frombuffer(decoded, np.uint8).reshape(-1, 10, 3)[:, [2, 7]].astype(int)
    warmth = np.trunc((colours[..., 0] - colours[..., 2]) / 100)
    assert warmth.tolist() == [[0, 0], [0, 0], [1, 0], [0, 0], [0, -1], [0, 0]]


def test_a_silent_cell_gives_empty_files():
    outputs = [f"--output=a.{extension}" for extension in ("h5", "npy", "raw", "spikes.csv", "svg", "html")]
    retinasc("run", write_pipeline(["cell.spikes"]), "--set", "steady.value=10/s", *outputs)
    with h5py.File("a.h5") as result:
        assert result["events/cell.spikes/t"].shape == np.load("a.npy").shape == (0,)
    assert Path("a.spikes.csv").read_text() == "time [s],port,x,y,p\n"
    assert Path("a.raw").read_bytes().endswith(b"% end\n\0\0\0\x80")


def test_a_port_named_events_keeps_its_name():
    pipeline = json.loads(Path(write_pipeline(["events"])).read_text()) | {"outputs": {"events": "cell.spikes"}}
    Path("named.yaml").write_text(json.dumps(pipeline))
    retinasc("run", "named.yaml", "-o", "a.h5")
    with h5py.File("a.h5") as result:
        assert result["events"].shape == result["time"].shape
        assert_are_spikes_of("cell.spikes", result["events_2/events/t"][:])


def refusal(*arguments, exit_code=2):
    before = set(Path().iterdir())
    message = retinasc("run", *arguments, "-o", "other.h5", exit_code=exit_code).stderr
    assert set(Path().iterdir()) == before
    return message


def test_without_spikes_any_csv_holds_the_samples_as_in_the_first_release():
    retinasc("run", write_pipeline(["cell.potential"]), "-o", "a.spikes.csv", "-o", "a.csv")
    assert Path("a.spikes.csv").read_text() == Path("a.csv").read_text()


@pytest.mark.parametrize("name", ["a.npy", "a.raw"])
def test_a_run_without_spikes_is_refused(name):
    assert "no recorded port counts any" in refusal(write_pipeline(["cell.potential"]), "-o", name)


def test_several_ports_need_a_file_each_or_a_choice():
    message = refusal(write_pipeline(), "-o", "a.npy")
    assert "write 'a.{port}.npy'" in message
    retinasc("run", "spiking.yaml", "-o", "a.npy", *message[message.index("--set") :].split())
    assert_are_events_of("grid.spikes", np.load("a.npy"))


@pytest.mark.parametrize(
    ("size", "duration", "name", "cause"),
    [
        ((2049, 1), 1, "a.raw", "room for 2048 x 2048 cells, but c.n is 2049 x 1"),
        ((1, 32769), 1, "a.npy", "room for 32768 x 32768 cells"),
        ((1, 1), 17180, "a.raw", "end at 17179 s"),
    ],
)
def test_what_a_format_cannot_address_is_refused(size, duration, name, cause):
    assert cause in refusal(timed_events(size, [(0, 0, 0, True)], duration), "-o", name)


def test_an_array_needs_an_ordinary_file():
    Path("a.npy").symlink_to("/dev/null")
    assert "needs an ordinary file" in refusal(write_pipeline(["cell.spikes"]), "-o", "a.npy")


def test_memory_is_flat_in_the_number_of_spikes():
    """Spikes of 16 bytes, or even of 8, would show if anything kept them. There are only two samples."""
    np.save("many.npy", np.random.default_rng(1).uniform(1000, 2000, (1, 32, 32)))
    settings = ["--set=drive.path=many.npy", "--set=grid.refractory=1ms", "--set=simulation.timing=event"]
    names = ("a.h5", "a.npy", "a.raw", "a.spikes.csv", "a.vcd", "a.svg", "a.html")

    def spikes_and_bytes(duration):
        pipeline = write_pipeline(["grid.spikes"], duration=duration, sample=duration)
        child = subprocess.Popen([PROGRAM, "run", pipeline, *settings, *(f"--output={name}" for name in names)])
        peak = 0
        while child.poll() is None:  # getrusage would count the memory of this process, from which it was forked.
            status = Path(f"/proc/{child.pid}/status").read_text()
            if "VmHWM:" in status:
                peak = 1024 * int(status.split("VmHWM:")[1].split()[0])
            time.sleep(0.005)
        assert child.returncode == 0
        return len(np.load("a.npy", mmap_mode="r")), peak

    few, small = spikes_and_bytes(0.5)
    many, large = spikes_and_bytes(3)
    assert many - few > 1_400_000
    assert 0 < large < small + 4 * (many - few)
    assert Path("a.html").stat().st_size < 2_000_000 > Path("a.svg").stat().st_size
