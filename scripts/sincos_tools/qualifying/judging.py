"""One scenario on a design: its figures, and what failed."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.judging.metrics import angle_error, peak, rms
from sincos_models.signal.motion import Floats
from sincos_tb.backends.device import Row
from sincos_tb.backends.isolated import IsolatedHarness
from sincos_tb.stimulus.idle import idle_gaps
from sincos_tools.qualifying import figures
from sincos_tools.qualifying.design_run import DesignRun, join
from sincos_tools.qualifying.pairing import Misbehaviour
from sincos_tools.qualifying.scenarios import Case
from sincos_tools.qualifying.square import ABOUT, Square
from sincos_tools.qualifying.trial import Trial


class ScenarioRun:
    """`scenario` or `square` returns the errors by method, and fills in `outcome`."""

    def __init__(
        self, harness: IsolatedHarness, trial: Trial, name: str, waves: Path | None
    ) -> None:
        self._harness, self._trial, self._waves = harness, trial, waves
        self._file, self._step = trial.wiring.file, 360 / trial.wiring.turn
        self._limits = self._file.limits.get(name, {})
        self.outcome: dict[str, Any] = {
            "result": "reported",
            "failures": [],
            **figures.UNMEASURED,
            **dict.fromkeys(("settling_band_deg", "latency_clocks")),
            **{method: dict(figures.UNMEASURED) for method in ("uncorrected", "sincos_hec")},
            "waves": waves and str(waves),
        }

    def scenario(self, case: Case) -> dict[str, Floats]:
        samples = case.scenario.samples()
        truth, half = samples.position, len(samples) // 2
        band = figures.settling_band(samples, case.scenario.encoder.noise, self._step)
        estimates = figures.comparisons(samples)
        self.outcome |= {name: figures.measure(row, truth, band) for name, row in estimates.items()}
        self.outcome |= {"about": case.about, "samples": len(samples), "settling_band_deg": band}
        pauses = self._file.pins.keys() & {"in_valid", "enable"}
        gaps = idle_gaps(case.idle if pauses else "none", len(samples), np.random.default_rng(0))

        def worst(position: Floats) -> int:
            return half + int(np.argmax(np.abs(angle_error(position, truth))[half:]))

        position = self._simulate(samples.sin, samples.cos, truth, gaps, worst)
        if position is not None:
            estimates["design"] = position
            self.outcome |= figures.measure(position, truth, band)
        self._judge(countable=case.countable)
        return {name: angle_error(row, truth) for name, row in estimates.items()}

    def square(self) -> dict[str, Floats]:
        square = Square(self._file.adc_bits)
        order, errors, where = square.other_order, {}, ""
        self.outcome |= {"about": ABOUT, "samples": 2 * len(order)}
        other = self._simulate(square.sin[order], square.cos[order], square.truth[order])

        def worst(position: Floats) -> int:
            found = square.judge(position, position[order] if other is None else other, self._step)
            return int(np.argmax(np.abs(found.error)))

        position = self._simulate(square.sin, square.cos, square.truth, 0, worst)
        if position is not None and other is not None:
            error, limit, note = square.judge(position, other, self._step)
            self._limits = ({"peak": limit} if limit else {}) | self._limits
            self._trial.notes += [note] * bool(note)
            self.outcome |= {"rms_deg": rms(error), "peak_deg": peak(error)}
            errors["design"] = np.concatenate([square.error(other[np.argsort(order)]), error])
            where = f": {square.describe(position, worst(position))}"
        self._judge(where=where)
        return errors

    def _simulate(
        self,
        sin: Row,
        cos: Row,
        truth: Floats,
        gaps: ArrayLike = 0,
        worst: Callable[[Floats], int] | None = None,
    ) -> Floats | None:
        """From power-up. Only with `worst`, the sample to put the marker on, are there waves."""
        problem, waves = self._trial.silence, self._waves if worst else None
        if waves or not problem:
            run = DesignRun(self._harness, self._trial.wiring, waves)
            run.start_waves()
            try:
                results = join(run.feed(sin, cos, truth, gaps), run.finish())
                run.end(int(results.clocks[worst(results.position)]) if worst else None)
            except Misbehaviour as found:
                problem = problem or found
                run.end(found.clock)
        if problem:
            self.outcome["failures"] = [{"kind": problem.kind, "message": str(problem)}]
            return None
        seen = run.pairing.latencies if self._trial.response is None else {self._trial.response}
        self.outcome["latency_clocks"] = {"min": min(seen), "max": max(seen)}
        return results.position

    def _judge(self, countable: bool = False, where: str = "") -> None:
        outcome, limits, misses = self.outcome, self._limits, {}
        for kind, figure, title in (("limit", "rms", "RMS"), ("peak_limit", "peak", "peak")):
            limit = outcome[f"{kind}_deg"] = limits.get(figure)
            if limit is not None and (error := outcome[f"{figure}_deg"] or 0) > limit:
                misses[kind] = f"{title} error {error:.4g} deg is over the limit of {limit:g} deg"
                misses[kind] += where * (figure == "peak")
        if limits and countable and (lost := outcome["lost_counts"]):
            misses["lost_counts"] = f"lost counts: whole lines are off by up to {lost}"
        outcome["failures"] += [{"kind": kind, "message": text} for kind, text in misses.items()]
        outcome["result"] = "failed" if outcome["failures"] else "passed" if limits else "reported"
