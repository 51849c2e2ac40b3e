"""Random broken inputs, from power-up and in service. A wrong count must always be marked."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil

from sincos_dev.search.draw import Dice
from sincos_models.catalogue.counting import MARKED, broken_from_power_up, broken_in_service
from sincos_models.catalogue.variant import CORES, HEALTHY, Variant
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.defects import Defect, Shorted, Spike, Stuck, Unsigned
from sincos_models.signal.motion import Wander, distance, travel
from sincos_tools.targets import judge_all

KNOWN_MISS = (
    "Below 16 samples per line, a break can begin like a reversal, and cost one line before it is "
    "marked. A cold start on errors near limit_residual can flag a few samples"
)
_KNOWN_SPEED = 1 / 16
_FEW = 0.003  # of the cases; the known miss excuses no more


def _broken_input(dice: Dice) -> tuple[float, Defect]:
    """An amplitude, and what is wrong with the signal."""
    amplitude, weak = dice.between(0.5, 0.85), dice.between(0.15, 0.4)
    channel, other = ("sin", "cos")[:: dice.sign()]
    bias = {channel: dice.sign() * dice.between(1.2 * weak, 0.95 - weak), other: dice.size(0.5)}
    inputs: list[tuple[float, Defect]] = [
        (amplitude, Stuck(**{channel: dice.size(1)})),
        (amplitude, Stuck(**{channel: dice.sign() * amplitude * dice.between(0.8, 1.15)})),
        (amplitude, Stuck(**{channel: dice.sign()})),
        (amplitude, Shorted()),
        (amplitude, Unsigned(int(dice.rng.integers(12, 15)))),
        (weak, Spike(**bias)),
    ]
    return inputs[dice.rng.integers(len(inputs))]


def draw_broken(seed: int, number: int) -> Scenario:
    dice = Dice(seed, number)
    amplitude, defect = _broken_input(dice)
    v = Variant(f"broken {number}", seed + 1, dice.sign())  # its seed 0 would draw nothing
    pace, core = dice.spread(10, 300), CORES[number % len(CORES)]
    if dice.happens(0.5):
        later = Wander(1 / pace, round(20 * pace), number, dwell=round(3 * pace))
        steps = broken_from_power_up(defect, v.direction / pace, later)
    else:
        steps = (
            Step(v.travel(60, 20.3), "learning", HEALTHY),
            Step(v.travel(dice.between(2, 3), pace), "sound", HEALTHY),
            *broken_in_service(defect, travel(v.direction * dice.spread(0.3, 10), pace)),
        )
    encoder = v.imperfect(amplitude, noise=dice.between(0, 4))
    scenario = v.scenario("broken", core, "", encoder, *steps)
    return replace(scenario, name=f"broken-{core}-{seed}-{number}")


def search_broken(seed: int, numbers: Sequence[int], jobs: int = 1) -> tuple[list[str], list[str]]:
    """The failures among these cases, and the misses that KNOWN_MISS covers."""
    verdicts = judge_all([draw_broken(seed, number) for number in numbers], "model", jobs)
    failures: list[str] = []
    known: list[str] = []
    for verdict in filter(lambda verdict: verdict.misses, verdicts):
        first, *_, broken, _ = verdict.scenario.steps
        fast = abs(distance(broken.leg)) > _KNOWN_SPEED * broken.leg.samples
        listed = fast and not first.defect
        small = all(miss.expectation == MARKED and miss.within(1) for miss in verdict.misses)
        false_alarm = all(miss.step == "learning" and miss.within(0.001) for miss in verdict.misses)
        line = f"{verdict.scenario.name}, {broken.defect}, {verdict.misses[0]}"
        (known if (listed and small) or false_alarm else failures).append(line)
    return (failures + known, []) if len(known) > ceil(_FEW * len(numbers)) else (failures, known)
