"""Start the pyuvm bench from a pytest test."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.cordic import CordicModel
from sincos_tb.probe import probed
from sincos_tb.pytest_plugin import Simulate
from sincos_tb.stimulus.commands import Command
from sincos_tb.uvm.plan import Plan, Play


def run_bench(
    simulate: Simulate,
    core: CoreConfig | CordicModel,
    program: Iterable[Command | Play],
    overrides: Mapping[type, type] | None = None,
) -> Path:
    """Run a program on this build of a core, with every check; return the run's folder.

    `overrides` maps a component's class to the class that the factory builds in its place.
    """
    __tracebackhide__ = True
    plan = Plan(core, list(program), simulate.waves, overrides or {})
    top = probed(plan.pinout) if plan.waves else plan.pinout
    return simulate(
        top.module,
        top.parameters,
        module="sincos_tb.uvm.bench",
        arguments=plan,
        extra_sources=top.extra_sources,
    )
