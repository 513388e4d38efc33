"""Sudachi, as our dictionary. Nothing else in fukugo imports it."""

import re
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Literal, NamedTuple

from ..core.chars import ALL_KANJI
from ..core.errors import StoreError

Category = Literal["n", "sn", "pn", "num", "adj", "prfx", "sfix", "num-prfx", "num-sfix"]
"""The paper's: noun, sino-verb stem, proper noun, number, adjective stem, and affixes of nouns and of numbers."""

Pos = tuple[str, ...]
"""Sudachi's part of speech, the most general level first: 名詞, 普通名詞, サ変可能, and so on."""

# Sudachi takes 49,149 bytes at once, and 65,535 after its own normalisation, which makes 33 of one character.
_PIECE = re.compile(r"[^。！？\n]{1,1900}[。！？\n]{0,50}|[。！？\n]{1,50}")

# Forms of kanji in names, which the dictionary has for only some of the names that use them.
_VARIANTS = str.maketrans("𠮷﨑髙德濵栁桒𡈽", "吉崎高徳浜柳桑土")

_VARIANT = re.compile(f"[{''.join(map(chr, _VARIANTS))}]")

LOWEST_ADVISED_COST = 5000  # of a noun in a user dictionary, by Sudachi's manual

_local = threading.local()


class Token(NamedTuple):
    """A short unit, as a span of its text."""

    start: int
    end: int
    pos: Pos


class Units(NamedTuple):
    """Sudachi's short (A) units, and the spans of its middle (B) and long (C) units that hold several."""

    short: list[Token]
    middle: list[tuple[int, int]]
    long: list[tuple[int, int]]


@dataclass(frozen=True, slots=True)
class Entry:
    """All that the dictionary has under one spelling. `cuts` are where it splits the word; `simple`: some never."""

    pos: tuple[Pos, ...]
    simple: bool
    cuts: tuple[int, ...]
    groups: tuple[int, ...]


@cache
def sudachi() -> Any:
    import sudachipy

    try:
        return sudachipy.Dictionary()
    except Exception as error:  # sudachipy raises several unrelated kinds
        raise StoreError(f"Sudachi's dictionary does not open ({error}). Reinstall sudachidict-core.") from None


@cache
def pos_of(number: int) -> Pos:
    return sudachi().pos_of(number)


def tokenizer(mode: str = "C", fields: frozenset[str] | None = None) -> Any:
    """This thread's tokenizer of long units, or another size; one cannot be shared."""
    tokenizers = vars(_local).setdefault("tokenizers", {})
    if (mode, fields) not in tokenizers:
        make = sudachi().tokenizer if hasattr(sudachi(), "tokenizer") else sudachi().create  # 0.7, or 0.6
        tokenizers[mode, fields] = make(mode, None if fields is None else set(fields))
    return tokenizers[mode, fields]


def plain_kanji(text: str) -> str:
    return text.translate(_VARIANTS) if _VARIANT.search(text) else text


def pieces(text: str) -> Iterator[tuple[int, str]]:
    """A text in sentences, cut further where Sudachi would refuse one; each with its offset."""
    return ((found.start(), found[0]) for found in _PIECE.finditer(text))


def units(text: str) -> Units:
    found = Units([], [], [])
    for morpheme in tokenizer().tokenize(plain_kanji(text)):
        parts = morpheme.split("A", add_single=False)
        if len(parts) > 1:
            whole = (morpheme.begin(), morpheme.end())
            found.long.append(whole)
            middle = []
            if len(parts) > 2:  # or there is no size between the short units and the whole
                middle = [(unit.begin(), unit.end()) for unit in morpheme.split("B", add_single=False)]
            found.middle.extend(middle or [whole])
        else:
            parts = (morpheme,)
        for part in parts:
            if part.end() > part.begin():  # ㍿ expands to two words, and the second has no character of its own
                found.short.append(Token(part.begin(), part.end(), pos_of(part.part_of_speech_id())))
    return found


def long_words(text: str) -> Iterator[tuple[int, int, Pos, int]]:
    """Start, end and part of speech of each long unit, and the number of short units in it."""
    start = 0
    for morpheme in list(tokenizer().tokenize(plain_kanji(text))):
        end = morpheme.end()
        if end > start:
            pos = pos_of(morpheme.part_of_speech_id())
            may_split = end - start > 1 and pos[0] not in ("助詞", "助動詞")
            yield start, end, pos, max(len(morpheme.split("A", add_single=False)), 1) if may_split else 1
        start = end


def short_words(text: str) -> tuple[tuple[str, ...], list[int]]:
    """The short units and the numbers of their parts of speech, several times faster than `units`."""
    morphemes = list(tokenizer("A", frozenset({"pos", "surface"})).tokenize(text))
    words = [morpheme.raw_surface() for morpheme in morphemes]
    pos_numbers = [morpheme.part_of_speech_id() for morpheme in morphemes]
    return tuple(words), pos_numbers


def _entries(word: str) -> Any:
    return sudachi().lookup(plain_kanji(word).lower())  # 0.7 lowers the case by itself, and 0.6 does not


@lru_cache(maxsize=1 << 18)
def look_up(word: str) -> Entry | None:
    morphemes = _entries(word)
    if not len(morphemes):
        return None
    tags: dict[Pos, None] = {}
    groups: dict[int, None] = {}
    simple, cuts = False, ()
    for morpheme in morphemes:
        tags[pos_of(morpheme.part_of_speech_id())] = None
        groups.update(dict.fromkeys(morpheme.synonym_group_ids()))
        parts = morpheme.split("A", add_single=False) if len(word) > 1 else ()
        if len(parts) <= 1:
            simple = True
        elif not cuts:
            cuts = tuple(part.end() for part in parts)[:-1]
    return Entry(tuple(tags), simple, cuts, tuple(groups))


def cost_of_pieces(text: str) -> int:
    """What Sudachi's own cut of a text costs between two commas, and so about what a new entry has to beat."""
    return tokenizer().tokenize(f"、{text}、").get_internal_cost()


def normalized_words(text: str) -> list[tuple[str, bool]]:
    """The standard spelling of each short unit, and whether the dictionary has the unit."""
    return [(morpheme.normalized_form(), not morpheme.is_oov()) for morpheme in tokenizer("A").tokenize(text)]


def short_entries(word: str) -> list[tuple[Pos, str]]:
    """The part of speech and the reading of each nominal entry of just this spelling that is never split."""
    simple = (
        entry for entry in sudachi().lookup(word) if len(word) == 1 or len(entry.split("A", add_single=False)) < 2
    )
    entries = [(pos_of(entry.part_of_speech_id()), entry.reading_form()) for entry in simple]
    return [(pos, reading) for pos, reading in entries if is_nominal(pos)]


class Sense(NamedTuple):
    """An entry of the dictionary. `standard`: this is its normalised spelling. `grouped`: it has synonyms."""

    reading: str
    pos: Pos
    standard: bool
    grouped: bool


def senses_of(word: str) -> list[Sense]:
    return [
        Sense(
            entry.reading_form(),
            pos_of(entry.part_of_speech_id()),
            entry.normalized_form() == word,
            bool(entry.synonym_group_ids()),
        )
        for entry in _entries(word)
    ]


def usual_reading(word: str) -> str:
    """How Sudachi reads the text when it stands alone."""
    return "".join(part.reading_form() for part in tokenizer("C", frozenset({"reading_form"})).tokenize(word))


def readings_of(word: str) -> list[str]:
    return list(dict.fromkeys(morpheme.reading_form() for morpheme in _entries(word)))


def dictionary_version() -> str:
    """Tells dictionaries apart by size, which is far quicker than asking for the package's metadata."""
    import sudachidict_core

    return str((Path(sudachidict_core.__file__).parent / "resources" / "system.dic").stat().st_size)


def dictionary_release() -> str:
    """The installed version of sudachidict-core, such as "20261001"."""
    from importlib.metadata import version  # slow to import, and few commands need it

    return version("sudachidict-core")


def can_list_entries() -> bool:
    return hasattr(sudachi(), "entries")


def all_entries() -> Iterator[Any]:
    if not can_list_entries():
        raise StoreError(
            "this needs SudachiPy 0.7 or later, which can list its words: pip install -U sudachipy sudachidict-core"
        )
    return sudachi().entries()


@cache
def category_of(pos: Pos) -> Category:
    """The category of a part of speech by itself; the affixes of numbers are known by their neighbours."""
    major, minor, usage = pos[:3]
    if major == "接頭辞":
        return "prfx"
    if major == "接尾辞":
        return "sfix"
    if major in ("形容詞", "形状詞"):
        return "adj"
    if minor == "数詞":
        return "num"
    if minor == "固有名詞":
        return "pn"
    return "sn" if usage.startswith("サ変") else "n"


def is_nominal(pos: Pos) -> bool:
    """Whether a word of this part of speech can be part of a compound noun."""
    major, minor = pos[0], pos[1]
    if major == "接尾辞":
        return minor in ("名詞的", "形状詞的")
    return major in ("名詞", "接頭辞", "形状詞")


def is_unknown_kanji(text: str, pos: Pos) -> bool:
    """Sudachi takes a kanji that it does not know for a symbol."""
    return pos[0] == "補助記号" and bool(ALL_KANJI.fullmatch(text))
