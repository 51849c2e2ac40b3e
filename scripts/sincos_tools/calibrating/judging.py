"""Run the core with and without the tables, and compare on the samples that were held out."""

from dataclasses import replace
from itertools import islice

import numpy as np

from sincos_models.judging import metrics
from sincos_models.signal.motion import Floats
from sincos_tools.calibrating.takes import Take
from sincos_tools.calibration import Calibration
from sincos_tools.captures.capture import CHUNK, Reader
from sincos_tools.fitting.curves import Curves
from sincos_tools.fitting.trial import Trial, compare
from sincos_tools.replaying.cores import run_core
from sincos_tools.replaying.preparation import Preparation

_RUN_UP = 100  # lines


def run_trial(takes: list[Take], curves: Curves, calibration: Calibration) -> Trial:
    """The methods are `as_recorded`, `ellipse`, `hec`, `tables_frozen` and `tables_learning`."""
    leads = [_leads(take, calibration) for take in takes]
    entries = [(each, take.homed, leads[each.take]) for take in takes for each in take.stretches]
    return compare(curves, entries, delay=0.5 * bool(calibration.skew))


def _leads(take: Take, calibration: Calibration) -> dict[str, Floats]:
    prepared, tail = take.prepared, _from_before_the_held_out(take, calibration.lines or 1)
    angles = {"as_recorded": prepared.as_recorded, "ellipse": take.position}
    for method, loaded, freeze in (
        ("hec", prepared.loaded, 0),
        ("tables_frozen", calibration, 1),
        ("tables_learning", calibration, 0),
    ):
        run = replace(tail, loaded=loaded, settings=replace(prepared.settings, freeze=freeze))
        seen = run_core(run)[0].picked("position")
        angles[method] = np.r_[np.full(len(take.position) - len(seen), np.nan), seen]
    leads = {method: metrics.angle_error(a, take.position) / 360 for method, a in angles.items()}
    if calibration.revolution_table:  # which can hold more than half a line
        for method in ("tables_frozen", "tables_learning"):
            lead = angles[method] - take.position
            leads[method] = lead - np.rint(np.nanmedian(lead))
    return leads


def _from_before_the_held_out(take: Take, lines: int) -> Preparation:
    """The capture without the chunks that the core does not need to pass the index and settle."""
    prepared, picks = take.prepared, take.prepared.survey.picks
    if prepared.feed.counter:  # a sample seldom meets the index, and lines tell little of settling
        return prepared
    first = min(int(each.rows[each.held][0]) for each in take.stretches)
    far = np.abs(take.position[:first] - take.position[first]) > lines + _RUN_UP
    chunks = int(picks[:first][far][-1]) // CHUNK if far.any() else 0

    def later(read: Reader) -> Reader:
        return lambda: islice(read(), chunks, None)

    capture, skipped = prepared.feed.capture, chunks * CHUNK
    readers = {role: later(read) for role, read in capture.readers.items()}
    capture = replace(capture, samples=capture.samples - skipped, readers=readers)
    survey = replace(prepared.survey, picks=picks[picks >= skipped] - skipped)
    return replace(prepared, feed=replace(prepared.feed, capture=capture), survey=survey)
