"""Bit-true models of `sincos_axi` and of its blocks around the core, and its register map."""
