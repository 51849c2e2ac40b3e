"""A few rows of the accuracy table, in words that need no key."""

from sincos_tools.markdown import markdown_table

WORDS = {
    "HEC, constant: peak once settled": "Constant errors: HEC's peak error, once settled",
    "HEC, paper: RMS at 64 samples per line": "Small disc, 64 samples per line: HEC's RMS error",
    "IHEC, paper: RMS in revolution 12": "Small disc: IHEC's RMS error in revolution 12",
    "IHEC, bench: peak in revolution 5": "Large disc: IHEC's peak error in revolution 5",
    "HEC, peak after a cold start on large errors": (
        "Offsets to 30 % and phase to 20°: HEC's peak error after 200 lines"
    ),
    "HEC, dirt: RMS": "Dirt halves the signal for 3 lines: HEC's RMS error",
    "both, line table: RMS from 16 on": (
        "Harmonics, from 16 samples per line: RMS error with a learned line table"
    ),
}


def table(accuracy: str) -> str:
    """From the text of the full table, so that the two cannot disagree."""
    rows = [line[2:].split(" | ") for line in accuracy.splitlines() if line.startswith("| ")]
    by_figure = {row[1]: dict(zip(rows[0], row, strict=True)) for row in rows}
    columns = {"none": "uncorrected", "RTL": "corrected", "target": "target"}
    return markdown_table(
        ["case", *columns.values()],
        ([words, *(by_figure[figure][c] for c in columns)] for figure, words in WORDS.items()),
    )
