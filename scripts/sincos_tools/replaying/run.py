"""One replay from start to finish."""

from collections import defaultdict
from contextlib import ExitStack
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sincos_tools.atomic import check_outputs, write_with
from sincos_tools.calibration import Calibration, calibration_text, load_calibration
from sincos_tools.captures import Source, input_paths, open_capture
from sincos_tools.captures.options import ReadOptions
from sincos_tools.demodulating.run import demodulated
from sincos_tools.replaying.cores import run_core
from sincos_tools.replaying.findings import Findings
from sincos_tools.replaying.options import ReplayOptions
from sincos_tools.replaying.preparation import prepare
from sincos_tools.replaying.trace import Columns
from sincos_tools.replaying.verdict import Summary
from sincos_tools.replaying.waves import dump_waves
from sincos_tools.writers import check_table_name, open_table


@dataclass(frozen=True)
class Replay:
    summary: Summary  # what --json prints
    columns: Columns  # what -o writes; empty unless kept
    calibration: Calibration | None  # what --save-cal writes; the CORDIC has none


def replay(
    capture: Source, cos_capture: Source | None = None, *, keep: bool = True, **choices: Any
) -> Replay:
    """Run a file, or a mapping of arrays, through a core; or two, with one channel each.

    `choices` are the fields of `ReadOptions` and `ReplayOptions`, which are the command's flags.
    With `keep` the output columns are returned, so memory grows with the capture.
    """
    read_names = choices.keys() & {option.name for option in fields(ReadOptions)}
    reading = ReadOptions(**{name: choices.pop(name) for name in read_names})
    options = ReplayOptions(**choices)
    if options.design:
        from sincos_tools.qualifying.replayed import with_design  # it is slow to import

        options = with_design(options)
    loaded = load_calibration(options.load_cal) if options.load_cal else None
    if loaded:
        if "core" not in choices and not options.design:
            options = replace(options, core=loaded.core)
        options = options.with_calibration(loaded)
        reading = replace(reading, find_index=loaded.needs_index)
    if reading.quarters is not None:
        options.check_for_quarters()
    _check_before_reading([capture, cos_capture], options)

    kept: dict[str, list[NDArray[Any]]] = defaultdict(list)
    # The outputs take their places only when the stack closes with nothing having failed.
    with open_capture(capture, reading, cos_capture) as opened, ExitStack() as outputs:
        opened, options = demodulated(opened, options, outputs)
        prepared = prepare(opened, options, loaded)
        table = options.output and outputs.enter_context(open_table(options.output, opened.samples))

        rows = opened.readers["sample"]() if "sample" in opened.readers else None

        def sink(columns: Columns) -> None:
            if rows:
                columns = {"sample": next(rows)} | columns
            if table:
                table.write(columns)
            for name in columns if keep else ():
                kept[name].append(columns[name])

        findings = Findings(prepared, *run_core(prepared, sink if table or keep else None))
        findings.settle_if_short()
        findings.judge_angle()
        summary = findings.summary
        if options.waves:
            dump_waves(findings)
        if options.report:
            from sincos_tools.report.page import render_page  # matplotlib is slow to import

            page = render_page(findings).encode(errors="replace")
            write_with(outputs, options.report, page)
        if options.save_cal and findings.learned:
            write_with(outputs, options.save_cal, calibration_text(findings.learned).encode())
    columns = {name: np.concatenate(parts) for name, parts in kept.items()}
    return Replay(summary, columns, findings.learned)


def _check_before_reading(sources: list[Source | None], options: ReplayOptions) -> None:
    """A long capture takes minutes to read; a wrong flag should not."""
    options.config(has_index=False)
    options.core_settings()
    if options.output:
        check_table_name(options.output)
    view = options.waves and options.waves.with_suffix(".gtkw")
    results = [options.output, options.report, options.waves, view]
    check_outputs([*results, options.save_cal], input_paths(sources))
    check_outputs(results, [options.load_cal])  # only --save-cal may replace it, to update it
