"""A progress bar, shown only on a terminal and only for work that takes a while."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress(label: str, total: int, unit: str = " samples") -> Iterator[Callable[[int], object]]:
    """Gives a function to call with the amount done so far."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield lambda done: None
        return
    from tqdm import tqdm

    with tqdm(desc=label, total=total, unit=unit, unit_scale=True, delay=0.5, leave=False) as bar:
        yield lambda done: bar.update(done - bar.n)
