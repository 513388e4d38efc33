"""Fit the model that fukugo ships, from the train files, and put it in place."""

import subprocess

from benchmarks.common import FUKUGO, HERE, data_from_arguments

if __name__ == "__main__":
    with data_from_arguments(__doc__) as data:
        gold = [data.gold(name, "train") for name in ("kanji5-8", "kanji4", "mixed", "kanji9plus")]
        # Word classes come from the first corpus, which must not hold the text that the gold was drawn from.
        corpora = [f"--index={data.index(name).path}" for name in ("news+more", "source", "news", "reference", "large")]
        output = HERE.parent / "scanner" / "methods" / "learned" / "data" / "model.fukugo"
        subprocess.run([*FUKUGO, "train", *gold, *corpora, "--from-scratch", "--output", output], check=True)
