"""What the dictionary says of a string, as small numbers. A model file depends on their order."""

from functools import cache, lru_cache

from ....lexicon.dictionary import Pos, look_up

TAGS = (
    "other",
    "noun",
    "sino-verb",
    "adjectival",
    "adverbial",
    "counter",
    "numeral",
    "name",
    "surname",
    "given name",
    "place",
    "country",
    "prefix",
    "suffix",
    "verb",
)
NUMERAL = TAGS.index("numeral")
# Flags beyond those for the tags: an entry at all; never split by the dictionary; has synonyms; where it is split.
ENTRY, SIMPLE, SYNONYMS, CUT_EARLY, CUT_LATE = (1 << (len(TAGS) + bit) for bit in range(5))
FLAG_COUNT = len(TAGS) + 5

_BY_PART = (
    ("数詞", "numeral"),
    ("助数詞", "counter"),
    ("助数詞可能", "counter"),
    ("接頭辞", "prefix"),
    ("接尾辞", "suffix"),
    ("姓", "surname"),
    ("人名", "given name"),
    ("国", "country"),
    ("地名", "place"),
    ("固有名詞", "name"),
    ("サ変可能", "sino-verb"),
    ("サ変形状詞可能", "sino-verb"),
    ("形状詞可能", "adjectival"),
    ("形状詞", "adjectival"),
    ("形容詞", "adjectival"),
    ("副詞可能", "adverbial"),
    ("副詞", "adverbial"),
    ("名詞", "noun"),
    ("動詞", "verb"),
)


@cache
def tag_of(pos: Pos) -> int:
    return TAGS.index(next((tag for part, tag in _BY_PART if part in pos[:4]), "other"))


@lru_cache(maxsize=1 << 18)
def flags_of(text: str) -> int:
    entry = look_up(text)
    if entry is None:
        return 0
    flags = ENTRY | SIMPLE * entry.simple | SYNONYMS * bool(entry.groups)
    flags |= CUT_EARLY * (1 in entry.cuts) | CUT_LATE * (len(text) - 1 in entry.cuts)
    for pos in entry.pos:
        flags |= 1 << tag_of(pos)
    return flags
