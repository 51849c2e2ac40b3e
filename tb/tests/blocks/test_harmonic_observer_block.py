"""sincos_harmonic_observer: which samples train, at speeds on its limit and across resets."""

from types import SimpleNamespace

import numpy as np
from block_bench import assert_outputs, bits, blank, each_clock, script_of, spells

from sincos_models.blocks.correction import harmonic
from sincos_models.blocks.learning.observer import to_port
from sincos_models.blocks.learning.update import RING
from sincos_models.cores.formats import PARAMETER_BITS

CLOCKS = 20_000
BUILD = SimpleNamespace(signal_bits=16)
RATE = 8
SETTINGS = SimpleNamespace(harmonic_enable=1, rate_harmonic=RATE, freeze=0)
UPDATE_CLOCKS = 6


def stimulus(rng):
    def flag(*odds):
        return bits(rng, CLOCKS, odds, 300)

    rows = {"tick": flag(1, 0.5), "rst": flag(0, 0.02), "inlier": flag(1, 0.7)}
    rows["done"] = flag(0.02, 0.2)
    rows["speed"] = harmonic.SLOW_SPEED - 1 + flag(0, 0.05) * rng.choice([1, 1, 300], CLOCKS)
    rows["error"] = rng.integers(-4096, 4096, CLOCKS) >> spells(rng, CLOCKS, [0, 4], 300)
    rows["phase"] = rng.integers(64, size=CLOCKS)
    return rows


def pins_of(rows):
    """An update follows its tick, unless a reset comes between."""
    in_flight = np.convolve(rows["rst"], np.ones(UPDATE_CLOCKS + 1, np.int64))[:CLOCKS] == 0
    updates = {name: rows[name] for name in ("inlier", "done", "speed", "error", "phase")}
    pins = {f"update_{name}": np.roll(row, UPDATE_CLOCKS) for name, row in updates.items()}
    pins["update_valid"] = np.pad(rows["tick"], (UPDATE_CLOCKS, 0))[:CLOCKS] & in_flight
    return pins | {"tick": rows["tick"], "rst": rows["rst"], "enable": 1, "rate": RATE}


def test_harmonic_observer_follows_its_model(play, rng):
    rows = stimulus(rng)
    script, clocks = script_of(pins_of(rows))
    script.idle(1)
    state, updates, now, expected = blank(harmonic.HARMONIC), [], 0, {}
    for clock, pins in zip(clocks, each_clock(rows), strict=True):
        if pins.rst or not updates:
            state, updates, now = (
                blank(harmonic.HARMONIC),
                [blank(harmonic.HARMONIC_UPDATE) for _ in range(RING)],
                0,
            )
        if pins.tick and not pins.rst:
            own = updates[now % RING]
            own.learn = harmonic.pick_harmonic_update(
                state, pins.inlier, pins.done, pins.phase >> 2, pins.speed
            )
            own.error, own.phase = pins.error, pins.phase
            harmonic.observe_harmonic(state, BUILD, SETTINGS, updates, now)
            now += 1
        cos, sin = (to_port(BUILD, value) % (1 << PARAMETER_BITS) for value in state.accumulators)
        expected[clock + 1] = {"values": sin << PARAMETER_BITS | cos}
    assert_outputs(play("sincos_harmonic_observer", {"BITS": BUILD.signal_bits}, script), expected)
