"""What each shipped reading rule changes from Sudachi, in text of several fields: to be read, and not scored."""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import accumulate

from fukugo import Corpus, Reader
from fukugo.core.chars import fold
from fukugo.lexicon.dictionary import pieces, tokenizer

from benchmarks.common import Data, data_from_arguments

SENTENCES = 6000  # of each corpus file
SHOWN, CONTEXT = 5, 4  # examples of a rule; characters on each side
LINE = re.compile(r"shipped rules, line (\d+)")


def sentences(data: Data) -> Iterator[str]:
    order = random.Random(0)
    for file in data.files("news+more"):
        found = sorted({piece for article in Corpus(file) for _, piece in pieces(article.text[:5000])})
        yield from map(fold, order.sample(found, min(SENTENCES, len(found))))


def changes(reader: Reader, text: str) -> Iterator[tuple[int, str, str]]:
    """The rule's line, the change, and the change in its context."""
    morphemes = list(tokenizer().tokenize(text))
    ends = [0, *(morpheme.end() for morpheme in morphemes)]
    kana_before = dict(zip(ends, accumulate((one.reading_form() for one in morphemes), initial=""), strict=True))
    for word in reader.words(text, style="katakana"):
        if found := LINE.search(word.reason):
            is_aligned = word.start in kana_before and word.end in kana_before
            old = kana_before[word.end].removeprefix(kana_before[word.start]) if is_aligned else "(cut otherwise)"
            if old != word.reading:
                context = f"{text[: word.start][-CONTEXT:]}[{word.text}]{text[word.end :][:CONTEXT]}".strip()
                yield int(found[1]), f"{old} → {word.reading}", context


if __name__ == "__main__":
    with data_from_arguments(__doc__) as data:
        reader = Reader()
        examples: defaultdict[tuple[int, str], list[str]] = defaultdict(list)
        for text in sentences(data):
            for line, change, context in changes(reader, text):
                examples[line, change].append(context)
    counts = Counter({key: len(found) for key, found in examples.items()})
    for (line, change), count in counts.most_common():
        shown = random.Random(0).sample(examples[line, change], min(SHOWN, count))
        print(count, f"line {line}", change, *shown, sep="\t")
