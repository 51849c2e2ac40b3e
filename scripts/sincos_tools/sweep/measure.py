"""Run the bit-true model from a cold start, over a grid of rate, speed and error size."""

from collections.abc import Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from multiprocessing import get_context

import numpy as np

from sincos_models.catalogue.variant import GOOD_PEAK, unclipped
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import position
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.rates import FASTEST_PER_SAMPLE, with_rates
from sincos_models.cores.settings import Settings
from sincos_models.judging import metrics
from sincos_models.signal.encoder import Course, Encoder
from sincos_models.signal.motion import positions, travel
from sincos_models.signal.presets import CONSTANT, PAPER


@dataclass(frozen=True)
class Law:
    """A way of learning, and the run that it is measured on."""

    title: str
    config: CoreConfig
    encoder: Encoder
    lines: int  # length of a run
    rates: Sequence[int]
    paces: Sequence[float]  # samples per line
    per_sample: bool = False

    @property
    def default_rate(self) -> int:
        if self.per_sample:
            return FASTEST_PER_SAMPLE  # the default code is higher, and acts as this one
        return Settings().rate_table if self.config.has_table else Settings().rate_offset_sin

    def settings(self, rate: int) -> Settings:
        if self.config.has_table:
            return Settings(rate_table=rate)
        return with_rates(Settings(per_sample=int(self.per_sample)), rate)


_PACES = (3.3, 7.3, 16.3, 64.3, 256.3, 1000.3)
LAWS = {
    "hec": Law("HEC, its five rates", CoreConfig("hec"), CONSTANT, 400, range(5, 15), _PACES),
    "ihec": Law(
        "IHEC, rate_table",
        CoreConfig("ihec", lines=PAPER.lines),
        replace(PAPER, noise=1),
        32 * PAPER.lines,
        range(6, 14),
        (9.37, 16.3, 64.3, 256.3),
    ),
    "paper": Law(
        "The paper's law (per_sample)",
        CoreConfig("hec"),
        replace(CONSTANT, phase=0),  # it cannot correct one
        400,
        range(2, FASTEST_PER_SAMPLE + 1),
        _PACES,
        per_sample=True,
    ),
}
SIZES = (0.5, 1.0, 3.0)  # multiples of the law's own errors


@dataclass(frozen=True)
class Point:
    law: str
    rate: int
    samples_per_line: float
    size: float
    settling: float | None  # lines until the error stays small; None if it does not
    noise: float | None  # RMS / floor in the last quarter; None if a transient may reach it
    stable: bool  # it settled, or its error is still falling


def scaled(encoder: Encoder, size: float) -> Encoder:
    """The encoder with every error multiplied by `size`."""

    def scale(value: float | Course, nominal: float = 0) -> Course:
        course = value if isinstance(value, Course) else Course(value)
        bumps = tuple(replace(bump, height=size * bump.height) for bump in course.bumps)
        mean = nominal + size * (course.mean - nominal)
        return Course(mean, size * course.swing, course.swing_phase, bumps)

    return unclipped(
        replace(
            encoder,
            offset_sin=scale(encoder.offset_sin),
            offset_cos=scale(encoder.offset_cos),
            amplitude_sin=scale(encoder.amplitude_sin, 1),
            amplitude_cos=scale(encoder.amplitude_cos, 1),
            phase=scale(encoder.phase),
        )
    )


def measure_rates(name: str, pace: float, size: float, rates: Iterable[int]) -> list[Point]:
    law = LAWS[name]
    samples = scaled(law.encoder, size).sample(positions(travel(law.lines, pace), start=0.3))
    floor, last_quarter = metrics.floor(samples), len(samples) * 3 // 4
    points = []
    for rate in rates:
        outputs = CoreModel(law.config, law.settings(rate)).run(samples.sin, samples.cos)
        error = metrics.angle_error(position(outputs, law.config), samples.position)
        # Interpolating a larger course leaves a larger error, so the band grows with it.
        outside = np.flatnonzero(np.abs(error) > GOOD_PEAK * max(1, size))
        settled_from = int(outside[-1]) + 1 if outside.size else 0
        settling = settled_from / pace if settled_from <= last_quarter else None
        first, second, third, last = map(metrics.rms, np.array_split(error, 4))
        stable = settling is not None or last < 0.98 * third < 0.98**2 * second < 0.98**3 * first
        noise = last / floor if settled_from <= len(samples) // 3 else None
        points.append(Point(name, rate, pace, size, settling, noise, stable))
    return points


def _measure(rates: Sequence[int] | None, job: tuple[str, float, float]) -> list[Point]:
    return measure_rates(*job, rates or LAWS[job[0]].rates)


def sweep(
    laws: Iterable[str] = LAWS,
    rates: Sequence[int] | None = None,
    paces: Sequence[float] | None = None,
    sizes: Sequence[float] = SIZES,
    workers: int | None = None,
) -> list[Point]:
    """Every point of the grid, on `workers` processes or one for each processor."""
    jobs = [job for name in laws for job in product([name], paces or LAWS[name].paces, sizes)]
    # The first job runs here, so that the workers find the compiled model in numba's cache.
    points = _measure(rates, jobs[0])
    with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
        for more in pool.map(partial(_measure, rates), jobs[1:]):
            points += more
    return points
