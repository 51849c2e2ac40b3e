"""`sincos replay`: a capture through a core, and what came of it. `run.replay` leads."""
