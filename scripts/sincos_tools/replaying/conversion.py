"""Decide how a capture's values become the codes that a core receives."""

from dataclasses import replace

import numpy as np

from sincos_tools.calibration import Calibration
from sincos_tools.captures.capture import Capture
from sincos_tools.errors import InputError
from sincos_tools.replaying.arc import LEAST_ARC
from sincos_tools.replaying.options import ReplayOptions
from sincos_tools.replaying.ring import Ring, bounding_ring
from sincos_tools.replaying.survey import Survey
from sincos_tools.replaying.waveform import NO_ANGLE, waveform_of
from sincos_tools.scaling import CODE_BITS_RANGE, MOST_MIX, Mix, Scaling

_GUESSED = (
    "the signal never traces a whole circle, so its centre is a guess and the position may be "
    "wrong; --codes or --load-cal would fix the scaling"
)


def with_code_width(options: ReplayOptions, survey: Survey) -> tuple[ReplayOptions, list[str]]:
    """Unsigned codes are centred on half their range, so their width cannot be left open."""
    low, high = _range(survey)
    ring = survey.ring
    is_biased = options.resolver or (ring and ring.is_biased)  # a carrier always swings both ways
    if not (options.codes and options.adc_bits is None and low >= 0 and is_biased):
        return options, []
    if ring and ring.sweep < 1 and not options.resolver:
        high = max(high, *ring.centre + ring.amplitude / 2)
    bits = int(high).bit_length()
    if not CODE_BITS_RANGE[0] <= bits <= CODE_BITS_RANGE[1] or bits == options.code_bits:
        return options, []
    doubt = f"the codes were taken as unsigned and {bits} bits wide; --adc-bits settles it"
    return replace(options, adc_bits=bits), [doubt]


def choose_scaling(
    capture: Capture, survey: Survey, options: ReplayOptions, loaded: Calibration | None
) -> tuple[str, Scaling, list[str]]:
    """Where the scaling comes from, the scaling, and a warning if there is a doubt about it."""
    ring, doubt = survey.ring, ""
    if options.codes:
        was_unsigned = bool(loaded and loaded.scaling.sin.centre)
        is_biased = was_unsigned or bool(ring and ring.is_biased)
        source, scaling = "codes", scaling_of_codes(capture, survey, options.code_bits, is_biased)
        if (
            ring
            and ring.sweep >= LEAST_ARC
            and scaling.sin.centre
            and np.any(_offsets(scaling, ring) > ring.amplitude)
        ):
            doubt = (
                f"no code is negative, but the signal does not circle {scaling.sin.centre:g}, "
                f"the middle of unsigned {options.code_bits}-bit codes: check --adc-bits, "
                "or leave out --codes"
            )
    elif loaded:
        source, scaling = "calibration", loaded.scaling
        if ring and ring.sweep >= LEAST_ARC and not _suits(scaling, ring):
            doubt = "the signal does not fit the calibration's scaling: is it in other units?"
    elif capture.scaling:
        source, scaling = capture.scaling
    elif ring:
        source, scaling = "capture", ring.scaling()
        doubt = _GUESSED * bool(ring.sweep < 1 and ring.phase is None and ring.is_biased)
    else:
        extremes = [survey.extremes["sin"], survey.extremes["cos"]]
        source, scaling = "capture", bounding_ring(survey.signals, extremes).scaling()
        doubt = _GUESSED * (waveform_of(survey, is_round=False) not in NO_ANGLE)
    mix = loaded.scaling.mix if loaded else _mix(options.mix, scaling, ring)
    return source, replace(scaling, mix=mix), [doubt] * bool(doubt)


def _mix(wanted: float | str | None, scaling: Scaling, ring: Ring | None) -> Mix | None:
    if wanted is None:
        return None
    ratio = 1.0
    if ring:
        ratio = ring.amplitude[0] / ring.amplitude[1] * scaling.cos.full_scale
        ratio /= scaling.sin.full_scale
    if wanted != "auto":
        return Mix.removing(float(wanted), ratio)
    if not ring or ring.phase is None or abs(np.degrees(ring.phase)) > MOST_MIX:
        raise InputError("--mix auto: the signal traces no ellipse whose phase can be measured")
    return Mix.removing(float(np.degrees(ring.phase)), ratio)


def _range(survey: Survey) -> tuple[float, float]:
    lows, highs = zip(survey.extremes["sin"], survey.extremes["cos"], strict=True)
    return min(lows), max(highs)


def scaling_of_codes(capture: Capture, survey: Survey, bits: int, is_biased: bool) -> Scaling:
    low, high = _range(survey)
    top = 1 << (bits - 1)
    # Signed codes that go round a circle are negative at times.
    is_unsigned = low >= 0 and (high >= top or is_biased)
    least = 0 if is_unsigned else -top
    if low < least or high >= least + 2 * top:
        kind = "unsigned" if is_unsigned else "signed"
        problem = f"outside {least} to {least + 2 * top - 1}, the {kind} codes of --adc-bits {bits}"
        done = 0
        for chunk in capture.chunks("sin", "cos"):
            for role, values in chunk.items():
                wide = values.astype(np.float64)
                if (wrong := (wide < least) | (wide >= least + 2 * top)).any():
                    raise capture.bad_value(
                        role,
                        done + int(wrong.argmax()),
                        f"{wide[wrong][0]:.10g} is {problem}; "
                        "without --codes the values are scaled to fit",
                    )
            done += len(chunk["sin"])
    return Scaling.of_codes(bits, is_unsigned)


def _offsets(scaling: Scaling, ring: Ring) -> np.ndarray:
    return np.abs(ring.centre - [scaling.sin.centre, scaling.cos.centre])


def _suits(scaling: Scaling, ring: Ring) -> bool:
    full_scale = np.array([scaling.sin.full_scale, scaling.cos.full_scale])
    offset, amplitude = _offsets(scaling, ring) / full_scale, ring.amplitude / full_scale
    return bool(np.all((offset + amplitude < 1.1) & (amplitude > np.maximum(offset, 0.1))))
