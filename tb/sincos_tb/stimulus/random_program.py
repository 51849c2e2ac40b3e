"""Long random programs: healthy running, broken signals, garbage, and every control."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.formats import PARAMETER_BITS, TABLE_BITS, Parameters
from sincos_models.cores.settings import SETTINGS, Settings
from sincos_models.signal.defects import Defect, Spike, Stuck, Swapped
from sincos_models.signal.encoder import Course, Encoder, Harmonic, Index
from sincos_models.signal.motion import Dither, Ramp, Steady, Wander, rest
from sincos_tb.stimulus.commands import (
    Access,
    ActivateTable,
    ClearFaults,
    Command,
    Configure,
    Feed,
    Load,
    Reset,
    Row,
    UseTable,
)
from sincos_tb.stimulus.idle import IDLE_PATTERNS, idle_gaps
from sincos_tb.stimulus.shaft import Shaft


def random_words(rng: Generator, bits: int, count: int) -> Row:
    """Signed words of every size, a quarter of them at the ends and the middle of the range."""
    limit = 1 << bits - 1
    words = rng.integers(-limit, limit, count) >> rng.integers(0, bits, count) * rng.integers(2)
    corners = rng.choice([-limit, -limit + 1, -1, 0, 1, limit - 1], count)
    return np.where(rng.random(count) < 0.25, corners, words)


def random_settings(rng: Generator, config: CoreConfig) -> Settings:
    """The defaults, with none, a few or all of the settings anywhere in their range."""
    share = rng.choice([0, 0.1, 0.1, 0.3, 1])
    chosen = {"harmonic_enable": int(rng.integers(2))}
    for name, setting in SETTINGS.items():
        if (config.top == "core" or not setting.core_only) and rng.random() < share:
            top = len(setting.values) - 1
            drawn = np.clip(rng.integers(-top // 8, top * 9 // 8 + 1), 0, top)
            chosen[name] = setting.values[drawn]
    return Settings(**chosen)


def random_encoder(rng: Generator, config: CoreConfig) -> Encoder:
    size = rng.choice([0.02, 0.08, 0.08, 0.3])
    variation = rng.choice([0, 0, 0.01, 0.04]) * (config.lines > 1)

    def course(mean: float) -> Course:
        swing = rng.uniform(0, variation)
        return Course(mean + rng.uniform(-size, size), swing, rng.uniform(0, 2 * np.pi))

    index = Index(int(rng.integers(min(config.lines, 40))), width=rng.uniform(0.2, 1.2))
    return Encoder(
        lines=config.lines,
        amplitude=rng.choice([0.06, 0.25, 0.5, 0.7, 0.7, 0.8]),
        offset_sin=course(0),
        offset_cos=course(0),
        amplitude_sin=course(1),
        amplitude_cos=course(1),
        phase=course(0),
        harmonics=(
            Harmonic(3, rng.choice([0, 0, 0, 0, 0.005, 0.02, 0.1]), rng.uniform(0, 2 * np.pi)),
        ),
        noise=rng.choice([0, 1, 1, 1, 10]) * 2.0 ** (config.adc_bits - 14),
        adc_bits=config.adc_bits,
        index=index if rng.random() < 0.6 else None,
    )


class _Author:
    def __init__(self, config: CoreConfig, rng: Generator, longest: int) -> None:
        self.config = config
        self.rng = rng
        self.longest = longest
        self.shaft = Shaft(random_encoder(rng, config), rng, rng.uniform(-2, 2))

    def next(self) -> Command:
        weights: dict[Callable[[], Command], int] = {
            self.cruise: 30,
            self.manoeuvre: 16,
            self.defect: 8,
            self.garbage: 3,
            self.other_encoder: 3,
            self.slip: 2,
            self.configure: 8,
            self.load: 4,
            self.clear: 5,
            self.reset: 3,
            self.table: 5 * bool(self.config.port_nodes),
            self.activate: 3 * self.config.has_table,
        }
        self.shaft.idle = self.rng.choice(IDLE_PATTERNS, p=[0.45, 0.1, 0.02, 0.28, 0.15])
        odds = np.array(list(weights.values()))
        return list(weights)[self.rng.choice(len(odds), p=odds / odds.sum())]()

    def _speed(self) -> float:
        pace = self.rng.choice(
            [self.rng.uniform(2, 9), self.rng.uniform(6, 40), 2 ** self.rng.uniform(4, 9), 3, 4, 8],
            p=[0.2, 0.5, 0.21, 0.03, 0.03, 0.03],
        )
        return self.rng.choice([-1, 1]) / pace

    def _length(self) -> int:
        return round(self.longest ** self.rng.random())

    def cruise(self) -> Feed:
        samples = int(self.rng.integers(self.longest // 4, self.longest))
        return self.shaft.move(Steady(self._speed(), samples))

    def manoeuvre(self) -> Feed:
        rng, samples = self.rng, self._length()
        legs = (
            Ramp(self._speed(), self._speed(), samples),
            Dither(rng.uniform(0.05, 3), rng.uniform(60, 400), samples),
            Wander(rng.uniform(0.05, 0.45), samples, int(rng.integers(1 << 30)), dwell=100),
            rest(samples),
        )
        return self.shaft.move(legs[rng.integers(len(legs))])

    def defect(self) -> Feed:
        rng = self.rng
        level = rng.choice([0, 1, -1, rng.uniform(-1, 1)])
        spike = Spike(*rng.normal(0, rng.choice([0.03, 0.3]), 2))
        defects: tuple[Defect, ...]
        defects = (Stuck(0, 0), Stuck(sin=level), Stuck(cos=level), Swapped(), spike, spike)
        defect = defects[rng.integers(len(defects))]
        samples = int(rng.integers(1, 4)) if defect is spike else self._length()
        return self.shaft.move(Steady(self._speed(), samples), defect=defect)

    def garbage(self) -> Feed:
        rng, samples = self.rng, self._length()
        sin, cos = (random_words(rng, self.config.adc_bits, samples) for _ in range(2))
        index = (rng.random(samples) < rng.choice([0, 0.05, 0.5])).astype(np.int64)
        return Feed((sin, cos, index), idle_gaps(self.shaft.idle, samples, rng))

    def other_encoder(self) -> Feed:
        if self.rng.random() < 0.5:
            self.shaft.encoder = random_encoder(self.rng, self.config)
        else:
            amplitude = self.rng.uniform(0.15, 0.95)
            self.shaft.encoder = replace(self.shaft.encoder, amplitude=amplitude)
        return self.cruise()

    def slip(self) -> Feed:
        self.shaft.position += int(self.rng.integers(-20, 21))
        return self.cruise()

    def configure(self) -> Configure:
        return Configure(random_settings(self.rng, self.config))

    def load(self) -> Load:
        if self.rng.random() < 0.6:
            return Load(self.shaft.true_parameters())
        words = random_words(self.rng, PARAMETER_BITS, len(Parameters._fields))
        return Load(Parameters(*map(int, words)))

    def clear(self) -> ClearFaults:
        return ClearFaults(min(255, int(self.rng.integers(1, 512))))

    def reset(self) -> Reset:
        self.shaft.encoder = random_encoder(self.rng, self.config)
        return Reset(int(self.rng.choice([1, 1, 3])))

    def table(self) -> UseTable:
        rng, sizes = self.rng, self.config.port_nodes
        words = random_words(rng, TABLE_BITS, 24) >> rng.choice([0, 7])
        accesses = []
        for word in map(int, words):
            param = rng.integers(8) if rng.random() < 0.2 else rng.choice(list(sizes))
            nodes = sizes.get(int(param), max(sizes.values()))
            places = (nodes % 65536, rng.integers(65536), rng.integers(nodes))
            node = places[rng.choice(3, p=[0.07, 0.08, 0.85])]
            read = Access(int(node), int(param), gap=int(rng.integers(2)))
            accesses += [[read], [replace(read, word=word), read]][rng.integers(2)]
        return UseTable(accesses)

    def activate(self) -> ActivateTable:
        lines = self.config.lines
        anchors = (None, None, int(self.rng.integers(lines)), int(self.rng.integers(65536)))
        return ActivateTable(anchors[self.rng.integers(len(anchors))])


def random_program(
    config: CoreConfig, rng: Generator, samples: int, longest: int = 4000
) -> Iterator[Command]:
    """Commands until `samples` have been fed, at most `longest` at a time."""
    author = _Author(config, rng, longest)
    while samples > 0:
        command = author.next()
        samples -= len(command) if isinstance(command, Feed) else 0
        yield command
