"""What one simulation is asked to do."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.cordic import CordicModel
from sincos_models.cores.core_model import CoreModel
from sincos_models.judging.scenario import Scenario
from sincos_tb.pinout import Pinout, cordic_pinout, core_pinout
from sincos_tb.stimulus.commands import Abruptly, Command, Reset


@dataclass(frozen=True)
class Play:
    """A scenario from reset, with this pattern of idle clocks, held to its expectations."""

    scenario: Scenario
    idle: str = "none"


@dataclass(frozen=True)
class Plan:
    core: CoreConfig | CordicModel
    program: Sequence[Command | Play]  # starts after a reset, with the default settings
    waves: bool = False  # the top module is then the probe round the core
    overrides: Mapping[type, type] = field(default_factory=dict)  # for the pyuvm factory

    @cached_property
    def pinout(self) -> Pinout:
        core = self.core
        return core_pinout(core) if isinstance(core, CoreConfig) else cordic_pinout(core)

    @property
    def has_table(self) -> bool:
        return isinstance(self.core, CoreConfig) and bool(self.core.port_nodes)

    @property
    def interrupts_samples(self) -> bool:
        """Whether a control other than reset is meant to come with samples in flight."""
        abrupt = (step.command for step in self.program if isinstance(step, Abruptly))
        return any(not isinstance(command, Reset) for command in abrupt)

    def new_model(self) -> CoreModel | CordicModel:
        return CoreModel(self.core) if isinstance(self.core, CoreConfig) else self.core
