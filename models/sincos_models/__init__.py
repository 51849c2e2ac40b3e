"""Encoder and motion models, the paper's methods, and bit-true models of the cores."""
