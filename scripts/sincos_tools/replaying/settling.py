"""Find what a core would settle to, from a capture too short for it to get there."""

from dataclasses import replace
from typing import Any

import numpy as np

from sincos_models.cores.formats import Parameters
from sincos_tools.replaying.cores import run_core, started_core
from sincos_tools.replaying.preparation import Preparation
from sincos_tools.replaying.skew import aligned
from sincos_tools.replaying.trace import Trace
from sincos_tools.replaying.travel import Travel

WHOLE_LINE = 0.95  # the ends of a capture lie up to a sample inside the line
_ROUND = 128  # lines
_MOST_ROUNDS = 4
_PACE = 100.3  # samples per line, at most


def run_settled(prepared: Preparation, travel: Travel) -> tuple[Trace, Parameters, dict[str, Any]]:
    """The capture through a settled core, the parameters, and how the settling went.

    The capture's whole lines are played as one steady motion, round and round. A table is kept
    from learning, since it would learn these few lines by heart.
    """
    prepared = replace(prepared, settings=replace(prepared.settings, rate_table=0))
    order = np.argsort(travel.position, kind="stable")
    lines = int(travel.span + 1 - WHOLE_LINE)
    position = travel.position[order] - travel.position[order[0]]
    order, position = order[position < lines], position[position < lines]
    # Samples in another order have no skew that the core could remove.
    codes, skew = np.array(travel.codes), prepared.skew["samples"] if prepared.skew else 0
    if skew and len(travel.position) == travel.trace.samples:
        codes = aligned(codes, skew)
    sin, cos = np.rint(codes[:, order]).astype(np.int64)
    random = np.random.default_rng(0)

    sim = "model" if prepared.options.sim == "icarus" else prepared.options.sim  # for speed
    played = 0
    options, settings = (
        replace(prepared.options, sim=sim, waves=None),
        replace(prepared.settings, skew=0),
    )
    config = replace(prepared.config, comparators=False, sample_clocks=1)  # the rounds are slow
    with started_core(replace(prepared, options=options, config=config, settings=settings)) as core:
        for _ in range(_MOST_ROUNDS):
            for _ in range(-(-_ROUND // lines)):
                wanted = (np.arange(lines * _PACE) + random.random()) / _PACE
                chosen = np.unique(np.searchsorted(position, wanted, side="right") - 1)
                is_locked = core.run(sin[chosen], cos[chosen])["out_locked"][-1]
                played += lines
            if is_locked:
                break
        parameters = core.parameters()
    settling = {"lines_replayed": played, "locked": bool(is_locked)}
    return run_core(replace(prepared, start=parameters))[0], parameters, settling
