"""Dump a range of a replay for GTKWave.

This is a run of its own: it stops where the range ends, and knows the true angle, which
is found by comparing the reference with the main run.
"""

import numpy as np

from sincos_models.signal.motion import Floats
from sincos_tb.backends import Waves
from sincos_tools.progress import progress
from sincos_tools.replaying.cores import started_core
from sincos_tools.replaying.findings import Findings


def dump_waves(findings: Findings) -> None:
    prepared = findings.prepared
    first, end = prepared.options.waves_range
    end = min(end, prepared.feed.capture.samples)
    assert prepared.options.waves
    waves = Waves(prepared.options.waves, first, end - first, _true_position(findings, first, end))
    try:
        if prepared.options.design:
            from sincos_tools.qualifying.replayed import dump_design

            return dump_design(prepared, waves)
        with started_core(prepared, waves) as core, progress("waves", end) as reach:
            done, chunks = 0, prepared.feed.chunks()
            while done < end:
                inputs = [None if row is None else row[: end - done] for row in next(chunks)]
                done += len(core.run(*inputs)["out_angle"])
                reach(done)
    except BaseException:
        waves.path.unlink(missing_ok=True)
        waves.view.unlink(missing_ok=True)
        raise


def _true_position(findings: Findings, first: int, end: int) -> Floats | None:
    """The reference in lines, with the core's zero; only its fraction of a line is right."""
    if not findings.reference:
        return None
    scale, quality = findings.reference.lines_per_unit, findings.quality
    apart = quality.position - scale * findings.prepared.survey.values["ref"]
    zero = np.angle(np.exp(2j * np.pi * apart[quality.judged]).mean()) / (2 * np.pi)
    parts, done = [], 0
    for values in findings.prepared.feed.capture.readers["ref"]():
        parts.append(values[max(0, first - done) : end - done].astype(np.float64))
        if (done := done + len(values)) >= end:
            break
    return zero + scale * np.concatenate(parts)
