"""The analysis: bootstrapping, the chart parser and its cost models, evaluation, and their uses."""
