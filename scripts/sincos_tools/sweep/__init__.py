"""`sincos sweep`: how the learning rate trades settling against noise and stability."""
