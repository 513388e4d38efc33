"""What is known of words: the dictionary, the user's own words, a thesaurus."""
