import numpy as np
import pytest

from sincos_models.drive.position import PositionModel
from sincos_models.drive.wrap import wrap
from sincos_tb.drive.script import Script

ANGLE_BITS, COUNT_BITS = 18, 32
BITS = ANGLE_BITS + COUNT_BITS


def split(position):
    return divmod(wrap(position, BITS), 1 << ANGLE_BITS)


def test_position_follows_its_model_through_presets_shifts_and_reset(play, rng):
    model, script, runs = PositionModel(ANGLE_BITS, COUNT_BITS), Script(), []
    for command in ["", *rng.permutation(["preset", "shift", "both", "invert"] * 8), "rst"]:
        value = rng.integers(1 << BITS)
        script.set(value=value)
        if command == "invert":
            model.invert = not model.invert
            script.set(invert=model.invert)
        elif command == "rst":
            model = PositionModel(ANGLE_BITS, COUNT_BITS)
            script.set(invert=0)
            script.pulse("rst")
        elif command:
            script.pulse(*(["preset", "shift"] if command == "both" else [command]))
            (model.shift if command == "shift" else model.preset)(*map(int, split(value)))
        position = np.array([0, 1 << (BITS - 1), 1 << ANGLE_BITS, *rng.integers(1 << BITS, size=5)])
        runs.append((script.samples(in_position=position), model.run(*split(position))))
    script.idle(1)
    out = play("sincos_position", {"BITS": BITS}, script)
    out["count"], out["angle"] = split(out["out_position"])
    for clocks, (count, angle) in runs:
        out.expect(clocks + 1, count=count, angle=angle)


@pytest.mark.parametrize("invert", [False, True])
def test_preset_names_the_latest_position_and_travel_counts_from_there(invert):
    model, half = PositionModel(22, 48), 1 << 21
    model.invert = invert
    model.run([-7], [half])
    model.preset((1 << 47) - 1, half)
    count, angle = model.run([-7, -7, -6], [half, 0, half])
    top = (1 << 47) - 1
    wrapped = -(1 << 47)
    assert count.tolist() == ([top, wrapped, top - 1] if invert else [top, top, wrapped])
    assert angle.tolist() == [half, 0, half]
