"""An imperfect encoder and its ADC: the paper's equations 1 to 3, and what real ones add."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sincos_models.cores.formats import NOMINAL_AMPLITUDE, Ellipse, counter_words
from sincos_models.signal.amplitude import Modulation, ShaftState
from sincos_models.signal.comparators import Comparators
from sincos_models.signal.motion import Floats, speeds
from sincos_models.signal.noise import Interference


@dataclass(frozen=True)
class Bump:
    """A Gaussian defect on the disc; `centre` and `sigma` are mechanical radians."""

    height: float
    centre: float
    sigma: float


@dataclass(frozen=True)
class Course:
    """Over the mechanical angle: mean + swing * sin(cycles * angle + swing_phase) + bumps."""

    mean: float
    swing: float = 0.0
    swing_phase: float = 0.0
    bumps: tuple[Bump, ...] = ()
    cycles: float = 1.0  # per revolution, whole or not

    def at(self, mechanical: Floats) -> Floats:
        value = np.full_like(mechanical, self.mean)
        if self.swing:
            value += self.swing * np.sin(self.cycles * mechanical + self.swing_phase)
        for bump in self.bumps:
            turns = (mechanical - bump.centre) / (2 * np.pi)
            sigmas = (turns - np.rint(turns)) * (2 * np.pi / bump.sigma)
            value += bump.height * np.exp(-np.minimum(sigmas**2, 100) / 2)
        return value


@dataclass(frozen=True)
class Harmonic:
    """Both channels carry the waveform sin x + size * sin(order * x + phase)."""

    order: int
    size: float
    phase: float = 0.0
    shifted: bool = True  # the phase error moves the sine's harmonic too, not just its fundamental


@dataclass(frozen=True)
class AngleError:
    """The signals run ahead of the shaft by `size` * sin(order * x + phase) electrical radians.

    The radius does not show it. With x over the revolution, order 1 is eccentricity.
    """

    order: int
    size: float
    phase: float = 0.0
    per: Literal["line", "revolution"] = "line"


@dataclass(frozen=True)
class Index:
    """A pulse once per revolution, `width` lines wide, `centre` lines into line `line`."""

    line: int = 0
    centre: float = 1 / 8
    width: float = 0.5


@dataclass(frozen=True, eq=False)
class Samples:
    """What a core is given, beside the truth that it is judged against."""

    sin: NDArray[np.int64]
    cos: NDArray[np.int64]
    index: NDArray[np.int64]  # with comparators, `counter_words`
    position: Floats
    ellipse: Ellipse  # one value per sample
    adc_bits: int
    excitation: NDArray[np.int64] | None = None  # of a resolver

    def __len__(self) -> int:
        return len(self.sin)

    @property
    def full_scale(self) -> int:
        return 1 << (self.adc_bits - 1)


def join(parts: Sequence[Samples]) -> Samples:
    excitations = [part.excitation for part in parts if part.excitation is not None]
    return Samples(
        sin=np.concatenate([part.sin for part in parts]),
        cos=np.concatenate([part.cos for part in parts]),
        index=np.concatenate([part.index for part in parts]),
        position=np.concatenate([part.position for part in parts]),
        ellipse=Ellipse(*map(np.concatenate, zip(*(part.ellipse for part in parts), strict=True))),
        adc_bits=parts[0].adc_bits,
        excitation=np.concatenate(excitations) if excitations else None,
    )


def quantise(level: ArrayLike, adc_bits: int) -> NDArray[np.int64]:
    """The ADC's codes for levels in fractions of full scale; it clips at the rails."""
    full_scale = 1 << (adc_bits - 1)
    codes = np.rint(np.multiply(level, full_scale))
    return np.clip(codes, -full_scale, full_scale - 1).astype(np.int64)


@dataclass(frozen=True)
class Encoder:
    """sin = Oa + Ua sin(e + phase), cos = Ob + Ub cos e, in units of `amplitude`."""

    lines: int = 1
    amplitude: float = NOMINAL_AMPLITUDE  # of full scale
    offset_sin: float | Course = 0.0
    amplitude_sin: float | Course = 1.0
    offset_cos: float | Course = 0.0
    amplitude_cos: float | Course = 1.0
    phase: float | Course = 0.0  # radians
    harmonics: tuple[Harmonic, ...] = ()
    amplitude_drift: float = 0.0  # relative change of both amplitudes, per sample
    offset_drift: float = 0.0  # change of both offsets, per sample
    noise: float = 0.0  # LSB RMS
    adc_bits: int = 14
    index: Index | None = None
    common: tuple[Modulation, ...] = ()  # factors on both amplitudes, about a fixed centre
    skew: float = 0.0  # samples by which the sine is sampled later than the cosine
    angle_errors: tuple[AngleError, ...] = ()
    poles: tuple[float, ...] = ()  # relative widths round a ring: one a line, or two
    interference: tuple[Interference, ...] = ()
    filters: tuple[float, ...] = ()  # RC of sine and cosine in samples, less the cosine's lag
    comparators: Comparators | None = None

    def __post_init__(self) -> None:
        if self.lines < 1:
            raise ValueError(f"lines must be at least 1, not {self.lines}")
        if not self.noise >= 0:
            raise ValueError(f"noise must be at least 0, not {self.noise}")
        if len(self.poles) % self.lines or not all(0 < width < np.inf for width in self.poles):
            raise ValueError(f"poles must be {self.lines} or {2 * self.lines} widths above 0")

    def sensed(self, position: Floats) -> Floats:
        """The position that the signals stand for, in lines."""
        sensed = position
        if self.poles:
            edges = np.cumsum([0, *self.poles]) * (self.lines / sum(self.poles))
            ahead = np.linspace(0, self.lines, len(edges)) - edges
            mean = np.dot(ahead[1:] + ahead[:-1], np.diff(edges)) / (2 * self.lines)
            sensed = sensed + np.interp(position % self.lines, edges, ahead - mean)
        for error in self.angle_errors:
            turns = position if error.per == "line" else position / self.lines
            wave = np.sin(2 * np.pi * error.order * (turns % 1) + error.phase)
            sensed = sensed + error.size / (2 * np.pi) * wave
        return sensed

    def with_dead(self, channel: Literal["sin", "cos"], level: float) -> Self:
        """That channel stands at `level` of full scale, and carries only its noise."""
        dead: dict[str, Any] = {
            f"amplitude_{channel}": 0,
            f"offset_{channel}": level / self.amplitude,
        }
        return replace(self, **dead)

    def ellipse(
        self, position: ArrayLike, first_sample: int = 0, speed: Floats | None = None
    ) -> Ellipse:
        """The true parameters at consecutive samples, in fractions of full scale."""
        position = np.atleast_1d(np.asarray(position, dtype=np.float64))
        mechanical = position * (2 * np.pi / self.lines)
        ages = self.amplitude_drift or self.offset_drift or self.common
        age = first_sample + np.arange(len(position), dtype=np.float64) if ages else np.zeros(())
        gain = self.amplitude * (1 + self.amplitude_drift * age)
        if self.common:
            shaft = ShaftState(
                position, speeds(position) if speed is None else speed, age, self.lines
            )
            gain = gain * np.prod([each.factor(shaft) for each in self.common], axis=0)

        def course(parameter: float | Course) -> float | Floats:
            return parameter.at(mechanical) if isinstance(parameter, Course) else float(parameter)

        values = [
            self.amplitude * (course(self.offset_sin) + self.offset_drift * age),
            self.amplitude * (course(self.offset_cos) + self.offset_drift * age),
            gain * course(self.amplitude_sin),
            gain * course(self.amplitude_cos),
            course(self.phase),
        ]
        if self.filters:
            turning = 2 * np.pi * (speeds(position) if speed is None else speed)
            sin, cos = (1 / (1 + 1j * turning * each) for each in self.filters)
            values[2:] = values[2] * abs(sin), values[3] * abs(cos), values[4] + np.angle(sin / cos)
        return Ellipse(*(np.broadcast_to(value, mechanical.shape) for value in values))

    def sample(
        self,
        position: ArrayLike,
        rng: np.random.Generator | int | None = None,
        first_sample: int = 0,
        moved: Callable[[float], Floats] | None = None,
    ) -> Samples:
        """Digitise the signals at these positions, in lines.

        A run made in chunks equals one made whole if they share `rng` and count `first_sample`.
        Skew and roll-off also need `moved(t)`: the travel in the t samples after each sample.
        Without it, that is estimated from `position`.
        """
        position = np.atleast_1d(np.asarray(position, dtype=np.float64))
        by_speed = self.common or self.filters or self.comparators
        moved = moved or partial(np.multiply, speeds(position) if by_speed or self.skew else 0)
        speed = moved(0.5) - moved(-0.5) if by_speed else None
        true = self.ellipse(position, first_sample, speed)
        sensed = self.sensed(position)
        later = moved(self.skew) if self.skew else 0.0
        if self.skew and sensed is not position:
            later = self.sensed(position + later) - sensed
        lead, angle = 2 * np.pi * later, 2 * np.pi * (sensed - np.floor(sensed))
        sin = true.offset_sin + true.amplitude_sin * self._waveform(angle + lead, true.phase)
        cos = true.offset_cos + true.amplitude_cos * self._waveform(angle + np.pi / 2, 0.0)
        for each in self.interference:
            age = first_sample + np.arange(len(position), dtype=np.float64)
            on_sin, on_cos = each.at(ShaftState(position, speeds(position), age, self.lines))
            sin, cos = sin + self.amplitude * on_sin, cos + self.amplitude * on_cos
        if self.noise:
            noise = np.random.default_rng(rng or 0).standard_normal((len(position), 2))
            noise *= self.noise / (1 << (self.adc_bits - 1))
            sin += noise[:, 0]
            cos += noise[:, 1]
        index = self._index_level(position)
        if self.comparators and speed is not None:
            index = self._counter(self.comparators, sensed, speed, moved(-1))
        return Samples(
            sin=quantise(sin, self.adc_bits),
            cos=quantise(cos, self.adc_bits),
            index=index,
            position=position,
            ellipse=true._replace(phase=true.phase + lead) if self.skew else true,
            adc_bits=self.adc_bits,
        )

    def _counter(
        self, comparators: Comparators, position: Floats, speed: Floats, back: Floats
    ) -> NDArray[np.int64]:
        """`back` leads to the position of the sample before."""
        quarters = comparators.quarters(position, speed)
        if self.index is None:
            return counter_words(quarters)
        centre = self.index.line + self.index.centre
        now, before = ((each - centre) // self.lines for each in (position, position + back))
        at_index = comparators.quarters((now + (back > 0)) * self.lines + centre, speed)
        return counter_words(quarters, at_index, now != before)

    def _waveform(self, angle: Floats, shift: float | Floats) -> Floats:
        level = np.sin(angle + shift)
        for harmonic in self.harmonics:
            own = angle + shift if harmonic.shifted else angle
            level += harmonic.size * np.sin(harmonic.order * own + harmonic.phase)
        return level

    def _index_level(self, position: Floats) -> NDArray[np.int64]:
        if self.index is None:
            return np.zeros(len(position), dtype=np.int64)
        leading_edge = self.index.line + self.index.centre - self.index.width / 2
        return ((position - leading_edge) % self.lines < self.index.width).astype(np.int64)
