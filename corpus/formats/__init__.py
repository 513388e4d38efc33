"""One file for each format that a corpus may have."""
