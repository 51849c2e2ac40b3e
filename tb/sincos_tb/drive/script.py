"""The inputs of a block on every clock, written down before the simulation starts."""

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.blocks.fixed import Words


class Script:
    """Starts with one clock of reset. An input is 0 until it is set, and then holds its value."""

    def __init__(self, **levels: int) -> None:
        self.clocks = 0
        self._changes: dict[str, list[tuple[ArrayLike, ArrayLike]]] = {}
        self.set(**levels)
        self.pulse("rst")

    def set(self, **levels: int) -> None:
        for name, level in levels.items():
            self._change(name, [self.clocks], [level])

    def idle(self, clocks: int) -> None:
        self.clocks += clocks

    def pulse(self, *names: str) -> None:
        self.set(**dict.fromkeys(names, 1))
        self.idle(1)
        self.set(**dict.fromkeys(names, 0))

    def samples(self, gaps: ArrayLike = 0, **rows: ArrayLike) -> Words:
        """Each sample with `in_valid`, then its gap of idle clocks. Returns their clocks."""
        length = max(np.size(row) for row in rows.values())
        periods = 1 + np.broadcast_to(np.asarray(gaps, np.int64), length)
        clocks = self.clocks + np.cumsum(periods) - periods
        for name, row in rows.items():
            self._change(name, clocks, np.broadcast_to(row, length))
        self._change("in_valid", clocks + 1, np.zeros(length))
        self._change("in_valid", clocks, np.ones(length))
        self.idle(int(periods.sum()))
        return clocks

    def names(self) -> list[str]:
        return list(self._changes)

    def row(self, name: str) -> Words:
        """One input's value on every clock."""
        values = np.zeros(self.clocks + 1, np.int64)
        changed_at = np.zeros_like(values)
        for clocks, levels in self._changes.get(name, ()):
            values[np.asarray(clocks)] = levels
            changed_at[np.asarray(clocks)] = clocks
        return values[np.maximum.accumulate(changed_at)][:-1]

    def _change(self, name: str, clocks: ArrayLike, levels: ArrayLike) -> None:
        self._changes.setdefault(name, []).append((clocks, levels))
