"""sincos_commit: the size of each change, and the very word on which `converged` moves."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from block_bench import assert_outputs, blank

from sincos_models.blocks.table.table import CONVERGENCE, commit_word
from sincos_models.cores.formats import TABLE_PARAMETERS
from sincos_models.cores.settings import Settings
from sincos_tb.drive.script import Script
from sincos_tb.stimulus.random_program import random_words

BUILD = SimpleNamespace(nodes=6, commit_shift=1)
PARAMS = range(len(TABLE_PARAMETERS))
TOTAL_BITS = 23


def configure(script, rng):
    rates = rng.integers(16, size=len(PARAMS)) * (rng.random(len(PARAMS)) < 0.8)
    levels = {
        "freeze": int(rng.random() < 0.1),
        "rate_table": int(rng.integers(16)),
        "limit_converged": int(rng.choice([1, 3, 130, 255])),
    }
    script.set(**levels, rates=sum(int(rate) << 4 * param for param, rate in enumerate(rates)))
    params = {f"rate_{name}": int(rate) for name, rate in zip(TABLE_PARAMETERS, rates, strict=True)}
    return Settings(**levels, **params)


def commit_node(script, rng, state, settings, expected):
    node, chained = int(rng.integers(BUILD.nodes)), int(rng.random() < 0.9)
    full, partial = int(rng.random() < 0.7), int(rng.random() < 0.7)
    unsteady = int(rng.random() < 0.1)
    totals = random_words(rng, TOTAL_BITS, len(PARAMS)) >> rng.choice([0, 12, 18, *[21] * 9])
    for param in PARAMS:
        # Freeze comes and goes between the words of a node too.
        if rng.random() < (0.6 if settings.freeze else 0.01 if param else 0.12):
            script.idle(7)
            settings = replace(settings, freeze=1 - settings.freeze)
            script.set(freeze=settings.freeze)
        word = {"node": node, "param": param, "chained": chained, "total": int(totals[param])}
        word |= {"exponent": int(rng.integers(4)), "unsteady": unsteady, "pending": 1}
        script.set(**{f"{name}_0": value for name, value in word.items()})
        script.set(full_0=full, partial_0=partial)
        word |= {"partial": not full, "total": word["total"] * (full or partial)}
        table = np.zeros((BUILD.nodes, len(PARAMS)), np.int64)
        commit_word(state, BUILD, settings, table, SimpleNamespace(**word))
        learning = not settings.freeze and settings.rate_table > 0
        outputs = [(1, "commit_1", learning), (6, "converged_6", state.converged)]
        if learning:
            outputs += [(1, "node_1", node), (1, "param_1", param)]
            outputs += [(5, "change_5", table[node, param] % (1 << 17))]
        for delay, name, value in outputs:
            expected.setdefault(script.clocks + delay, {})[name] = value
        script.pulse("pending_0")
        script.idle(int(rng.integers(2)) + (param == PARAMS[-1]))
    return settings


@pytest.mark.parametrize("sim", ["verilator"])  # alone, its data outputs start as X on Icarus
def test_commit_follows_its_model(play, rng):
    script, state, expected = Script(), blank(CONVERGENCE), {}
    for _ in range(200):
        settings = configure(script, rng)
        for _ in range(rng.integers(1, 16)):
            settings = commit_node(script, rng, state, settings, expected)
        script.idle(7)
        if rng.random() < 0.1:
            script.pulse(str(rng.choice(["rst", "forget"])))
            state = blank(CONVERGENCE)
    parameters = {"NODES": BUILD.nodes, "NODE_BITS": 3, "TOTAL_BITS": TOTAL_BITS}
    out = play("sincos_commit", parameters | {"SHIFT": BUILD.commit_shift}, script)
    assert_outputs(out, expected)
