"""The subcommands of `sincos`. Each has `add_parser` and imports what is slow inside `run`."""
