"""The scenarios that any design is run through. Each has two halves of equal length."""

from dataclasses import dataclass, replace
from math import radians
from typing import Any

from sincos_models.catalogue.hazards import mixed_harmonics
from sincos_models.catalogue.variant import REVOLUTION, Variant, with_headroom
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.amplitude import Dirt, Fade, RollOff, Runout, SupplyRipple
from sincos_models.signal.defects import Stuck
from sincos_models.signal.encoder import Encoder
from sincos_models.signal.motion import Chain, Dither, Leg, Ramp, Steady, rest
from sincos_models.signal.presets import CONSTANT, PAPER

PACE = 64.3  # samples per line
_FAST_PACE = 7.3


@dataclass(frozen=True)
class Case:
    about: str
    scenario: Scenario
    idle: str = "none"  # a pattern of idle clocks, for a design that has in_valid
    countable: bool = True  # False if the signals cannot tell how far the shaft went


def cases(adc_bits: int, settling_lines: int) -> dict[str, Case]:
    half, speed, fast = round(settling_lines * PACE), 1 / PACE, 1 / _FAST_PACE
    ramp = min(500, half // 8)
    start, cruise = Ramp(0, speed, ramp), Steady(speed, half)
    learning = Chain((start, Steady(speed, half - ramp)))
    perfect, stated = Encoder(noise=CONSTANT.noise), Variant("qualify", 0, 1)

    def case(about: str, encoder: Encoder = CONSTANT, leg: Leg = cruise, **more: Any) -> Case:
        encoder = with_headroom(replace(encoder, lines=REVOLUTION, adc_bits=adc_bits))
        steps = (*more.pop("first", [Step(learning)]), Step(leg))
        return Case(about, Scenario("", encoder, steps, start=0.1), **more)

    def constant(**effects: Any) -> Encoder:
        return replace(CONSTANT, **effects)

    def only(*errors: str) -> Encoder:
        return replace(perfect, **{name: getattr(CONSTANT, name) for name in errors})

    def pausing(pause: Leg) -> Leg:
        again = Steady(speed, half - pause.samples - 2 * ramp)
        return Chain((Ramp(speed, 0, ramp), pause, start, again))

    def reversing(top: float, turns: int) -> Leg:
        """From the usual speed, by even ramps to `top` the other way, and back again."""
        speeds = [speed, *(top * (-1) ** turn for turn in range(1, turns + 1))]
        lengths = [(half + turn) // turns for turn in range(turns)]
        return Chain(tuple(map(Ramp, speeds, speeds[1:], lengths)))

    hurrying = Chain((Ramp(speed, fast, half // 2), Steady(fast, half - half // 2)))
    swinging = Dither(0.2, half / 20, half)
    outage = [
        Step(Chain((start, Steady(speed, half - 3 * ramp)))),
        Step(Steady(speed, 2 * ramp), defect=Stuck(0, 0)),
    ]
    far_off = Encoder(1, 0.5, -0.3, 1.4, 0.3, 1.0, radians(20), noise=CONSTANT.noise)
    found = {
        "ideal": case("no error but the noise", perfect),
        "offset": case("offsets of +5 % and -4 %", only("offset_sin", "offset_cos")),
        "amplitude": case("amplitudes of 105 % and 93 %", only("amplitude_sin", "amplitude_cos")),
        "phase": case("a phase error of 2 deg", only("phase")),
        "constant": case("those three errors together"),
        "reversal": case("nine reversals", leg=reversing(speed, 9)),
        "rest": case("a long rest, then on again", leg=pausing(rest(half * 5 // 8))),
        "dither": case(
            "a long dither of 0.1 line, then on again",
            leg=pausing(Dither(0.1, half / 40, half * 5 // 8)),
        ),
        "fast": case(f"up to {_FAST_PACE} samples per line", leg=hurrying),
        "gaps": case("random idle clocks between the samples, given in_valid", idle="random"),
        "noise": case("10 LSB of noise", constant(noise=10)),
        "large_errors": case(
            "offsets of 30 %, an amplitude ratio of 1.4, a phase error of 20 deg", far_off
        ),
        "varying": case(
            f"the paper's encoder: errors that vary over {REVOLUTION} lines",
            replace(PAPER, noise=CONSTANT.noise),
        ),
        "harmonics": case(
            "2 % each of harmonics 2, 3 and 5", constant(harmonics=mixed_harmonics(stated))
        ),
        "runout": case(
            "both amplitudes swing by 6 %, once in 7 lines", constant(common=(Runout(0.06, 7),))
        ),
        "supply": case(
            "both amplitudes ripple by 2 %, once in 3 lines",
            constant(common=(SupplyRipple(0.02, 3 * PACE),)),
        ),
        "step": case(
            "both amplitudes drop by 20 %", constant(common=(Fade(0.8, after=half + ramp),))
        ),
        "fade": case(
            "both amplitudes fade to a quarter", constant(common=(Fade(0.25, half // 2, half),))
        ),
        "roll_off": case(
            "both amplitudes lose 30 % as the speed rises",
            constant(common=(RollOff(0.3, fast),)),
            hurrying,
        ),
        "dirt": case(
            "both amplitudes dip to half over 3 lines in every 32",
            constant(common=(Dirt(0.5, 3, 13.4),)),
        ),
        "skew": case(
            "the sine is sampled half a sample late; reversals at 20 samples per line",
            constant(skew=0.5),
            reversing(1 / 20, 9),
        ),
        "cold_swing": case(
            "a swing of 0.2 line to either side, and never a whole line",
            leg=swinging,
            first=[Step(swinging)],
        ),
        "outage": case("both signals return after an outage", first=outage, countable=False),
    }
    return {
        name: replace(each, scenario=replace(each.scenario, name=name))
        for name, each in found.items()
    }
