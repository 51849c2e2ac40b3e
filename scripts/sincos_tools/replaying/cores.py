"""Run the chosen core over a capture and, for comparison, the others."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from sincos_models.cores.core import Core, angle_tables, load_angle_tables
from sincos_models.cores.settings import SETTINGS
from sincos_tb.backends import Waves, open_cordic, open_core
from sincos_tools.calibration import Calibration
from sincos_tools.replaying.bare_cordic import BareCordic
from sincos_tools.replaying.feed import pump
from sincos_tools.replaying.options import ReplayOptions
from sincos_tools.replaying.preparation import Preparation
from sincos_tools.replaying.trace import Columns, Trace


@contextmanager
def started_core(prepared: Preparation, waves: Waves | None = None) -> Iterator[Any]:
    """A `BareCordic`, or a `Core` with any calibration loaded."""
    config, sim = prepared.config, prepared.options.sim
    if prepared.options.core == "cordic":
        with open_cordic(config.adc_bits, config.angle_bits, sim, waves=waves) as cordic:
            yield BareCordic(cordic, config, prepared.settings)
        return
    with open_core(config, prepared.settings, sim=sim, waves=waves) as core:
        if prepared.loaded:
            core.load(prepared.loaded.parameters)
            if prepared.loaded.table:
                core.load_table(prepared.loaded.table)
            load_angle_tables(core, prepared.loaded.angle_tables)
        elif prepared.start:
            core.load(prepared.start)
        yield core


def run_core(
    prepared: Preparation, sink: Callable[[Columns], None] | None = None
) -> tuple[Trace, Calibration | None]:
    """What the core did and, unless it is the CORDIC, what it has learned."""
    feed, name = prepared.feed, prepared.options.core
    if name == "design":
        from sincos_tools.qualifying.replayed import run_design

        return run_design(prepared, sink), None
    trace = Trace(prepared.config, feed.capture.samples, prepared.survey.picks, feed.scaling, sink)
    with started_core(prepared) as core:
        pump(feed, core.run, trace.record, name)
        return trace, None if name == "cordic" else _learned(core, prepared)


def rival_of(prepared: Preparation, core: str, lines: int | None) -> Preparation:
    """Another core on the same codes, from a cold start and free to learn."""
    sim = ReplayOptions.sim if prepared.options.sim == "ghdl" else prepared.options.sim
    options = replace(prepared.options, core=core, lines=lines, sim=sim)
    config = options.config(bool(prepared.pulse), prepared.config.comparators)
    absent = {n: s.default for n, s in SETTINGS.items() if s.core_only and config.top != "core"}
    settings = replace(prepared.settings, freeze=0, **absent)
    return replace(prepared, options=options, config=config, settings=settings, loaded=None)


def _learned(core: Core, prepared: Preparation) -> Calibration:
    options, config = prepared.options, prepared.config
    phase_matters = config.has_table or prepared.pulse or "index_phase" in options.settings
    tables = angle_tables(core) if config.has_angle_tables else None
    return Calibration(
        core=config.core,
        lines=options.lines,
        adc_bits=config.adc_bits,
        scaling=prepared.feed.scaling,
        parameters=core.parameters(),
        harmonics=config.harmonics,
        index_phase=prepared.settings.index_phase if phase_matters else None,
        table=core.table() if config.has_table else None,
        skew=prepared.settings.skew,
        line_table=tuple(tables.line.tolist()) if tables else (),
        revolution_table=tuple(tables.revolution.tolist()) if tables else (),
        freeze=bool(prepared.loaded and prepared.loaded.freeze and prepared.settings.freeze),
    )
