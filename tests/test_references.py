"""The numbers that tests and the manual take from testbenches/references/ are those that its scripts give."""

import functools
import importlib
import re
import sys
from decimal import Decimal

import pytest
from program import ROOT

sys.path.append(str(ROOT / "testbenches/references"))

RESULTS = "testbenches/papers/results"

# For each script and file: the name of a result, and the text that quotes it. In that text, # stands for each of
# the result's values, and … for up to 60 other characters.
QUOTATIONS = {
    ("houillon", f"{RESULTS}/houillon2010_fig3.cpp"): {
        "2010 Fig. 3a, leads": "dark.leads, Trace{#, #, #}",
        "2010 Fig. 3b, leads": "lit.leads, Trace{#, #, #}",
        "2010 Fig. 3a, gap": "dark.gaps[1], #,",
        "2010 Fig. 3b, gap": "lit.gaps[1], #,",
    },
    ("houillon", f"{RESULTS}/houillon2010_fig4.cpp"): {
        "2010 Fig. 4a, gaps": "steps, {#, #, #}",
        "2010 Fig. 4b, gaps": "periodic, {#, #, #}",
        "2010 Fig. 4c, gaps": "flashes, {#, #, #, #}",
        "2010 Fig. 4d, gaps": "adapted, {#, #, #, #}",
    },
    ("houillon", f"{RESULTS}/houillon2010_fig5.cpp"): {
        "2010 Fig. 3a, lead at 0.1": "{lead / #,",
        "2010 Fig. 3a, calcium's fall": "{ca.height / #,",
    },
    ("houillon", f"{RESULTS}/houillon2010_adaptation.cpp"): {
        "2010 adaptation, sensitivities at 100 and 1e4 R*/s": "sensitivities[1], #, … sensitivities[3], #,",
        "2010 adaptation, times to peak": "peak_times, Trace{#, #, #, #}",
        "2010 adaptation, times to half recovery": "recoveries, Trace{#, #, #, #}",
    },
    ("houillon", f"{RESULTS}/houillon2008_fig2.cpp"): {
        "2008 Fig. 2a, gaps": "steps, {#, #, #}",
        "2008 Fig. 2b, gaps": "periodic, {#, #, #}",
        "2008 Fig. 2c, gaps": "flashes, {#, #, #}",
    },
    ("martinecz", f"{RESULTS}/martinecz_fig3.cpp"): {
        "Fig. 3, order by slope": "by_slope, #,",
        "Fig. 3, order by phase": "by_phase, #,",
        "Fig. 3, the reduced form's largest difference in dB": "loss, #,",
    },
    ("martinecz", f"{RESULTS}/martinecz_fig6.cpp"): {"Fig. 6, overshoots": "overshoots, Trace{#, #, #, #}"},
    ("mammalian", "tests/models/mammalian_test.cpp"): {
        **{
            f"{cell}, one photon's peak in pA and ms": f'"{cell}", #, #}}'
            for cell in ("primate_cone", "primate_rod", "mouse_cone", "mouse_rod")
        },
        "peripheral_cone, current in 1e4 R*/s": "EXPECT_NEAR(current.front(), #,",
    },
    ("bialek", f"{RESULTS}/bialek1990_fig1a.cpp"): {
        "Fig. 1a, rod current's half-width": "current.half_width, #,",
        "Fig. 1a, rod voltage's peak time and half-width": "voltage.peak_time, #, … voltage.half_width, #,",
        "Fig. 1a, bipolar peak time and half-width": "bipolar.peak_time, #, … bipolar.half_width, #,",
    },
    ("kamiyama", f"{RESULTS}/bialek1990_membrane.cpp"): {
        f"voltage's peak time and half-width at alpha {alpha}": f"{run}.rod.peak_time, #, … {run}.rod.half_width, #,"
        for alpha, run in ((1, "slow"), (4, "fast"))
    },
    ("van_hateren", f"{RESULTS}/van_hateren_weber.cpp"): {
        "Weber slopes of the horizontal cell": "dim, Trace{#, #, #}",
        "Weber slopes of the human cone": "bright, Trace{#, #, #, #}",
    },
    ("virtual_retina", f"{RESULTS}/virtual_retina_contrast.cpp"): {
        "Advance at 8 Hz in degrees": "advance, #,",
        "Gain left at 8 Hz": "left, #,",
    },
    ("bialek", "docs/papers.md"): {
        f"Eq. 6, errors at {tau} s": f"| {tau} s | # % | # % | # % | # % |" for tau in (0.25, 1, 4)
    },
    ("bialek", "docs/performance.md"): {
        f"2010 rod, bipolar peak time and half-width at {floor}": f"| {floor} | … (#) | … (#) |"
        for floor in ("1e-5", "1e-4", "1e-3", "1e-2")
    },
}


@functools.cache
def numbers(script):
    return importlib.import_module(script).numbers()


def quoted(path, quotation):
    pattern = re.escape(quotation).replace(r"\#", r"(-?[\d.]+)").replace("…", ".{0,60}?")
    found = re.search(pattern, " ".join((ROOT / path).read_text().split()))
    assert found, f"{path} no longer has '{quotation}'"
    return found.groups()


@pytest.mark.parametrize(("script", "path"), QUOTATIONS)
def test_quoted_numbers_are_the_scripts_to_their_last_digit(script, path):
    for name, quotation in QUOTATIONS[script, path].items():
        for text, value in zip(quoted(path, quotation), numbers(script)[name], strict=True):
            # A little over half of the last digit, so that a value near a tie passes with any version of SciPy.
            allowed = 0.51 * 10.0 ** Decimal(text).as_tuple().exponent
            assert float(text) == pytest.approx(value, abs=allowed), name


@pytest.mark.parametrize("script", sorted({script for script, _ in QUOTATIONS}))
def test_every_result_of_a_script_is_quoted(script):
    names = {name for (each, _), quotations in QUOTATIONS.items() if each == script for name in quotations}
    assert names == set(numbers(script))


def test_cpp_that_cites_scipy_or_a_script_is_checked_here():
    sources = [*ROOT.glob("testbenches/**/*.cpp"), *ROOT.glob("tests/**/*.cpp")]
    citing = {str(path.relative_to(ROOT)) for path in sources if re.search(r"SciPy|references/", path.read_text())}
    assert citing == {path for _, path in QUOTATIONS if path.endswith(".cpp")}
