"""Fit index/data/kana-words.txt: the pieces of the dictionary's nouns that a corpus shows to be safe to count.

Indexes depend on that list. Run this only for a new index format.
"""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np
from fukugo import Corpus
from fukugo.core.chars import KANJI, KANJI_RANGES, KATAKANA_RANGES, classes, fold, to_codes
from fukugo.index.kana_words import LISTED, LONGEST_PIECE, KanaWords
from fukugo.lexicon.dictionary import all_entries, is_nominal, long_words, pieces, pos_of
from fukugo.scanner.finding import nominal_stretches

from benchmarks.common import Data, data_from_arguments

LETTER = f"[{KANJI_RANGES}{KATAKANA_RANGES}]"
WORD = re.compile(f"(?:{LETTER}|[ぁ-ゖ])+")
PIECE = re.compile(f"(?=({LETTER}[ぁ-ゖ]+{LETTER}?|^[ぁ-ゖ]+{LETTER}?))")
# Between or after kanji these are nearly always grammar, even where some noun has them.
GRAMMAR = re.compile(f"{LETTER}?(?:[のがとにをはもでへやなかてたすだる]|から|など|まで|する|した|して){LETTER}?")
PARTICLE_NO = re.compile(f"{LETTER}?の{LETTER}?")  # it stays a link everywhere
FEWEST_USES = 3
CHARACTERS_OF_EACH = 2_000_000
SHORTEST_UNSEEN = 4  # of a word that is all hiragana


def dictionary_pieces() -> dict[str, bool]:
    """Each piece, and whether it may be listed though the corpus has never shown it."""
    found: dict[str, bool] = {}
    for entry in all_entries():
        word, pos = entry.raw_surface(), pos_of(entry.part_of_speech_id())
        if not is_nominal(pos) or not WORD.fullmatch(word):
            continue
        for piece in PIECE.findall(word):
            if 1 < len(piece) <= LONGEST_PIECE:
                is_safe = len(piece) >= SHORTEST_UNSEEN or bool(re.search(LETTER, piece))
                is_safe &= pos[1] != "固有名詞" and not GRAMMAR.fullmatch(piece)
                found[piece] = found.get(piece, False) or is_safe
    return found


def texts(data: Data) -> Iterator[str]:
    for file in data.files("news+more"):
        sample = "\n".join(article.content for article in Corpus(file))
        step = max(len(sample) // (CHARACTERS_OF_EACH // 10_000), 10_000)
        yield fold("\n" + "\n".join(sample[at : at + 10_000] for at in range(0, len(sample), step)) + "\n")


def corpus_pieces(text: str) -> list[str]:
    nouns = (text[stretch.start : stretch.end] for stretch in nominal_stretches(text))
    return [piece for noun in nouns for piece in PIECE.findall(noun) if 1 < len(piece) <= LONGEST_PIECE]


def verdicts(text: str, words: KanaWords) -> Iterator[tuple[str, bool]]:
    """Each piece that the rules find, and whether that is right by Sudachi: it is in a noun, or inside one word."""
    nominal = np.zeros(len(text), bool)
    for stretch in nominal_stretches(text):
        nominal[stretch.start : stretch.end] = True
    starts_word = np.zeros(len(text) + 1, bool)
    for origin, sentence in pieces(text):
        starts_word[[origin + start for start, *_ in long_words(sentence)]] = True
    codes = to_codes(text)
    kinds = classes(codes)
    starts, ends = words.find(codes, kinds)
    for start, end in zip(starts.tolist(), ends.tolist(), strict=True):
        reach = end if kinds[end - 1] >= KANJI else end + 1  # to the letter that it joins
        in_one_word = kinds[reach - 1] >= KANJI and not starts_word[start + 1 : reach].any()
        yield text[start:end], bool(nominal[start:end].all() or in_one_word)


if __name__ == "__main__":
    with data_from_arguments(__doc__) as data:
        samples = list(texts(data))
    used = Counter(piece for text in samples for piece in corpus_pieces(text))
    candidates = {piece: False for piece, count in used.items() if count >= FEWEST_USES} | dictionary_pieces()
    candidates = {piece: is_safe for piece, is_safe in candidates.items() if not PARTICLE_NO.fullmatch(piece)}
    every = KanaWords.from_pieces(list(candidates))
    seen = Counter(verdict for text in samples for verdict in verdicts(text, every))
    kept = []
    for piece, is_safe in candidates.items():
        right, wrong = seen[piece, True], seen[piece, False]
        if right + (2 if is_safe else -1) > wrong:
            kept.append(piece)
    kept.sort()
    lines = (" ".join(kept[at : at + 20]) + "\n" for at in range(0, len(kept), 20))
    LISTED.write_text(
        "# Pieces of nouns, from SudachiDict (Works Applications, Apache 2.0).\n" + "".join(lines), "utf-8"
    )
    print(f"{len(kept):,} of {len(candidates):,} pieces")
