"""A qualification in words, and the table that the terminal and the report share."""

from typing import Any

Summary = dict[str, Any]

HEADER = ["scenario", "RMS", "peak", "settling", "lost", "latency"]
HEADER += ["uncorrected", "sincos_hec", "RMS limit", "peak limit", "result"]
SIMULATORS = {"verilator": "Verilator", "icarus": "Icarus", "ghdl": "GHDL"}
LEGEND = (
    "Errors are electrical degrees over each scenario's second half; uncorrected and sincos_hec "
    "are RMS.\nSettling and lost counts are in lines, latency in clocks. In square, errors at "
    "small radii are scaled down."
)


def verdict(summary: Summary) -> str:
    results = [outcome["result"] for outcome in summary["scenarios"].values()]
    top, unjudged = summary["top"], results.count("reported")
    judged = len(results) - unjudged
    if not judged:
        return f"FAIL: nothing was judged; none of the scenarios that {top} ran is under [limits]"
    text = f"PASS: {top} passed {judged}"
    if "failed" in results:
        text = f"FAIL: {top} failed {results.count('failed')}"
    text += f" of {judged} judged scenario" + "s" * (judged != 1)
    return text + f"; {unjudged} more had no limit and went unjudged" * bool(unjudged)


def cells(name: str, outcome: dict[str, Any]) -> list[str]:
    """One row under `HEADER`."""

    def cell(value: float | None, form: str = ".3f") -> str:
        return "-" if value is None else format(value, form)

    settling, lost = cell(outcome["settling_lines"], ".0f"), cell(outcome["lost_counts"], "d")
    own = [cell(outcome["rms_deg"]), cell(outcome["peak_deg"])]
    own += [settling if lost == "-" else settling.replace("-", "never"), lost]
    latency = " to ".join(dict.fromkeys(map(str, (outcome["latency_clocks"] or {}).values())))
    others = [cell(outcome[method]["rms_deg"]) for method in ("uncorrected", "sincos_hec")]
    limits = [cell(outcome[key], "g") for key in ("limit_deg", "peak_limit_deg")]
    result = {"failed": "FAILED", "reported": "not judged"}.get(outcome["result"], "passed")
    return [name, *own, latency or "-", *others, *limits, result]


def findings(summary: Summary) -> list[str]:
    """Each failure once, after the scenarios that have it; then the notes."""
    scenarios: dict[str, list[str]] = {}
    for name, outcome in summary["scenarios"].items():
        for failure in outcome["failures"]:
            scenarios.setdefault(failure["message"], []).append(name)
    lines = []
    for message, names in scenarios.items():
        listed = ", ".join(names) if len(names) < 4 else f"{names[0]} and {len(names) - 1} more"
        lines.append(f"{listed}: {message}")
    lines += [f"note: {note}" for note in summary["notes"]]
    return lines + [f"the simulation printed: {line}" for line in summary["printed"]]


def summary_text(summary: Summary) -> str:
    rows = [HEADER, *(cells(*each) for each in summary["scenarios"].items())]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    table = (
        "  ".join([name.ljust(widths[0]), *map(str.rjust, numbers, widths[1:]), result])
        for name, *numbers, result in rows
    )
    title = f"{summary['top']} on {SIMULATORS[summary['sim']]}"
    title += f", {summary['adc_bits']}-bit ADC, {summary['angle_bits']}-bit angle"
    ending = [*findings(summary), summary["verdict"]]
    return "\n\n".join([title, "\n".join(table), LEGEND, "\n".join(ending)])
