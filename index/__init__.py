"""Evidence from a corpus: the index, direct scanning and article search."""
