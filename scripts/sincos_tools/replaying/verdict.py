"""Say in plain words what the figures of a replay mean, or why they cannot be judged."""

from math import hypot
from typing import Any

from sincos_tools.fitting.trial import noticeable
from sincos_tools.replaying.quality import Quality
from sincos_tools.replaying.settling import WHOLE_LINE
from sincos_tools.replaying.waveform import NO_ANGLE

LEAST_LINES = 20  # of travel, for HEC to settle and then be measured
LEAST_REVOLUTIONS = 4  # for IHEC's table
SLOWEST_FOR_TABLE = 8.5  # samples per line
_LEAST_ANGLES = 9  # of 16; noise can spread 4 angles, too few to learn from, over 8
MARKED = 1.2  # a smaller ratio of errors is no real change
_MASKING = 0.3  # of the larger error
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
        "both channels are a modulated carrier, as from a resolver. Add --resolver, and "
        "--excitation if that was recorded too."
    ),
    "alternating": (
        "each sample lies opposite the last, as when a resolver is sampled at both peaks of its "
        "carrier: add --resolver. An encoder that does this needs faster sampling, or its "
        "counter (--quarters)."
    ),
    "in_phase": (
        "the two channels trace a line, not a circle. One may be dead, both may be the same "
        "signal, or they may be the carrier of a resolver that hardly turns (--resolver)."
    ),
}
USE_A_COUNTER = "Sample faster, turn more slowly, or name a quadrature counter with --quarters"
PAST_THE_COUNT = (
    "the count steps by a revolution (--lines) or by 128 lines, which the core cannot follow"
)
ALIASED = (
    "the speed is so near a whole number of lines a sample, or a simple fraction more, that the "
    "samples show too little of the line. Record another speed, or a change of speed"
)
HOW = {
    "angle": "measured against the reference",
    "motion": "inferred from the smoothness of the motion, not measured",
}
COUNT_NOTES = {
    "count_doubtful": (
        "The count is doubtful, so whole lines may be wrong. A counter that slips does that, as do "
        "rows missing from the log, and comparators over 5/16 line from the angle."
    ),
    "index_mismatch": (
        "The index does not fit the count. Check --lines, and that --index is the pulse's level at "
        "each sample: a flag that is latched between samples does not tell the line."
    ),
}
_ORDINALS = {"2": "second", "3": "third", "4": "fourth", "5": "fifth", "6": "sixth", "7": "seventh"}

Summary = dict[str, Any]


def change(
    what: str, before: float, after: float, unit: str = "°", least: float = 0.0
) -> tuple[str, str]:
    """The result, and the words that follow the method's name. Under `least`, chance decides."""
    figures = f"from {before:.3g}{unit} to {after:.3g}{unit} RMS"
    before, after = hypot(before, least), hypot(after, least)
    if before > MARKED * after:
        return "improved", f"cuts the {what} {figures}"
    if after > MARKED * before:
        return "worse", f"makes the {what} worse: it goes {figures}"
    return "unchanged", f"makes little difference: the {what} goes {figures}"


def angle_change(before: float, after: float, unrepeated: float | None) -> tuple[str, str]:
    """`unrepeated` is the part of inferred errors that uneven motion may have added to both."""
    if unrepeated is None:
        return change("angle error", before, after)
    if unrepeated < max(noticeable(0), _MASKING * max(before, after)):
        return change("angle error", before, after, least=noticeable(0))
    before, after = (max(each**2 - unrepeated**2, 0) ** 0.5 for each in (before, after))
    what = "angle error that repeats with the line"
    result, words = change(what, before, after, least=noticeable(unrepeated))
    return result, f"{words}, beside {unrepeated:.2g}° that does not repeat"


def judge(summary: Summary, quality: Quality, question: str) -> dict[str, Any]:
    """`question` is what stands in the way of using a reference that was given."""
    obstacle = _obstacle(summary, quality)
    basis = "angle" if summary["reference"] else "motion" if summary["line_fit"] else "radius"
    result, text = obstacle or _outcome(summary, basis)
    if basis == "radius" and result in ("improved", "unchanged", "worse"):
        # The radius takes a second harmonic for an offset: a rounder figure can be a worse angle.
        result = "undecided" if question or result != "worse" else result
        why = question or "that takes a reference (--ref), or 4 lines of steady motion"
        if summary["quarters"] and not question:
            why += ", at a speed that is not near a simple fraction of lines a sample"
        text = f"Cannot judge the angle: {why}. {text}"
    elif question and result == "undecided":
        text = f"Cannot judge the angle: {question}. {text}"
    notes = _provisos(summary, basis) + _channel_notes(summary)
    if not obstacle:
        notes += _notes(summary, quality) + _harmonic_notes(summary) + _line_table_notes(summary)
    return {"result": result, "basis": None if obstacle else basis, "text": text, "notes": notes}


def _obstacle(summary: Summary, quality: Quality) -> tuple[str, str] | None:
    def share(fault: str) -> float:
        return summary["faults"].get(fault, {"samples": 0})["samples"] / summary["samples"]

    travel, pace = quality.travel, summary["travel"]["samples_per_line"]
    residual = min(summary["radius_residual_percent"].values())
    if share("amplitude_low") > 0.5:
        return "no_signal", "Cannot judge: the signal is too small for most of the capture."
    waveform = summary["signal"]["waveform"]
    if summary["quarters"] and waveform == "analogue":
        if share("overspeed") > _OFTEN:
            return "too_fast", f"Too fast to judge: {PAST_THE_COUNT}."
        if pace and pace < 2 and quality.angles_seen(quality.judged) < _LEAST_ANGLES:
            return "too_fast", f"Cannot judge: {ALIASED}."
    is_shapeless = residual > _SHAPELESS or share("overspeed") > _OFTEN
    if waveform in NO_ANGLE or (waveform == "in_phase" and is_shapeless):
        result = "too_fast" if waveform == "alternating" else "no_signal"
        return result, f"Cannot judge: {NOT_SINE_AND_COSINE[waveform]}"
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
            f"core can follow, so lines may be lost. {USE_A_COUNTER}."
        )
    if travel.span < WHOLE_LINE and not (summary["calibration"]["loaded"] and summary["reference"]):
        return "too_short", (
            f"Too short to judge: the capture spans {travel.span:.2f} of a line. "
            f"Record at least one whole line, and {LEAST_LINES} to see the core learn. "
            "For a joint that moves no further, `sincos calibrate` makes a calibration."
        )
    must_learn = summary["core"] in ("hec", "ihec") and not summary["calibration"]["loaded"]
    few_angles = quality.angles_seen(quality.usable) < _LEAST_ANGLES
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


def _outcome(summary: Summary, basis: str) -> tuple[str, str]:
    core, residual = summary["core"], summary["radius_residual_percent"]
    errors = {method: error["rms"] for method, error in (summary["angle_error_deg"] or {}).items()}
    if core == "cordic":
        angle = errors and f" and the angle error {errors['uncorrected']:.3g}° RMS, {HOW[basis]}"
        return "uncorrected", (
            f"The CORDIC corrects nothing. The radius residual is {residual['before']:.3g} % RMS"
            f"{angle or ''}."
        )
    if core == "design" and not errors:
        return "undecided", "The design's angle can be judged only against a reference (--ref)."
    name, has_locked = core.upper(), summary["locked"]["samples"]
    if core == "design":
        name, has_locked = "The design", True
    elif summary["settled"]:
        name, has_locked = f"Once settled, {name}", summary["settled"]["locked"]
    lock = "" if has_locked else " It never locks."
    if not errors:
        result, words = change("radius residual", residual["before"], residual["after"], " %")
        return result, f"{name} {words}.{lock}"

    fit, recorded, scaled = summary["line_fit"], errors["as_recorded"], errors["uncorrected"]
    unrepeated = fit["unrepeated_deg"] if basis == "motion" else None
    result, words = angle_change(recorded, errors[core], unrepeated)
    # What replay's own scaling removes is no credit to the core. A calibration's is part of it.
    own = angle_change(min(recorded, scaled), errors[core], unrepeated)
    if own[0] != result and summary["scaling"]["source"] != "calibration":
        result, words = own
        name = f"Centring and scaling take {recorded:.3g}° as recorded to {scaled:.3g}°. {name}"
    text = f"{name} {words}, {HOW[basis]}.{lock}"
    if result == "worse" and fit:
        text += (
            f" A line table, as `sincos calibrate` makes it, leaves {fit['table_deg']:.2g}° in all."
        )
    return result, text


def _provisos(summary: Summary, basis: str) -> list[str]:
    errors, notes = summary["angle_error_deg"], []
    if summary["signal"]["waveform"] in NO_ANGLE:
        return []
    if not errors:
        notes.append(
            "These figures are radius residual, not angle error: a round figure does not prove "
            "a true angle."
        )
    else:
        notes += bias_notes(summary["scaling"])
    if basis == "motion":
        notes.append(
            "The figures include noise and uneven motion. Speed ripple that repeats with the line, "
            "such as cogging, passes for angle error: only a reference (--ref) tells them apart."
        )
    if summary["scaling"]["source"] == "capture" or summary["scaling"]["mix"]:
        notes.append(
            'The core receives the values centred and scaled; "uncorrected" and the radius '
            "residual before correction are measured behind that."
        )
    if basis == "angle" and summary["skew"] and summary["skew"]["register"]:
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
    if summary["quarters"]:
        notes += [note for fault, note in COUNT_NOTES.items() if fault in summary["faults"]]
    if summary["reference"] and "ihec" not in errors:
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
    if not summary["reference"]:
        notes.append(
            "What the line table takes out is inferred from steady motion, not measured: speed "
            "ripple that repeats with the line, such as cogging, is in it too."
        )
    return notes


def bias_notes(scaling: dict[str, Any]) -> list[str]:
    sin, cos = scaling["bias"]
    return [
        f'The values do not circle 0, so "as recorded" takes {sin:.5g} off the sine and {cos:.5g} '
        "off the cosine. A plain atan2 with another bias has another error."
    ] * (scaling["source"] != "codes" and any((sin, cos)))


def _channel_notes(summary: Summary) -> list[str]:
    sizes = summary["signal"]["harmonics_percent"] or {}
    named = [f"a {_ORDINALS[order]} harmonic of {size:.2g} %" for order, size in sizes.items()]
    return [f"The signals have {', '.join(named)}."] * bool(named)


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
    known = summary["signal"]["harmonics_percent"]
    notes = [
        f"The radius ripples {order} times per line, by {size:.2g} %, which no ellipse explains: "
        "the signals have harmonics. The radius cannot tell how much angle error they leave, and "
        "it takes a second harmonic for an offset, so a rounder figure can be a worse angle."
    ] * (not known)
    if summary["calibration"]["line_table"]:
        return notes
    notes.append(
        "In steady motion --linearize learns their angle error; `sincos calibrate` measures it "
        "from a steady capture, or against a reference."
    )
    if order == 4 and not summary["harmonics"] and (not known or "3" in known):
        notes.append(
            "--harmonics removes a third harmonic, but doubles the angle error of a fifth."
        )
    return notes


def _table_notes(summary: Summary) -> list[str]:
    travel, lines = summary["travel"], summary["lines"]
    if summary["core"] == "ihec" and summary["calibration"]["loaded"]:
        return []
    if (travel["samples_per_line"] or SLOWEST_FOR_TABLE) < SLOWEST_FOR_TABLE:
        return [
            f"Too fast to judge IHEC: its table needs {SLOWEST_FOR_TABLE} samples per line to "
            f"start, and the capture typically has {travel['samples_per_line']:.2g}."
        ]
    if travel["distance_lines"] < (LEAST_REVOLUTIONS - 0.05) * lines:
        return [
            f"Too short to judge IHEC: its table needs about {LEAST_REVOLUTIONS} revolutions, "
            f"and the capture has {travel['distance_lines'] / lines:.2g}."
        ]
    return []
