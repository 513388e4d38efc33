"""Terms as the files that a translator hands in."""
