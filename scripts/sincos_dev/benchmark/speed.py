"""Targets T1 and T2: the speed and memory of `sincos replay`, beside their baselines."""

import sys
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from sincos_dev.benchmark import stopwatch
from sincos_dev.benchmark.accuracy import verdict_cell
from sincos_models.cores.config import CoreConfig, CoreName
from sincos_models.cores.settings import Settings
from sincos_models.judging.scenario import CHUNK
from sincos_models.signal.presets import PAPER
from sincos_tb.backends import open_core
from sincos_tb.toolchain import run_tool
from sincos_tools.markdown import markdown_table
from sincos_tools.simulation import simulate

SAMPLES = 20_000_000
SHORTER = 5  # the capture that memory is compared with is this many times shorter
LEAST_SHARE = 0.7  # T1
MOST_GROWTH = 1.1  # what counts as flat memory
_PACE = 64.3


@dataclass(frozen=True)
class Run:
    samples: int
    seconds: float
    megabytes: float

    @property
    def rate(self) -> float:
        return self.samples / self.seconds


@dataclass(frozen=True)
class Speeds:
    core: CoreName
    bare_rate: float  # samples a second
    verilator: Run
    model: Run
    shorter: Run

    @property
    def checks(self) -> tuple[bool, bool, bool]:
        return (
            self.verilator.rate >= LEAST_SHARE * self.bare_rate,
            self.verilator.megabytes <= MOST_GROWTH * self.shorter.megabytes,
            self.model.rate > self.verilator.rate,
        )


def _replay(capture: Path, samples: int, config: CoreConfig, sim: str) -> Run:
    """The whole command, from starting Python to the finished output file."""
    output = capture.with_name("out.npz")
    command = [sys.executable, "-m", "sincos_tools.cli", "replay", str(capture), "--codes"]
    command += ["--core", config.core, "--lines", str(config.lines), "--sim", sim]
    printed = run_tool([sys.executable, "-m", stopwatch.__name__, *command, "-o", str(output)])
    output.unlink()
    seconds, megabytes = map(float, printed.splitlines()[-1].split())
    return Run(samples, seconds, megabytes)


def _bare_rate(capture: Path, config: CoreConfig) -> float:
    with np.load(capture) as arrays, open_core(config, Settings(), sim="verilator") as core:
        sin, cos = arrays["sin"], arrays["cos"]
        return len(sin) / core.bare_loop(sin, cos)


def measure(samples: int = SAMPLES) -> list[Speeds]:
    lengths = {"warm-up": CHUNK, "shorter": samples // SHORTER, "long": samples}
    configs = (CoreConfig("hec"), CoreConfig("ihec", lines=PAPER.lines))
    with TemporaryDirectory() as folder:
        captures = {name: Path(folder, f"{name}.npz") for name in lengths}
        for name, length in lengths.items():
            simulate("paper", captures[name], travel=length / _PACE, samples_per_line=_PACE)

        def replay(name: str, config: CoreConfig, sim: str) -> Run:
            return _replay(captures[name], lengths[name], config, sim)

        measured = []
        for config in configs:
            for sim in ("verilator", "model"):
                replay("warm-up", config, sim)  # so that no build is timed
            speeds = Speeds(
                config.core,
                bare_rate=_bare_rate(captures["shorter"], config),
                verilator=replay("long", config, "verilator"),
                model=replay("long", config, "model"),
                shorter=replay("shorter", config, "verilator"),
            )
            measured.append(speeds)
    return measured


def table(measured: list[Speeds]) -> str:
    rows = []
    for speeds in measured:
        name, rtl, shorter = speeds.core.upper(), speeds.verilator, speeds.shorter
        figures = (
            (
                "T1",
                f"{name}: replay on Verilator",
                f"≥ {LEAST_SHARE} times",
                f"{rtl.rate / 1e6:.2f} MS/s, {rtl.rate / speeds.bare_rate:.2f} times",
                f"bare C++ loop: {speeds.bare_rate / 1e6:.2f} MS/s",
            ),
            (
                "T1",
                f"{name}: peak memory, {rtl.samples / 1e6:g} million samples",
                "flat",
                f"{rtl.megabytes:.0f} MB",
                f"{shorter.samples / 1e6:g} million: {shorter.megabytes:.0f} MB",
            ),
            (
                "T2",
                f"{name}: replay on the bit-true model",
                "faster",
                f"{speeds.model.rate / 1e6:.2f} MS/s",
                f"on Verilator: {rtl.rate / 1e6:.2f} MS/s",
            ),
        )
        for (*label, result, beside), met in zip(figures, speeds.checks, strict=True):
            rows.append((*label, verdict_cell(result, met), beside))
    return markdown_table(
        ("", "figure", "target", "measured", "beside"), sorted(rows, key=lambda row: row[0])
    )
