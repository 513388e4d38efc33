"""Readings on the dev files, beside Sudachi and pyopenjtalk-plus, with the paper's ablations; and throughput."""

import random
import statistics
from functools import partial

import pyopenjtalk
import sudachipy
from fukugo import Corpus, Reader
from fukugo.evaluation.gold_readings import comparable, read_sentences
from fukugo.lexicon.dictionary import pieces

from benchmarks.common import Data, medians, percent, run_parts, seconds, table

FILES = ("readings-compounds", "readings-web", "readings")
TOKENIZER = sudachipy.Dictionary().tokenizer()


def sudachi(text: str) -> str:
    """Symbols are left out, or Sudachi would lose by reading them as キゴウ."""
    return "".join(m.reading_form() for m in TOKENIZER.tokenize(text) if m.part_of_speech()[0] != "補助記号")


def accuracy(data: Data) -> None:
    readers = {
        "fukugo": Reader(),
        "without co-occurrence": Reader(without=["cooccurrence"]),
        "without added words": Reader(without=["words"]),
    }
    systems = {name: partial(reader.read, style="sounds") for name, reader in readers.items()}
    systems |= {"pyopenjtalk-plus": partial(pyopenjtalk.g2p, kana=True), "Sudachi": sudachi}
    parts = [read_sentences(data.gold(name)) for name in FILES]
    rows = []
    for name, read in systems.items():
        row = [name]
        for part in parts:
            right = [comparable(read(text)) == comparable(reading) for text, reading in part]
            row.append(percent(statistics.fmean(right)))
        rows.append(row)
    table("Read with no error", ["", *FILES], rows)


def speed(data: Data) -> None:
    """Each round starts with a new reader, so that the time to meet each word for the first time counts."""
    sentences = [piece for article in Corpus(data.files("news")) for _, piece in pieces(article.content)]
    texts = {
        "50,000 news sentences": random.Random(0).sample(sentences, 50_000),
        "the dev file": [text for text, _ in read_sentences(data.gold("readings"))],
    }

    def plain(text: str) -> str:
        return "".join([morpheme.reading_form() for morpheme in TOKENIZER.tokenize(text)])

    def ours(listed: list[str]) -> float:
        read = Reader().read
        return seconds(lambda: list(map(read, listed)))

    def theirs(listed: list[str]) -> float:
        return seconds(lambda: list(map(plain, listed)))

    rows = []
    for name, listed in texts.items():
        time, peer = medians(partial(ours, listed), partial(theirs, listed))
        rows.append([name, f"{sum(map(len, listed)) / time:,.0f}", f"{peer / time:.2f}"])
    table("Reading speed", ["", "characters/s", "× Sudachi"], rows)


if __name__ == "__main__":
    run_parts(__doc__, accuracy, speed)
