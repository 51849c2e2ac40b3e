"""Bench parts for `sincos_axi` and the blocks around its core."""
