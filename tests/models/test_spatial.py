"""The spatial stages against SciPy's filters and against sums that are written out."""

import numpy as np
import pytest
from mosaics import WAYS, Mosaics
from program import columns, retinasc
from scipy import ndimage, signal


@pytest.fixture(params=WAYS)
def run(request, tmp_path, monkeypatch):
    return Mosaics(request.param, tmp_path, monkeypatch)


def check(run, stage, frame, expected):
    (found,) = run(frame[None], {"s": stage}, "light.out -> s.in", ["s.out"])
    error = 3e-6 if run.precision == "single" else 1e-8
    assert np.abs(found[0] - expected).max() <= error * np.abs(expected).max()


def picture(*shape):
    return np.random.default_rng(3).random(shape) ** 8


@pytest.mark.parametrize("sigma", [0.3, 2.9, 3, 11.3, 45, 400])
@pytest.mark.parametrize("shape", [(37, 150), (1, 70), (70, 1), (21, 19, 3)])
def test_a_blur_of_any_width(run, sigma, shape):
    frame = picture(*shape)
    expected = ndimage.gaussian_filter(frame, (sigma, sigma, 0)[: frame.ndim], mode="reflect", truncate=8)
    check(run, {"type": "blur", "sigma": sigma}, frame, expected)


def exponential_mean(frame, length_y, length_x):
    reach_y, reach_x = int(26 * length_y) + 1, int(26 * length_x) + 1
    y, x = np.mgrid[-reach_y : reach_y + 1, -reach_x : reach_x + 1]
    weights = np.exp(-np.hypot(y / length_y, x / length_x))
    padded = np.pad(np.atleast_3d(frame), [(reach_y,) * 2, (reach_x,) * 2, (0, 0)], "symmetric")
    return signal.fftconvolve(padded, weights[..., None] / weights.sum(), "valid", axes=(0, 1)).reshape(frame.shape)


# The long mosaic takes its Gaussians one by one, and the others go through cosines.
SPREAD_SHAPES = [(12, 17), (1, 9), (21, 19, 3), (9, 2500)]


@pytest.mark.parametrize("length", [0.05, 0.4, 2, 9])
@pytest.mark.parametrize("shape", SPREAD_SHAPES)
def test_an_exponential_spread(run, length, shape):
    frame = picture(*shape)
    check(run, {"type": "exponential_spread", "length": length}, frame, exponential_mean(frame, length, length))


@pytest.mark.parametrize("shape", [(128, 128), (9, 2500)])
def test_an_exponential_spread_over_two_lengths(run, shape):
    frame = picture(*shape)
    stage = {"type": "exponential_spread", "length": 2, "second_length": 30, "second_weight": 0.85}
    check(run, stage, frame, 0.15 * exponential_mean(frame, 2, 2) + 0.85 * exponential_mean(frame, 30, 30))


def test_an_exponential_spread_over_oblong_cells(run):
    frame = picture(12, 16)
    modules = {
        "cells": {"type": "resample", "size": "8x12", "pitch": "10 um"},
        "s": {"type": "exponential_spread", "length": "20 um", "second_length": 3, "second_weight": 0.5},
    }
    cells, found = run(frame[None], modules, "light.out -> cells.in; cells.out -> s.in", ["cells.out", "s.out"])
    run.check(found[0], (exponential_mean(cells[0], 2, 1) + exponential_mean(cells[0], 3, 3)) / 2)


def test_a_kernel_written_out_or_in_a_file(run):
    frame = picture(6, 23, 3)
    kernel = np.random.default_rng(4).normal(size=(3, 5))
    np.save("kernel.npy", kernel)
    for given in (kernel.tolist(), "kernel.npy"):
        check(
            run,
            {"type": "convolve", "kernel": given},
            frame,
            ndimage.convolve(frame, kernel[..., None], mode="reflect"),
        )
    np.save("row.npy", [0, -1, 2])
    for given in ([0, -1, 2], "row.npy"):
        check(
            run, {"type": "convolve", "kernel": given}, frame, ndimage.convolve1d(frame, [0, -1, 2], 1, mode="reflect")
        )


@pytest.mark.parametrize(
    ("kernel", "cause"),
    [
        ([[1, 2], [3, 4]], "the kernel is 2 x 2, so it has no middle"),
        ([[1, 2, 3], [4], [5, 6, 7]], "row 2 of the kernel has 1 weights, but the first has 3"),
        ([[1, "two", 3]], "two"),
        ([[1], 2, [3]], "each row of the kernel must be a list"),
        ([], "the kernel is 0 x 0"),
        ([1] * 257, "the limit is 255"),
    ],
)
def test_a_bad_kernel_is_refused(tmp_path, monkeypatch, kernel, cause):
    run = Mosaics(WAYS[0], tmp_path, monkeypatch)
    message = run(
        picture(1, 4, 4), {"s": {"type": "convolve", "kernel": kernel}}, "light.out -> s.in", ["s.out"], exit_code=2
    )
    assert "mosaic.json:1" in message
    assert cause in message


def test_gap_junctions_give_a_current_in_their_own_unit(run):
    frame = picture(5, 8)
    modules = {"v": {"type": "gain", "factor": "1 mV*s"}, "gaps": {"type": "gap_junctions", "conductance": "2 nS"}}
    modules["meter"] = {"type": "equations", "inputs": {"i": "fA"}, "equations": "y = i"}
    (found,) = run(frame[None], modules, "light.out -> v.in; v.out -> gaps.in; gaps.out -> meter.i", ["meter.y"])
    run.check(found[0], 2000 * ndimage.laplace(frame, mode="reflect"))


@pytest.mark.parametrize(
    ("stage", "gain"),
    [
        ("blur", 1),
        ("exponential_spread", 1),
        ("{type: centre_surround, weight: 0.25}", 0.75),
        ("{type: convolve, kernel: [1, 2, 4]}", 7),
        ("gap_junctions", 0),
        ("{type: pool, size: 3, method: sum}", 9),
        ("{type: pick, x: 7}", 1),
    ],
)
def test_a_scalar_is_a_uniform_mosaic(tmp_path, stage, gain):
    (tmp_path / "scalar.yaml").write_text(f"""
        simulation: {{duration: 0.1 s, sample: 7 ms}}
        modules: {{light: sine, filter: low_pass, s: {stage}}}
        connections: [light.out -> filter.in, filter.out -> s.in]
        record: [filter.out, s.out]
    """)
    _, before, after = columns(retinasc("run", tmp_path / "scalar.yaml").stdout).values()
    assert max(before) > min(before)
    assert after == [gain * value for value in before]
