"""An opened capture: columns of known length that can be read, in chunks, again and again."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from sincos_tools.errors import LARGEST, InputError
from sincos_tools.scaling import Scaling

CHUNK = 1 << 16  # samples; a chunk's arrays then stay in the processor's cache

Values = NDArray[Any]
Reader = Callable[[], Iterator[Values]]  # CHUNK values at a time, fewer only at the end


@dataclass(frozen=True)
class Column:
    """What a file says about one of its columns."""

    number: int  # counted from 1
    name: str = ""
    unit: str = ""
    is_ramp: bool = False  # rises in even steps, as time and sample numbers do
    radix: str = ""  # of a logic analyser's bus: hex, binary, octal, signed or unsigned
    bits: int | None = None
    is_aside: bool = False  # unlike a channel, so taken only by name or for want of another

    @property
    def label(self) -> str:
        return self.name if self.name and not self.name.isdigit() else f"column {self.number}"


@dataclass
class Capture:
    """`columns` and `readers` are keyed by role: sin, cos, and perhaps index, ref and time."""

    name: str
    samples: int
    columns: dict[str, Column]
    readers: dict[str, Reader]
    warnings: list[str] = field(default_factory=list)
    locate: Callable[[int], str] = lambda sample: f"sample {sample}"
    sample_period: float | None = None  # seconds
    time_scale: float = 1.0  # seconds = time_offset + time_scale * the time column
    time_offset: float = 0.0
    is_gapless: bool = False  # a simulation loses no samples, however uneven its time
    sin_gain: float = 1.0  # against the cosine, where making the pair has set them apart
    scaling: tuple[str, Scaling] | None = None  # and its source, where a front end has fixed it
    resolver: dict[str, Any] | None = None  # as in the summary, if these are demodulated pairs

    def chunks(self, *roles: str) -> Iterator[dict[str, Values]]:
        """Those of `roles` that the capture has."""
        present = [role for role in roles if role in self.readers]
        for parts in zip(*(self.readers[role]() for role in present), strict=True):
            yield dict(zip(present, parts, strict=True))

    def thinned(self, *roles: str) -> dict[str, Values]:
        """About 20,000 samples from the whole length."""
        step = max(1, self.samples // 20_000) | 1
        readers = {role: self.readers[role] for role in roles}
        return {
            role: np.concatenate([values[::step].copy() for values in read()])
            for role, read in readers.items()
        }

    def check_finite(self, role: str, values: Values, first_sample: int) -> None:
        usable = np.abs(values) < np.float64(LARGEST) if values.dtype.kind == "f" else np.True_
        if not usable.all():
            at = int(usable.argmin())
            raise self.bad_value(role, first_sample + at, f"{values[at]} is not a usable number")

    def bad_value(self, role: str, sample: int, problem: str) -> InputError:
        place = f"{self.name}, {self.locate(sample)}, {self.columns[role].label}"
        return InputError(f"{place}: {problem}")


@contextmanager
def damage_reported(*errors: type[Exception]) -> Iterator[None]:
    """`errors` are those by which a format's library says that it cannot go on."""
    try:
        yield
    except InputError:
        raise
    except errors as error:
        raise InputError(f"the file is damaged: {error}") from error


def read_values(file: IO[bytes], dtype: np.dtype[Any], rows: int, width: int = 1) -> Values:
    """The next `rows` rows of a binary array; EOFError if the file ends first."""
    size = rows * width * dtype.itemsize
    data = file.read(size)
    if len(data) != size:
        raise EOFError("it is cut off")
    return np.frombuffer(data, dtype).reshape(rows, width)


def chunk_ranges(samples: int) -> Iterator[range]:
    return (range(first, min(first + CHUNK, samples)) for first in range(0, samples, CHUNK))
