"""Encoder and motion models, bit-true models of the cores, and the means to judge them.

A module of `signal`, `cores` or `judging` also answers to its short name, which the docs use:
`sincos_models.motion` is `sincos_models.signal.motion`.
"""

import sys
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType

_LONG_NAMES = {
    f"{__name__}.{source.stem}": f"{__name__}.{group}.{source.stem}"
    for group in ("signal", "cores", "judging")
    for source in Path(__file__).with_name(group).glob("[a-z]*.py")
}


class _ShortNames(Loader):
    """Resolves a name when it is imported, since the cores' models are slow to load."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in _LONG_NAMES else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(_LONG_NAMES[module.__name__])


sys.meta_path.append(_ShortNames())
