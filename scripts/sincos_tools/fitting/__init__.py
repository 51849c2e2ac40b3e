"""The fit of the angle error, and its trial, which `replay` and `calibrate` share."""
