"""Run a program on a back end and on the model together, and stop at the first difference."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core_model import CoreModel
from sincos_tb.backends import RtlCore, Waves, open_core
from sincos_tb.mismatch import (
    BenchFailure,
    describe,
    first_mismatch,
    model_status,
    run_model,
    table_mismatch,
)
from sincos_tb.stimulus.commands import Abruptly, Command, Feed, UseTable

_SAMPLES_BEFORE, _SAMPLES_AFTER = 2000, 200  # dumped round a difference


class Diverged(BenchFailure):
    def __init__(self, message: str, sample: int) -> None:
        super().__init__(message)
        self.sample = sample


def check_program(
    config: CoreConfig,
    program: Iterable[Command],
    sim: str = "verilator",
    random_state: int | None = None,
    waves: Path | None = None,
) -> int:
    """Return the number of samples compared, or raise `Diverged`.

    With `waves`, the program runs again to dump the samples round the difference, or the first.
    """
    commands = list(program)

    def run(dump: Waves | None = None) -> int:
        with open_core(config, None, sim, dump, internals=True, random_state=random_state) as rtl:
            return compare_program(rtl, CoreModel(config), commands)

    def window(sample: int) -> Waves | None:
        first, count = max(0, sample - _SAMPLES_BEFORE), _SAMPLES_BEFORE + _SAMPLES_AFTER
        return Waves(waves, first, count, _true_positions(commands)[first:]) if waves else None

    try:
        compared = run()
    except Diverged as failure:
        if not waves:
            raise
        sample = failure.sample
    else:
        return run(window(0)) if waves else compared
    return run(window(sample))


def _true_positions(commands: list[Command]) -> np.ndarray:
    feeds = (c.during if isinstance(c, UseTable) else c for c in commands)
    return np.concatenate([[], *(feed.truth for feed in feeds if isinstance(feed, Feed))])


def compare_program(rtl: RtlCore, model: CoreModel, commands: list[Command]) -> int:
    """`check_program` on a core that is already open."""
    fed = 0
    for number, command in enumerate(commands):
        # A back end empties the pipeline after every call, so nothing is abrupt or concurrent.
        steps: list[Any] = [command.command if isinstance(command, Abruptly) else command]
        if isinstance(command, UseTable):
            steps = [*filter(None, [command.during]), *command.accesses]
        where = f"command {number} ({type(command).__name__}, from sample {fed})"
        for step in steps:
            if isinstance(step, Feed):
                got = rtl.run(*step.codes, gaps=step.gaps)  # type: ignore[misc]
                if mismatch := first_mismatch(rtl.config, got, run_model(model, *step.codes)):
                    mismatch = replace(mismatch, sample=fed + mismatch.sample)
                    raise Diverged(f"{mismatch}\nin {where}\n{model.settings}", mismatch.sample)
                fed += len(step)
            elif (word := step.apply(rtl)) != (expected := step.apply(model)):
                read = table_mismatch(rtl.config, step.node, step.param, word, expected)
                raise Diverged(f"{read}\nin {where}", fed)
        for port, value in model_status(model).items():
            if (word := rtl.device.get(port.name)) != value:
                values = f"RTL {describe(port, word)}, model {describe(port, value)}"
                raise Diverged(f"{port.name}: {values}\nafter {where}\n{model.settings}", fed)
    for param in rtl.config.port_nodes:
        words, expected = rtl.read_words(param), model.read_words(param)
        for node in np.flatnonzero(words != expected)[:1]:
            word = table_mismatch(rtl.config, node, param, words[node], expected[node])
            raise Diverged(f"{word}\nat the end", fed)
    return fed
