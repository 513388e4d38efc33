"""An analysis as text for a terminal."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from ..index.examples import Example
from ..scanner.tree import Analysis, Dependency, Tree

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")


def width(text: str) -> int:
    """Columns on a terminal."""
    marks = ("Mn", "Me", "Cf")
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text if unicodedata.category(c) not in marks)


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
    words, branches = tree.words, _branches(tree)
    labels = {left.head.start: ", ".join(phrase.relations) for phrase, left, _ in tree.phrases()}
    columns, size = max(width(word.text) for word in words), max(map(len, branches))
    for word, branch in zip(words, branches, strict=True):
        yield f"  {pad(word.text, columns)} {branch.ljust(size)} {labels.get(word.start, '')}".rstrip()


def quote(example: Example) -> str:
    source = " ".join(filter(None, (example.article, example.date[:10], example.title)))
    return printable(f"{example.before}【{example.match}】{example.after}  ({source})")


def _dependency(dependency: Dependency) -> Iterator[str]:
    phrase = dependency.phrase
    chance = "" if phrase.probability is None else f"probability {phrase.probability:.2f}, "
    cost = round(dependency.cost, 2) + 0.0  # never -0.00
    yield f"  {dependency.modifier} → {dependency.head} in {phrase}  ({chance}cost {cost:.2f})"
    yield from (f"    {reason}" for reason in dependency.reasons)
    yield from (f"    {match} ×{match.count} ({match.matcher.relation})" for match in dependency.matches)
    if not dependency.matches:
        yield f"    no matcher links {dependency.modifier} and {dependency.head}"
    yield from (f"      {quote(example)}" for example in dependency.examples)


def describe(analysis: Analysis, notes: Iterable[str] = (), *, explain: bool = False) -> Iterator[str]:
    note = "" if analysis.probability is None else f"  probability {analysis.probability:.2f}"
    yield f"{analysis.tree}{note}{'  (tied with another tree; the leftmost is shown)' * analysis.tied}"
    if analysis.tree.left:
        yield from draw(analysis.tree)
    yield from notes
    for rank, parse in enumerate(analysis.parses[1:], 2):
        score = f"cost {parse.tree.cost:.2f}" if parse.probability is None else f"probability {parse.probability:.2f}"
        yield f"{rank}. {parse.tree}  {score}"
    if not explain:
        return
    yield f"First segmentation: {'/'.join(analysis.first_segmentation)}"
    for word in analysis.found_words:
        yield f"Found {word.word} by {word.rule} in round {word.round}: ×{word.count} in the corpus"
        yield from (f"      {quote(example)}" for example in word.examples)
    if analysis.dependencies:
        yield "Dependencies:"
    for dependency in analysis.dependencies:
        yield from _dependency(dependency)
