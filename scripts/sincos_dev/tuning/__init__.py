"""The docs' figures for the learning rates and the blind spots: `make sweep`."""
