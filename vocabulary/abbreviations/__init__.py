"""What an abbreviation stands for, by the corpus: candidates, their alignment, and a small model that weighs them."""
