"""What the cores are given: an imperfect encoder, its motion and its defects."""
