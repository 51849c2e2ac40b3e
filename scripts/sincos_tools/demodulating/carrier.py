"""Find the frequency of a capture's carrier, and follow its phase from start to end."""

from dataclasses import dataclass
from math import tau

import numpy as np
from numpy.typing import NDArray

from sincos_models.signal.motion import Floats
from sincos_tools.captures.capture import CHUNK, Capture
from sincos_tools.demodulating.cursor import Cursor
from sincos_tools.errors import InputError

LEAST_PERIODS = 20  # sincos_resolver gives its first pair after 10
_LEAST_RATE = 2.5  # samples a period, unless they are at its peaks
_SURVEYED = 1 << 20  # samples
_TUNING_PERIODS, _BLOCK_PERIODS = 256, 8
_STRAIGHT = 1 / 24  # periods of wander, which the RTL follows by itself

Phasors = NDArray[np.complex128]


@dataclass(frozen=True, eq=False)
class Carrier:
    """By `rows` of the capture, the windings' carrier has made `cycles` from a rising zero."""

    rows: Floats
    cycles: Floats
    amplitude: float  # the largest, in the capture's units
    lead: float | None  # periods ahead of the excitation, if that was recorded

    @property
    def rate(self) -> float:
        """Samples a period."""
        return float(np.ptp(self.rows) / np.ptp(self.cycles))

    @property
    def at_peaks(self) -> bool:
        return self.rate < _LEAST_RATE

    @property
    def whole_rate(self) -> int | None:
        """That, if it is a whole number: the ADC then keeps step with the carrier."""
        whole = round(self.rate)
        return whole if np.ptp(self.cycles - self.rows / whole) < _STRAIGHT else None

    def rows_at(self, cycles: float | Floats) -> Floats:
        return np.asarray(np.interp(cycles, self.cycles, self.rows))


def find_carrier(capture: Capture) -> Carrier | None:
    """None if there is none to see, as when each period is sampled once."""
    if capture.samples < LEAST_PERIODS:
        raise _too_short(capture, f"{capture.samples} samples")
    signals = _liveliest(capture)
    power = np.sum(np.abs(np.fft.rfft(signals * np.hanning(signals.shape[1]))) ** 2, axis=0)
    # The sidebands lie either side of the carrier. Squaring the power leaves the noise out.
    frequencies = np.fft.rfftfreq(signals.shape[1])
    coarse = float(np.average(frequencies, weights=np.square(power / power.max())))
    length = min(round(_TUNING_PERIODS / coarse), signals.shape[1])
    pieces = signals[:, : signals.shape[1] // length * length].reshape(2, -1, length)
    piece = pieces[:, pieces.var(axis=2).sum(axis=0).argmax()]

    squares, total = _squares(piece)
    tones = np.abs(np.fft.fft(squares, 8 * length))
    is_modulated = tones.max() > total / 2
    if coarse > 0.45 or (coarse > 0.4 and not is_modulated):
        return _both_peaks(capture, piece)
    if not is_modulated:
        return None
    frequency = tones.argmax() / len(tones) / 2
    if frequency * _LEAST_RATE > 1:
        raise InputError(
            f"{capture.name}: {1 / frequency:.2f} samples in a period of the carrier are too few; "
            f"take {_LEAST_RATE} or more, or exactly its two peaks"
        )
    if frequency * capture.samples < LEAST_PERIODS:
        raise _too_short(capture, f"about {frequency * capture.samples:.0f}")
    return _followed(capture, frequency)


def _too_short(capture: Capture, held: str) -> InputError:
    needs = f"--resolver needs {LEAST_PERIODS} periods of the carrier"
    return InputError(f"{capture.name}: {needs}, and this holds {held}")


def _liveliest(capture: Capture) -> Floats:
    """The windings, less their means, in the part of the capture where they swing most."""
    cursors = [Cursor(capture.readers[role]) for role in ("sin", "cos")]
    length = min(_SURVEYED, capture.samples)
    starts = [*range(0, capture.samples - length, length), capture.samples - length]
    parts = (np.array([each.span(first, first + length) for each in cursors]) for first in starts)
    best = max(parts, key=lambda part: part.var(axis=1).sum())
    return best - best.mean(axis=1, keepdims=True)


def _analytic(blocks: Floats) -> Phasors:
    length = blocks.shape[-1]
    tapered = (blocks - blocks.mean(axis=-1, keepdims=True)) * np.hanning(length)
    return np.fft.ifft(2 * np.fft.rfft(tapered), length)


def _squares(windings: Floats) -> tuple[Phasors, Floats]:
    """Summed, the squares of two windings are a tone at twice the carrier, at any angle; those of a
    plain sine and cosine cancel. Also the sum that such a tone would have."""
    squares = _analytic(windings) ** 2
    return squares.sum(axis=0), np.abs(squares).sum(axis=(0, -1))


def _both_peaks(capture: Capture, piece: Floats) -> Carrier:
    first_peak = 0.25
    if "excitation" in capture.readers:
        swing = sum(
            np.diff(chunk[: len(chunk) // 2 * 2].astype(np.float64))[::2].sum()
            for chunk in capture.readers["excitation"]()
        )
        first_peak = 0.25 if swing < 0 else -0.25
    rows = np.array([0.0, capture.samples])
    amplitude = float(np.sqrt(piece.var(axis=1).sum()))
    lead = 0.0 if "excitation" in capture.readers else None
    return Carrier(rows, first_peak + rows / 2, amplitude, lead)


def _followed(capture: Capture, frequency: float) -> Carrier:
    length = round(min(max(_BLOCK_PERIODS / frequency, 64), capture.samples // 2))
    roles = [role for role in ("sin", "cos", "excitation") if role in capture.readers]
    cursors = [Cursor(capture.readers[role]) for role in roles]
    turning = np.exp(-1j * tau * frequency * np.arange(length))
    end, step = capture.samples // length * length, length * (CHUNK // length + 1)
    found = []
    for first in range(0, end, step):
        spans = [each.span(first, min(first + step, end)) for each in cursors]
        blocks = np.reshape(spans, (len(roles), -1, length))
        excitation = _analytic(blocks[-1])
        found.append(
            [
                -_squares(blocks[:2])[0] @ turning**2,
                1j * excitation @ turning,
                np.abs(excitation).sum(axis=1),
                blocks[:2].var(axis=2).sum(axis=0),
            ]
        )
    doubled, excited, excitation_size, variance = np.hstack(found)
    starts = np.arange(0, end, length)
    back = np.exp(-1j * tau * frequency * starts)
    doubled, excited = doubled * back**2, excited * back

    lead, tone, per_cycle = None, doubled, 2 * tau
    if "excitation" in roles:
        if not np.abs(excited).sum() > 0.3 * excitation_size.real.sum():
            label = capture.columns["excitation"].label
            raise InputError(f"{capture.name}: --excitation {label} is not the windings' carrier")
        lead = float(np.angle(doubled @ np.conj(excited / np.abs(excited).max()) ** 2)) / (2 * tau)
        tone, per_cycle = excited * np.exp(1j * tau * lead), tau

    # Across a dropout the phase is carried on at the frequency that is found around it.
    alive = np.abs(tone) > np.quantile(np.abs(tone), 0.9) / 4
    drift = np.angle(tone[1:] @ np.conj(tone[:-1])) / length
    middles = (starts + (length - 1) / 2)[alive]
    phase = np.unwrap(np.angle(tone[alive] * np.exp(-1j * drift * middles))) + drift * middles
    ahead = phase / per_cycle
    line = np.polyfit(middles, ahead, min(len(middles) - 1, 1))
    rows = np.array([-1.0, *middles, capture.samples])
    wander = np.interp(rows, middles, ahead - np.polyval(line, middles))
    cycles = frequency * rows + np.polyval(line, rows) + wander * (np.ptp(wander) > _STRAIGHT)
    return Carrier(rows, cycles, float(np.sqrt(2 * variance.real.max())), lead)
