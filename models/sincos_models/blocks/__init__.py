"""Bit-true models of the blocks in rtl/, one sample a call, compiled by numba.

Each block keeps its state in a numpy record whose reset value is all zeros.
"""
