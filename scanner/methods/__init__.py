"""The cost models that the parser can use."""
