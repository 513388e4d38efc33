"""GiNZA as a peer: parse each line of a file, and print its tokens. Usage: peer_ginza.py FILE [PROCESSES]"""

import sys
from pathlib import Path

import spacy

if __name__ == "__main__":
    lines = Path(sys.argv[1]).read_text("utf-8").splitlines()
    processes = int(sys.argv[2]) if len(sys.argv) > 2 else 1
    for doc in spacy.load("ja_ginza").pipe(lines, n_process=processes, batch_size=250):
        print(*(token.text for token in doc))
