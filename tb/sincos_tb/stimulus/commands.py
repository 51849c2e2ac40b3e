"""What a program can ask of a core. `apply` does it to a model, or to RTL behind a back end.

In the pyuvm bench each command waits for the pipeline to empty, but for `Feed` and `Abruptly`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sincos_models.cores.core import Signals
from sincos_models.cores.formats import Parameters
from sincos_models.cores.settings import Settings
from sincos_models.signal.encoder import Samples

Row = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Feed:
    codes: tuple[Row, ...]  # a row for each sample input, in the order of the ports
    gaps: Row | int = 0  # idle clocks before each sample
    true_position: NDArray[np.float64] | None = None  # in lines
    peak_degrees: float | None = None  # the angle must stay this close to the true one

    @classmethod
    def of(cls, samples: Samples, gaps: Row | int = 0, peak_degrees: float | None = None) -> "Feed":
        return cls((samples.sin, samples.cos, samples.index), gaps, samples.position, peak_degrees)

    def __len__(self) -> int:
        return len(self.codes[0])

    @property
    def truth(self) -> NDArray[np.float64]:
        """The true position, which is NaN if there is none."""
        return np.full(len(self), np.nan) if self.true_position is None else self.true_position

    def apply(self, core: Any) -> Signals:
        return core.run(*self.codes)


@dataclass(frozen=True)
class Drain:
    """Idle until the pipeline is empty, which lets the scoreboard check the status ports."""

    def apply(self, core: Any) -> None:
        pass


@dataclass(frozen=True)
class Reset:
    clocks: int = 1

    def apply(self, core: Any) -> None:
        if hasattr(core, "reset"):  # the CORDIC's model has no state
            core.reset()


@dataclass(frozen=True)
class Configure:
    settings: Settings

    def apply(self, core: Any) -> None:
        core.settings = self.settings


@dataclass(frozen=True)
class Load:
    parameters: Parameters

    def apply(self, core: Any) -> None:
        core.load(self.parameters)


@dataclass(frozen=True)
class ClearFaults:
    mask: int

    def apply(self, core: Any) -> None:
        core.clear_faults(self.mask)


@dataclass(frozen=True)
class ActivateTable:
    anchor: int | None

    def apply(self, core: Any) -> None:
        core.activate_table(self.anchor)


@dataclass(frozen=True)
class Access:
    """One request on the table port: a write of `word`, or a read if there is none."""

    node: int
    param: int
    word: int | None = None
    gap: int = 0  # idle clocks before it

    def apply(self, core: Any) -> int | None:
        if self.word is None:
            return core.read_word(self.node, self.param)
        return core.write_word(self.node, self.param, self.word)


@dataclass(frozen=True)
class UseTable:
    """Requests on the table port, while `during` is being fed if there is one.

    Any word may be read then, but the model can follow only writes that are far from the shaft.
    """

    accesses: Sequence[Access]
    during: Feed | None = None


@dataclass(frozen=True)
class Abruptly:
    """A command with samples in flight. Unless it is a reset, values are not compared with the
    model from there to the next reset; latency, X and accuracy are still checked."""

    command: Reset | Configure | Load | ClearFaults | ActivateTable


Control = Reset | Configure | Load | ClearFaults | ActivateTable
Command = Feed | Drain | Control | UseTable | Abruptly
