"""sincos_resolver and HEC on the RTL, beside a type II tracking converter on the same codes."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import cos, sin, tau

import numpy as np

from sincos_models.catalogue.resolvers import RESOLVER, TOP_PACE
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import position
from sincos_models.judging import metrics
from sincos_models.resolver.config import PAIR_BITS, ResolverConfig
from sincos_models.signal.encoder import Samples
from sincos_models.signal.motion import Floats, Leg, Ramp, Steady, positions
from sincos_models.signal.noise import Ripple
from sincos_models.signal.resolver import Resolver
from sincos_tb.backends import open_core
from sincos_tb.backends.resolver import open_resolver
from sincos_tools.markdown import markdown_table

CARRIER_HZ = 10_000
CONFIG = ResolverConfig(16)
RATE = CARRIER_HZ * CONFIG.samples
ACCELERATION = 10_000  # lines/s²
SETTLED = 5 / 60  # degrees
LOOPS_HZ = (100, 500)  # natural frequencies

PERFECT = replace(RESOLVER, offset_sin=0, offset_cos=0, amplitude_sin=1, amplitude_cos=1, phase=0)
_JUDGED = 500 * CONFIG.samples

Method = Callable[[Samples], Floats]  # the position at each sample, from what has come by then


def tracking_converter(natural_hz: float, samples: Samples) -> Floats:
    """sin(angle - estimate), mixed and averaged over a carrier period, drives two integrators.

    It is told the windings' mean shift, and starts at the right angle.
    """
    omega, period = tau * natural_hz / RATE, CONFIG.samples
    phase = RESOLVER.carrier_phase(np.arange(len(samples), dtype=np.float64))
    mixer = np.sin(phase + (RESOLVER.shift_sin + RESOLVER.shift_cos) / 2)
    mixer *= 2 / (period * RESOLVER.amplitude * samples.full_scale)
    angle, speed, errors, angles = tau * samples.position[0], 0.0, [0.0] * period, []
    for n, (y, x) in enumerate(zip(mixer * samples.sin, mixer * samples.cos, strict=True)):
        angles.append(angle)
        errors[n % period] = y * cos(angle) - x * sin(angle)
        error = sum(errors)
        speed += omega**2 * error
        angle += speed + 2 * omega * error  # critically damped
    return np.array(angles) / tau


def _ours(sim: str, samples: Samples) -> Floats:
    """The latest position, carried forward as the tops do: they time the travel of four pairs."""
    config = CoreConfig(adc_bits=PAIR_BITS)
    with open_resolver(CONFIG, sim) as front, open_core(config, sim=sim) as core:
        pairs = front.run(samples.sin, samples.cos)
        found = position(core.run(pairs["out_sin"], pairs["out_cos"]), config)
    now = np.arange(len(samples))
    latest = np.maximum(np.searchsorted(pairs["last"], now) - 1, 4)
    mark = latest // 4 * 4
    speed = (found[mark] - found[mark - 4]) / (4 * CONFIG.stride)
    return found[latest] + speed * (now - pairs["last"][latest] + CONFIG.delay)


def _errors(method: Method, resolver: Resolver, *legs: Leg, jump: float = 0) -> Floats:
    """Degrees, in the last 500 periods. `jump` is a step of the angle as they begin."""
    true = positions(*legs, start=0.1)
    true[-_JUDGED:] += jump / 360
    speed = np.gradient(positions(*legs))
    samples = resolver.sample(true, 1, moved=partial(np.multiply, speed))
    return metrics.angle_error(method(samples), true)[-_JUDGED:]


def _figures(method: Method) -> dict[str, str]:
    def run_up(pace: float) -> tuple[Leg, Leg]:
        speed = 1 / (pace * CONFIG.samples)
        return Ramp(0, speed, _JUDGED), Steady(speed, round(30 / speed) + 3 * _JUDGED)

    def minutes(degrees: float) -> str:
        return f"{60 * degrees:.2f}′" if degrees < 0.1 else f"{60 * degrees:.0f}′"  # noqa: RUF001

    def settling(jump: float) -> str:
        error = _errors(method, PERFECT, Steady(0, 2 * _JUDGED), jump=jump)
        return f"{1e3 * (np.flatnonzero(abs(error) > SETTLED)[-1] + 1) / RATE:.1f} ms"

    top = ACCELERATION / RATE**2 * 2 * _JUDGED
    lag = -float(np.mean(_errors(method, PERFECT, Ramp(0, top, 2 * _JUDGED))))
    noise = float(np.std(_errors(method, PERFECT, Steady(0, 2 * _JUDGED))))
    free, locked = (
        replace(PERFECT, interference=(Ripple(0.02, 0.015, CONFIG.samples / multiple),))
        for multiple in (1.013, 2)
    )
    peaks = {
        "V1's resolver, 100 lines/s": (RESOLVER, 100.3),
        "V1's resolver, 1100 lines/s": (RESOLVER, TOP_PACE + 0.09),
        "no error of the ellipse, 100 lines/s": (PERFECT, 100.3),
        "no error of the ellipse, 1100 lines/s": (PERFECT, TOP_PACE + 0.09),
        "2 % of PWM 130 Hz from the carrier, 100 lines/s": (free, 100.3),
        "2 % of PWM at twice the carrier, 100 lines/s": (locked, 100.3),
    }
    return {
        **{
            f"peak error: {name}": minutes(metrics.peak(_errors(method, resolver, *run_up(pace))))
            for name, (resolver, pace) in peaks.items()
        },
        "RMS noise at rest": minutes(noise),
        f"lag under {ACCELERATION:,} lines/s²": minutes(lag),
        **{f"settling after a step of {jump}°": settling(jump) for jump in (10, 179)},
    }


def table(sim: str) -> str:
    methods: dict[str, Method] = {"`sincos_resolver` and HEC": partial(_ours, sim)}
    methods |= {f"type II, {hz} Hz": partial(tracking_converter, hz) for hz in LOOPS_HZ}
    columns = [_figures(method) for method in methods.values()]
    return markdown_table(["", *methods], [[row, *(c[row] for c in columns)] for row in columns[0]])
