"""Gold files, and what is done with them: scores, statistics, training and suggested rules."""
