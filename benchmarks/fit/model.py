"""Fit the model that fukugo ships, from the train files, and put it in place."""

import subprocess

from fukugo.scanner.methods.learned.model import SHIPPED

from benchmarks.common import FUKUGO, data_from_arguments
from benchmarks.treebank import training_gold, write_gold

if __name__ == "__main__":
    with data_from_arguments(__doc__) as data:
        ours, peoples = training_gold(data)
        gold = [write_gold(data.work / "ours.tsv", ours), "--any-scope", write_gold(data.work / "peoples.tsv", peoples)]
        # General counts and word classes come from the first corpus, which lacks the text of the Kyoto trees.
        corpora = [f"--index={data.index(name).path}" for name in ("news+more", "reference", "large")]
        subprocess.run([*FUKUGO, "train", *gold, *corpora, "--from-scratch", "--output", SHIPPED], check=True)
