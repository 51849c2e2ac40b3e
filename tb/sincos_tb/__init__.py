"""The verification environment and the simulator back ends."""
