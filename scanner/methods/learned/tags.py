"""What the dictionary says of a string, as small numbers. A model file knows them by name."""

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

# A string's flags are a bit for each tag that one of its entries has, then a bit for each of these.
_TRAITS = ("entry", "never split", "has synonyms", "split after the first", "split before the last")
FLAGS = (*TAGS, *_TRAITS)
ENTRY, SIMPLE, SYNONYMS, CUT_EARLY, CUT_LATE = (1 << FLAGS.index(trait) for trait in _TRAITS)

_POS_LEVELS = 4  # the rest of a part of speech is its inflection
# The first of these that a part of speech holds gives its tag.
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
    for part, tag in _BY_PART:
        if part in pos[:_POS_LEVELS]:
            return TAGS.index(tag)
    return TAGS.index("other")


@lru_cache(maxsize=1 << 18)
def flags_of(text: str) -> int:
    entry = look_up(text)
    if entry is None:
        return 0
    flags = ENTRY
    if entry.simple:
        flags |= SIMPLE
    if entry.groups:
        flags |= SYNONYMS
    if 1 in entry.cuts:
        flags |= CUT_EARLY
    if len(text) - 1 in entry.cuts:
        flags |= CUT_LATE
    for pos in entry.pos:
        flags |= 1 << tag_of(pos)
    return flags
