"""A short run on a perfect encoder: does the design answer, when, and by the same conventions?"""

from dataclasses import dataclass, field, replace

import numpy as np

from sincos_models.judging.metrics import angle_error, rms
from sincos_models.signal.encoder import Encoder, Samples
from sincos_models.signal.motion import Dither, Floats, positions
from sincos_tb.backends.device import Row
from sincos_tb.backends.isolated import IsolatedHarness
from sincos_tools.qualifying.design_file import LONGEST_LATENCY
from sincos_tools.qualifying.design_run import RESET_CLOCKS, DesignRun, join
from sincos_tools.qualifying.pairing import Misbehaviour
from sincos_tools.qualifying.position import within_line
from sincos_tools.qualifying.wiring import Wiring

_SWING = Dither(1.2, 3000, 3000)  # slow enough that a lag of 100 samples is still a small angle
_BEFORE_THE_STEP = 64  # samples
_FOLLOWS = 20  # degrees RMS
_WITH_GAPS = 300  # samples


@dataclass
class Trial:
    wiring: Wiring  # now with the angle's sign
    silence: Misbehaviour | None = None  # if the design never answers
    response: int | None = None  # clocks; measured only if there is no strobe to tell
    notes: list[str] = field(default_factory=list)


def try_out(harness: IsolatedHarness, wiring: Wiring) -> Trial:
    file, trial = wiring.file, Trial(wiring)
    samples = Encoder(adc_bits=file.adc_bits).sample(positions(_SWING, start=0.1))
    angle = file.pins["angle"]
    if not file.strobe:
        trial.response = _response(harness, wiring)
        if trial.response is None:
            message = (
                f"timed out: the design never answered. {angle} did not follow a step of the "
                f"inputs in {LONGEST_LATENCY} clocks; check the polarity of the reset, and any "
                "enable under [tie]"
            )
            return Trial(wiring, Misbehaviour("no_answer", message, RESET_CLOCKS))
        if not 0 <= (file.latency or 0) - trial.response < file.clocks_per_sample:
            trial.notes.append(
                f"latency is stated as {file.latency}, but {angle} first responds "
                f"{trial.response} clocks after a sample"
            )
    try:
        codes = _codes(harness, wiring, samples)
    except Misbehaviour as problem:  # any other kind is left for the scenarios to find
        trial.silence = problem if problem.kind == "no_answer" else None
        return trial
    # A port's declaration often hides that it is signed. Read wrongly, a scaled angle jumps.
    trial.wiring = wiring = min(
        (wiring, replace(wiring, signed=True)),
        key=lambda each: rms(angle_error(np.diff(within_line(codes, each)), 0)),
    )
    position, step = within_line(codes, wiring), 360 / wiring.turn
    trial.notes += _conventions(position, samples.position, angle, step)
    if "in_valid" in file.pins and not file.strobe:
        try:
            paused = within_line(_codes(harness, wiring, samples, _WITH_GAPS, gaps=3), wiring)
            changed = rms(angle_error(paused, position[:_WITH_GAPS])) > 0.1 + step
        except Misbehaviour:
            changed = True
        if changed:
            trial.notes.append(
                f"idle clocks change {angle}; if {file.pins['in_valid']} is a clock enable, make "
                "it [pins] enable, so that the latency counts only the enabled clocks"
            )
    return trial


def _codes(
    harness: IsolatedHarness,
    wiring: Wiring,
    samples: Samples,
    count: int | None = None,
    gaps: int = 0,
) -> Row:
    run = DesignRun(harness, wiring)
    return join(run.feed(samples.sin[:count], samples.cos[:count], gaps=gaps), run.finish()).codes


def _response(harness: IsolatedHarness, wiring: Wiring) -> int | None:
    """Clocks from a step of the inputs until the angle differs from that of a run without it."""
    period, encoder = wiring.file.clocks_per_sample, Encoder(adc_bits=wiring.file.adc_bits)
    for patience in (300, LONGEST_LATENCY):
        lengths = [_BEFORE_THE_STEP, patience // period + 1]
        steady, stepped = (
            DesignRun(harness, wiring).angle_by_tick(samples.sin, samples.cos, _BEFORE_THE_STEP)
            for samples in (encoder.sample(np.repeat([0.1, to], lengths)) for to in (0.1, 0.3))
        )
        for clock in np.flatnonzero(steady[: len(stepped)] != stepped[: len(steady)])[:1]:
            return int(clock)
    return None


def _conventions(position: Floats, truth: Floats, angle: str, step: float) -> list[str]:
    settled = slice(len(truth) // 8, None)
    speed = 360 * np.gradient(truth)[settled]

    def fit(sign: int) -> tuple[float, float, float]:
        """RMS of what is left by a zero in degrees and a lag in samples, and those two."""
        apart = (position - sign * truth)[settled]
        zero = np.angle(np.exp(2j * np.pi * apart).mean()) / (2 * np.pi)
        error = angle_error(apart, zero)
        slope, rest = np.polyfit(sign * speed, error, 1)
        return rms(error - slope * sign * speed - rest), 360 * zero + rest, -slope

    sign = min((1, -1), key=fit)
    left, zero, lag = fit(sign)
    if left > max(_FOLLOWS, step):
        return [
            f"{angle} does not follow atan2(sin, cos) on a perfect encoder; check angle_unit and "
            "angle_scale, and whether the inputs are offset_binary"
        ]
    notes = []
    if sign < 0:
        cause = "sin and cos seem swapped" if abs(zero - 90) < 45 else "its sign seems wrong"
        notes.append(f"{angle} runs backward: {cause}")
    elif abs(zero) > 1 + step:
        notes.append(f"{angle} is {zero:+.1f} deg from atan2(sin, cos) on a perfect encoder")
    if abs(lag) > 0.25 + 3 * left / (rms(speed) * np.sqrt(len(speed))):
        notes.append(
            f"{angle} {'lags' if lag > 0 else 'leads'} its sample by {abs(lag):.1f} samples"
        )
    return notes
