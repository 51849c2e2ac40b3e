"""sincos_resolver: its builds, its bit-true model, and how it is judged ahead of a core."""
