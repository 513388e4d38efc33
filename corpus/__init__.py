"""Files in, articles and rows out."""
