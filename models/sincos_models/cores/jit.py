"""Compile with numba, and keep the result on disk wherever a folder can be written."""

from collections.abc import Callable
from typing import Any

from numba import njit


def cached_njit(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    def decorate(function: Callable[..., Any]) -> Any:
        try:
            return njit(cache=True, **options)(function)
        except RuntimeError:  # the installation and the user's cache are both read-only
            return njit(**options)(function)

    return decorate
