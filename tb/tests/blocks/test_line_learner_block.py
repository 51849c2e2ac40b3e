"""sincos_linearize while it learns: every speed range, outliers, steps kept and undone, loads."""

import numba
import numpy as np

from sincos_models.blocks.angle.count import COUNT
from sincos_models.blocks.build import build_constants
from sincos_models.blocks.fixed import record, zeros
from sincos_models.blocks.linearization import line_learner
from sincos_models.blocks.linearization.linearize import linearize
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.formats import LINE_NODES, LINE_PARAM, TABLE_BITS
from sincos_tb.drive.script import Script

LATENCY = 8
BUILD = build_constants(CoreConfig(line_table=True))
SETTINGS = record("line_learn freeze line_min_speed")
PARAMETERS = {"LINES": 1, "LINE_TABLE": 1, "REVOLUTION_NODES": 0}

# Samples per line (negative is backward), lines, degrees of error, and what else happens.
LEGS = (
    (70.3, 30, 1, {}),
    (70.3, 600, 1, {}),
    (70.3, 500, 3, {}),
    (90.0, 30, 2, {}),
    (-39.5, 80, 3, {"spikes": 0.002}),
    (19.1, 200, 2, {"unusable": 0.002}),
    (-9.2, 400, 2, {}),
    (5.1, 40, 1, {}),
    (300.7, 24, 2, {"reset": True, "line_min_speed": 3400}),
    (300.7, 8, 2, {"line_min_speed": 3600}),
    (-150.2, 50, 2, {"write": 17}),
    (150.2, 14, 2, {"line_learn": 0}),
    (-60.2, 90, 2, {}),
    (-2100.0, 18, 1, {"reset": True, "line_min_speed": 0}),
    (150.0, 40, 5, {"fill": (1 << TABLE_BITS - 1) - 900}),
    (64.0, 90, 5, {}),
    (150.0, 40, 5, {"fill": 900 - (1 << TABLE_BITS - 1)}),
    (64.0, 90, 5, {}),
    (77.0, 40, 2, {"fill": 0}),
    (13.0, 60, 25, {"reset": True, "sweep": 0.5}),
    (50.0, 300, 1, {"sweep": 0.3}),
    (90.0, 200, 0.1, {"reset": True, "vibration": 3}),
    *[(pace, 60, 2, {"reset": True, "growth": 2}) for pace in (50.0, 90.0, 130.0, 170.0)],
    *[(pace, 40, 0.5, {"reset": True}) for pace in (16.0, -32.0, 64.0, -128.0, 12.0, 19.1, -11.0)],
)


@numba.njit
def run_model(state, build, settings, words, counted, angles, usable):
    out = np.empty((3, len(angles)), np.int64)
    for sample, angle in enumerate(angles):
        counted.angle = angle
        out[0, sample] = linearize(build, words, words[:0], counted)[0]
        out[1, sample] = line_learner.is_learning(state)
        out[2, sample] = line_learner.is_settled(state)
        line_learner.learn_line(state, build, settings, words, 0, out[0, sample], usable[sample])
    return out


def angles_of(rng, start, pace, lines, size, events):
    samples = round(abs(pace) * lines)
    speed = (1 + events.get("sweep", 0) * np.sin(np.arange(samples) * 7 / samples)) / pace
    position = start + np.cumsum(speed)
    error = np.sin(2 * np.pi * position + 1) + 0.3 * np.sin(8 * np.pi * position)
    # An error that grows for a while defeats the steps that are on trial.
    error *= 1 + events.get("growth", 0) * np.clip(np.abs(position - start) - 18, 0, 6) / 6
    error += events.get("vibration", 0) / size * np.sin(2 * np.pi * 2.13 * position)
    noise = rng.normal(0, 0.02, samples)
    noise += rng.normal(0, 40, samples) * (rng.random(samples) < events.get("spikes", 0))
    measured = position + (size * error + noise) / 360
    return position[-1], np.floor(measured * 2**18).astype(np.int64) % 2**18


def test_the_learner_follows_its_model(play, sim, rng):
    """Icarus is slow, and one leg shows it any state that the reset leaves unknown."""
    legs = LEGS if sim == "verilator" else LEGS[:1]
    script, clocks, expected, tables, position = Script(), [], [], [], 0.0
    state, words = zeros(line_learner.LINE_LEARNER)[0], np.zeros(LINE_NODES, np.int64)
    script.idle(LINE_NODES)
    for number, (*leg, events) in enumerate(legs):
        if events.get("reset"):
            # The motion goes on, unjudged, so that the reset meets changes that are under way.
            pace, _, size, _ = legs[number - 1]
            script.samples(in_angle=angles_of(rng, position, pace, 2, size, {})[1], in_usable=1)
            script.pulse("rst", "in_valid")
            script.idle(LINE_NODES)
            state, words = zeros(line_learner.LINE_LEARNER)[0], np.zeros(LINE_NODES, np.int64)
        nodes = (
            range(LINE_NODES)
            if "fill" in events
            else [events["write"]]
            if "write" in events
            else []
        )
        for node in nodes:
            words[node] = events.get("fill", -300)
            line_learner.note_writes(state, [words[node]])
            script.set(table_param=LINE_PARAM, table_node=node, table_write=1)
            script.set(table_wdata=int(words[node]) % (1 << TABLE_BITS))
            script.pulse("table_valid")
        settings = zeros(SETTINGS)[0]
        settings.line_learn = events.get("line_learn", 1)
        settings.line_min_speed = events.get("line_min_speed", 64)
        script.set(learn=int(settings.line_learn), min_speed=int(settings.line_min_speed))
        script.idle(2)
        position, angles = angles_of(rng, position, *leg, events)
        usable = rng.random(len(angles)) >= events.get("unusable", 0)
        gaps = rng.choice([0, 0, 0, 0, 1, 9], len(angles)) * (len(clocks) % 2)
        clocks.append(script.samples(gaps, in_angle=angles, in_usable=usable))
        script.idle(2 * LATENCY)
        expected.append(run_model(state, BUILD, settings, words, zeros(COUNT)[0], angles, usable))
        tables.append(words % (1 << TABLE_BITS))
        for node in range(LINE_NODES):
            script.set(table_param=LINE_PARAM, table_node=node, table_write=0)
            script.pulse("table_valid")
        script.idle(LATENCY)

    out = play("sincos_linearize", PARAMETERS, script)
    taken, (angle, *flags) = np.concatenate(clocks), np.hstack(expected)
    model = {name: (taken, row) for name, row in zip(("learning", "settled"), flags, strict=True)}
    out.compare(model | {"out_angle": (taken + LATENCY, angle)})
    assert out["table_rvalid"].sum() == np.size(tables)
    out.expect(out["table_rvalid"] == 1, table_rdata=np.concatenate(tables))
    learning = {leg for leg, wanted in enumerate(expected) if wanted[1, -1]}
    assert learning >= {0, 6, 8, 12, 13, 15, 17, 18} & set(range(len(legs)))
    assert not learning & {1, 3, 7, 9, 10, 11, 14, 16}
