"""GiNZA as a peer: parse each line of a file, and print its tokens. Usage: peer_ginza.py FILE [PROCESSES]"""

import os
import sys
from multiprocessing import Pool
from pathlib import Path

# One process a core, each with one thread and its own share: faster than spaCy's own n_process.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"


def tokens(lines: list[str]) -> list[str]:
    import spacy

    nlp = spacy.load("ja_ginza", exclude=["ner"])  # a tree needs no named entities
    return [" ".join(token.text for token in doc) for doc in nlp.pipe(lines, batch_size=250)]


if __name__ == "__main__":
    lines = Path(sys.argv[1]).read_text("utf-8").splitlines()
    if len(sys.argv) == 2:
        print(*tokens(lines), sep="\n")
    else:
        with Pool(processes := int(sys.argv[2])) as pool:
            for share in pool.map(tokens, [lines[start::processes] for start in range(processes)]):
                print(*share, sep="\n")
