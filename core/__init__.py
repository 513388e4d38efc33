"""What every other folder needs: errors, characters, arrays, safe writing, the cache and workers."""
