"""`learned`: a model that chooses words and tree together."""
