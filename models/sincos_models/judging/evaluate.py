"""Run a scenario and judge it against the true angle. Memory does not grow with its length."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf, isnan
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import CORE_FLAGS, Core, Signals, position
from sincos_models.cores.formats import TABLE_PARAMETERS, Ellipse, Fault, to_ellipse
from sincos_models.judging import baselines, metrics
from sincos_models.judging.error_tally import ERROR_FIGURES, ErrorTally
from sincos_models.judging.expectations import (
    ANY_FAULT,
    FIXED_ELLIPSE,
    FLOOR,
    UNCORRECTED,
    Expectation,
    Figure,
)
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.encoder import Samples
from sincos_models.signal.motion import Floats

POSITION_FIGURES = (*ERROR_FIGURES, "lost_counts")  # those that need no flags


@dataclass(frozen=True)
class Measurement:
    step: str
    expectation: Expectation
    value: float
    base: float = 1.0  # what `per` stood for

    @property
    def met(self) -> bool:
        return self.within(self.expectation.limit)

    @property
    def excess(self) -> float:
        """How far it is on the wrong side of the limit."""
        above = self.value - self.expectation.limit
        return inf if isnan(above) else -above if self.expectation.at_least else above

    def within(self, bound: float) -> bool:
        return self.value >= bound if self.expectation.at_least else self.value <= bound

    def __str__(self) -> str:
        wanted = self.expectation
        name = wanted.figure + (f"/{wanted.per}" if wanted.per else "")
        if wanted.plus:
            name = f"{wanted.figure}/({wanted.per} + {wanted.plus:.3g})"
        if wanted.faults != ANY_FAULT:
            name += f"[{wanted.faults.name}]"
        bound = "at least" if wanted.at_least else "at most"
        return f"{self.step}: {name} {self.value:.4g} ({bound} {wanted.limit:g})"


@dataclass(frozen=True)
class Verdict:
    scenario: Scenario
    measurements: tuple[Measurement, ...]

    @property
    def misses(self) -> list[Measurement]:
        return [measurement for measurement in self.measurements if not measurement.met]


class _Tally:
    """The figures of one step, gathered chunk by chunk."""

    def __init__(self, step: Step, mean: Ellipse | None) -> None:
        self.step = step
        self.figures = {wanted.figure for wanted in step.expect}
        self.errors = ErrorTally(self.figures)
        self._methods: dict[str, Callable[[Samples], Floats]] = {
            FLOOR: metrics.ideal_angle,
            FIXED_ELLIPSE: lambda samples: metrics.ideal_angle(samples, mean),
            UNCORRECTED: lambda samples: baselines.angle(samples.sin, samples.cos),
        }
        named = self._methods.keys() & {wanted.per for wanted in step.expect}
        self.references = {name: ErrorTally(self.figures) for name in named}
        self.travelled = 0.0
        self.last_position: float | None = None
        self.totals: dict[str, float] = dict.fromkeys(get_args(Figure), 0.0)
        self.flag_counts = dict.fromkeys(("locked", "homed", "converged", *CORE_FLAGS), 0)
        self.fault_counts = np.zeros(ANY_FAULT + 1, dtype=np.int64)  # by value of out_fault
        self.first_fault: dict[int, float] = {}  # travel, by mask
        self.sticky = 0

    def add_position(
        self, samples: Samples, estimate: Floats, whole_lines: int | None, faults: ArrayLike = 0
    ) -> Floats:
        if whole_lines is not None:
            slip = np.rint(estimate - samples.position) - whole_lines
            trusted = np.bitwise_and(faults, int(Fault.COUNT_DOUBTFUL)) == 0
            self._raise("lost_counts", metrics.peak(slip))
            self._raise("unflagged_lost_counts", metrics.peak(slip * trusted))
        for name, errors in self.references.items():
            errors.add(self._methods[name](samples), samples.position)
        return self.errors.add(estimate, samples.position)

    def add_flags(self, samples: Samples, outputs: Signals, error: Floats) -> None:
        for flag in self.flag_counts:
            self.flag_counts[flag] += int(np.count_nonzero(outputs.get(f"out_{flag}", 0)))
        self._raise("peak_while_locked", metrics.peak(error * outputs["out_locked"]))
        if "misfit_while_locked" in self.figures:
            estimated = to_ellipse(*(outputs[f"est_{name}"] for name in TABLE_PARAMETERS))
            misfit = np.where(outputs["out_locked"], metrics.misfit(samples, estimated), 0)
            self._raise("misfit_while_locked", metrics.peak(misfit))
        faults = outputs["out_fault"]
        self.fault_counts += np.bincount(faults, minlength=len(self.fault_counts))
        masks = [wanted.faults for wanted in self.step.expect if wanted.figure == "lines_to_fault"]
        if masks:
            before = samples.position[0] if self.last_position is None else self.last_position
            travel = self.travelled + np.cumsum(np.abs(np.diff(samples.position, prepend=before)))
            self.travelled, self.last_position = travel[-1], samples.position[-1]
            for mask in masks:
                if (flagged := np.flatnonzero(faults & int(mask))).size:
                    self.first_fault.setdefault(mask, float(travel[flagged[0]]))

    def add_lines(self, samples: Samples, outputs: Signals, config: CoreConfig, home: int) -> None:
        # The line that the output's own angle belongs to, so that noise on a wrap is no error.
        line = np.rint(samples.position - outputs["out_angle"] / (1 << config.angle_bits))
        wrong = outputs["out_line"] != (line - home) % config.lines
        self.totals["line_errors"] += int(np.count_nonzero(wrong))

    def _raise(self, figure: str, value: float) -> None:
        self.totals[figure] = float(np.maximum(self.totals[figure], value))  # keeps a NaN

    def figure(self, wanted: Expectation) -> float:
        if not (samples := self.errors.samples):
            raise ValueError(f"step {self.step.label!r} has no samples to judge")
        match wanted.figure:
            case figure if figure in ERROR_FIGURES:
                return self.errors.figure(figure)
            case "faulty":
                matching = np.arange(len(self.fault_counts)) & int(wanted.faults) != 0
                return float(self.fault_counts[matching].sum() / samples)
            case "lines_to_fault":
                return self.first_fault.get(wanted.faults, inf)
            case "sticky":
                return float(self.sticky & wanted.faults != 0)
            case flag if flag in self.flag_counts:
                return self.flag_counts[flag] / samples
        return self.totals[wanted.figure]


def _tallies(scenario: Scenario) -> list[_Tally]:
    """The fixed ellipse takes a pass of its own, to find the means."""
    sums = {
        number: np.zeros(len(Ellipse._fields))
        for number, step in enumerate(scenario.steps)
        if any(wanted.per == FIXED_ELLIPSE for wanted in step.expect)
    }
    for number, samples in scenario.chunks() if sums else ():
        if number in sums:
            sums[number] += np.sum(samples.ellipse, axis=1) / scenario.steps[number].leg.samples
    return [
        _Tally(step, Ellipse(*sums[number]) if number in sums else None)
        for number, step in enumerate(scenario.steps)
    ]


def _restore(core: Core) -> None:
    parameters, table = core.parameters(), core.table() if core.config.has_table else None
    core.reset()
    core.load(parameters)
    if table:
        core.load_table(table)


def _aligned(whole_lines: int | None, step: Step, samples: Samples, estimate: Floats) -> int | None:
    """The lines between the two positions where the first step that judges the count begins."""
    if whole_lines is None and any(wanted.figure.endswith("lost_counts") for wanted in step.expect):
        return round(estimate[0] - samples.position[0])
    return whole_lines


def evaluate(scenario: Scenario, core: Core) -> Verdict:
    """Reset `core`, which must be a build of `scenario.config`, and run the scenario on it."""
    core.settings = scenario.settings
    core.reset()
    tallies = _tallies(scenario)
    index, whole_lines, running = scenario.encoder.index, None, -1
    for number, samples in scenario.chunks():
        tally, step = tallies[number], scenario.steps[number]
        figures = tally.figures
        if number != running:
            if step.restore:
                _restore(core)
                whole_lines = None
            running, initial = number, core.parameters()
            if step.clear_faults:
                core.clear_faults(step.clear_faults)
        outputs = core.run(samples.sin, samples.cos, samples.index)
        estimate = position(outputs, core.config)
        whole_lines = _aligned(whole_lines, scenario.steps[number], samples, estimate)
        error = tally.add_position(samples, estimate, whole_lines, outputs["out_fault"])
        tally.add_flags(samples, outputs, error)
        if "line_errors" in figures:
            tally.add_lines(samples, outputs, core.config, index.line if index else 0)
        if "sticky" in figures:
            tally.sticky = core.sticky_faults()
        if "parameter_change" in figures:
            tally.totals["parameter_change"] = metrics.peak(np.subtract(core.parameters(), initial))
    return _judge(scenario, tallies, lambda _: True)


def evaluate_method(scenario: Scenario, method: Callable[[Samples], Floats]) -> Verdict:
    """Judge anything that turns consecutive chunks into positions, on POSITION_FIGURES alone."""
    tallies = _tallies(scenario)
    whole_lines = None
    for number, samples in scenario.chunks():
        estimate = method(samples)
        whole_lines = _aligned(whole_lines, scenario.steps[number], samples, estimate)
        tallies[number].add_position(samples, estimate, whole_lines)
    return _judge(scenario, tallies, lambda wanted: wanted.figure in POSITION_FIGURES)


def _judge(
    scenario: Scenario, tallies: list[_Tally], applies: Callable[[Expectation], bool]
) -> Verdict:
    by_label = {tally.step.label: tally for tally in tallies}
    measurements = []
    for number, tally in enumerate(tallies):
        for wanted in filter(applies, tally.step.expect):
            value, base = tally.figure(wanted), 1.0
            if reference := tally.references.get(wanted.per):
                base = reference.figure("rms" if wanted.per == FLOOR else wanted.figure)
            elif wanted.per:
                base = by_label[wanted.per].figure(wanted)
            value = value / (base + wanted.plus) if base + wanted.plus else inf
            label = tally.step.label or f"step {number}"
            measurements.append(Measurement(label, wanted, value, base))
    return Verdict(scenario, tuple(measurements))
