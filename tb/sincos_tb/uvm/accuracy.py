"""Holds the outputs that the monitors saw against the true angle, with no model between."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pyuvm import ConfigDB, uvm_subscriber

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import Signals
from sincos_models.cores.formats import Parameters
from sincos_models.judging.evaluate import evaluate
from sincos_models.judging.metrics import angle_error
from sincos_tb.pinout import CLOCK_NS
from sincos_tb.stimulus.commands import Feed
from sincos_tb.uvm.plan import Plan, Play
from sincos_tb.uvm.recording import Epoch
from sincos_tb.uvm.scoreboard import Finding


class AccuracyCheck(uvm_subscriber):
    """Takes each `Feed` from the driver, for its true position, then each `Epoch`."""

    def build_phase(self) -> None:
        self._plan: Plan = ConfigDB().get(self, "", "plan")
        self._feeds: list[Feed] = []
        self._epochs: list[Epoch] = []
        self.findings: list[Finding] = []

    def write(self, item: object) -> None:
        if isinstance(item, Feed):
            self._feeds.append(item)
        elif isinstance(item, Epoch):
            self._epochs.append(item)

    def check_phase(self) -> None:
        self.findings = [*self._check_feeds(), *self._check_scenarios()]

    def _check_feeds(self) -> Iterator[Finding]:
        truth = np.concatenate([[], *(feed.truth for feed in self._feeds)])
        limits = np.array([feed.peak_degrees for feed in self._feeds], float)  # None is NaN
        limit = np.repeat(limits, [len(feed) for feed in self._feeds])
        pinout = self._plan.pinout
        for epoch in self._epochs:
            angle = epoch.signals["out_angle"][: len(epoch.sample_clocks)]
            samples = epoch.first_sample + np.arange(len(angle))
            error = angle_error(angle / (1 << pinout.signals["out_angle"].bits), truth[samples])
            good = np.isnan(limit[samples]) | (np.abs(error) <= limit[samples])
            for number in np.flatnonzero(~good)[:1]:
                clock, sample = epoch.clocks_of(pinout.stages[-1])[number], samples[number]
                yield Finding(
                    clock,
                    f"sample {sample} at {clock * CLOCK_NS} ns is {error[number]:+.4f} deg from "
                    f"the true angle; the limit is {limit[sample]:.4g} deg",
                    epoch.sample_clocks[number],
                )

    def _check_scenarios(self) -> Iterator[Finding]:
        remaining = iter(self._epochs)
        for scenario in (step.scenario for step in self._plan.program if isinstance(step, Play)):
            samples = scenario.samples()
            codes = (samples.sin, samples.cos, samples.index)
            epoch = next((e for e in remaining if np.array_equal(e.codes, codes)), None)
            if epoch is None or len(epoch.signals["out_angle"]) != len(samples):
                yield Finding(0, f"the monitors did not see the whole of {scenario.name}")
                return
            playback: Any = _Playback(epoch, self._plan.core)  # type: ignore[arg-type]
            for measurement in evaluate(scenario, playback).measurements:
                self.logger.info(f"{scenario.name}, {measurement}")
                if not measurement.met:
                    message = f"{scenario.name} missed {measurement}"
                    yield Finding(epoch.last_clock, message, epoch.sample_clocks[-1])


class _Playback:
    """As much of a `Core` as `evaluate` needs, answering from a recording."""

    def __init__(self, epoch: Epoch, config: CoreConfig) -> None:
        self.config = config
        self._epoch = epoch
        self._played = 0

    def run(self, sin: Any, cos: ArrayLike, index: ArrayLike) -> Signals:
        first, self._played = self._played, self._played + len(sin)
        return {name: row[first : self._played] for name, row in self._epoch.signals.items()}

    def reset(self) -> None:
        self._played = 0

    def clear_faults(self, mask: int) -> None:
        """The sequence has done it."""

    def parameters(self) -> Parameters:
        return Parameters(*(self._status(f"cal_{name}") for name in Parameters._fields))

    def sticky_faults(self) -> int:
        return self._status("fault_sticky")

    def _status(self, name: str) -> int:
        epoch, clock = self._epoch, self._epoch.start
        if self._played:
            clock = epoch.sample_clocks[self._played - 1] + epoch.pinout.drain_clocks
        return epoch.pin(name, clock)
