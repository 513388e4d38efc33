"""An analysis as text for a terminal."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from ..index.examples import Example
from ..scanner.tree import Analysis, Dependency, Tree, is_affix

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")
_ZERO_WIDTH = ("Mn", "Me", "Cf")  # Unicode's categories of combining marks and of format characters
_DOUBLE_WIDTH = ("W", "F")


def width(text: str) -> int:
    """Columns on a terminal."""
    columns = 0
    for character in text:
        if unicodedata.category(character) not in _ZERO_WIDTH:
            columns += 2 if unicodedata.east_asian_width(character) in _DOUBLE_WIDTH else 1
    return columns


def pad(text: str, columns: int) -> str:
    return text + " " * (columns - width(text))


def printable(text: str) -> str:
    """An article's control characters must not reach a terminal."""
    return _CONTROL.sub(" ", text)


def _branches(tree: Tree) -> list[str]:
    """One line a word. A modifier's line runs right, then down to its head's."""
    if not tree.left or not tree.right:
        return ["─"]
    above, below = _branches(tree.left), _branches(tree.right)
    size = max(map(len, above + below))
    return [
        *(line.ljust(size) for line in above[:-1]),
        above[-1].ljust(size, "─") + "┐",
        *(line.ljust(size) + "│" for line in below[:-1]),
        below[-1].ljust(size, "─") + "┴─",
    ]


def draw(tree: Tree) -> Iterator[str]:
    words = tree.words
    branches = _branches(tree)
    labels = {left.head.start: ", ".join(phrase.relations) for phrase, left, _ in tree.phrases()}
    columns = max(width(word.text) for word in words)
    size = max(map(len, branches))
    for word, branch in zip(words, branches, strict=True):
        yield f"  {pad(word.text, columns)} {branch.ljust(size)} {labels.get(word.start, '')}".rstrip()


def day_of(date: str) -> str:
    """An article's date without its time."""
    return date[: len("YYYY-MM-DD")]


def source_of(example: Example) -> str:
    labels = (example.article, day_of(example.date), example.title)
    return " ".join(filter(None, labels))


def quote(example: Example) -> str:
    return printable(f"{example.before}【{example.match}】{example.after}  ({source_of(example)})")


def lacks_links(dependency: Dependency) -> bool:
    """Whether it is worth saying that no matcher links the two heads. None is looked for with an affix."""
    parts = dependency.phrase.left, dependency.phrase.right
    return not (dependency.matches or dependency.examples) and not any(part and is_affix(part) for part in parts)


def _dependency(dependency: Dependency) -> Iterator[str]:
    phrase = dependency.phrase
    chance = "" if phrase.probability is None else f"probability {phrase.probability:.2f}, "
    cost = round(dependency.cost, 2) + 0.0  # never -0.00
    yield f"  {dependency.modifier} → {dependency.head} in {phrase}  ({chance}cost {cost:.2f})"
    yield from (f"    {reason}" for reason in dependency.reasons)
    yield from (f"    {match} ×{match.count} ({match.matcher.relation})" for match in dependency.matches)
    if lacks_links(dependency):
        yield f"    no matcher links {dependency.modifier} and {dependency.head}"
    yield from (f"      {quote(example)}" for example in dependency.examples)


def describe(analysis: Analysis, notes: Iterable[str] = (), *, explain: bool = False) -> Iterator[str]:
    heading = str(analysis.tree)
    if analysis.probability is not None:
        heading += f"  probability {analysis.probability:.2f}"
    if analysis.tied:
        heading += "  (tied with another tree; the leftmost is shown)"
    yield heading
    if analysis.tree.left:
        yield from draw(analysis.tree)
    yield from notes
    for rank, parse in enumerate(analysis.parses[1:], 2):
        score = f"cost {parse.tree.cost:.2f}" if parse.probability is None else f"probability {parse.probability:.2f}"
        yield f"{rank}. {parse.tree}  {score}"
    if explain:
        yield from _explanation(analysis)


def _explanation(analysis: Analysis) -> Iterator[str]:
    yield f"First segmentation: {'/'.join(analysis.first_segmentation)}"
    for word in analysis.found_words:
        yield f"Found {word.word} by {word.rule} in round {word.round}: ×{word.count} in the corpus"
        if word.full_form:
            yield f"    short for {word.full_form}"
        yield from (f"      {quote(example)}" for example in word.examples)
    if analysis.dependencies:
        yield "Dependencies:"
    for dependency in analysis.dependencies:
        yield from _dependency(dependency)
