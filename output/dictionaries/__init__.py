"""Words and synonyms as the files of tokenizers and search engines."""
