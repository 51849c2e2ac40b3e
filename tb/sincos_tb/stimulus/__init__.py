"""Stimulus as data: programs of commands, for the pyuvm bench and the back ends alike."""
