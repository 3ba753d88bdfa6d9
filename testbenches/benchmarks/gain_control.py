"""Virtual Retina's outer layer and contrast gain control, for SciPy and for JAX.

As a program, it runs JAX on the frames in a .npy file, saves the result, and prints the best time in seconds.
"""

import os
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from measure import best_seconds
from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from scipy.ndimage import gaussian_filter1d

Values = NDArray[np.float64]

FRAME = 0.04
WHITE = 255
OPTICS, SURROUND, POOLING = 0.6, 2.0, 4.0
TAU, SLOW_TAU = 0.01, 0.03
GAIN, LEAK, FEEDBACK, SUSTAINED = 1500 / WHITE, 5, 100, 0.7


def blur(sigma: float, side: int, convert: Callable[[Values], Any] = np.asarray) -> Callable[[Any], Any]:
    """As two matrix products, which is JAX's quickest way."""
    matrix = convert(gaussian_filter1d(np.eye(side), sigma, axis=0, mode="reflect", truncate=7))
    return lambda x: matrix @ x @ matrix.T


def equations(side: int, convert: Callable[[Values], Any] = np.asarray) -> Callable[[Any, Any], list[Any]]:
    spread, pool = blur(SURROUND, side, convert), blur(POOLING, side, convert)

    def rates(states: Any, light: Any) -> list[Any]:
        centre, surround, v, slow, amacrine = states
        return [
            (light - centre) / TAU,
            (spread(centre) - surround) / TAU,
            GAIN * (centre - surround) - (LEAK + FEEDBACK * amacrine) * v,
            (v - slow) / SLOW_TAU,
            (pool(v * v) - amacrine) / TAU,
        ]

    return rates


def adapted(light: Values) -> Values:
    surround, pool = blur(SURROUND, len(light))(light), blur(POOLING, len(light))
    amacrine = np.ones_like(light)
    for _ in range(400):
        v = GAIN * (light - surround) / (LEAK + FEEDBACK * amacrine)
        amacrine += 0.3 * (pool(v * v) - amacrine)
    return np.array([light, surround, v, v, amacrine])


def exact(frames: Values) -> Values:
    """The transient output at the end of each frame, by DOP853."""
    lights = blur(OPTICS, frames.shape[1])(WHITE * frames)
    rates, states, outputs = equations(frames.shape[1]), adapted(lights[0]), []
    shape = states.shape

    def flat(_: float, y: Values, light: Values) -> Values:
        return np.ravel(rates(y.reshape(shape), light))

    for light in lights:
        solution = solve_ivp(flat, (0, FRAME), states.ravel(), "DOP853", args=(light,), rtol=1e-9, atol=1e-11)
        states = solution.y[:, -1].reshape(shape)
        outputs.append(states[2] - SUSTAINED * states[3])
    return np.array(outputs)


def run_jax(frames: Values, steps: int) -> tuple[float, Values]:
    """By RK4 in single precision, with so many steps for each frame. The time leaves out compiling and the start."""
    import jax

    def narrow(values: Values) -> Any:
        return jax.numpy.asarray(values, "float32")

    rates, optics, dt = equations(frames.shape[1], narrow), blur(OPTICS, frames.shape[1], narrow), FRAME / steps

    def through_frame(states: Any, frame: Any) -> tuple[Any, Any]:
        light = optics(WHITE * frame)

        def step(_: int, x: Any) -> Any:
            k = [rates(x, light)]
            for share in (0.5, 0.5, 1):
                k.append(rates([own + share * dt * rate for own, rate in zip(x, k[-1], strict=True)], light))
            return [own + dt / 6 * (a + 2 * (b + c) + d) for own, a, b, c, d in zip(x, *k, strict=True)]

        states = jax.lax.fori_loop(0, steps, step, states)
        return states, states[2] - SUSTAINED * states[3]

    start = list(narrow(adapted(blur(OPTICS, frames.shape[1])(WHITE * frames[0]))))
    whole, given = jax.jit(lambda shown: jax.lax.scan(through_frame, start, shown)[1]), narrow(frames)
    outputs = np.asarray(whole(given))
    return best_seconds(lambda: whole(given).block_until_ready(), 3), outputs


if __name__ == "__main__":
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    seconds, result = run_jax(np.load(sys.argv[1]).astype(np.float64), int(sys.argv[2]))
    np.save(sys.argv[3], result)
    print(seconds)
