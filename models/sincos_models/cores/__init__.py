"""The cores from outside: parameters, settings, number formats and bit-true models."""
