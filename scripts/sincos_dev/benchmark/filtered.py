"""Targets D1 to D3: the position of `sincos_filter` behind a core, both with default settings."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from sincos_models.cores.config import CoreConfig, CoreName
from sincos_models.cores.core import Signals
from sincos_models.drive import filter as model
from sincos_models.judging.metrics import floor, peak, rms
from sincos_models.signal.defects import Spike
from sincos_models.signal.encoder import Samples
from sincos_models.signal.presets import CONSTANT
from sincos_tb.backends import open_core
from sincos_tb.backends.block import play
from sincos_tb.drive.script import Script
from sincos_tools.markdown import markdown_table

MOST_NOISE = 0.4  # of the floor
MOST_LAG = 0.05  # degrees
MOST_PEAK = 0.3  # degrees
ADC_SAMPLES = 1.5  # from the sampling instant to in_valid
_SETTLING_LINES = 300
_JUDGED_SAMPLES = 20000


@dataclass(frozen=True)
class Case:
    """The constant signal at a steady speed. Spikes begin once the core has settled."""

    samples_per_line: float = 200  # negative is backward
    noise: float = 1.0  # LSB
    clocks_per_sample: int = 0  # if given, the lead cancels the whole delay at this rate
    spike: float = 0.0  # of full scale
    channel: Literal["sin", "cos"] = "sin"
    every: int = 50
    core: CoreName = "hec"
    start: float = 0.1  # lines


class Figures(NamedTuple):
    """Errors are in degrees, against where the shaft is at the time that the lead aims at."""

    floor: float
    rms: float
    mean: float
    peak: float
    unfiltered_mean: float
    unfiltered_peak: float
    spikes: int
    counted: int
    locked: float  # share of the samples


def _samples(case: Case) -> tuple[Samples, np.ndarray]:
    settling = round(_SETTLING_LINES * abs(case.samples_per_line))
    number = np.arange(settling + _JUDGED_SAMPLES)
    encoder = replace(CONSTANT, lines=32, noise=case.noise)
    clean = encoder.sample(case.start + number / case.samples_per_line, 1)
    hit = ((number - settling) % case.every == 1) & (number >= settling) & bool(case.spike)
    spiked = Spike(**{case.channel: case.spike}).apply(clean)
    sin, cos = np.where(hit, [spiked.sin, spiked.cos], [clean.sin, clean.cos])
    return replace(clean, sin=sin, cos=cos), hit


def _filtered(core: Signals, position: np.ndarray, lead: float, sim: str) -> Signals:
    script = Script(
        filter=model.DEFAULT_FILTER, window=model.DEFAULT_WINDOW, lead=model.lead_word(lead)
    )
    clocks = script.samples(
        in_angle=core["out_angle"], in_residual=core["out_residual"], in_position=position
    )
    script.idle(model.LATENCY)
    out = play("sincos_filter", {"ANGLE_BITS": 18, "BITS": 50}, script, sim=sim)
    return {name: row[clocks + model.LATENCY] for name, row in out.items()}


def measure(case: Case, sim: str = "verilator") -> Figures:
    config = CoreConfig(case.core, lines=32)
    samples, hit = _samples(case)
    with open_core(config, sim=sim) as device:
        core = device.run(samples.sin, samples.cos)
    lead = 0.0
    if case.clocks_per_sample:
        lead = ADC_SAMPLES + (config.latency + model.LATENCY) / case.clocks_per_sample
    origin = 1 << 30  # lines; keeps the position positive
    position = ((core["out_count"] + origin) << config.angle_bits) + core["out_angle"]
    out = _filtered(core, position, lead, sim)

    judged = slice(-_JUDGED_SAMPLES, None)
    true = samples.position + lead / case.samples_per_line
    error, unfiltered = (
        360 * ((words - (origin << config.angle_bits)) / 2**config.angle_bits - true)[judged]
        for words in (out["out_position"], position)
    )
    return Figures(
        floor(samples),
        rms(error),
        float(np.mean(error)),
        peak(error),
        float(np.mean(unfiltered)),
        peak(unfiltered),
        int(hit.sum()),
        int(out["out_spikes"][-1] - out["out_spikes"][judged][0]),
        float(np.mean(core["out_locked"][judged])),
    )


def table(sim: str = "verilator") -> tuple[str, bool]:
    """Each figure is the worse of the two directions. Also tells whether all are met."""

    def both_ways(case: Case) -> Figures:
        runs = [measure(replace(case, samples_per_line=pace), sim) for pace in (200, -200)]
        worst = Figures(*np.abs(runs).max(axis=0))
        return worst._replace(
            counted=min(run.counted for run in runs), locked=min(run.locked for run in runs)
        )

    quiet, led, spiked = map(
        both_ways, (Case(noise=10), Case(noise=10, clocks_per_sample=1), Case(spike=0.1))
    )
    ratio = quiet.rms / quiet.floor
    rows = [
        ("D1", "RMS over the floor", f"{ratio:.2f}", "", f"≤ {MOST_NOISE}", ratio <= MOST_NOISE),
        *(
            (name, figure, f"{value:.2g}°", f"{before:.2g}°", f"≤ {most}°", value <= most)
            for name, figure, value, before, most in (
                ("D1", "mean error", quiet.mean, quiet.unfiltered_mean, MOST_LAG),
                ("D2", "mean error", led.mean, led.unfiltered_mean, MOST_LAG),
                ("D3", "peak error", spiked.peak, spiked.unfiltered_peak, MOST_PEAK),
            )
        ),
        (
            *("D3", "spikes counted", spiked.counted, "", f"{spiked.spikes:.0f}"),
            spiked.counted == spiked.spikes,
        ),
        ("D3", "samples locked", f"{100 * spiked.locked:.3g} %", "", "100 %", spiked.locked == 1),
    ]
    cells = [(*row[:-1], "met" if row[-1] else "**missed**") for row in rows]
    header = ("", "figure", "filtered", "unfiltered", "target", "")
    return markdown_table(header, cells), all(row[-1] for row in rows)
