"""What a step of a scenario may ask of a core."""

from dataclasses import dataclass
from typing import Literal

from sincos_models.formats import Fault

ANY_FAULT = Fault(sum(Fault))

Figure = Literal[
    "rms",  # angle error, degrees
    "peak",
    "peak_while_locked",
    "lost_counts",  # most whole lines that the position was ever off by
    "line_errors",  # samples whose out_line is not the shaft's, counted from the index
    "faulty",  # share of the samples that carry one of `faults`
    "lines_to_fault",  # travel before the first of them
    "sticky",  # 1 if one of `faults` is in fault_sticky when the step ends
    "locked",  # share of the samples
    "homed",
    "converged",
    "parameter_change",  # largest change of a cal_* word over the step, in LSB
]


@dataclass(frozen=True)
class Expectation:
    """`figure` is at most, or at least, `limit`.

    With `per`, the figure is first divided by the step's floor ("floor") or by the same figure of
    the earlier step that has this label.
    """

    figure: Figure
    limit: float
    per: str = ""
    at_least: bool = False
    faults: Fault = ANY_FAULT


def at_most(figure: Figure, limit: float, per: str = "") -> Expectation:
    return Expectation(figure, limit, per)


def at_least(figure: Figure, limit: float, faults: Fault = ANY_FAULT) -> Expectation:
    return Expectation(figure, limit, at_least=True, faults=faults)


def always(figure: Figure, faults: Fault = ANY_FAULT) -> Expectation:
    return at_least(figure, 1, faults)


def never(figure: Figure, faults: Fault = ANY_FAULT) -> Expectation:
    return Expectation(figure, 0, faults=faults)


def flagged_within(lines: float, faults: Fault = ANY_FAULT) -> Expectation:
    return Expectation("lines_to_fault", lines, faults=faults)
