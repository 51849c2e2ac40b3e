"""Errors that the `sincos` command reports in one line."""

# Beyond these sizes a number is bad input. Within them, squares and ratios stay finite and not 0.
SMALLEST, LARGEST = 1e-100, 1e100


class InputError(ValueError):
    """A file or an option that cannot be used. The message names the cause; exit status 2."""


class OutputError(OSError):
    """A result that could not be written, on a full disk for example; exit status 1."""


class DesignError(Exception):
    """Someone's own RTL gave an unknown output, or too many or too few; exit status 3."""
