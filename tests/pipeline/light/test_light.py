"""Measured light, against published check values and integrals in NumPy."""

import re
import shlex
from pathlib import Path

import numpy as np
import pytest
from guides import code_blocks
from program import ROOT, columns, retinasc

LAB = ROOT.parent / "shared/data/lab"
PHOTONS_PER_WATT_NM = 1e-9 / (6.62607015e-34 * 299792458)
NM = np.arange(380.0, 781.0)
SPOT = np.pi * 250**2
ON_SPOT = ("1nW", "--spot", "500um")


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def template(nm, peak):
    x, a = peak / nm, 0.8795 + 0.0459 * np.exp(-((peak - 300) ** 2) / 11940)
    alpha = 1 / (np.exp(69.7 * (a - x)) + np.exp(28 * (0.922 - x)) + np.exp(-14.9 * (1.104 - x)) + 0.674)
    return alpha + 0.26 * np.exp(-(((nm - 189 - 0.315 * peak) / (0.195 * peak - 40.5)) ** 2))


def bell(centre, left, right=None):
    return np.exp(-(((NM - centre) / np.where(centre > NM, left, right or left)) ** 2) / 2)


def integral(values, nm=NM):
    return np.sum((values[1:] + values[:-1]) / 2 * np.diff(nm))


# The fits of Wyman, Sloan and Shirley (2013) to the CIE 1931 observer, which are good to about 1 % of the peak.
XYZ = [
    1.056 * bell(599.8, 37.9, 31.0) + 0.362 * bell(442.0, 16.0, 26.7) - 0.065 * bell(501.1, 20.4, 26.2),
    0.821 * bell(568.8, 46.9, 40.5) + 0.286 * bell(530.9, 16.3, 31.1),
    1.217 * bell(437.0, 11.8, 36.0) + 0.681 * bell(459.0, 26.0, 13.8),
]
BROAD = bell(450, 12) + 0.6 * bell(570, 50)


def from_a_nanowatt(energy, sensitivity, area, nm=NM):
    return area * 1e-9 / SPOT * PHOTONS_PER_WATT_NM * integral(energy * nm * sensitivity, nm) / integral(energy, nm)


def table(name, header, *values):
    np.savetxt(name, np.column_stack(values), delimiter=",", header=header, comments="")
    return name


def calibrated(*arguments):
    """The printed numbers, once the printed pipeline has been seen to give them too."""
    report = retinasc("calibrate", *arguments).stdout
    printed = {name: float(value) for name, value in re.findall(r"^  (\w+) +(\S+) R\*/s$", report, re.MULTILINE)}
    Path("printed.yaml").write_text(report[report.index("simulation:") :])
    ran = columns(retinasc("run", "printed.yaml").stdout)
    exact = {name: ran[f"{name}.out [1/s]"][-1] for name in printed}
    assert exact == pytest.approx(printed, rel=1e-4)
    return exact


def one(*arguments):
    (value,) = calibrated(*arguments).values()
    return value


def chain(*modules, simulation="duration: 0.1 s", record="", command="run", **options):
    """Runs modules a, b and so on, each wired to the next."""
    names = "abcde"[: len(modules)]
    is_cell = [module.startswith("rod") for module in modules]
    wires = [f"{names[i - 1]}.out -> {names[i]}.{'light' if is_cell[i] else 'in'}" for i in range(1, len(modules))]
    text = ", ".join(f"{name}: {{type: {module}}}" for name, module in zip(names, modules, strict=True))
    record = record or names[-1] + (".current" if is_cell[-1] else ".out")
    Path("chain.yaml").write_text(
        f"simulation: {{{simulation}}}\nmodules: {{{text}}}\nconnections: [{', '.join(wires)}]\nrecord: [{record}]\n"
    )
    return retinasc(command, "chain.yaml", **options)


def trace(*modules, **options):
    return np.array(list(columns(chain(*modules, **options).stdout).values())[-1])


@pytest.mark.parametrize(("nm", "expected"), [(400, 0.213227), (500, 1.001010), (600, 0.024628)])
def test_the_template_has_its_check_values(nm, expected):
    assert one("1 photons/um^2/s", "--wavelength", nm, "--peak", 500, "--area", 1) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    "light",
    [
        ON_SPOT,
        ("1e-6 mW", "--spot", f"{SPOT / 1e6} mm^2"),
        (f"{1e5 / SPOT} \u00b5W/cm2",),
        (f"{1e-9 * 500 * PHOTONS_PER_WATT_NM} photons/s", "--spot", 500),
    ],
)
def test_a_nanowatt_has_its_check_value_in_any_unit(light):
    assert one(*light, "--wavelength", "0.5um", "--peak", 498, "--area", 0.5) == pytest.approx(6408.6, abs=0.05)


def test_each_receptor_has_its_peak_and_area():
    published = {"macaque_l": (561, 0.37), "macaque_m": (530, 0.37), "macaque_s": (430, 0.37), "macaque_rod": (491, 1)}
    published |= {"mouse_m": (508, 0.2), "mouse_s": (360, 0.2), "mouse_rod": (493.5, 0.5)}
    expected = {name: area * template(420, peak) for name, (peak, area) in published.items()}
    assert calibrated("1 photons/um2/s", "--wavelength", 420) == pytest.approx(expected)


def test_trolands_take_a_factor_and_luminance_a_pupil():
    assert calibrated("100td") == pytest.approx({"macaque_l": 6000, "macaque_m": 6000, "human_cone": 6000})
    assert calibrated("10 scot td") == pytest.approx({"macaque_rod": 86, "human_rod": 86})
    assert one("10 scotopic td", "--per-scotopic-troland", 4.3) == pytest.approx(43)
    assert one("5 cd/m^2", "--pupil", "2mm", "--receptor", "human_cone") == pytest.approx(5 * np.pi * 60)
    assert one("5 mcd m-2", "--pupil", "7 mm^2", "--per-troland", 120) == pytest.approx(0.035 * 120)
    assert "25.8 R*\n" in retinasc("calibrate", "3 scot td s", "--receptor", "human_rod").stdout


def test_trolands_of_one_wavelength():
    # At 500 nm, V is 0.323 and V' is 0.982. At 507 nm, V' is 1.
    at_500 = ("1td", "--wavelength", 500, "--receptor")
    assert one(*at_500, "macaque_l") == pytest.approx(60 * 500 / 555 / 0.323 * template(500, 561))
    assert one(*at_500, "macaque_rod") == pytest.approx(8.6 * 1700 / 683 / 0.323 * 500 / 507 * template(500, 491), 3e-3)
    watts_per_um2 = 1e-6 / 1800**2 / (1700 * 0.982)
    mouse = one("1 scot td", "--wavelength", 500, "--receptor", "mouse_rod", "--focal-length", "1.8mm")
    assert mouse == pytest.approx(0.5 * watts_per_um2 * 500 * PHOTONS_PER_WATT_NM * template(500, 493.5))


@pytest.mark.parametrize(
    ("header", "values", "options"),
    [
        ("wavelength (nm),irradiance (uW/cm2/nm)", (NM, BROAD), ()),
        ("lambda [um],photons", (NM / 1e3, BROAD * NM), ()),
        ("Wavelength (\u00c5),log energy", (NM * 10, np.log10(BROAD)), ()),
        ("", (NM[::-1] * 1e-9, BROAD[::-1]), ("--spectrum-unit", "energy")),
        ("", (BROAD * NM, NM), ("--spectrum-unit", "photons")),
        (
            ",nm,red,white",
            (np.arange(NM.size), NM, NM, BROAD),
            ("--spectrum-unit", "energy", "--spectrum-column", "white"),
        ),
    ],
)
def test_a_spectrum_in_any_form(header, values, options):
    found = one(*ON_SPOT, "--receptor", "mouse_rod", "--spectrum", table("s.csv", header, *values), *options)
    assert found == pytest.approx(from_a_nanowatt(BROAD, template(NM, 493.5), 0.5), rel=1e-5)


def test_an_absolute_spectrum_is_its_own_measure():
    table("s.csv", "nm,E (nW/um^2/nm)", NM, BROAD / integral(BROAD) / SPOT)
    expected = from_a_nanowatt(BROAD, template(NM, 493.5), 0.5)
    assert one("--spectrum", "s.csv", "--receptor", "mouse_rod") == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("header", "values"), [("", 80 * bell(520, 40)), ("nm,log energy sensitivity", np.log10(bell(520, 40) * NM))]
)
def test_a_pigment_from_a_table(header, values):
    pigment = ("--pigment", table("p.csv", header, NM, values), "--area", 1)
    assert one("1 photons/um^2/s", "--wavelength", 560, *pigment) == pytest.approx(np.exp(-0.5))


@pytest.mark.skipif(not LAB.exists(), reason="needs ../shared/data")
def test_the_spectra_of_laboratories():
    nm, energy = np.loadtxt(LAB / "blue_led_spectrum.txt").T
    led = (*ON_SPOT, "--spectrum", LAB / "blue_led_spectrum.txt", "--spectrum-unit", "energy")
    assert one(*led, "--receptor", "macaque_rod") == pytest.approx(from_a_nanowatt(energy, template(nm, 491), 1, nm))
    cone_nm, cone = np.loadtxt(LAB / "l_cone_spectrum.txt").T
    l_cone = np.interp(nm, cone_nm, cone / cone.max(), left=0, right=0)
    found = one(*led, "--receptor", "macaque_l", "--pigment", LAB / "l_cone_spectrum.txt")
    assert found == pytest.approx(from_a_nanowatt(energy, l_cone, 0.37, nm))
    _, m_opsin, opsin_nm = np.loadtxt(LAB / "mouse_cone_opsins.txt").T
    m_cone = np.interp(nm, opsin_nm, m_opsin / m_opsin.max(), right=0)
    found = one(*led, "--area", 0.2, "--pigment", LAB / "mouse_cone_opsins.txt", "--pigment-column", 2)
    assert found == pytest.approx(from_a_nanowatt(energy, m_cone, 0.2, nm))
    assert "noise floor" in retinasc("calibrate", *led, "--receptor", "mouse_s").stderr


@pytest.mark.parametrize(
    ("header", "values", "cause"),
    [
        ("", (NM, BROAD), "energy or photons; set --spectrum-unit energy"),
        ("nm,counts", (NM, BROAD), "energy or photons"),
        ("pixel,power", (np.arange(NM.size), BROAD), "unknown unit"),
        ("wavelength (eV),power", (1240 / NM, BROAD), "no unit of length"),
        ("wavelength (um),power", (NM, BROAD), "not those of visible light"),
        ("wavelength,power", (np.roll(NM, 5), BROAD), "out of order"),
        ("nm,power", (NM, np.log10(BROAD)), "--spectrum-unit 'log energy'"),
        ("nm,power", (NM, 0 * NM), "only zeros"),
        ("nm,power,energy", (NM, BROAD, BROAD), "--spectrum-column"),
        ("nm,power", (NM + 400, bell(500, 15)), "misses the pigment"),
    ],
)
def test_a_bad_spectrum_is_refused_with_its_cause(header, values, cause):
    spectrum = ("--spectrum", table("s.csv", header, *values))
    assert cause in retinasc("calibrate", *ON_SPOT, "--species", "mouse", *spectrum, exit_code=2).stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("100", "with its unit"),
        ("5mV", "no measure of the light"),
        ("5cd", "no measure of the light"),
        ("5cd/m2", "--pupil '3 mm'"),
        ("1nW --wavelength 500", "--spot '500 um'"),
        ("1nW --spot 500", "--wavelength '500 nm'"),
        ("1td --receptor macaque_s", "depends on the light's spectrum"),
        ("1td --receptor macaque_rod", "depends on the light's spectrum"),
        ("1td --species mouse", "--focal-length"),
        ("1td --pupil 3", "--pupil has no effect"),
        ("1td --species macaque --per-troland 100", "describes one receptor"),
        ("1td --wavelength 365", "photometer hardly sees"),
        ("1W/m2 --wavelength 700 --area 1 --pigment short.csv", "misses the pigment's table"),
        ("1W/m2 --wavelength 500 --area 1 --pigment flank.csv", "misses the pigment's peak"),
    ],
)
def test_what_cannot_be_calibrated_is_refused_with_its_cause(arguments, cause):
    table("short.csv", "", NM[:200], template(NM[:200], 561))
    table("flank.csv", "", NM[:150], template(NM[:150], 561))
    assert cause in retinasc("calibrate", *arguments.split(), exit_code=2).stderr


def test_a_dark_signal_gets_a_warning():
    table("s.csv", "nm,power", NM, BROAD + 0.05)
    assert "dark signal" in retinasc("calibrate", *ON_SPOT, "--spectrum", "s.csv").stderr
    stage = "isomerisations, receptor: mouse_rod, spectrum: s.csv"
    assert chain("constant, value: 1 W/m^2", stage).stderr.count("dark signal") == 1


CONE = "isomerisations, receptor: macaque_l"


@pytest.mark.parametrize(
    ("measured", "plain"),
    [
        ("flash, at: 0.02, background: 10 td, photons: 2 td ms", "flash, at: 0.02, background: 600, photons: 0.12"),
        ("flash_train, period: 0.03, photons: 2 td s", "flash_train, period: 0.03, photons: 120"),
        ("step, at: 0.02, background: 10 td, amplitude: 5", "step, at: 0.02, background: 600, amplitude: 300"),
        ("telegraph, low: 1 td, high: 2 td", "telegraph, low: 60, high: 120"),
    ],
)
@pytest.mark.parametrize("start", ["steady", "dark"])
def test_a_cell_sees_the_same_light_either_way_and_the_same_darkness(measured, plain, start):
    options = {"simulation": f"duration: 0.1 s, start: {start}"}
    assert trace(measured, CONE, "rod", **options) == pytest.approx(trace(plain, "rod", **options), rel=1e-6)


def test_light_in_another_unit_cannot_reach_a_cell():
    Path("t.csv").write_text("time,L (cd/m2)\n0,2\n1,2\n")
    for source in ("flash, background: 100 td", "constant, value: 1 nW", "file, path: t.csv"):
        assert "{type: isomerisations, receptor: NAME}" in chain(source, "rod", exit_code=2).stderr
    assert "times its width, in td s" in chain("flash, background: 1 td, photons: 200", CONE, exit_code=2).stderr
    assert "unit: td" in chain("constant, value: 2", CONE, exit_code=2).stderr
    assert trace("constant, value: 2", CONE + ", unit: td")[0] == pytest.approx(120)
    assert trace("file, path: t.csv, scale: 0.1", CONE + ", pupil: 5 mm^2")[0] == pytest.approx(60)
    assert trace("file, path: t.csv", CONE + ", pupil: 5 mm^2, unit: mcd/m^2")[0] == pytest.approx(600)
    assert "negative light" in chain("sine, mean: 1 td, amplitude: 2 td", CONE, "rod", command="check").stderr


@pytest.mark.parametrize(
    "stages", [["scale: 60"], ["scale: 60 /s"], ["", "gain, factor: 60"], ["", "gain, factor: 60 /s"]]
)
def test_a_table_of_trolands_with_a_factor_of_its_own_still_runs(stages):
    Path("t.csv").write_text("time,light (td)\n0,2\n1,2\n")
    found = trace("file, path: t.csv, " + stages[0], *stages[1:], "rod")
    assert found == pytest.approx(trace("constant, value: 120", "rod", simulation="duration: 0.1 s"))


def test_a_flash_in_trolands_can_be_fitted():
    Path("recorded.csv").write_text(chain("flash, at: 0.02, photons: 0.2 td s", CONE, "rod").stdout)
    chain("flash, at: 0.02, photons: 0.1 td s", CONE, "rod", command="check")
    retinasc(
        "fit", "chain.yaml", "--data", "recorded.csv", "--match", "c.current=2", "--free", "a.photons", "-o", "f.yaml"
    )
    assert float(re.search(r"photons: (\S+) td s", Path("f.yaml").read_text())[1]) == pytest.approx(0.2, rel=1e-4)


def test_sbml_has_trolands_and_watts_but_no_scotopic_units():
    assert 'kind="candela" exponent="1" scale="-6"' in chain("constant, value: 1 td", CONE, command="export").stdout
    assert 'kind="watt" exponent="1" scale="-9"' in chain("constant, value: 1 nW", command="export").stdout
    assert "no scotopic units" in chain("constant, value: 1 scot td", command="export", exit_code=2).stderr


def of_each_primary(settings):
    found = []
    for pixel in np.eye(3):
        np.save("pixels.npy", np.tile(pixel, (1, 2, 2, 1)))
        found.append(trace("frames, path: pixels.npy, rate: 1", f"display, {settings}", "pick")[0])
    return np.array(found)


def test_the_default_primaries_have_the_colours_of_srgb():
    found = []
    for observer in XYZ:
        table("observer.csv", "nm,energy", NM, observer)
        found.append(of_each_primary("pigment: observer.csv") * np.max(observer / NM))
    srgb = [[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]]
    assert np.array(found) / np.sum(found[1]) == pytest.approx(np.array(srgb), abs=0.01)


def test_a_display_with_measured_primaries():
    primaries = np.array([0.8 * bell(610, 12), 0.6 * bell(540, 20), bell(450, 10)])
    table("screen.csv", "nm,b (W/nm),g (W/nm),r (W/nm)", NM, *primaries[::-1])
    settings = "primaries: screen.csv, luminance: 80, black: 2, pupil: 5 mm^2, receptor: macaque_m"
    assert "primaries_columns" in chain("constant", f"display, {settings}", exit_code=2).stderr
    absorbed = np.array([integral(primary * NM * template(NM, 530)) for primary in primaries])
    per_luminance = 5 * 60 * absorbed / 555 / integral(primaries.sum(axis=0) * XYZ[1])
    found = of_each_primary(settings + ", primaries_columns: 'r, g, b'")
    assert found == pytest.approx(78 * per_luminance + 2 * per_luminance.sum(), rel=0.01)


def test_grey_on_a_display_and_its_darkness():
    white = one("1 cd/m^2", "--pupil", 3, "--spectrum", "white", "--receptor", "macaque_rod")
    display = "display, receptor: macaque_rod, luminance: 0.1, black: 0.02"
    np.save("grey.npy", np.full((1, 2, 2), 0.25))
    assert trace("frames, path: grey.npy, rate: 1", display, "pick")[0] == pytest.approx(0.04 * white)
    dark = {"simulation": "duration: 0.1 s, start: dark"}
    expected = trace(f"constant, value: {0.04 * white}", "rod", **dark)
    assert trace("constant, value: 0.25", display, "rod", **dark) == pytest.approx(expected)


def test_a_display_refuses_what_are_no_pixels():
    assert (
        "set its white to 1"
        in chain(f"video, path: {ROOT}/configs/martinecz/afterimage/2_white.ppm", "display", exit_code=2).stderr
    )
    assert "from 0 to 1" in chain("grating", "blur", "display", exit_code=2).stderr
    assert "use isomerisations" in chain("constant, value: 0.5 td", "display", exit_code=2).stderr
    assert "at most the luminance" in chain("constant", "display, black: 200", exit_code=2).stderr


def test_the_manual():
    for line in code_blocks("light.md", "sh")[0].splitlines():
        assert "isomerisations" in retinasc(*shlex.split(line.split(">")[0])[1:]).stdout
    flash, film = code_blocks("light.md", "yaml")
    Path("flash.yaml").write_text(flash)
    absorbed = columns(retinasc("run", "flash.yaml").stdout)["absorbed.out [1/s]"]
    assert (min(absorbed), max(absorbed)) == pytest.approx((6000, 18000))
    Path("film.yaml").write_text(film.replace("clip.mp4", f"{ROOT}/configs/martinecz/afterimage/2_white.ppm"))
    light = columns(retinasc("run", "film.yaml", "--set", "simulation.duration=0.01").stdout)["mean(l.out) [1/s]"]
    assert light[0] == pytest.approx(one("80 cd/m^2", "--pupil", 3, "--spectrum", "white", "--receptor", "macaque_l"))
