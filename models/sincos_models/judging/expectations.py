"""What a step of a scenario may ask of a core."""

from dataclasses import dataclass
from typing import Literal

from sincos_models.cores.formats import Fault

ANY_FAULT = Fault(sum(Fault))

# What `per` may name beside a step. Each is a floating-point atan2 of the same codes,
FLOOR = "floor"  # given the true parameters of each sample,
FIXED_ELLIPSE = "fixed ellipse"  # given the mean of each over the step,
UNCORRECTED = "uncorrected"  # or given none.

Figure = Literal[
    "rms",  # angle error, degrees
    "peak",
    "non_repeating",  # RMS of the part of that error that does not repeat with the line
    "rms_less_delay",  # RMS once the constant delay that fits best is taken out
    "rms_less_mean",
    "peak_while_locked",
    "misfit_while_locked",  # peak error that the estimates would leave on a clean signal
    "lost_counts",  # most whole lines that the position was ever off by
    "unflagged_lost_counts",  # the same, among the samples not marked as doubtful
    "line_errors",  # samples whose out_line is not the shaft's, counted from the index
    "faulty",  # share of the samples that carry one of `faults`
    "lines_to_fault",  # travel before the first of them
    "sticky",  # 1 if one of `faults` is in fault_sticky when the step ends
    "locked",  # share of the samples
    "homed",
    "converged",
    "lock_overdue",
    "line_learning",
    "line_settled",
    "parameter_change",  # largest change of a cal_* word over the step, in LSB
]


@dataclass(frozen=True)
class Expectation:
    """`figure` is at most, or at least, `limit`.

    With `per`, the figure is first divided by the sum of `plus` and a base: the step's RMS floor,
    or the same figure of another reference or of the earlier step that has this label.
    """

    figure: Figure
    limit: float
    per: str = ""
    at_least: bool = False
    faults: Fault = ANY_FAULT
    plus: float = 0.0


def at_most(figure: Figure, limit: float, per: str = "", plus: float = 0.0) -> Expectation:
    return Expectation(figure, limit, per, plus=plus)


def at_least(figure: Figure, limit: float, faults: Fault = ANY_FAULT) -> Expectation:
    return Expectation(figure, limit, at_least=True, faults=faults)


def always(figure: Figure, faults: Fault = ANY_FAULT) -> Expectation:
    return at_least(figure, 1, faults)


def never(figure: Figure, faults: Fault = ANY_FAULT) -> Expectation:
    return Expectation(figure, 0, faults=faults)


def flagged_within(lines: float, faults: Fault = ANY_FAULT) -> Expectation:
    return Expectation("lines_to_fault", lines, faults=faults)
