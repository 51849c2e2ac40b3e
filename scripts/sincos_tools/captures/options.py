"""What a user can say about a capture file when the file itself does not."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass

from sincos_tools.errors import InputError

PHASES = ("phase_a", "phase_b", "phase_c")
WIRES = ("sin", "cos", "sin_neg", "cos_neg", *PHASES)
ROLES = (*WIRES, "index", "ref", "excitation", "quarters")
SEPARATORS = {"semicolon": ";", "tab": "\t", "comma": ",", "space": " "}
BUS_FORMATS = ("signed", "unsigned")


@dataclass(frozen=True)
class ReadOptions:
    """Each field is the `sincos replay` flag of the same name; None means "find out"."""

    sin: str | int | None = None
    cos: str | int | None = None
    index: str | int | None = None
    ref: str | int | None = None
    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    skip_rows: int = 0
    skip_bad_rows: bool = False
    bus_format: str | None = None
    sin_neg: str | int | None = None
    cos_neg: str | int | None = None
    clock: str | int | None = None
    valid: str | int | None = None
    phases: Sequence[str | int] | None = None
    excitation: str | int | None = None
    quarters: str | int | None = None
    find_index: bool = False  # no flag: without `index`, take a column that is named like one

    def __post_init__(self) -> None:
        for flag, value, choices in (
            ("--separator", self.separator, SEPARATORS),
            ("--decimal", self.decimal, ("point", "comma")),
            ("--bus-format", self.bus_format, BUS_FORMATS),
        ):
            if value is not None and value not in choices:
                raise InputError(f"{flag} must be one of {', '.join(choices)}, not {value!r}")
        try:
            b"0000".decode(self.encoding or "ascii", errors="replace")
        except (LookupError, UnicodeError):
            raise InputError(f"--encoding {self.encoding!r} is not a known text encoding") from None
        if self.skip_rows >= sys.maxsize:
            raise InputError(f"--skip-rows is more than any file has: {self.skip_rows}")
        if self.skip_rows < 0:
            raise InputError(f"--skip-rows must not be negative, not {self.skip_rows}")
        if self.phases is not None:
            if isinstance(self.phases, str) or len(self.phases) != len(PHASES):
                raise InputError(f"--phases takes three columns, not {self.phases!r}")
            if self.asked.keys() & WIRES != set(PHASES):
                raise InputError("--phases makes the sine and cosine; leave out --sin and --cos")

    @property
    def asked(self) -> dict[str, str]:
        """The columns that were named or numbered, by role."""
        given = vars(self) | dict(zip(PHASES, self.phases or (), strict=False))
        return {role: str(given[role]) for role in ROLES if given.get(role) is not None}

    @property
    def signals(self) -> tuple[str, ...]:
        """The roles that the file must fill."""
        return PHASES if self.phases else ("sin", "cos")


@dataclass(frozen=True)
class OneChannel(ReadOptions):
    """For one of two files."""

    channels: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()  # roles whose column may be in the other file

    @property
    def signals(self) -> tuple[str, ...]:
        return self.channels
