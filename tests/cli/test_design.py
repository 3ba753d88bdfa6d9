"""The expected values are the closed forms of Bialek and Owen (1990), with alpha = 1/s."""

import re

import numpy as np
import pytest
from program import ROOT, columns, retinasc

DATA = ROOT.parent / "shared/data"
NOISY_ROD = ROOT / "configs/design/noisy_rod.yaml"
NOISE_RATIO, OMEGA0, GAMMA = 0.245, 0.93881, 2.42515
AREA = 64 / 27  # of a pulse that peaks at 1 pA
DARK_RATE = 0.02
DISCRETE = 2 * DARK_RATE * AREA**2
BENCH = """
simulation: {duration: 8 s, step: 2 ms, sample: 10 ms}
modules:
  light: {type: flash, width: 1 us, photons: 1}
  rod: linear_rod
  bipolar: filter.yaml
connections: [light.out -> rod.light, rod.response -> bipolar.current]
record: [bipolar.voltage]
"""


def poles(hertz, *rates):
    return np.prod([1 / (1 + (2 * np.pi * hertz / rate) ** 2) for rate in rates], axis=0)


def continuous_noise(hertz):
    return NOISE_RATIO * DISCRETE * poles(hertz, 2, 4)


def eq11(t):
    """Scaled to the rod's area, as the filter's gain is 1 at zero frequency."""
    scale = AREA * (OMEGA0**2 + GAMMA**2) ** 2 / (2 * OMEGA0**3)
    return scale * np.exp(-GAMMA * t) * (np.sin(OMEGA0 * t) - OMEGA0 * t * np.cos(OMEGA0 * t))


def write_spectra(path, noise, header="f [Hz],I0 [pA s],S [pA^2/Hz]"):
    hertz = np.geomspace(0.003, 20, 100)
    table = [hertz, AREA * np.sqrt(poles(hertz, 1, 2, 3, 4)), noise(hertz)]
    np.savetxt(path, np.transpose(table), delimiter=",", header=header, comments="")
    return path


def eq8(hertz):
    return continuous_noise(hertz) + DISCRETE * poles(hertz, 1, 2, 3, 4)


def design(folder, *arguments):
    (folder / "bench.yaml").write_text(BENCH)
    return retinasc("design", *arguments, "-o", folder / "filter.yaml", "-o", folder / "report.html")


def error_from_eq11(folder):
    time, voltage = map(np.array, columns(retinasc("run", folder / "bench.yaml").stdout).values())
    return np.abs(voltage - eq11(time)).max() / eq11(time).max()


def timing(done):
    """The photoreceptor's and the bipolar cell's time to peak, and then their half-widths."""
    return [float(number) for pair in re.findall(r"\[s\] +(\S+) +(\S+)", done.stdout) for number in pair]


def test_eqs_7_and_8_give_eq_11(tmp_path):
    done = design(tmp_path, "--spectra", write_spectra(tmp_path / "spectra.csv", eq8))
    assert error_from_eq11(tmp_path) < 0.01
    assert timing(done) == pytest.approx([np.log(4), 1.139, 2.125, 1.487], rel=0.005)
    assert done.stderr == ""
    assert "wanted, |I0|/S" in (tmp_path / "report.html").read_text()


def test_the_dark_rate_restores_the_discrete_noise(tmp_path):
    design(tmp_path, "--spectra", write_spectra(tmp_path / "spectra.csv", continuous_noise), "--dark-rate", "1.2 /min")
    assert error_from_eq11(tmp_path) < 0.01


def test_white_noise_gives_the_matched_filter(tmp_path):
    design(tmp_path, "--spectra", write_spectra(tmp_path / "spectra.csv", np.zeros_like), "--noise-floor", 0.1)
    ports = ["--from", "rod.response", "--to", "bipolar.voltage", "--lowest", 0.01, "--highest", 1]
    hertz, gain, _, phase = map(np.array, columns(retinasc("bode", tmp_path / "bench.yaml", *ports).stdout).values())
    assert gain == pytest.approx(np.sqrt(poles(hertz, 1, 2, 3, 4)), rel=0.01)
    assert phase == pytest.approx(-sum(np.degrees(np.arctan(2 * np.pi * hertz / n)) for n in (1, 2, 3, 4)), abs=1)


def test_recorded_trials_give_eq_11(tmp_path):
    rate, samples = 10, 400
    since_flash = np.maximum(np.arange(samples) / rate - 2, 0)
    pulse = 256 / 27 * np.exp(-since_flash) * (1 - np.exp(-since_flash)) ** 3
    white = np.random.default_rng(1).normal(size=(400, samples))
    colour = np.sqrt(continuous_noise(np.fft.rfftfreq(samples, 1 / rate)) * rate / 2)
    np.savetxt(tmp_path / "singles.csv", [pulse - 20] * 3, delimiter=",")
    np.savetxt(tmp_path / "failures.csv", np.fft.irfft(np.fft.rfft(white) * colour) - 20, delimiter=",", fmt="%.5f")
    tables = ["--singles", tmp_path / "singles.csv", "--failures", tmp_path / "failures.csv"]
    design(tmp_path, *tables, "--rate", rate, "--flash-time", "2000 ms", "--noise-floor", 0, "--dark-rate", DARK_RATE)
    assert error_from_eq11(tmp_path) < 0.05  # the scatter of a spectrum from 400 trials


def test_a_simulated_rod_gives_eq_11(tmp_path):
    (tmp_path / "rod.yaml").write_text("""
simulation: {duration: 60 s, timing: event, sample: 100 ms, tolerance: 1e-6}
modules:
  flash: {type: flash, at: 3 s, width: 1 ms, photons: 50}
  rod: {type: linear_rod, dark_rate: 0.02, period: 50 ms}
connections: [flash.out -> rod.light]
""")
    done = design(tmp_path, tmp_path / "rod.yaml", "--flash", "flash", "--port", "rod.response", "--trials", 200)
    assert error_from_eq11(tmp_path) < 0.05
    assert timing(done)[::2] == pytest.approx([np.log(4), 2.125], rel=0.005)


def test_the_filter_becomes_hardware(tmp_path):
    design(tmp_path, "--spectra", write_spectra(tmp_path / "spectra.csv", eq8))
    (tmp_path / "bench.yaml").write_text(BENCH.replace("filter.yaml", "{type: filter.yaml, hardware: fixed}"))
    assert 1e-6 < error_from_eq11(tmp_path) < 0.01


def test_the_noisy_rod_has_a_quicker_bipolar_cell(tmp_path):
    done = design(tmp_path, NOISY_ROD, "--noise-floor", 1e-4, "--dark-rate", DARK_RATE, "--trials", 30)
    _, _, rod_width, bipolar_width = timing(done)
    assert bipolar_width < rod_width


def test_without_a_floor_the_noisy_rod_outruns_its_sampling(tmp_path):
    assert "the sampling sets its timing" in design(tmp_path, NOISY_ROD, "--trials", 10).stderr


@pytest.mark.skipif(not DATA.is_dir(), reason="needs ../shared/data")
def test_a_real_rod_needs_its_noise_floor(tmp_path):
    tables = ["--singles", DATA / "rod_singles.csv", "--failures", DATA / "rod_failures.csv"]
    recording = [*tables, "--rate", 100, "--flash-time", 0.19]
    assert "top octave" in design(tmp_path, *recording, "--noise-floor", 0).stderr
    stderr = design(tmp_path, *recording, "--noise-floor", 0.002).stderr
    assert "top octave" not in stderr
    assert "poorly" not in stderr
    assert "still at" in stderr


def test_a_gain_that_cannot_be_followed_gets_a_warning(tmp_path):
    ragged = write_spectra(tmp_path / "spectra.csv", lambda hertz: eq8(hertz) * (1 + np.arange(hertz.size) % 2))
    assert "poorly" in design(tmp_path, "--spectra", ragged).stderr


TABLES = ["--singles", "trials.csv", "--failures", "trials.csv", "--rate", 100, "--flash-time", 0]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "give a pipeline FILE"),
        (TABLES, "needs --noise-floor"),
        (TABLES[:4], "requires --"),
        ([*TABLES[:-1], 5, "--noise-floor", 1], "must lie in the singles"),
        ([*TABLES, "--noise-floor", "1 mV"], "--noise-floor"),
        ([*TABLES, "--noise-floor", 1, "-o", "trials.csv"], "trials.csv"),
        (["--singles", "spectra.csv", *TABLES[2:], "--noise-floor", 1], "'f' is in Hz"),
        (["--singles", "narrow.csv", *TABLES[2:], "--noise-floor", 1], "one trial a row"),
        (["--spectra", "trials.csv"], "3 columns"),
        (["--spectra", "radians.csv"], "in Hz"),
        (["--spectra", "spectra.csv", "--dark-rate", -1], "--dark-rate"),
        (["--spectra", "spectra.csv", "-o", "filter.png"], ".yaml"),
        (["--spectra", "spectra.csv", NOISY_ROD], "excludes"),
        ([NOISY_ROD, "--port", "channels.respons"], "did you mean"),
        ([NOISY_ROD, "--flash", "cgmp"], "no parameter"),
        ([NOISY_ROD, "--trials", 1e6], "the limit is"),
        (["rod.yaml", "-o", "rod.yaml"], "rod.yaml"),
        (["rod.yaml", "--trials", 2], "there is no noise"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(tmp_path, arguments, cause):
    np.savetxt(tmp_path / "trials.csv", np.random.default_rng(1).normal(size=(5, 40)), delimiter=",")
    write_spectra(tmp_path / "spectra.csv", eq8)
    write_spectra(tmp_path / "narrow.csv", eq8, "a,b,c")
    write_spectra(tmp_path / "radians.csv", eq8, "omega [rad/s],I0,S")
    (tmp_path / "rod.yaml").write_text(BENCH.replace("filter.yaml", "bipolar_filter"))
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert cause in retinasc("design", *arguments, "-o", "report.html", exit_code=2, cwd=tmp_path).stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
