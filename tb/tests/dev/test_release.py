"""The release archive, used as a hardware team would use it."""

import os
import re
import subprocess
import tarfile
from pathlib import Path

import numpy as np
import pytest

from sincos_dev.diagrams.__main__ import pictures
from sincos_dev.release import vectors
from sincos_dev.release.archive import CHECKOUT, NAME
from sincos_dev.release.documents import DATASHEETS, documents
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import Fault
from sincos_tb.toolchain import require, rtl_sources, run_tool, verilator_environment
from sincos_tools.errors import InputError


def readme_command(release, start, env):
    """Run the README's command that starts so, in sim/."""
    (command,) = re.findall(rf"^{start} .*", (release / "README.md").read_text(), re.MULTILINE)
    folder = release / "sim"
    return subprocess.run(command, shell=True, cwd=folder, env=env, capture_output=True, text=True)


def run_cordic_bench(release):
    """The quickest of the five benches, which all share one player."""
    sim = release / "sim"
    run_tool([require("iverilog"), "-g2005", "-ssincos_cordic_tb", "-fsincos_tb.f"], cwd=sim)
    return subprocess.run([require("vvp"), "a.out"], cwd=sim, capture_output=True, text=True)


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


def test_archive_is_one_folder_with_every_part(archive):
    with tarfile.open(archive) as packed:
        names = {Path(name).relative_to(NAME).as_posix() for name in packed.getnames()}
    assert archive.name == f"{NAME}.tar.gz"
    assert names >= {f"rtl/{source.name}" for source in rtl_sources()}
    assert names >= {"LICENSE", "README.md", "sincos-cores.core", "registers/sincos_axi.h"}
    assert names >= {"docs/integration.html", "examples/constraints/sincos_axi.xdc"}
    assert names >= {"driver/sincos_driver.c", "driver/sincos_driver.h", "docs/axi.html"}
    assert "vhdl/sincos_components.vhd" in names
    assert not any(name.endswith(".py") for name in names)


def test_bench_passes_on_icarus_as_the_readme_says(release):
    require("iverilog")
    run = readme_command(release, "iverilog", {"PATH": os.environ["PATH"]})
    assert run.returncode == 0, run.stdout + run.stderr
    assert run.stdout.count("ok ") == 5
    assert "PASS" in run.stdout.splitlines()


@pytest.mark.slow
def test_bench_passes_and_fails_on_verilator_as_the_readme_says(release):
    run = readme_command(release, "verilator", verilator_environment())
    assert run.returncode == 0, run.stdout + run.stderr
    assert "PASS" in run.stdout.splitlines()
    (release / "sim/axi.writes.hex").unlink()
    run = subprocess.run(["obj_dir/Vsincos_tb"], cwd=release / "sim", capture_output=True)
    assert run.returncode != 0
    assert b"FAIL axi.hex: wrong output" in run.stdout


@pytest.mark.parametrize(
    ("name", "old", "new", "reason"),
    [
        ("rtl/sincos_cordic_angle.v", "316933406", "316943406", "wrong output"),
        ("rtl/sincos_cordic.v", ": magnitude_d", ": 'bx", "wrong output"),
        ("rtl/sincos_cordic.v", "valid_q[LATENCY-1]", "valid_q[LATENCY-2]", "wrong valid"),
        ("rtl/sincos_cordic.v", "valid_q[LATENCY-1]", "1'b0", "wrong valid"),
        ("sim/cordic.hex", "", "1", "the vectors end early"),
        ("sim/cordic.hex", "", "0 ", "the header is damaged"),
        ("sim/sincos_cordic_tb.v", "cordic.hex", "absent.hex", "cannot open"),
    ],
)
def test_bench_fails_on_a_fault(release, name, old, new, reason):
    edit(release / name, old, new)
    run = run_cordic_bench(release)
    assert run.returncode == 1
    assert re.search(f"^FAIL .*{reason}", run.stdout, re.MULTILINE)


@pytest.mark.parametrize("core", [*DATASHEETS, "encoder"])
def test_file_list_is_enough_for_its_core(release, core):
    command = [require("iverilog"), "-g2005", "-Wall", "-tnull", f"-ssincos_{core}"]
    assert "error" not in run_tool([*command, f"-fsincos_{core}.f"], cwd=release)


def test_every_link_in_the_archive_resolves(release):
    links = [
        (page, link)
        for page in release.rglob("*.html")
        for link in re.findall(r'(?:href|src)="([^":]+)"', page.read_text())
    ]
    assert len(links) > 30
    for page, link in links:
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), f"{page.name}: {link}"
        assert not anchor or f'id="{anchor}"' in target.read_text(), f"{page.name}: {link}"


def test_a_dead_link_stops_the_release():
    with pytest.raises(InputError, match=r"README\.md links to docs/absent\.md"):
        documents(CHECKOUT, "[a page](docs/absent.md)", [])


@pytest.mark.parametrize("core", DATASHEETS)
def test_datasheet_shows_its_block_and_timing_diagrams(release, core):
    page = (release / "docs" / ("axi.html" if core == "axi" else "cores.html")).read_text()
    assert f'src="img/{core}-block.svg"' in page
    assert f'src="img/{core}-timing.svg"' in page


def test_diagrams_are_up_to_date():
    for name, picture in pictures().items():
        assert (CHECKOUT / "docs/img" / name).read_bytes() == picture, "run `make diagrams`"


@pytest.mark.parametrize("lines", [vectors.LINES, 2048])
def test_golden_vectors_reach_the_lock_the_index_and_a_fault(lines):
    model = CoreModel(CoreConfig("ihec", lines=lines))
    samples = vectors.drive_cycle(model.config)
    out = model.run(samples.sin, samples.cos, samples.index)
    assert out["out_locked"].any()
    assert out["out_homed"].any()
    assert (out["out_fault"] & Fault.AMPLITUDE_LOW).any()
    assert set(np.diff(out["out_count"])) == {-1, 0, 1}


@pytest.mark.parametrize("lines", [vectors.LINES, 64, 2048])
def test_golden_vectors_reach_the_table(lines):
    model = CoreModel(CoreConfig("ihec", lines=lines))
    samples = vectors.drive_cycle(model.config)
    out = model.run(samples.sin, samples.cos, samples.index)
    learned = model.table().words.any(axis=1).sum()
    if lines == 2048:
        assert learned == 0 and out["out_locked"].any()
        pytest.xfail("a revolution takes too long on a netlist")
    assert learned >= vectors.LINES
