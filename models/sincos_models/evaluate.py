"""Run a scenario and judge it against the true angle. Memory does not grow with its length."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf, sqrt

import numpy as np

from sincos_models import metrics
from sincos_models.config import CoreConfig
from sincos_models.core import Core, Signals, position
from sincos_models.encoder import Samples
from sincos_models.expectations import ANY_FAULT, Expectation
from sincos_models.motion import Floats
from sincos_models.scenario import Scenario, Step

POSITION_FIGURES = ("rms", "peak", "lost_counts")  # those that need no flags


@dataclass(frozen=True)
class Measurement:
    step: str
    expectation: Expectation
    value: float

    @property
    def met(self) -> bool:
        limit = self.expectation.limit
        return self.value >= limit if self.expectation.at_least else self.value <= limit

    def __str__(self) -> str:
        wanted = self.expectation
        name = wanted.figure + (f"/{wanted.per}" if wanted.per else "")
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

    def __init__(self, step: Step) -> None:
        self.step = step
        self.samples = 0
        self.squares = self.floor_squares = self.travelled = 0.0
        self.last_position: float | None = None
        self.totals = dict.fromkeys(("peak", "peak_while_locked", "lost_counts"), 0.0)
        self.totals |= dict.fromkeys(("line_errors", "parameter_change"), 0.0)
        self.flag_counts = dict.fromkeys(("locked", "homed", "converged"), 0)
        self.fault_counts = np.zeros(ANY_FAULT + 1, dtype=np.int64)  # by value of out_fault
        self.first_fault: dict[int, float] = {}  # travel, by mask
        self.sticky = 0

    def add_position(self, samples: Samples, estimate: Floats, whole_lines: int | None) -> Floats:
        error = metrics.angle_error(estimate, samples.position)
        self.samples += len(samples)
        self.squares += float(np.square(error).sum())
        self._raise("peak", metrics.peak(error))
        if whole_lines is not None:
            slip = np.rint(estimate - samples.position) - whole_lines
            self._raise("lost_counts", metrics.peak(slip))
        if any(wanted.per == "floor" for wanted in self.step.expect):
            self.floor_squares += metrics.floor(samples) ** 2 * len(samples)
        return error

    def add_flags(self, samples: Samples, outputs: Signals, error: Floats) -> None:
        for flag in self.flag_counts:
            self.flag_counts[flag] += int(np.count_nonzero(outputs.get(f"out_{flag}", 0)))
        self._raise("peak_while_locked", metrics.peak(error * outputs["out_locked"]))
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

    @property
    def floor(self) -> float:
        return sqrt(self.floor_squares / self.samples)

    def figure(self, wanted: Expectation) -> float:
        if not self.samples:
            raise ValueError(f"step {self.step.label!r} has no samples to judge")
        match wanted.figure:
            case "rms":
                return sqrt(self.squares / self.samples)
            case "faulty":
                matching = np.arange(len(self.fault_counts)) & int(wanted.faults) != 0
                return float(self.fault_counts[matching].sum() / self.samples)
            case "lines_to_fault":
                return self.first_fault.get(wanted.faults, inf)
            case "sticky":
                return float(self.sticky & wanted.faults != 0)
            case flag if flag in self.flag_counts:
                return self.flag_counts[flag] / self.samples
        return self.totals[wanted.figure]


def _aligned(whole_lines: int | None, step: Step, samples: Samples, estimate: Floats) -> int | None:
    """The lines between the two positions where the first step that judges the count begins."""
    if whole_lines is None and any(wanted.figure == "lost_counts" for wanted in step.expect):
        return round(estimate[0] - samples.position[0])
    return whole_lines


def evaluate(scenario: Scenario, core: Core) -> Verdict:
    """Reset `core`, which must be a build of `scenario.config`, and run the scenario on it."""
    core.settings = scenario.settings
    core.reset()
    tallies = [_Tally(step) for step in scenario.steps]
    index, whole_lines, running = scenario.encoder.index, None, -1
    for number, samples in scenario.chunks():
        tally, step = tallies[number], scenario.steps[number]
        figures = {wanted.figure for wanted in step.expect}
        if number != running:
            running, initial = number, core.parameters()
            if step.clear_faults:
                core.clear_faults(step.clear_faults)
        outputs = core.run(samples.sin, samples.cos, samples.index)
        estimate = position(outputs, core.config)
        whole_lines = _aligned(whole_lines, scenario.steps[number], samples, estimate)
        tally.add_flags(samples, outputs, tally.add_position(samples, estimate, whole_lines))
        if "line_errors" in figures:
            tally.add_lines(samples, outputs, core.config, index.line if index else 0)
        if "sticky" in figures:
            tally.sticky = core.sticky_faults()
        if "parameter_change" in figures:
            tally.totals["parameter_change"] = metrics.peak(np.subtract(core.parameters(), initial))
    return _judge(scenario, tallies, lambda _: True)


def evaluate_method(scenario: Scenario, method: Callable[[Samples], Floats]) -> Verdict:
    """Judge anything that turns consecutive chunks into positions, on POSITION_FIGURES alone."""
    tallies = [_Tally(step) for step in scenario.steps]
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
            value = tally.figure(wanted)
            if wanted.per:
                base = tally.floor if wanted.per == "floor" else by_label[wanted.per].figure(wanted)
                value = value / base if base else inf
            measurements.append(Measurement(tally.step.label or f"step {number}", wanted, value))
    return Verdict(scenario, tuple(measurements))
