"""Run cocotb tests on any design, and fail on anything they complain of."""

import atexit
import gc
import os
import pickle
import re
import shlex
import shutil
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import cocotb
import cocotb_tools.config
from cocotb_tools.runner import SUPPORTED_RUNNERS, Runner, get_runner

from sincos_tb.compilers import (
    SIMULATORS,
    Design,
    code_coverage_file,
    compile_icarus,
    compile_verilator,
    verilator_seed,
)
from sincos_tb.mismatch import BenchFailure
from sincos_tb.toolchain import ToolError, check_verilator_for_cocotb

OTHER_SIMULATORS = tuple(
    sorted(SUPPORTED_RUNNERS.keys() - {*SIMULATORS, "ghdl", "nvc"})
)  # VHDL only
WAVES_FILE = "waves.fst"
LOG_FILE = "sim.log"
FUNCTIONAL_COVERAGE_FILE = "coverage.json"

_MESSAGE_LINES = 12
_ARGUMENTS_FILE = "arguments.pickle"
_LOGGED_ERROR = re.compile(r"^\s*(?:\S+ns\s+)?(?:ERROR|CRITICAL|UVM_ERROR|UVM_FATAL)\b.*", re.M)
_ICARUS_DUMP = """module dump;
  initial begin
    $dumpfile("{file}");
    $dumpvars(0, {top});
  end
endmodule
"""


class SimulationFailed(BenchFailure):
    """A cocotb test failed, logged an error, or did not run."""


def collect_garbage_seldom() -> None:
    """Each full collection walks all of numba and cocotb, and by default they come often."""
    gc.set_threshold(50_000)


if cocotb.is_simulation:
    collect_garbage_seldom()
    atexit.register(gc.freeze)  # or the exit takes longer than a short simulation


def arguments() -> Any:
    """Inside the simulator: the `arguments` that were given to `run_cocotb`."""
    return pickle.loads(Path(_ARGUMENTS_FILE).read_bytes())


def run_cocotb(
    design: Design,
    sim: str,
    module: str,
    folder: Path,
    *,
    test: str | Sequence[str] | None = None,
    arguments: object = None,
    seed: int = 1,
    waves: bool = False,
) -> None:
    """Run the cocotb tests of `module`, or those named by `test`, in the emptied `folder`."""
    __tracebackhide__ = True
    names = [test] if isinstance(test, str) else list(test or ())
    folder = folder.resolve()
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    (folder / _ARGUMENTS_FILE).write_bytes(pickle.dumps(arguments))

    runner, build_dir = _build(design, sim, waves, folder)
    crash = None
    runner.log.disabled = True  # it repeats what the simulator's log says
    try:
        with suppress(SystemExit):  # cocotb's way to report a failed test; the results say more
            runner.test(
                test_module=module,
                hdl_toplevel=design.top,
                hdl_toplevel_lang="verilog",
                test_filter=rf"\.({'|'.join(map(re.escape, names))})(/|$)" if names else None,
                seed=seed,
                test_args=_verilator_arguments(seed) if sim == "verilator" else [],
                extra_env={
                    "COCOTB_ANSI_OUTPUT": "0",
                    # The default rewrites every module that is imported, numpy and numba too.
                    "COCOTB_REWRITE_ASSERTION_FILES": f"{module.rpartition('.')[2]}.py",
                    # cocotb sets pytest up for that; the plug-ins would take a second to load.
                    "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
                    "PYTEST_ADDOPTS": f"-c {os.devnull} --noconftest",
                },
                waves=waves,
                build_dir=build_dir,
                test_dir=folder,
                results_xml=str(folder / "results.xml"),
                log_file=folder / LOG_FILE,
            )
    except RuntimeError as error:
        crash = f"the simulator stopped: {error}"

    log = (folder / LOG_FILE).read_text(errors="replace")
    problems = _failures(folder / "results.xml", names) or [
        f"logged: {line.strip()}" for line in _LOGGED_ERROR.findall(log)[:5]
    ]
    if crash or problems:
        ending = [crash, *log.strip().splitlines()[-5:]] if crash else []
        raise SimulationFailed("\n".join([*problems, *ending, f"log: {folder / LOG_FILE}"]))


def _build(design: Design, sim: str, waves: bool, folder: Path) -> tuple[Runner, Path]:
    """Icarus and Verilator build through the cache; cocotb's runner builds for the others."""
    if sim in SIMULATORS:
        build = _build_icarus if sim == "icarus" else _build_verilator
        build_dir = build(design, waves).parent
        return get_runner(sim), build_dir
    files = {folder / name: text for name, text in design.files().items()}
    for path, text in files.items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)
    try:
        runner = get_runner(sim)
        runner.build(
            sources=[path for path in files if path.suffix == ".v"],
            includes=[folder / "rtl"],
            hdl_toplevel=design.top,
            parameters=design.parameters,
            build_dir=folder,  # some simulators must run where they built
            timescale=("1ns", "1ps"),
            waves=waves,
            log_file=folder / "build.log",
        )
    except (SystemExit, RuntimeError, subprocess.CalledProcessError) as error:
        raise ToolError(f"cannot build for {sim} in {folder}: {error}") from error
    return runner, folder


def _failures(results: Path, wanted: Sequence[str]) -> list[str]:
    if not results.is_file():
        return ["the simulation ended without results"]
    cases = [c for c in ElementTree.parse(results).iter("testcase") if c.find("skipped") is None]
    ran = {case.attrib["name"].partition("/")[0] for case in cases}
    problems = [f"no cocotb test named {name} ran" for name in wanted if name not in ran]
    failed = [(c.attrib["name"], v) for c in cases for v in c if v.tag in ("failure", "error")]
    problems += [_explain(name, verdict) for name, verdict in failed[:1]]
    if failed[1:]:
        problems.append(f"also failed: {', '.join(name for name, _ in failed[1:])}")
    return problems or ([] if cases else ["no cocotb test ran"])


def _explain(name: str, verdict: ElementTree.Element) -> str:
    """The start of a cocotb test's message, and where its own code stopped."""
    lines = (verdict.get("message") or verdict.get("type") or "").strip().splitlines()
    if name == "Bench":  # the pyuvm bench has said where
        return "\n".join(lines)
    frames = re.findall(r'File "(.+)", line (\d+)', verdict.text or "")
    own = [f"at {file}:{line}" for file, line in frames if "site-packages" not in file]
    return f"{name}: " + "\n".join([*lines[:_MESSAGE_LINES], *own[:3]])


def _verilator_arguments(seed: int) -> list[str]:
    """Every register starts with a random value, so a missing reset shows."""
    words = ["+verilator+rand+reset+2", f"+verilator+seed+{verilator_seed(seed)}"]
    if counts := code_coverage_file():
        words.append(f"+verilator+coverage+file+{counts}")
    return [*words, "--trace-file", WAVES_FILE]


def _build_icarus(design: Design, waves: bool) -> Path:
    if not waves:
        return compile_icarus(design)
    dump = {"dump.v": _ICARUS_DUMP.format(file=WAVES_FILE, top=design.top)}
    return compile_icarus(
        Design(design.top, design.parameters, {**design.extra_sources, **dump}), ["dump"]
    )


def _build_verilator(design: Design, waves: bool) -> Path:
    check_verilator_for_cocotb()
    main = cocotb_tools.config.share_dir / "lib" / "verilator" / "verilator.cpp"
    libraries = shlex.quote(str(cocotb_tools.config.libs_dir))
    # Python sets the pace here, so a quick build is worth more than a fast model. Opening only
    # the top module to VPI leaves Verilator free to optimise the rest.
    flags = ["--vpi", "-MAKEFLAGS", "OPT_FAST=-Og"]
    flags += ["-LDFLAGS", f"-Wl,-rpath,{libraries} -L{libraries} -lcocotbvpi_verilator"]
    harness = {
        "public.vlt": f'`verilator_config\npublic_flat_rw -module "{design.top}" -var "*"\n',
        "harness.cpp": main.read_text(),
    }
    return compile_verilator(design, design.top, flags, harness, trace=waves)
