"""Choose the picks that no fit and no figure may use, and name them."""

from math import tau

import numpy as np

from sincos_models.signal.motion import Floats
from sincos_tools.fitting.strays import Mask, find_strays, runs_of
from sincos_tools.replaying.reference import Reference
from sincos_tools.replaying.survey import Survey

_MOST_LISTED, _MOST_NAMED = 100, 5


def bad_picks(
    survey: Survey, position: Floats, reference: Reference | None, lines: int | None
) -> Mask:
    """Those that stray from the ring or from the reference. `position` is behind one ellipse."""
    bad = survey.strays.copy()
    if reference:
        apart = np.exp(1j * tau * (position - reference.position))
        bad |= find_strays(np.angle(apart / apart.mean()), position)
    if lines and lines > 1:  # what comes back with each revolution is a defect of the disc
        place = (4 * position % (4 * lines)).astype(np.int64)
        share = (np.bincount(place, bad) / np.bincount(place).clip(1))[place]
        for first, end in runs_of(bad):
            bad[first:end] = share[first:end].mean() < 0.6
    return bad


def listed(survey: Survey, bad: Mask) -> list[dict[str, int]]:
    """The longest stretches first."""
    runs = sorted(
        survey.picks[runs_of(bad) - np.array([0, 1])].tolist(), key=lambda run: run[0] - run[1]
    )
    return [{"first": first, "last": last} for first, last in runs[:_MOST_LISTED]]


def warning(survey: Survey, bad: Mask) -> list[str]:
    names = [
        f"{run['first']}" + f" to {run['last']}" * (run["last"] > run["first"])
        for run in listed(survey, bad)[:_MOST_NAMED]
    ]
    more = " and more" * (len(runs_of(bad)) > _MOST_NAMED)
    return [
        f"samples {', '.join(names)}{more} ({100 * bad.mean():.2g} %) are off the path that the "
        "others trace, as with a loose wire; they are left out of the fit and the figures"
    ] * bool(names)
