"""What the archive holds, and writing it."""

import io
import re
import tarfile
import time
import tomllib
from collections.abc import Iterable
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from sincos_dev.release import vectors
from sincos_dev.release.documents import DATASHEETS, documents
from sincos_models.cores.config import CoreConfig
from sincos_models.drive.axi import PARTS
from sincos_tb.toolchain import rtl_sources
from sincos_tools.atomic import atomic_output

CHECKOUT = Path(__file__).parents[3]
VERSION = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]["version"]
NAME = f"sincos-cores-rtl-{VERSION}"

_IP_XACT = "registers/sincos_axi.xml"
_COPIED = (
    *("LICENSE", "registers/sincos_axi.*", "driver/*.[ch]", "vhdl/*.vhd"),
    *("examples/*.v", "examples/constraints/*"),
)
_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    undefined=StrictUndefined,
    trim_blocks=True,
    keep_trailing_newline=True,
)


def contents() -> dict[str, bytes]:
    """Every file, by its name below the top folder."""
    files = {
        path.relative_to(CHECKOUT).as_posix(): path.read_bytes()
        for pattern in _COPIED
        for path in CHECKOUT.glob(pattern)
    }
    files |= {f"rtl/{path.name}": path.read_bytes() for path in rtl_sources()}
    files[_IP_XACT] = re.sub(rb"(?<=\.\./rtl/)\w+/", b"", files[_IP_XACT])  # here rtl/ is flat
    files |= {f"sim/{path.name}": path.read_bytes() for path in CHECKOUT.glob("tb/plain/*.v")}
    files |= {f"sim/{name}": text.encode() for name, text in _golden_vectors().items()}

    verilog = sorted(name for name in files if name.endswith(".v"))
    files["sim/sincos_tb.f"] = _file_list(f"../{name}" for name in verilog)
    for module in (f"sincos_{core}" for core in ("core", "encoder", *DATASHEETS)):
        files[f"{module}.f"] = _file_list(f"rtl/{path.name}" for path in rtl_sources(module))
    files["sincos-cores.core"] = _render("sincos-cores.core", files=sorted(files)).encode()
    # Last, since they need vendor cells and must stay out of the lists.
    for path in CHECKOUT.glob("boards/*/*"):
        files[path.relative_to(CHECKOUT).as_posix()] = path.read_bytes()
    return files | documents(CHECKOUT, _render("README.md"), files)


def write_archive(folder: Path) -> Path:
    files = contents()
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{NAME}.tar.gz"
    with atomic_output(path) as output, tarfile.open(path, "w:gz", output) as archive:
        for name, data in sorted(files.items()):
            member = tarfile.TarInfo(f"{NAME}/{name}")
            member.size, member.mtime = len(data), int(time.time())
            archive.addfile(member, io.BytesIO(data))
    return path


def _golden_vectors() -> dict[str, str]:
    ihec = CoreConfig("ihec", lines=vectors.LINES)
    axi, axi_writes = vectors.axi_vectors(ihec)
    encoder, image = vectors.encoder_vectors()
    return {
        "cordic.hex": vectors.cordic_vectors(),
        "hec.hex": vectors.core_vectors(CoreConfig("hec", lines=vectors.LINES)),
        "ihec.hex": vectors.core_vectors(ihec),
        "axi.hex": axi,
        "axi.writes.hex": axi_writes,
        "encoder.hex": encoder,
        "encoder.flash.hex": image,
    }


def _file_list(names: Iterable[str]) -> bytes:
    return "".join(f"{name}\n" for name in names).encode()


def _render(name: str, **values: object) -> str:
    return _TEMPLATES.get_template(f"{name}.j2").render(version=VERSION, parts=PARTS, **values)
