"""Say in plain words what the figures of a replay mean, or why they cannot be judged."""

from typing import Any

from sincos_tools.replaying.quality import Quality
from sincos_tools.replaying.survey import Survey

LEAST_LINES = 20  # of travel, for HEC to settle and then be measured
LEAST_REVOLUTIONS = 4  # for IHEC's table
SLOWEST_FOR_TABLE = 8.5  # samples a line
_LEAST_ANGLES = 9  # of 16; noise can spread 4 angles, too few to learn from, over 8
_MARKED = 1.2  # a smaller ratio of errors is no real change
_SHAPELESS = 20  # percent of radius residual
_OFTEN = 0.01  # of the samples

Summary = dict[str, Any]


def judge(summary: Summary, quality: Quality, survey: Survey) -> dict[str, Any]:
    result, text = _obstacle(summary, quality, survey) or _outcome(summary)
    return {"result": result, "text": text, "notes": _notes(summary, result)}


def _obstacle(summary: Summary, quality: Quality, survey: Survey) -> tuple[str, str] | None:
    def share(fault: str) -> float:
        return summary["faults"].get(fault, {"samples": 0})["samples"] / summary["samples"]

    pace, travel = quality.samples_per_line, summary["travel"]
    residual = min(summary["radius_residual_percent"].values())
    if share("amplitude_low") > 0.5:
        return "no_signal", "Cannot judge: the signal is too small for most of the capture."
    if (residual > _SHAPELESS or share("overspeed") > _OFTEN) and not survey.ring:
        return "no_signal", "Cannot judge: the two channels do not trace a circle."
    if share("overspeed") > _OFTEN:
        return "too_fast", (
            f"Too fast to judge: {share('overspeed'):.0%} of the samples step by more than the "
            "core can follow, so lines may be lost. Sample faster or turn more slowly."
        )
    must_learn = summary["core"] != "cordic" and not summary["calibration"]["loaded"]
    if (must_learn and quality.distance < LEAST_LINES) or travel["span_lines"] < 1:
        return "too_short", (
            f"Too short to judge: the capture travels {quality.distance:.1f} lines and spans "
            f"{travel['span_lines']:.1f}. Record at least {LEAST_LINES} whole lines."
        )
    few_angles = quality.angles_seen < _LEAST_ANGLES
    if pace and must_learn and few_angles and not summary["locked"]["samples"]:
        return "too_fast", (
            f"Too fast to judge: at {pace:.1f} samples a line the same few angles repeat, and "
            "the core cannot learn from them. Sample faster or change the speed."
        )
    return None


def _outcome(summary: Summary) -> tuple[str, str]:
    core, errors = summary["core"], summary["angle_error_deg"]
    residual = summary["radius_residual_percent"]
    if core == "cordic":
        return "uncorrected", (
            f"The CORDIC corrects nothing. The radius residual is {residual['before']:.3g} % RMS"
            + (f" and the angle error {errors['uncorrected']['rms']:.3g}° RMS." if errors else ".")
        )
    if errors:
        what, unit = "angle error", "°"
        before, after = errors["uncorrected"]["rms"], errors[core]["rms"]
    else:
        what, unit = "radius residual", " %"
        before, after = residual["before"], residual["after"]
    change = f"from {before:.3g}{unit} to {after:.3g}{unit} RMS"
    change += "" if summary["locked"]["samples"] else ", but never locks"
    if before > _MARKED * after:
        return "improved", f"{core.upper()} cuts the {what} {change}."
    if after > _MARKED * before:
        return "worse", f"{core.upper()} makes the {what} worse: it goes {change}."
    return "unchanged", f"{core.upper()} makes little difference: the {what} goes {change}."


def _notes(summary: Summary, result: str) -> list[str]:
    core, errors, locked = summary["core"], summary["angle_error_deg"], summary["locked"]
    notes = []
    if not errors:
        notes.append(
            "These figures are radius residual, not angle error: a round figure does not prove "
            "a true angle. Only a reference (--ref) shows that."
        )
    if summary["scaling"]["source"] != "codes":
        notes.append(
            "The figures before correction are those of the centred and scaled signal: "
            "what the scaling removed is not credited to the core."
        )
    if result in ("no_signal", "too_fast", "too_short"):
        return notes
    if core != "cordic" and not locked["samples"]:
        notes.append("To lock, the radius residual must stay under the setting limit_lock.")
    elif core != "cordic" and not locked["at_end"]:
        notes.append("The core locked, but was no longer locked at the end.")
    if summary["faults"]:
        notes.append(f"Faults were flagged: {', '.join(summary['faults']).replace('_', ' ')}.")
    if errors and "ihec" not in errors:
        notes.append("To compare IHEC too, give --lines.")
    if core == "ihec" or (errors and "ihec" in errors):
        notes += _table_notes(summary)
    ripples = (summary["spectrum_percent"] or {}).get("after")
    if (
        ripples
        and not summary["harmonics"]
        and ripples["orders"][3] > summary["radius_residual_percent"]["after"] > 0.1
    ):
        notes.append(
            "Most of what remains is a ripple four times a line. If a third harmonic causes it, "
            "--harmonics removes it; if a fifth does, that doubles its angle error."
        )
    return notes


def _table_notes(summary: Summary) -> list[str]:
    travel, lines = summary["travel"], summary["lines"]
    if summary["core"] == "ihec" and summary["calibration"]["loaded"]:
        return []
    if (travel["samples_per_line"] or SLOWEST_FOR_TABLE) < SLOWEST_FOR_TABLE:
        return [
            f"Too fast to judge IHEC: its table needs {SLOWEST_FOR_TABLE} samples a line to start, "
            f"and the capture typically has {travel['samples_per_line']:.1f}."
        ]
    if travel["distance_lines"] < (LEAST_REVOLUTIONS - 0.05) * lines:
        return [
            f"Too short to judge IHEC: its table needs about {LEAST_REVOLUTIONS} revolutions, "
            f"and the capture has {travel['distance_lines'] / lines:.2g}."
        ]
    return []
