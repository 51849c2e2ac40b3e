"""Functional coverage of the pyuvm bench: its bins, how they are sampled, and the gate."""
