"""What a whole corpus says of its words and terms."""
