"""The summary of a replay in words, for the terminal and for the report."""

from typing import Any

from sincos_tools.replaying.verdict import Summary
from sincos_tools.replaying.waveform import NO_ANGLE

METHODS = {
    "as_recorded": "as recorded",
    "uncorrected": "uncorrected",
    "ellipse_fit": "ellipse fit",
    "design": "the design",
    "hec": "HEC",
    "ihec": "IHEC",
}
SIMS = {
    "verilator": "RTL on Verilator",
    "icarus": "RTL on Icarus",
    "ghdl": "RTL on GHDL",
    "model": "bit-true model",
}


def summary_text(summary: Summary) -> str:
    return verdict_and_facts(summary["verdict"], facts(summary))


def verdict_and_facts(verdict: dict[str, Any], rows: list[tuple[str, str]]) -> str:
    lines = [verdict["text"], *(f"- {note}" for note in verdict["notes"]), ""]
    return "\n".join(lines + [f"{label:<12}{text}" for label, text in rows])


def facts(summary: Summary) -> list[tuple[str, str]]:
    """Labelled lines; an empty label continues the one above."""
    period, travel = summary["sample_period_s"], summary["travel"]
    columns = (
        f"{role} = {column['name'] or 'column ' + str(column['number'])}"
        for role, column in summary["columns"].items()
    )
    rate = f" at {_engineering(1 / period)}S/s" if period else ""
    pace = travel["samples_per_line"]
    rows = [
        ("capture", f"{summary['capture']}: {summary['samples']:,} samples{rate}"),
        ("", ", ".join(columns)),
        *block("resolver", resolver_facts(summary["resolver"])),
        *block("counter", counter_facts(summary["quarters"])),
        ("core", _core(summary)),
        *_scaling(summary),
    ]
    if summary["signal"]["waveform"] in NO_ANGLE:  # the other figures would mislead
        return rows
    if mix := summary["scaling"]["mix"]:
        formula = f"sin' = {mix['sin']:g} * sin {'+-'[mix['cos'] < 0]} {abs(mix['cos']):g} * cos"
        rows.append(("mix", f"{formula}, cos' = cos, on the signed codes ahead of the core"))
    if skew := summary["skew"]:
        rows.append(("skew", _skew(skew)))
    rows += [
        (
            "travel",
            f"net {travel['net_lines']:+.2f} lines, span {travel['span_lines']:.2f} lines"
            + typical_speed(pace),
        ),
    ]
    if index := summary["index"]:
        rows.append(("index", _index(index)))
    has_learned = summary["locked"]["at_end"] and not summary["settled"]
    if (ellipse := summary["signal"]["ellipse"]) and not has_learned:
        phase = f"phase error {ellipse['phase_deg']:+.2f}° (one ellipse fitted to the capture)"
        rows += block("signal", [*_channels(summary, ellipse), phase])
    if summary["estimates"]:
        rows += [("locked", _locked(summary)), *_estimates(summary)]
    if summary["linearize"]:
        rows.append(("line table", _line_table(summary)))
    faults = [
        f"{name.replace('_', ' ')}: {seen['samples']:,} sample{'s' * (seen['samples'] > 1)}, "
        f"first at sample {seen['first']:,}"
        for name, seen in summary["faults"].items()
    ]
    rows += block("faults", faults or ["none"])
    residuals = (
        f"{size:.3g} % {when}" for when, size in summary["radius_residual_percent"].items()
    )
    rows.append(("residual", f"{', '.join(residuals)} correction (RMS of the radius)"))
    if reference := summary["reference"]:
        direction = "against" if reference["lines_per_unit"] < 0 else "with"
        rows.append(("reference", f"in {reference['unit']}, counting {direction} the position"))
    if summary["angle_error_deg"]:
        errors = [
            f"{METHODS[method]}: {error['rms']:.3g}° RMS, {error['peak']:.3g}° peak"
            for method, error in summary["angle_error_deg"].items()
        ]
        rows += block("angle error" if reference else "inferred", errors)
    return rows


def block(label: str, texts: list[str]) -> list[tuple[str, str]]:
    return [("" if at else label, text) for at, text in enumerate(texts)]


def resolver_facts(resolver: dict[str, Any] | None) -> list[str]:
    if not resolver:
        return []
    hertz, shifts, samples = resolver["carrier_hz"], resolver["shift_deg"], resolver["samples"]
    texts = [
        f"each sample is a pair from sincos_resolver with SAMPLES={samples}"
        + ", resampled" * resolver["resampled"],
        f"{resolver['rows']:,} rows, {resolver['rows_per_period']:.5g} in a period of the carrier"
        + (f" of {_engineering(hertz)}Hz" if hertz else ""),
    ]
    if shifts:
        texts.append("sin {sin:+.1f}°, cos {cos:+.1f}° ahead of the excitation".format(**shifts))
    return texts + [f"{name}: {count:,} pairs" for name, count in resolver["faults"].items()]


def counter_facts(counter: dict[str, Any] | None) -> list[str]:
    if not counter:
        return []
    parts = [f"counts {'with' if counter['direction'] > 0 else 'against'} the angle"]
    parts += [f"wraps at {size:,}" for size in counter["wraps"]]
    if resets := counter["resets"]:
        parts.append(f"reset {resets:,} time{'s' * (resets > 1)}")
    return [", ".join(parts)]


def typical_speed(pace: float | None) -> str:
    if pace and pace < 1:
        return f", typically {1 / pace:.2f} lines per sample"
    return f", typically {pace:.1f} samples per line" if pace else ""


def _engineering(value: float) -> str:
    size, prefix = next(
        (pair for pair in ((1e9, "G"), (1e6, "M"), (1e3, "k")) if value >= 0.9999 * pair[0]),
        (1, ""),
    )
    return f"{value / size:.4g} {prefix}"


def _core(summary: Summary) -> str:
    parts = [f"sincos_{summary['core']}", SIMS[summary["sim"]], f"{summary['adc_bits']}-bit ADC"]
    if summary["quarters"]:
        parts[0] += " with comparators"
    if summary["design"]:
        parts = [summary["design"], parts[1]]
    if summary["lines"]:
        parts.append(f"{summary['lines']} lines per revolution")
    if summary["calibration"]["loaded"]:
        parts.append(f"started from {summary['calibration']['loaded']}")
    if summary["calibration"]["line_table"]:
        parts.append("line table")
    if nodes := summary["calibration"]["revolution_nodes"]:
        parts.append(f"revolution table of {nodes} nodes")
    if summary["settings"] and summary["settings"]["freeze"]:
        parts.append("frozen")
    return ", ".join(parts)


def _unit(summary: Summary, role: str) -> str:
    unit = "codes" if summary["scaling"]["source"] == "codes" else summary["columns"][role]["unit"]
    return f" {unit}" if unit else ""


def _scaling(summary: Summary) -> list[tuple[str, str]]:
    scaling = summary["scaling"]
    if scaling["source"] == "codes":
        centre, shift = scaling["sin"]["centre"], 2 ** (summary["adc_bits"] - 1)
        shift /= scaling["sin"]["full_scale"]
        changes = [f"less {centre:.0f}"] * bool(centre) + [f"times {shift:g}"] * (shift != 1)
        codes = f"the values are {'unsigned ' * bool(centre)}ADC codes"
        return [("scaling", f"{codes}: {', '.join(changes)}" if changes else f"none: {codes}")]
    ranges = [
        f"{role}: {scaling[role]['centre']:.6g} ± {scaling[role]['full_scale']:.6g}"
        f"{_unit(summary, role)} fills the ADC's range"
        for role in ("sin", "cos")
    ]
    return block("scaling", [f"centred and scaled, from the {scaling['source']}", *ranges])


def _skew(skew: dict[str, Any]) -> str:
    if skew["source"] == "undetermined":
        return "could not be measured; none is applied"
    error = f" ± {skew['standard_error']:.1g}" if skew["standard_error"] else ""
    source = skew["source"].replace("calibration", "from the calibration")
    return (
        f"{skew['samples']:+.4f}{error} samples, {source}: "
        f"skew register = {skew['register']} (0x{skew['register'] & 0xFFFF:04x})"
    )


def _index(index: dict[str, Any]) -> str:
    return (
        f"{index['pulses']} pulse{'s' * (index['pulses'] != 1)} "
        f"{'above' if index['active_high'] else 'below'} {index['threshold']:.4g}, "
        f"{index['width_lines']:.2f} line wide, centred {index['centre_lines']:.2f} into the line"
    )


def _locked(summary: Summary) -> str:
    locked = summary["locked"]
    if not locked["samples"]:
        return "never"
    share = 100 * locked["samples"] / summary["samples"]
    table = {None: "", True: "; table converged", False: "; table not converged"}
    return f"first at sample {locked['first']:,}, {share:.1f} % in all{table[summary['converged']]}"


def _line_table(summary: Summary) -> str:
    table = summary["linearize"]
    if not (table["learning"]["samples"] and (table["table_rms_deg"] or table["settled"])):
        return "learned nothing"
    return (
        f"learning from sample {table['learning']['first']:,}, "
        f"{'settled' if table['settled'] else 'not settled'}; "
        f"it takes out {table['table_rms_deg']:.3g}° RMS"
    )


def _channels(summary: Summary, ellipse: dict[str, float]) -> list[str]:
    return [
        f"{role}: offset {ellipse['offset_' + role]:.6g}{_unit(summary, role)}, "
        f"amplitude {ellipse['amplitude_' + role]:.6g}{_unit(summary, role)}"
        for role in ("sin", "cos")
    ]


def _estimates(summary: Summary) -> list[tuple[str, str]]:
    estimates = summary["estimates"]
    texts = _channels(summary, estimates)
    when = "once settled" if summary["settled"] else "over the second half"
    texts.append(f"phase error {estimates['phase_deg']:+.2f}° (each the mean {when})")
    if "third_harmonic_percent" in estimates:
        texts.append(f"third harmonic {estimates['third_harmonic_percent']:.2f} %")
    return block("estimates", texts)
