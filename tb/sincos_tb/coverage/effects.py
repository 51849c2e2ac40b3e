"""Bins of what a played scenario's encoder did, steadily or around a reversal.

Outputs cannot show these, since a good core hides them. The accuracy check has made sure that the
core saw this scenario's very codes.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.judging.scenario import Scenario
from sincos_models.signal.amplitude import Dirt, Fade, RollOff, Runout, ShaftState, SupplyRipple
from sincos_models.signal.encoder import Course, Encoder
from sincos_models.signal.motion import positions
from sincos_tb.coverage.groups import CORES, DIRECTIONS, Group
from sincos_tb.coverage.motion import spread, turning_points

_REACH = 24  # samples to either side
_VISIBLE = 0.01  # of the amplitude
_FAST = 5  # lines in a period, at most

# Is it at work? The shaft has a column of nearby samples for each place; answer for each, or all.
Effect = Callable[[Encoder, ShaftState], ArrayLike]


def _common(kind: type, sudden: bool = False) -> Effect:
    return lambda encoder, shaft: np.any(
        [
            np.ptp(change.factor(shaft), axis=0) > _VISIBLE
            for change in encoder.common
            if type(change) is kind and (getattr(change, "samples", 0) == 1) == sudden
        ],
        axis=0,
    )


_EFFECTS: dict[str, Effect] = {
    "runout": _common(Runout),
    "supply ripple": _common(SupplyRipple),
    "step": _common(Fade, sudden=True),
    "fade": _common(Fade),
    "roll-off": _common(RollOff),
    "dirt": _common(Dirt),
    "fast errors": lambda encoder, _: any(
        abs(each.swing) >= _VISIBLE and encoder.lines <= _FAST * each.cycles
        for each in vars(encoder).values()
        if isinstance(each, Course)
    ),
    "mixed harmonics": lambda encoder, _: len({each.order for each in encoder.harmonics}) > 1,
    "skew": lambda encoder, shaft: (
        abs(encoder.skew * shaft.speed).max(axis=0) * 2 * np.pi > _VISIBLE
    ),
    "dead channel": lambda encoder, _: 0 in (encoder.amplitude_sin, encoder.amplitude_cos),
}
_MOTIONS = (*DIRECTIONS, *(f"reversing to {direction}" for direction in DIRECTIONS))

effect_bins = Group("effect", core=CORES, effect=[*_EFFECTS], motion=_MOTIONS)


def sample_effects(scenario: Scenario) -> None:
    """Steps with a defect are not counted."""
    position = positions(*(step.leg for step in scenario.steps), start=scenario.start)
    turns = dict(turning_points(position))
    places = np.union1d(spread(np.arange(0, len(position), _REACH)), [*turns]).astype(np.int64)
    encoder, begun, end = scenario.encoder, 0, 0
    for step in scenario.steps:
        first, end = end, end + step.leg.samples
        if step.encoder:
            encoder, begun = step.encoder, first
        middles = places[(places >= max(first, begun + _REACH + 1)) & (places < end)]
        if step.defect or not len(middles):
            continue
        near = np.minimum(middles + np.arange(-_REACH, _REACH + 1, 8)[:, None], end - 1)
        speed = position[near] - position[near - 1]
        shaft = ShaftState(position[near], speed, (near - begun).astype(np.float64), encoder.lines)
        motions = [(speed > 0).all(axis=0), (speed < 0).all(axis=0)]
        motions += [np.isin(middles, [t for t in turns if turns[t] == way]) for way in (1, -1)]
        for name, at_work in _EFFECTS.items():
            for number in np.flatnonzero(
                np.logical_and(motions, at_work(encoder, shaft)).any(axis=1)
            ):
                effect_bins(scenario.core, name, _MOTIONS[number])
