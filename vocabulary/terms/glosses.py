"""What a corpus says of its terms in so many words: definitions, and the English or the reading in brackets."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from functools import partial

from ...core.aliases import Progress
from ...core.chars import WORD_RANGES, fold, fold_with_offsets
from ...core.workers import Team
from ...index.blocks import END, Block
from ...index.examples import Example
from ...index.spans import BlockSpan, spans_of
from ...lexicon.script import KATAKANA
from ...scanner.analyzer import Analyzer, evidence_of
from ..abbreviations.alignment import is_subsequence, words_of

_LONGEST_TERM, _LONGEST_DEFINITION = 40, 300
_BRACKETS = r"(?:\([^()\n]{1,80}\))?"
# A sentence that explains ends in one of these.
_EXPLAINS = re.compile(
    r"(?:[をと](?:いう|言う|いいます|指す|指し|さす|意味する|意味し|称する)|と(?:定義|され(?:る|ている))|総称|略称|の略|のこと|"
    r"である|であり|もの|こと|仕組み|技術|方式|サービス|システム|手法|概念|制度)(?:です|ます|だ|する|している|されている)?[。、)]"
)
_NO_DEFINITION = re.compile(
    r"、?(?:何|なに|異な|別|違|逆|対照|関係|無関係|いえ|言え|言い|限ら|思|考え|なら|なっ|し[なて]|い[うっ]|どの)|.*[?か]。?$"
)
_OPENING = re.compile(
    rf"(?:.*[。\n{END}]|^)[\s0-9.()※*・○注]*(?:(?:なお|また|ここで|ここでいう|この[^、。]{{1,12}}(?:で|において))、?)?$",
    re.DOTALL,
)
_BACKWARDS = re.compile(rf"(?:\)[^()\n]{{1,80}}\()?(?:」([^「」\n]{{2,40}})「|([{WORD_RANGES}ぁ-ゖ・&-]{{2,40}}))")
_WORD_CHARACTER = re.compile(f"[{WORD_RANGES}・]")
_ENGLISH = re.compile(r"(?!http|www)[A-Za-z][A-Za-z ,'&-]{2,70}")
_MODIFIER = re.compile("[のるたな]$")
_MORE_WORDS = 2  # that English may need
_KANA = re.compile("[ぁ-ゖー ]{2,40}")
_SENTENCE = re.compile(rf"(?:[^。()\n{END}]|\([^()\n]*\))*。?")
# とは, or は、 after a bracket: two characters either way. To look for は first is many times quicker.
_TOPIC = re.compile(r"は(?:(?<=とは)|(?<=[ぁ-ゖ]\)は)、)")
_SAID_TO_BE = re.compile(
    rf"「?([^。、「」\n{END}]{{2,{_LONGEST_TERM}}}?)」?{_BRACKETS}は、?[^。\n{END}]{{5,250}}をいう。"
)


@dataclass
class Glosses:
    definitions: dict[str, Example] = field(default_factory=dict)
    english: dict[str, Counter[str]] = field(default_factory=dict)
    readings: dict[str, Counter[str]] = field(default_factory=dict)


def _term_before(text: str, end: int, terms: Collection[str]) -> tuple[int, str, bool] | None:
    """The longest term that ends here, perhaps in quotes and before a bracket: its start, text, and whether quoted."""
    found = _BACKWARDS.match(text[max(end - 3 * _LONGEST_TERM, 0) : end][::-1])
    if not found:
        return None
    if found[1]:
        term = found[1][::-1]
        return (end - found.end(1), term, True) if term in terms else None
    words, origin = found[2][::-1], end - found.end(2)
    for cut in range(len(words) - 1):
        if words[cut:] in terms and not _WORD_CHARACTER.match(text[max(origin + cut - 1, 0) : origin + cut]):
            return origin + cut, words[cut:], False
    return None


def _explanation(text: str, start: int) -> str:
    """The rest of the sentence, if it says what something is."""
    found = _SENTENCE.match(text, start, start + _LONGEST_DEFINITION)
    rest = found[0] if found else ""
    return rest if rest.endswith("。") and _EXPLAINS.search(rest) and not _NO_DEFINITION.match(rest) else ""


def _defined(text: str, terms: Collection[str]) -> Iterator[tuple[str, int, int]]:
    """Each term that a sentence defines, its start, and the end of the sentence."""
    for found in _TOPIC.finditer(text):
        before = _term_before(text, found.end() - 2, terms)
        if not before:
            continue
        start, term, is_quoted = before
        opens = _OPENING.match(text[max(start - 30, 0) : start].removesuffix("「")) is not None
        if (is_quoted or opens) and (rest := _explanation(text, found.end())):
            yield term, start, found.end() + len(rest)
    for ending in re.finditer("をいう。", text):
        opening = max(text.rfind(mark, 0, ending.start()) for mark in f"。\n{END}") + 1
        found = _SAID_TO_BE.fullmatch(text, opening, ending.end())
        if found and found[1] in terms:
            yield found[1], found.start(1), found.end()


def _in_brackets(text: str, terms: Collection[str], glosses: Glosses) -> None:
    for found in re.finditer(r"\(([A-Za-zぁ-ゖ英][^()\n]{1,90})\)", text):
        before = _term_before(text, found.start(), terms)
        if not before:
            continue
        start, term, is_quoted = before
        items = [item.strip() for item in re.split("[:、;]", found[1])]
        if _KANA.fullmatch(items[0]) and len(term) <= len(items[0]) <= 3 * len(term):
            glosses.readings.setdefault(term, Counter())[items[0].replace(" ", "")] += 1
        # After a modifier, the bracket is of the whole phrase.
        if is_quoted or term.isascii() or not _MODIFIER.search(text, max(start - 2, 0), start):
            for item in items:
                if _translates(item, term):
                    glosses.english.setdefault(term, Counter())[item] += 1


def _translates(english: str, term: str) -> bool:
    """Whether it may be the term in English, and not an example or a source: by initials, or the number of words."""
    if not _ENGLISH.fullmatch(english) or term in english or not re.search("[a-z]{3}", english):
        return False
    words = [word for word, is_content in words_of(english) if is_content]
    if term.isascii():
        initials = "".join(word[0] for word in words).lower()
        letters = re.sub("[^a-z]", "", term.lower())
        return letters[:1] == initials[:1] and is_subsequence(letters, english.lower()) and len(words) > 1
    own = sum(len(word) > 1 for word, _ in words_of(term))
    is_loan = bool(KATAKANA.search(term))
    if own < 2 and not is_loan:
        return len(words) <= 2 and english.islower()
    return own <= len(words) <= own + _MORE_WORDS and not re.search("[a-z][A-Z]|[A-Z]{2}", english.replace("IT", ""))


def _as_written(block: Block, start: int, term: str, end: int) -> Example:
    _, offsets = fold_with_offsets(block.text)
    first, last = offsets[start], offsets[start + len(term)]
    quote = "「" if block.text[first - 1 : first] == "「" else ""
    label = block.labels[block.text.count(END, 0, first)]
    return Example(quote, block.text[first:last], block.text[last : offsets[end]], *label)


def _glosses_in(analyzer: Analyzer, span: BlockSpan, terms: Collection[str]) -> Glosses:
    glosses = Glosses()
    for _, block in span.blocks(evidence_of(analyzer)):
        text = fold(block.text)
        for term, start, end in _defined(text, terms):
            if term not in glosses.definitions:
                glosses.definitions[term] = _as_written(block, start, term, end)
        _in_brackets(text, terms, glosses)
    return glosses


def read_glosses(team: Team[Analyzer], terms: Collection[str], progress: Progress | None) -> Glosses:
    """One pass over the corpus. A term gets its first definition."""
    glosses = Glosses()
    for found in team.map(partial(_glosses_in, terms=terms), spans_of(evidence_of(team.shared)), progress):
        glosses.definitions = found.definitions | glosses.definitions
        for counts, more in ((glosses.english, found.english), (glosses.readings, found.readings)):
            for term, some in more.items():
                counts.setdefault(term, Counter()).update(some)
    return glosses
