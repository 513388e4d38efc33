"""What a new model knows before it is fitted: the gold's words, and a corpus's word classes and common runs."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..core.aliases import Codes, Keys
from ..core.arrays import keys_of
from ..index.evidence import Evidence
from ..lexicon.dictionary import short_words
from ..scanner.methods.learned import vectors
from ..scanner.methods.learned.features.schema import Schema
from ..scanner.methods.learned.model import Encoding
from ..scanner.methods.learned.tallies import Tallies, general_counts
from ..scanner.methods.learned.vocabulary import Vocabulary
from .cases import Labelled, precedents_in

_LONGEST_RUN = 16
_REPEATED = 3  # compounds that must have a word for it to get an embedding


def _repeated(usable: Sequence[Labelled]) -> tuple[Keys, Codes]:
    """The words and the characters that several compounds share."""
    counts: Counter[str] = Counter()
    for item in usable:
        text = item.compound.text
        words = {text[word.start : word.end] for word in item.compound.words}
        counts.update({*text, *words})
    repeated = [text for text, times in counts.items() if times >= _REPEATED]
    chars = sorted(ord(text) for text in repeated if len(text) == 1)
    return np.sort(keys_of(repeated)), np.array(chars, np.uint32)


def new_encoding(usable: Sequence[Labelled], corpus: Evidence) -> Encoding:
    runs = [(short_words(run)[0], articles) for run, (_, articles) in sorted(corpus.runs(1, _LONGEST_RUN).items())]
    classed, class_vectors = vectors.induce(words for words, _ in runs)
    keys = keys_of(classed)
    order = np.argsort(keys)
    words, chars = _repeated(usable)
    vocabulary = Vocabulary(keys[order], class_vectors[order], words, chars, vectors.SCALE)
    return Encoding(Schema.latest(), vocabulary, Tallies(general_counts(runs), precedents_in(usable)))
