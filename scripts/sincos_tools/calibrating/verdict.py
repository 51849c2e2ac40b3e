"""Say in plain words what a calibration achieved, what it cannot know, and what is at fault."""

from math import degrees, hypot
from typing import Any

import numpy as np

from sincos_tools.fitting.curves import SPEED_RATIO
from sincos_tools.replaying.arc import LEAST_ARC
from sincos_tools.replaying.verdict import HOW, Summary, angle_change, bias_notes

_ROUGH = 0.05  # degrees RMS
_WORTH_NAMING = 0.02  # degrees, and share of the largest cause

# Orders, and their likely cause. The last of each takes all the others.
_OF_A_LINE = {
    (1, 3): "a second harmonic in the signals",
    (2,): "a distorted field or grating, which the radius does not show",
    (4,): "third and fifth harmonics in the signals",
    (): "higher harmonics in the signals",
}
_OF_ONE_MAGNET = {
    (1, 3): "eccentricity of the magnet, or a second harmonic in the signals",
    (2,): "tilt or eccentricity of the magnet",
} | {orders: cause for orders, cause in _OF_A_LINE.items() if orders in ((4,), ())}
_OF_A_REVOLUTION = {
    (1,): "eccentricity",
    (2,): "tilt, or an oval disc",
    (): "uneven poles or graduation",
}


def likely_causes(summary: Summary, sin_gain: float) -> list[dict[str, Any]]:
    """Of the error as recorded. Each with the RMS that it would cause alone, the largest first."""
    if (
        summary["arc"]
        and summary["arc"]["last_deg"] - summary["arc"]["first_deg"] < 360 * LEAST_ARC
    ):
        return []  # on so short an arc, one cause passes for another
    ellipse, skew = summary["ellipse"], summary["skew"]["samples"]
    centre, amplitudes = (
        np.array([ellipse[f"{name}_sin"], ellipse[f"{name}_cos"]])
        for name in ("offset", "amplitude")
    )
    offsets = (centre - summary["scaling"]["bias"]) / amplitudes
    amplitudes /= [sin_gain, 1]
    fastest = min(capture["samples_per_line"] or np.inf for capture in summary["captures"])
    unequal = abs(amplitudes[0] - amplitudes[1]) / sum(amplitudes)
    found = [
        ("offsets", "order 1 per line", degrees(hypot(*offsets))),
        ("unequal amplitudes", "order 2 per line", degrees(unequal)),
        ("phase error", "order 2 per line", abs(ellipse["phase_deg"]) / 2),
        ("skew between the channels", "order 2 per line", abs(skew) * 180 / fastest),
    ]
    of_a_line = _OF_ONE_MAGNET if summary["lines"] == 1 else _OF_A_LINE
    for name, causes in ("line", of_a_line), ("revolution", _OF_A_REVOLUTION):
        left = dict(enumerate((summary["tables"][name] or {}).get("orders_deg", []), 1))
        for orders, cause in causes.items():
            sizes = {order: left.pop(order, 0.0) for order in orders or list(left)}
            if sizes:
                where = f"order {max(sizes, key=sizes.__getitem__)} per {name}"
                found.append((cause, where, hypot(*sizes.values())))
    least = _WORTH_NAMING * max(1.0, *(size for *_, size in found))
    return [
        {"cause": cause, "seen_at": where, "rms_deg": size / 2**0.5}
        for cause, where, size in sorted(found, key=lambda each: -each[2])
        if size > least
    ]


def doubts(summary: Summary) -> list[str]:
    """Any difference between two speeds passes for cogging, but a motor has none once a turn."""
    turn = summary["tables"]["line" if summary["lines"] == 1 else "revolution"]
    if not turn or not turn["cogging_deg"]:
        return []
    size = turn["cogging_deg"][0]
    return [
        f"the speeds differ as {size:.2g}° of cogging once per revolution would make them. That "
        "is right for an unbalanced load; if the encoder moved in between, the tables are wrong"
    ] * (size > max(0.3, turn["rms_deg"] / 10))


def judge(summary: Summary) -> dict[str, Any]:
    if errors := summary["angle_error_deg"]:
        before, after = errors["as_recorded"]["rms"], errors["calibrated"]["rms"]
        result, words = angle_change(before, after, summary["unrepeated_deg"])
        text = f"The calibration {words}, {HOW['angle' if summary['reference'] else 'motion']}."
        notes = (_reference_notes if summary["reference"] else _motion_notes)(summary)
        notes += bias_notes(summary["scaling"])
    else:
        result = "undecided"
        text = (
            "The calibration is the ellipse alone, with a phase error of "
            f"{summary['ellipse']['phase_deg']:+.2f}°. Its fit is uncertain by "
            f"{summary['ellipse_uncertainty_deg']:.2g}° RMS of angle."
        )
        notes = [
            "The radius does not show the angle error, which may be larger than that: it takes an "
            "off-centre magnet for an offset, and the ellipse then does harm. A reference (--ref), "
            "or 4 lines of steady motion, would show it and give a line table."
        ]
    if arc := summary["arc"]:
        text += (
            f" It holds for the arc that was recorded, from {arc['first_deg']:.0f}° to "
            f"{arc['last_deg']:.0f}° electrical"
            + (
                " ({:.5g} to {:.5g} on the reference)".format(*ends)
                if (ends := arc["reference"])
                else ""
            )
            + ", and not beyond."
        )
    return {"result": result, "text": text, "notes": notes + _notes(summary)}


def _reference_notes(summary: Summary) -> list[str]:
    notes = [
        "The figures include the reference's own noise and steps. An error of the reference that "
        "repeats with the position is now in the tables."
    ]
    if any(capture["held_out"] == "samples" for capture in summary["captures"]):
        notes.append(
            "The capture is so short that only single samples between the fitted ones could be "
            "held out. That does not show whether the error repeats: record three turns."
        )
    if abs(delay := summary["reference"]["delay_samples"] or 0) > 0.05:
        notes.append(
            f"The reference is {abs(delay):.2f} samples {'behind' if delay > 0 else 'ahead of'} "
            "the position. The figures allow for that."
        )
    return notes


def _motion_notes(summary: Summary) -> list[str]:
    notes = [
        "The figures include noise, and any unevenness of the motion that does not repeat. "
        "Only a reference (--ref) measures the true error."
    ]
    tables = {name: table for name, table in summary["tables"].items() if table}
    if summary["cogging_separated"]:
        size, order, name = max(
            (size, order, name)
            for name, table in tables.items()
            for order, size in enumerate(table["cogging_deg"], 1)
        )
        found = f"The most is {size:.2g}° at order {order} per {name}, at the lowest speed."
        notes.append(
            "Cogging was separated from the encoder's error, by falling with the square of the "
            f"speed as it does on a free shaft. {found if size > _WORTH_NAMING else 'None showed.'}"
        )
        return notes
    near = "These speeds are too near to" if len(summary["captures"]) > 1 else "One speed cannot"
    notes.append(
        f"{near} separate the encoder's error from cogging, or other speed ripple that repeats "
        "with the position. Any such ripple is now in the tables, and is an error at other speeds. "
        f"Add a capture at twice the speed (at least {SPEED_RATIO} times) with --also."
    )
    for name, table in tables.items():
        notes += [
            f"Order {each['order']} per {name} ({each['deg']:.2g}°) stands alone, as cogging does, "
            "and was left out of the table."
            for each in table["left_out"]
        ]
    return notes


def _notes(summary: Summary) -> list[str]:
    errors, notes = summary["angle_error_deg"], []
    for name, table in summary["tables"].items():
        if table and table["uncertainty_deg"] > _ROUGH:
            notes.append(
                f"The {name} table is itself uncertain by {table['uncertainty_deg']:.2g}° RMS. "
                "A longer or steadier run would improve it."
            )
    if summary["skew"]["source"] == "undetermined":
        notes.append(
            "This motion cannot tell skew from phase error. If the channels are not sampled "
            "together, record two speeds or both directions, or give --skew."
        )
    if summary["skew"]["register"]:
        notes.append("Removing skew delays the position by a constant half sample.")
    if summary["scaling"]["source"] != "codes":
        notes.append(
            "The file holds a scaling of the values. A calibration for hardware needs the "
            "ADC's own codes, and --codes."
        )
    if summary["freeze"]:
        notes.append(
            f"A core that goes on learning moves away from the tables "
            f"({errors['tables_learning']['rms']:.3g}° RMS), so the file sets freeze. "
            "The core then follows no drift."
        )
    if errors and not summary["tables"]["revolution"] and summary["lines"] != 1:
        notes.append(
            "Only the error within the line is corrected. On an encoder of several lines, "
            "eccentricity and uneven poles need --lines and --index."
        )
    return notes
