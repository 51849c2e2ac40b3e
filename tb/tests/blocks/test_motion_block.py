"""What the learner takes from the motion: blocks of samples, the speed, and the channels' delay.

Angles reach the models as int64, because their differences must wrap.
"""

from collections import defaultdict, deque
from types import SimpleNamespace

import numpy as np
from block_bench import (
    assert_outputs,
    bits,
    blank,
    close_group,
    each_clock,
    script_of,
    spells,
    words,
)

from sincos_models.blocks.correction.correct import SHEAR
from sincos_models.blocks.learning import channel_delay, observer
from sincos_models.blocks.learning.stride import STRIDE, stride
from sincos_models.blocks.learning.update import STEP_SAMPLES, UPDATE

CLOCKS = 20_000
BUILD = SimpleNamespace(signal_bits=16)
FRACTION = BUILD.signal_bits + observer.ACCUMULATOR_EXTRA
STEP_BITS = FRACTION + 1
ONE = 1 << BUILD.signal_bits - 2
MOVE = ("ends", "single", "moved", "reversed", "phase", "backward", "distance")


def shaft(rng, speeds, angle_bits):
    """The controls, and the noisy angle of a shaft that jumps between `speeds`, either way."""

    def flag(*odds):
        return bits(rng, CLOCKS, odds, 300)

    rows = {"valid_0": flag(1, 0.7), "rst": flag(0, 0, 0.002), "lost_0": flag(0, 0, 0.1)}
    speed = spells(rng, CLOCKS, speeds, 300) * spells(rng, CLOCKS, [-1, 1], 300)
    lines = np.cumsum(speed * rows["valid_0"]) + rng.normal(0, 0.005, CLOCKS) * flag(0, 1)
    return rows, np.floor(lines % 1 * (1 << angle_bits)).astype(np.int64) % (1 << angle_bits)


def test_stride_and_block_mean_follow_their_model(play, rng, cover):
    rows, rows["phase_0"] = shaft(rng, [0, 0.0002, 0.001, 0.004, 0.02, 0.13, 0.49], 6)
    residuals = words(rng, CLOCKS, 15, 100) ^ -bits(rng, CLOCKS, [0, 0.5, 1], 100)
    script, clocks = script_of(rows)
    script.idle(2)
    state, moves, means, blocks, lengths = blank(STRIDE), defaultdict(dict), {}, [], []
    for clock, pins, residual in zip(clocks, each_clock(rows), residuals.tolist(), strict=True):
        blocks.append({"begins": state.samples == 0, "doublings": state.doublings})
        moves[clock] |= blocks[-1]
        if pins.rst:
            state = blank(STRIDE)
        elif pins.valid_0:
            length = state.samples + 1
            stride(state, BUILD, np.int64(pins.phase_0), pins.lost_0, residual)
            moves[clock + 2] = {f"{name}_2": getattr(state, name) for name in MOVE}
            if state.ends:
                means[clock + 2] = {"mean_2": state.mean % (1 << BUILD.signal_bits - 1)}
                lengths.append({str(length): True})
    assert_outputs(play("sincos_stride", {}, script, unreset=[f"{n}_2" for n in MOVE]), moves)

    framing = {name: np.array([block[name] for block in blocks], np.int64) for name in blocks[0]}
    late = {"valid_1": rows["valid_0"] & ~rows["rst"], "residual_1": residuals.clip(-ONE, ONE - 1)}
    script, _ = script_of(framing | {name: np.append(0, row[:-1]) for name, row in late.items()})
    script.idle(2)
    means = {clock: mean for clock, mean in means.items() if clock <= clocks[-1] + 1}
    assert_outputs(play("sincos_block_mean", {}, script, unreset=["mean_2"]), means)
    close_group(cover, "block_length", lengths)


def test_speed_tracker_follows_its_model(play, rng):
    rows, angles = shaft(rng, [0, 0.002, 0.02, 0.1, 0.3, 0.499], 10)
    steps = (np.diff(angles, prepend=0) + 512) % 1024 - 512
    rows = {"rst": rows["rst"], "valid_1": rows["valid_0"], "step_1": steps}
    script, clocks = script_of(rows)
    script.idle(2)
    state, expected = blank(channel_delay.SPEED_TRACKER), {}
    for clock, pins in zip(clocks, each_clock(rows), strict=True):
        if pins.rst:
            state = blank(channel_delay.SPEED_TRACKER)
        elif pins.valid_1:
            step = channel_delay.track_speed(state, np.int64(pins.step_1))
            expected[clock + 2] = {"speed_step_3": step % 4}
    assert_outputs(play("sincos_speed_tracker", {}, script, unreset=["speed_step_3"]), expected)


def delay_stimulus(rng):
    def flag(*odds, length=300):
        return bits(rng, CLOCKS, odds, length)

    rows = {"tick": flag(1, 0.7), "done": flag(0.1, 0.8), "backward": flag(0, 1, length=100)}
    rows |= {name: flag(0, 0.005) & ~rows["tick"] for name in ("rst", "forget")}
    rows |= {name: flag(1, 1, 0.5) for name in ("enable", "brisk", "slow", "sheared")}
    filled = np.cumsum(rows["tick"]) > STEP_SAMPLES  # no step comes before its update
    rows["add"] = flag(1, 0.5) & rows["tick"] & filled
    rows["speed_step"] = flag(0, 0.02, 0.5) * rng.choice([-1, 1], CLOCKS)
    rows["step"] = words(rng, CLOCKS, STEP_BITS - 1, 100) ^ -flag(0, 0.5, 1)
    return rows


def test_channel_delay_follows_its_model(play, rng, cover):
    rows = delay_stimulus(rng)
    script, clocks = script_of(rows)
    script.idle(1)
    state, expected, states = blank(channel_delay.CHANNEL_DELAY), {}, []
    updates = deque([blank(UPDATE)] * STEP_SAMPLES, STEP_SAMPLES + 1)  # the latest first
    for clock, pins in zip(clocks, each_clock(rows), strict=True):
        outputs, training = {}, channel_delay.is_training(state, pins.sheared)
        if clock in expected:
            expected[clock]["training"] = training
        if pins.rst:
            state = blank(channel_delay.CHANNEL_DELAY)
        elif pins.forget:
            state.slope = 0
        elif pins.tick:
            pins.trains_delay = channel_delay.watch_direction(state, pins, pins.sheared, FRACTION)
            updates.appendleft(pins)
            unit, sign = state.slope >> channel_delay.SLOPE_SHIFT, pins.speed_step * pins.enable
            outputs["change"] = (2 * sign * unit - (sign < 0)) % (2 << STEP_BITS)  # and its carry
            due = updates[STEP_SAMPLES]
            if pins.add and due.trains_delay:
                slope = state.slope + (~pins.step if due.backward else pins.step)
                fits = observer.bound_param(BUILD, SHEAR, slope) == slope
                state.slope = slope if fits else state.slope
                direction = "backward" if due.backward else "forward"
                states.append({f"trains {direction}": fits, "at its limit": not fits})
        ramping = {"ramping": channel_delay.is_ramping(state)}
        expected[clock + 1] = outputs | ramping | {"both_ways": state.both_ways != 0}
        states.append(ramping | {"training": training})
    parameters = {"FRACTION": FRACTION}
    assert_outputs(play("sincos_channel_delay", parameters, script, unreset=["change"]), expected)
    close_group(cover, "channel_delay", states)
