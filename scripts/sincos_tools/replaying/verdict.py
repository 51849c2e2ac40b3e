"""Say in plain words what the figures of a replay mean, or why they cannot be judged."""

from typing import Any

from sincos_tools.replaying.quality import Quality
from sincos_tools.replaying.settling import WHOLE_LINE

LEAST_LINES = 20  # of travel, for HEC to settle and then be measured
LEAST_REVOLUTIONS = 4  # for IHEC's table
SLOWEST_FOR_TABLE = 8.5  # samples per line
_LEAST_ANGLES = 9  # of 16; noise can spread 4 angles, too few to learn from, over 8
MARKED = 1.2  # a smaller ratio of errors is no real change
_SHAPELESS = 20  # percent of radius residual
_OFTEN = 0.01  # of the samples
MOST_PHASE = 45  # degrees that the cores can correct
_EASY_PHASE = 25  # degrees; beyond, a cold start is slow and the default alarm level is near
_DROWNED = 0.25  # noise, of the amplitude
_HARMONIC = 0.2  # percent of the radius

NOT_SINE_AND_COSINE = {
    "square": (
        "these are square waves, as from a digital (A/B quadrature) encoder. They hold no angle "
        "between their edges; the cores need analogue sine and cosine signals."
    ),
    "carrier": (
        "both channels are a modulated carrier, as from a resolver. Demodulate them first, "
        "or sample once per period of the excitation, at its peak."
    ),
    "in_phase": (
        "the two channels trace a line, not a circle. One may be dead, both may be the same "
        "signal, or they may be the carrier of a resolver that hardly turns."
    ),
}

Summary = dict[str, Any]


def judge(summary: Summary, quality: Quality, question: str) -> dict[str, Any]:
    """`question` is what stands in the way of using a reference that was given."""
    obstacle = _obstacle(summary, quality)
    result, text = obstacle or _outcome(summary)
    if question and not obstacle and result != "uncorrected":
        result, text = "undecided", f"Cannot judge the angle: {question}. {text}"
    notes = _provisos(summary)
    if not obstacle:
        notes += _notes(summary, quality) + _harmonic_notes(summary) + _line_table_notes(summary)
    basis = "angle" if summary["angle_error_deg"] else "radius"
    return {"result": result, "basis": None if obstacle else basis, "text": text, "notes": notes}


def _obstacle(summary: Summary, quality: Quality) -> tuple[str, str] | None:
    def share(fault: str) -> float:
        return summary["faults"].get(fault, {"samples": 0})["samples"] / summary["samples"]

    travel, pace = quality.travel, summary["travel"]["samples_per_line"]
    residual = min(summary["radius_residual_percent"].values())
    if share("amplitude_low") > 0.5:
        return "no_signal", "Cannot judge: the signal is too small for most of the capture."
    waveform = summary["signal"]["waveform"]
    is_shapeless = residual > _SHAPELESS or share("overspeed") > _OFTEN
    if waveform in ("square", "carrier") or (waveform == "in_phase" and is_shapeless):
        return "no_signal", f"Cannot judge: {NOT_SINE_AND_COSINE[waveform]}"
    if is_shapeless and not travel.survey.ring:
        return "no_signal", "Cannot judge: the two channels do not trace a circle."
    if advice := _phase_advice(summary, MOST_PHASE):
        return "not_quadrature", f"Not in quadrature: {advice}"
    if travel.averaged and (share("overspeed") > _OFTEN or travel.core_slips):
        return "too_noisy", (
            f"Too noisy to judge: the signal is slow, but noise of {travel.noise:.0%} of its "
            "amplitude makes the core lose count. Filter it ahead of the core, or average "
            f"{travel.averaged[0]} samples, as was done here to measure the travel."
        )
    if travel.noise > _DROWNED and not travel.averaged:
        return "too_noisy", (
            f"Too noisy to judge: with noise of {travel.noise:.0%} of the amplitude, lines may "
            "be lost or gained. Filter the signals, and sample faster."
        )
    if share("overspeed") > _OFTEN:
        return "too_fast", (
            f"Too fast to judge: {share('overspeed'):.0%} of the samples step by more than the "
            "core can follow, so lines may be lost. Sample faster or turn more slowly."
        )
    if travel.span < WHOLE_LINE:
        return "too_short", (
            f"Too short to judge: the capture spans {travel.span:.2f} of a line. "
            f"Record at least one whole line, and {LEAST_LINES} to see the core learn."
        )
    must_learn = summary["core"] in ("hec", "ihec") and not summary["calibration"]["loaded"]
    few_angles = quality.angles_seen < _LEAST_ANGLES
    if pace and must_learn and few_angles and not summary["locked"]["samples"]:
        return "too_fast", (
            f"Too fast to judge: at {pace:.1f} samples per line the same few angles repeat, and "
            "the core cannot learn from them. Sample faster or change the speed."
        )
    return None


def _phase_advice(summary: Summary, beyond: float) -> str:
    ellipse = summary["signal"]["ellipse"]
    if not ellipse or abs(phase := ellipse["phase_deg"]) <= beyond or summary["scaling"]["mix"]:
        return ""
    return (
        f"the phase error is {phase:+.1f}°, so the channels are {90 - phase:.1f}° apart, not 90°. "
        f"The cores correct {MOST_PHASE}° at most; --mix auto puts a fixed mix ahead of them "
        "that brings the channels into quadrature, and prints it."
    )


def _outcome(summary: Summary) -> tuple[str, str]:
    core, errors = summary["core"], summary["angle_error_deg"]
    residual = summary["radius_residual_percent"]
    if core == "cordic":
        return "uncorrected", (
            f"The CORDIC corrects nothing. The radius residual is {residual['before']:.3g} % RMS"
            + (f" and the angle error {errors['uncorrected']['rms']:.3g}° RMS." if errors else ".")
        )
    if core == "design" and not errors:
        return "undecided", "The design's angle can be judged only against a reference (--ref)."
    if errors:
        what, unit = "angle error", "°"
        before, after = errors.get("as_recorded", errors["uncorrected"])["rms"], errors[core]["rms"]
    else:
        what, unit = "radius residual", " %"
        before, after = residual["before"], residual["after"]
    change = f"from {before:.3g}{unit} to {after:.3g}{unit} RMS"
    name = core.upper()
    if core == "design":
        name = "The design"
    elif summary["settled"]:
        name = f"Once settled, {name}"
        change += ", but never locks" * (not summary["settled"]["locked"])
    elif not summary["locked"]["samples"]:
        change += ", but never locks"
    if before > MARKED * after:
        return "improved", f"{name} cuts the {what} {change}."
    if after > MARKED * before:
        return "worse", f"{name} makes the {what} worse: it goes {change}."
    return "unchanged", f"{name} makes little difference: the {what} goes {change}."


def _provisos(summary: Summary) -> list[str]:
    errors, notes = summary["angle_error_deg"], []
    if summary["signal"]["waveform"] in ("square", "carrier"):
        return []
    if not errors:
        notes.append(
            "These figures are radius residual, not angle error: a round figure does not prove "
            "a true angle. Only a reference (--ref) shows that."
        )
    if errors and "as_recorded" in errors:
        notes.append(
            "Centring and scaling already made the angle worse, so the verdict compares with "
            "the angle of the values as recorded."
        )
    elif summary["scaling"]["source"] != "codes" or summary["scaling"]["mix"]:
        notes.append(
            "The figures before correction are those of the centred and scaled signal: "
            "what the scaling removed is not credited to the core."
        )
    if errors and summary["skew"] and summary["skew"]["register"]:
        notes.append(
            "Removing skew delays the position by a constant half sample. The angle errors allow "
            "for that, and for a reference sampled at any one instant between the two channels."
        )
    if settled := summary["settled"]:
        notes.append(
            f"The capture travels only {summary['travel']['distance_lines']:.1f} lines, so its "
            f"lines were replayed for the core to settle on ({settled['lines_replayed']} in all). "
            "Estimates and errors are that core's, on the lines that it learned from: others "
            "may be worse. Lock, faults and the output are those of one pass from a cold start."
        )
    return notes


def _notes(summary: Summary, quality: Quality) -> list[str]:
    core, errors, locked = summary["core"], summary["angle_error_deg"], summary["locked"]
    notes = []
    if advice := _phase_advice(summary, _EASY_PHASE):
        notes.append(f"Far from quadrature: {advice}")
    if quality.travel.averaged:
        notes.append(
            f"The signal is slow and noisy ({quality.travel.noise:.0%} of its amplitude). No "
            "correction removes noise; a filter ahead of the core would."
        )
    if core != "cordic" and locked["samples"] and not locked["at_end"]:
        notes.append("The core locked, but was no longer locked at the end.")
    if summary["faults"]:
        flagged = "The signal has faults" if core == "design" else "Faults were flagged"
        notes.append(f"{flagged}: {', '.join(summary['faults']).replace('_', ' ')}.")
    if errors and "ihec" not in errors:
        notes.append("To compare IHEC too, give --lines.")
    if core == "ihec" or (errors and "ihec" in errors):
        notes += _table_notes(summary)
    return notes


def _line_table_notes(summary: Summary) -> list[str]:
    table = summary["linearize"]
    if not table or summary["settings"]["freeze"]:
        return []
    if not table["learning"]["samples"] and summary["calibration"]["line_table"]:
        return [
            "The line table stayed as it was loaded: only the same error at two steady speeds, one "
            "twice the other, refutes it. Leave out --load-cal to learn a new one."
        ]
    if not (table["learning"]["samples"] and (table["table_rms_deg"] or table["settled"])):
        return [
            "The line table learned nothing. It needs a locked core and about 15 lines of steady "
            "motion, at 9 samples per line or more and above line_min_speed. "
            "`sincos calibrate` makes do with less."
        ]
    notes = ["The line table has not settled: it needs more steady motion."] * (
        not table["settled"]
    )
    if not summary["angle_error_deg"]:
        notes.append(
            "What the line table takes out is inferred from steady motion, not measured: speed "
            "ripple that repeats with the line, such as cogging, is in it too."
        )
    return notes


def _harmonic_notes(summary: Summary) -> list[str]:
    """What the radius shows of harmonics, what it cannot show, and what would help."""
    spectra = summary["spectrum_percent"] or {}
    ripples = spectra.get("after") or spectra.get("before")
    if not ripples:
        return []
    size, order = max((size, order) for order, size in enumerate(ripples["orders"][2:], 3))
    by_chance = 4 * ripples["other"] / summary["judged"]["samples"] ** 0.5
    if size < _HARMONIC + by_chance:
        return []
    notes = [
        f"The radius ripples {order} times per line, by {size:.2g} %, which no ellipse explains: "
        "the signals have harmonics. The radius cannot tell how much angle error they leave, and "
        "it takes a second harmonic for an offset, so a rounder figure can be a worse angle."
    ]
    if summary["calibration"]["line_table"]:
        return notes
    notes.append(
        "In steady motion --linearize learns that angle error; `sincos calibrate` measures it "
        "from a steady capture, or against a reference."
    )
    if order == 4 and not summary["harmonics"]:
        notes.append(
            "If a third harmonic causes that ripple, --harmonics removes it; if a fifth does, "
            "that doubles its angle error."
        )
    return notes


def _table_notes(summary: Summary) -> list[str]:
    travel, lines = summary["travel"], summary["lines"]
    if summary["core"] == "ihec" and summary["calibration"]["loaded"]:
        return []
    if (travel["samples_per_line"] or SLOWEST_FOR_TABLE) < SLOWEST_FOR_TABLE:
        return [
            f"Too fast to judge IHEC: its table needs {SLOWEST_FOR_TABLE} samples per line to "
            f"start, and the capture typically has {travel['samples_per_line']:.1f}."
        ]
    if travel["distance_lines"] < (LEAST_REVOLUTIONS - 0.05) * lines:
        return [
            f"Too short to judge IHEC: its table needs about {LEAST_REVOLUTIONS} revolutions, "
            f"and the capture has {travel['distance_lines'] / lines:.2g}."
        ]
    return []
