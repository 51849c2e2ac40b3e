"""The `sincos` command, and the Python API of docs/replay.md."""

from importlib import import_module
from typing import Any

# Imported on first use, so that the command starts quickly.
_API = {
    "replay": "replaying.run",
    "Replay": "replaying.run",
    "calibrate": "calibrating.run",
    "Calibrated": "calibrating.run",
    "qualify": "qualifying.run",
    "Qualification": "qualifying.run",
    "simulate": "simulation",
    "read_capture": "captures",
    "Calibration": "calibration",
    "load_calibration": "calibration",
    "save_calibration": "calibration",
    "flash_image": "flash",
    "link": "linking.encoder",
    "InputError": "errors",
}
__all__ = list(_API)


def __getattr__(name: str) -> Any:
    if name not in _API:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_API[name]}"), name)
