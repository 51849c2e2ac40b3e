"""Scenarios, the figures that judge them against the true angle, and methods to compare with."""
