"""The summary of a calibration in words, for the terminal and for the report."""

from typing import Any

from sincos_tools.replaying.verdict import Summary
from sincos_tools.replaying.wording import (
    SIMS,
    block,
    counter_facts,
    resolver_facts,
    typical_speed,
    verdict_and_facts,
)

METHODS = {
    "as_recorded": "as recorded",
    "ellipse": "the ellipse alone",
    "hec": "HEC alone, learning",
    "tables_frozen": "with the tables, frozen",
    "tables_learning": "with the tables, learning",
}
_HELD_OUT = {"end": "at the end", "pieces": "in pieces throughout", "samples": "one in four"}
_SKEWS = {
    "undetermined": "could not be measured",
    "negligible": "none that matters",
    "comparators": "not corrected with comparators",
}


def summary_text(summary: Summary) -> str:
    errors = [
        f"{label:<27}{error['rms']:7.3f}° RMS {error['peak']:7.3f}° peak"
        for method, label in METHODS.items()
        if (error := (summary["angle_error_deg"] or {}).get(method))
    ]
    causes = [
        f"{each['rms_deg']:.2g}° RMS, {each['seen_at']}: {each['cause']}"
        for each in summary["causes"]
    ]
    rows = [*facts(summary), *block(summary["basis"], errors), *block("likely", causes)]
    return verdict_and_facts(summary["verdict"], rows)


def facts(summary: Summary) -> list[tuple[str, str]]:
    ellipse, skew = summary["ellipse"], summary["skew"]
    channels = [
        f"{role}: offset {ellipse['offset_' + role]:.6g}, "
        f"amplitude {ellipse['amplitude_' + role]:.6g}"
        for role in ("sin", "cos")
    ]
    build = ", ".join(f"{name}={value}" for name, value in summary["parameters"].items())
    rows = [row for capture in summary["captures"] for row in block("capture", _capture(capture))]
    rows += block(
        "judged on" if summary["angle_error_deg"] else "for",
        [f"sincos_core, {SIMS[summary['sim']]}", build],
    )
    rows += block("ellipse", [*channels, f"phase error {ellipse['phase_deg']:+.2f}°"])
    applied = f"{skew['samples']:+.4f} samples, {skew['source']}"
    rows.append(("skew", _SKEWS.get(skew["source"], applied)))
    rows += [
        (
            name,
            f"a table of {table['nodes']} nodes: {table['rms_deg']:.3g}° RMS "
            f"± {table['uncertainty_deg']:.1g}°, {table['peak_deg']:.3g}° peak",
        )
        for name, table in summary["tables"].items()
        if table
    ]
    return [*rows, ("written", summary["output"] or "nothing; name a file with -o")]


def _capture(capture: dict[str, Any]) -> list[str]:
    pace, held_out = capture["samples_per_line"], capture["held_out"]
    texts = [
        f"{capture['name']}: {capture['samples']:,} samples over {capture['span_lines']:.2f} lines"
        + typical_speed(pace),
    ]
    texts += resolver_facts(capture["resolver"]) + counter_facts(capture["quarters"])
    if held_out:
        judged = f"{capture['judged']:,} held out {_HELD_OUT[held_out]} and judged"
        texts.append(f"{capture['fitted']:,} fitted; {judged}")
    return texts
