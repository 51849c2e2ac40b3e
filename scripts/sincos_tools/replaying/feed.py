"""A capture as the inputs of a core, and the loop that keeps a simulator busy with them."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sincos_models.cores.core import Signals
from sincos_models.cores.formats import counter_words
from sincos_models.judging import baselines
from sincos_tools.captures.capture import Capture, Values, chunk_ranges
from sincos_tools.progress import progress
from sincos_tools.replaying.counter import Counter, merged
from sincos_tools.scaling import Scaling

Inputs = tuple[NDArray[np.int64], NDArray[np.int64], Values | None]  # sin, cos, index


@dataclass(frozen=True)
class IndexLevel:
    threshold: float
    active_high: bool = True

    def active(self, values: Values) -> NDArray[np.bool_]:
        return (values > np.float64(self.threshold)) == self.active_high


@dataclass(frozen=True)
class Feed:
    capture: Capture
    scaling: Scaling
    adc_bits: int
    are_codes: bool  # whole numbers in the ADC's range
    index: IndexLevel | None = None
    counter: Counter | None = None
    index_centre: float = 0.0  # lines, as the core is told

    def codes(self, sin: Values, cos: Values) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        if self.are_codes and self.scaling == Scaling.of_codes(self.adc_bits):
            return sin.astype(np.int64, copy=False), cos.astype(np.int64, copy=False)
        return self.scaling.codes(sin, cos, self.adc_bits)

    def signals(self) -> Iterator[tuple[Inputs, NDArray[np.int64] | None]]:
        """With the index as a level; and any count of quarters."""
        chunks = self.capture.chunks("sin", "cos", "quarters", *["index"] * bool(self.index))
        for chunk, rows in zip(chunks, chunk_ranges(self.capture.samples), strict=True):
            level = self.index.active(chunk["index"]) if self.index else None
            count = None
            if self.counter:
                count = self.counter.quarters(chunk["quarters"], np.arange(rows.start, rows.stop))
            yield (*self.codes(chunk["sin"], chunk["cos"]), level), count

    def chunks(self) -> Iterator[Inputs]:
        """As `Core.run` takes them."""
        for (sin, cos, level), count in self.signals():
            if count is None:
                yield sin, cos, level
            elif level is None:
                yield sin, cos, counter_words(count)
            else:  # as without comparators, a pulse counts within a quarter line of its centre
                past = merged(count, baselines.angle(sin, cos)) - self.index_centre
                at_index = np.floor(4 * (np.rint(past) + self.index_centre))
                is_near = np.abs(past - np.rint(past)) < 0.25
                yield sin, cos, counter_words(count, at_index, level & is_near)


def pump(
    feed: Feed, run: Callable[..., Signals], record: Callable[[Signals], None], label: str
) -> None:
    """While `run` simulates one chunk, a thread reads the next and records the one before."""
    chunks, done = feed.chunks(), 0
    with ThreadPoolExecutor(1) as helper, progress(label, feed.capture.samples) as reach:
        upcoming = helper.submit(next, chunks, None)
        recorded: Future[None] | None = None
        while (inputs := upcoming.result()) is not None:
            upcoming = helper.submit(next, chunks, None)
            outputs = run(*inputs)
            if recorded:
                recorded.result()
            recorded = helper.submit(record, outputs)
            done += len(inputs[0])
            reach(done)
        if recorded:
            recorded.result()
