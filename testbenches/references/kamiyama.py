#!/usr/bin/python3
"""The salamander rod of Kamiyama, Wu and Usui (2009), in s, mV, pA, nS, nF and µM."""

from collections.abc import Sequence
from math import exp, log

from traces import Light, Numbers, Pulse, Trace, sample_times, show, solve

OUTER_GUESS = [0, 0, 0, 0, 2, 0.3, 35]
INNER_GUESS = [-36, 0.1, 0.4, 1, 0.4, 0.6, 0.1, 80, 29, 0.1, 80, 29]
DARK_CURRENT = 40


def channel_current(cgmp: float) -> float:
    return 5040 * cgmp**3 / (cgmp**3 + 1000)


def outer_segment(state: Sequence[float], light: float) -> Sequence[float]:
    rh, rhi, tr, pde, cgmp, ca, cab = state
    d_pde = 0.2 * tr * (100 - pde) - 5 * pde
    d_cab = 0.2 * (500 - cab) * ca - 0.8 * cab
    return (
        light - 50 * rh + 0.0003 * rhi,
        50 * rh - 0.0303 * rhi,
        0.5 * rh * (1000 - tr) - 2.5 * tr - d_pde,
        d_pde,
        65.6 / (1 + (ca / 0.1) ** 4) - cgmp * (0.4 + pde),
        0.25 * channel_current(cgmp) - 50 * (ca - 0.1) - d_cab,
        d_cab,
    )


def gate_rates(v: float) -> list[tuple[float, float]]:
    """The opening and closing rates of n, mKv, hKv, mCa and mKCa."""
    return [
        (8 / (exp((v + 78) / 14) + 1), 18 / (exp(-(v + 8) / 19) + 1)),
        (5 * (100 - v) / (exp((100 - v) / 42) - 1), 9 * exp(-(v - 20) / 40)),
        (0.15 * exp(-v / 22), 0.4125 / (exp((10 - v) / 7) + 1)),
        (3 * (80 - v) / (exp((80 - v) / 25) - 1), 10 / (1 + exp((v + 38) / 7))),
        (15 * (80 - v) / (exp((80 - v) / 40) - 1), 20 * exp(-v / 35)),
    ]


def inner_segment(state: Sequence[float], j: float) -> Sequence[float]:
    """`j` is the size of the channels' current."""
    v, n, m_kv, h_kv, m_ca, m_kca, cs, bls, bhs, cd, bld, bhd = state
    of_calcium = (
        0.7 * m_ca**4 * (v - 12.5 * log(1600 / cs)) / (1 + exp((v - 40) / 18))
        + 20 * exp(-(v + 14) / 70) * (cs - 0.01) / (cs + 2.29)
        + 20 * (cs - 0.01) / (cs + 0.49)
    )
    others = (
        -j * (1 - exp((v - 8.5) / 17))
        + 3 * (1 - (1 - n) ** 3 * (1 + 3 * n)) * (v + 32)
        + 2 * m_kv**3 * h_kv * (v + 74)
        + 0.35 * (v + 77)
        + 2 * (v + 20) / (1 + exp((0.37 - cs) / 0.09))
        + 5 * m_kca**2 * cs / (cs + 0.3) * (v + 74)
    )
    shell, core = (
        [0.4 * c * (500 - low) - 0.2 * low, 100 * c * (300 - high) - 90 * high]
        for c, low, high in ((cs, bls, bhs), (cd, bld, bhd))
    )
    diffusion = 6e-8 * 3.142e-8 / 3e-5 * (cs - cd)
    return (
        -(of_calcium + others) / 0.02,
        *(a * (1 - m) - b * m for m, (a, b) in zip(state[1:6], gate_rates(v), strict=True)),
        -(1e-6 * of_calcium / (2 * 96484.6) + diffusion) / 3.812e-13 - sum(shell),
        *shell,
        diffusion / 5.236e-13 - sum(core),
        *core,
    )


def rod(light: Light, time: Trace) -> tuple[Trace, Trace]:
    """The size of the channels' current, and the voltage."""

    def rates(state: Sequence[float], level: float) -> Sequence[float]:
        return *outer_segment(state[:7], level), *inner_segment(state[7:], channel_current(state[4]))

    rows = solve(rates, OUTER_GUESS + INNER_GUESS, light, time)
    return 5040 / (1 + 1000 / rows[4] ** 3), rows[7]


def toad_voltage(alpha: float) -> list[float]:
    """The peak time and half-width, times alpha, when Bialek and Owen's pulse takes 1 pA from the dark current."""
    time = sample_times(8 / alpha, 1e-3 / alpha)
    current = Light(lambda t: DARK_CURRENT - 256 / 27 * exp(-alpha * t) * (1 - exp(-alpha * t)) ** 3)
    pulse = Pulse(time, solve(inner_segment, INNER_GUESS, current, time)[0])
    return [alpha * pulse.peak_time, alpha * pulse.half_width]


def numbers() -> Numbers:
    return {f"voltage's peak time and half-width at alpha {alpha}": toad_voltage(alpha) for alpha in (1, 4)}


if __name__ == "__main__":
    show(numbers())
