"""Programs that walk either correcting core through its corners, with random details."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle, product
from math import radians

import numpy as np
from numpy.random import Generator

from sincos_models.catalogue.variant import LOCKED_PEAK, unclipped
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import PARAMETER_BITS, Fault, Parameters
from sincos_models.cores.settings import Settings
from sincos_models.judging.expectations import ANY_FAULT
from sincos_models.signal.defects import FalseIndex, Spike, Stuck
from sincos_models.signal.encoder import Harmonic, Index
from sincos_models.signal.motion import Dither, Ramp, Steady, rest
from sincos_models.signal.presets import CONSTANT
from sincos_tb.stimulus.commands import (
    Abruptly,
    ClearFaults,
    Command,
    Configure,
    Drain,
    Load,
    Reset,
)
from sincos_tb.stimulus.idle import IDLE_PATTERNS
from sincos_tb.stimulus.shaft import Shaft

Program = Iterator[Command]

LOCK_LINES = 48  # enough for a cold start on the constant encoder
GOOD = 0.1  # degrees; uncorrected, the constant encoder is 6 degrees off
RECOVERED = 0.3  # degrees, just after a fault


def new_shaft(config: CoreConfig, rng: Generator, index: Index | None = None) -> Shaft:
    encoder = replace(CONSTANT, lines=config.lines, adc_bits=config.adc_bits, index=index)
    return Shaft(encoder, rng, rng.uniform(0.05, 0.45))


def encoders(config: CoreConfig, rng: Generator, part: slice = slice(None)) -> Program:
    """A cold start, then both directions, for each sign and size of offset and of mismatch."""
    offsets = ((-0.25, -0.12), (-0.08, -0.02), (0.02, 0.08), (0.12, 0.25))
    ratios = ((0.75, 0.92), (0.97, 1.03), (1.08, 1.3))
    phases = cycle(((-18, -9), (-7, -2), (-0.5, 0.5), (2, 7), (9, 18)))
    for ranges in list(product(offsets, offsets, ratios))[part]:
        offset_sin, offset_cos, ratio = (rng.uniform(*bounds) for bounds in ranges)
        encoder = replace(
            new_shaft(config, rng).encoder,
            amplitude=rng.uniform(0.5, 0.8),
            offset_sin=offset_sin * ratio,
            offset_cos=offset_cos,
            amplitude_sin=ratio,
            amplitude_cos=1,
            phase=radians(rng.uniform(*next(phases))),
            noise=0,
        )
        shaft, direction = Shaft(unclipped(encoder), rng, rng.uniform()), rng.choice([-1, 1])
        yield from _until_locked(config, shaft, direction)
        yield shaft.turn(direction * 2, peak_degrees=LOCKED_PEAK)
        yield shaft.turn(-direction * 3, peak_degrees=LOCKED_PEAK)
        yield Reset()


def _until_locked(config: CoreConfig, shaft: Shaft, direction: int) -> Program:
    """From reset. A model tells how far that is, which saves most of the 200 lines allowed."""
    model, pace = CoreModel(config), shaft.rng.uniform(12, 20)
    for _ in range(200 // 4):
        feed = shaft.turn(direction * 4, pace)
        yield feed
        if feed.apply(model)["out_locked"].all():
            return


def speeds(config: CoreConfig, rng: Generator) -> Program:
    """Rest, dither and each class of speed in both directions, under each idle pattern."""
    shaft = new_shaft(config, rng)
    shaft.encoder = replace(shaft.encoder, noise=0)
    yield shaft.move(rest(40))
    yield shaft.turn(LOCK_LINES)
    yield shaft.move(rest(40), Dither(0.1, 30, 60), peak_degrees=GOOD)
    idles = cycle(IDLE_PATTERNS)
    for pace, direction in product((1000, 100, 15, 6, 4, 3, 2.6), (1, -1)):
        shaft.idle = next(idles)
        yield shaft.move(Steady(direction / pace, 40), peak_degrees=GOOD)
    shaft.idle = "none"
    yield from (Drain(), shaft.move(Steady(0.45, 40), Ramp(0.45, -0.45, 20), Steady(-0.45, 40)))


def reversals(config: CoreConfig, rng: Generator) -> Program:
    """Turn back while acquiring, in each quadrant, on a line wrap and on the revolution's."""
    shaft = new_shaft(config, rng)
    yield from (shaft.turn(1.5), shaft.turn(-1.2), shaft.turn(1))
    yield shaft.turn(LOCK_LINES)
    wrap = config.lines * max(1, round(shaft.position / config.lines))
    for place in (wrap, *(wrap + 1 + np.array([0, 1 / 8, 3 / 8, 5 / 8, 7 / 8]))):
        yield from touch_from_both_sides(shaft, place, rng.uniform(0.4, 1.2))


def touch_from_both_sides(shaft: Shaft, place: float, reach: float) -> Program:
    for side in (-1, 1):
        yield shaft.turn(place + side * reach - shaft.position, peak_degrees=GOOD)
        yield shaft.turn_back_at(place)
        yield shaft.turn(side * 0.3, peak_degrees=GOOD)


def faults(config: CoreConfig, rng: Generator) -> Program:
    """Raise each fault of the signal, see the angle recover, and clear the flags one by one."""
    shaft = new_shaft(config, rng)
    shaft.scale(0.6)
    yield from (shaft.turn(LOCK_LINES, 33.3), shaft.turn(1, peak_degrees=GOOD))
    defects = (Stuck(0, 0), Stuck(sin=0), Stuck(cos=1), Stuck(-1, -1), Spike(0.1, -0.1))
    for defect in defects:
        yield shaft.turn(1 / 17 if isinstance(defect, Spike) else 1, defect=defect)
        yield from (shaft.turn(0.5), shaft.turn(2, peak_degrees=RECOVERED))
    for factor in (0.3, 1.7, 0.8):
        shaft.scale(factor)
        yield shaft.turn(1.5)
        shaft.scale(1 / factor)
        yield from (shaft.turn(0.5), shaft.turn(2, peak_degrees=RECOVERED))
    yield from (shaft.move(Steady(0.45, 10)), shaft.turn(1))
    yield from (Configure(Settings(limit_offset=4)), shaft.turn(1), Configure(Settings()))
    yield shaft.turn(1)
    yield from (ClearFaults(int(fault)) for fault in rng.permutation(list(Fault)))
    yield shaft.turn(6, peak_degrees=GOOD)


def index(config: CoreConfig, rng: Generator) -> Program:
    """From each side: home, pass the pulse again, ignore a false one, and have a slip repaired."""
    for direction in (1, -1):
        shaft = new_shaft(config, rng, Index(0, width=rng.uniform(0.3, 1)))
        shaft.position -= direction * 3
        yield from (Reset(), Load(shaft.true_parameters()))
        yield from (shaft.turn(direction * 6), shaft.turn(-direction * 6))
        yield shaft.turn(direction * 6)
        for slip in (direction, -direction):
            shaft.position += slip
            yield from (shaft.turn(-direction * 7), shaft.turn(direction * 7))
            yield ClearFaults(int(ANY_FAULT))
        yield shaft.turn(direction * 1.5, defect=FalseIndex())
        yield shaft.turn(direction * 2, peak_degrees=GOOD)


def freeze_then_reset(shaft: Shaft, defect: Stuck | None = None) -> Program:
    """Freeze for two lines, thaw, and reset with samples in flight."""
    yield from (Configure(Settings(freeze=1)), shaft.turn(2, defect=defect), Configure(Settings()))
    yield from (shaft.turn(0.3, defect=defect), Abruptly(Reset(int(shaft.rng.integers(1, 3)))))


def states(config: CoreConfig, rng: Generator) -> Program:
    """Freeze and reset while cold, acquiring, locked, faulty and locking again."""
    shaft, cut = new_shaft(config, rng), Stuck(sin=0)
    yield from (Drain(), Reset())
    yield from freeze_then_reset(shaft)
    yield shaft.turn(1.5)
    yield from freeze_then_reset(shaft)
    for state in ("locked", "faulty", "relocking"):
        yield from _until_locked(config, shaft, 1)
        if state == "faulty":
            yield shaft.turn(0.3, defect=Stuck(0, 0))
        elif state == "relocking":
            yield from (shaft.turn(0.5, defect=cut), shaft.turn(0.3))
        yield from freeze_then_reset(shaft, Stuck(0, 0) if state == "faulty" else None)
    yield from (shaft.turn(1), Reset())


def loads(config: CoreConfig, rng: Generator) -> Program:
    """Loaded and frozen words correct from the first sample; words out of range are clamped."""
    shaft, limit = new_shaft(config, rng), 1 << PARAMETER_BITS - 1
    yield Configure(Settings(freeze=1))
    yield from (Load(Parameters(*[limit - 1] * 7)), Load(shaft.true_parameters()))
    yield shaft.turn(2, peak_degrees=GOOD)
    for word in (-limit, limit - 1):
        yield from (Load(Parameters(*[word] * 7)), shaft.turn(1))
    yield from (Configure(Settings()), Load(shaft.true_parameters()))
    yield shaft.turn(3, peak_degrees=GOOD)


def modes(config: CoreConfig, rng: Generator) -> Program:
    """The paper's per-sample law, then the third harmonic if the build has it."""
    shaft = new_shaft(config, rng)
    rates = {name: 6 for name in vars(Settings()) if name.startswith(("rate_offset", "rate_gain"))}
    yield from (Configure(Settings(per_sample=1, **rates)), shaft.turn(8))
    if config.harmonics:
        shaft.encoder = replace(shaft.encoder, harmonics=(Harmonic(3, 0.02, rng.uniform(0, 6)),))
        yield from (Configure(Settings(harmonic_enable=1)), shaft.turn(60))
        yield shaft.turn(2, peak_degrees=RECOVERED)  # uncorrected, 1.1 degrees


def abrupt_controls(config: CoreConfig, rng: Generator) -> Program:
    """Controls may come on any clock. The model cannot follow them, but the true angle can."""
    shaft = new_shaft(config, rng)
    yield from (shaft.turn(4), Abruptly(Load(shaft.true_parameters())))
    yield shaft.turn(LOCK_LINES)
    for command in (Configure(Settings(freeze=1)), ClearFaults(255), Configure(Settings())):
        yield from (Abruptly(command), shaft.turn(rng.uniform(2, 3), peak_degrees=GOOD))
    yield from (Abruptly(Reset()), shaft.turn(3))
