"""Files in, articles out; and what every other part needs: characters, errors, safe storage."""
