"""Drives the HTML report in headless Chromium. The environment variable RETINASC names the program."""

import json
import math
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait
from spiking import DURATION, LIGHT, PORTS, expected, train, write_pipeline

PIPELINE = """\
title: {title}
simulation: {{duration: {duration} s, sample: {sample} s}}
modules:
  light: {{type: sine, mean: 100, amplitude: 50, period: 4 s}}
  cell: {{type: rod}}
connections:
  - light.out -> cell.light
record: [light.out, cell.ca]
"""
MOSAIC = """\
title: {title}
simulation: {{duration: {duration} s, sample: {sample} s}}
modules:
  light: {{type: frames, path: light.npy, rate: 10 Hz}}
  cell: {{type: rod}}
connections:
  - light.out -> cell.light
record: [light.out, cell.ca]
"""
WHOLE_RUN = [str(second) for second in range(11)]


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    for argument in ("--headless", "--no-sandbox", "--disable-dev-shm-usage"):
        options.add_argument(argument)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


@pytest.fixture
def report(browser, tmp_path):
    """A path that the browser can read. Ubuntu's Chromium is a snap, which has a /tmp of its own."""
    snap = Path.home() / "snap/chromium/common"
    with tempfile.TemporaryDirectory(dir=snap if snap.is_dir() else tmp_path) as folder:
        yield Path(folder) / "out.html"


@pytest.fixture
def open_report(browser, report, tmp_path):
    """Runs a pipeline and opens its report. Afterwards the console must be empty, and nothing else requested."""
    pipeline = tmp_path / "pipeline.yaml"

    def open_(title="Flicker", duration=10, sample=0.1, width=1200, text=PIPELINE):
        pipeline.write_text(text.format(title=json.dumps(title), duration=duration, sample=sample))
        subprocess.run([os.environ["RETINASC"], "run", pipeline, "-o", report], check=True)
        resize(browser, width)
        browser.get_log("performance")
        browser.get(report.as_uri())

    yield open_
    assert browser.get_log("browser") == []
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    urls = {event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"}
    assert urls - {"data:,"} == {report.as_uri()}


def resize(browser, width):
    metrics = {"width": width, "height": 1600, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)


def find(parent, selector):
    return parent.find_elements(By.CSS_SELECTOR, selector)


def texts(parent, selector):
    return [element.text for element in find(parent, selector)]


def time_ticks(browser):
    return [texts(panel, ".x-tick") for panel in find(browser, ".panel")]


def point(browser, fraction):
    """An action that moves the pointer to a fraction of the way along the first panel."""
    area = find(browser, ".area")[0].rect
    actions = ActionChains(browser, duration=0)
    actions.w3c_actions.pointer_action.move_to_location(area["x"] + fraction * area["width"], area["y"] + 50)
    return actions


def drag(browser, start, end):
    point(browser, start).click_and_hold().perform()
    point(browser, end).release().perform()


def test_shows_the_wiring_the_traces_and_the_parameters(browser, open_report):
    open_report()
    assert browser.title == "Flicker"
    assert "light" in texts(browser, ".picture text")
    assert texts(browser, ".panel h4") == ["Rate (1/s)", "Concentration (µM)"]
    assert texts(browser, ".legend .name") == ["light.out", "cell.ca"]
    assert "mean set" in texts(browser, ".marked td")
    assert "phase" in texts(browser, "tr:not(.marked) td")
    assert not find(browser, ".thinned")


def test_hover_reads_out_the_nearest_sample_in_every_panel(browser, open_report):
    open_report()
    point(browser, 0.252).perform()
    light, calcium = texts(browser, ".legend .value")
    assert texts(browser, ".position") == ["2.5 s"]
    assert light == f"{100 + 50 * math.sin(2 * math.pi * 2.5 / 4):.6g} 1/s"
    assert calcium.endswith(" µM")


@pytest.mark.parametrize("start, end", [(0.195, 0.405), (0.405, 0.195)])
def test_a_drag_zooms_every_panel_and_the_button_resets(browser, open_report, start, end):
    open_report()
    assert time_ticks(browser) == [WHOLE_RUN] * 2
    drag(browser, start, end)
    assert time_ticks(browser) == [[f"{tenths / 10:.1f}" for tenths in range(20, 41, 2)]] * 2
    point(browser, 0.5).perform()
    assert texts(browser, ".legend .value")[0] == "50 1/s"
    find(browser, ".plot button")[0].click()
    assert time_ticks(browser) == [WHOLE_RUN] * 2


def test_a_click_does_not_zoom_and_a_double_click_resets(browser, open_report):
    open_report()
    point(browser, 0.8).click().perform()
    assert time_ticks(browser) == [WHOLE_RUN] * 2
    drag(browser, 0.2, 0.4)
    point(browser, 0.5).double_click().perform()
    assert time_ticks(browser) == [WHOLE_RUN] * 2


def test_says_when_a_trace_is_thinned(browser, open_report):
    open_report(duration=100, sample=0.001)
    assert texts(browser, ".thinned")[0].startswith("Thinned")


def test_a_title_full_of_markup_stays_text(browser, open_report):
    title = """</title></script>"><script>console.error(1)</script><img src=x> <!-- &amp; {0} \\"""
    open_report(title=title)
    assert browser.title == title
    assert texts(browser, "h1") == [title]
    assert not find(browser, "img")
    assert len(find(browser, ".trace")) == 2


def test_fits_a_phone(browser, open_report):
    open_report(width=360)
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 360
    assert time_ticks(browser) == [WHOLE_RUN[::2]] * 2


def test_frames_follow_the_slider_and_read_out_a_cell(browser, open_report, tmp_path):
    np.save(tmp_path / "light.npy", np.arange(11 * 3 * 5.0).reshape(11, 3, 5))
    open_report(duration=1, text=MOSAIC)
    assert texts(browser, ".strip h4") == ["light.out (1/s)", "cell.ca (µM)"]
    assert texts(browser, ".labels span")[:3:2] == ["0", "164"]
    frame = find(browser, ".frame")[0]
    before = frame.screenshot_as_png
    ActionChains(browser).move_to_element(frame).perform()
    assert texts(browser, ".readout")[0] == "x 2, y 1: 7 1/s"
    find(browser, ".film input")[0].send_keys(Keys.END)
    assert texts(browser, ".clock") == ["1 s"]
    assert texts(browser, ".readout")[0] == "x 2, y 1: 157 1/s"
    assert frame.screenshot_as_png != before


def test_frames_play(browser, open_report, tmp_path):
    np.save(tmp_path / "light.npy", np.ones((11, 2, 400)))
    open_report(duration=1, text=MOSAIC, width=360)
    assert (
        texts(browser, ".readout")[0]
        == "400 \N{MULTIPLICATION SIGN} 2 cells, averaged to 160 \N{MULTIPLICATION SIGN} 1"
    )
    find(browser, ".film button")[0].click()
    WebDriverWait(browser, 10).until(lambda _: texts(browser, ".clock") != ["0 s"])
    assert texts(browser, ".film button") == ["Pause"]


@pytest.fixture
def _spiking_report(open_report, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    open_report(text=Path(write_pipeline()).read_text().replace("{", "{{").replace("}", "}}"))


def figure_data(figure):
    return json.loads(find(figure, "script")[0].get_attribute("textContent"))


@pytest.mark.usefixtures("_spiking_report")
def test_spikes_are_rasters_and_histograms(browser):
    in_time, intervals, _traces = find(browser, "figure.plot")
    on, off = (expected("pixels.count")["p"] == polarity for polarity in (True, False))
    cell, grid = expected("cell.spikes"), expected("grid.spikes")
    strokes = [path.get_attribute("d").count("v") for path in find(in_time, ".trace.ticks")]
    assert strokes == [len(cell), len(grid), off.sum(), on.sum()]
    _, _, of_grid, rates, _, _ = figure_data(in_time)["panels"]
    assert of_grid["series"][0]["x"] == pytest.approx(grid["t"], abs=2e-8)
    assert of_grid["series"][0]["y"] == list(3 * grid["y"] + grid["x"])

    edges = [*rates["series"][0]["x"][::2], DURATION]
    assert rates["series"][0]["y"][::2] == pytest.approx(np.histogram(grid["t"], edges)[0] / np.diff(edges) / 6)
    regular = figure_data(intervals)["panels"][0]["series"][PORTS.index("cell.spikes")]
    assert regular["y"] == [0, 1, 1, 0]
    assert regular["x"][0] < np.diff(train(80))[0] < regular["x"][-1] < 1.13 * regular["x"][0]
    assert f"{on.sum()} ON, {off.sum()} OFF" in texts(browser, "td")


@pytest.mark.usefixtures("_spiking_report")
def test_a_frame_shows_the_spikes_since_the_one_before(browser):
    find(browser, ".film input")[0].send_keys(Keys.END)
    strip = find(browser, ".strip")[-1]
    spikes = expected("pixels.count")
    here = spikes[(spikes["t"] > 0.18) & (spikes["t"] <= 0.2) & (spikes["x"] == 1) & (spikes["y"] == 1)]
    on, off = here["p"].sum() / LIGHT.shape[2], (~here["p"]).sum() / LIGHT.shape[2]
    ActionChains(browser).move_to_element_with_offset(find(strip, ".frame")[0], 20, 0).perform()
    assert on * off > 0
    assert texts(strip, ".readout") == [f"x 1, y 1: {on:g} ON, {off:g} OFF"]
