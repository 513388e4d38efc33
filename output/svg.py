"""A tree as a picture."""

from collections.abc import Callable
from html import escape
from typing import NamedTuple

from ..scanner.tree import Tree
from .terminal import width

DOUBTFUL = 0.8  # a bracket less likely than this is drawn dashed and orange

# Lengths are in pixels.
_FONT = 20
_SMALL_FONT = 12
_COLUMN = 0.55  # the width of a terminal's column, in font sizes: a kanji takes two
_GAP = 22  # between words
_LEVEL = 44  # between a bracket and the one that holds it
_MARGIN = 14
_PADDING = 4  # above a word or a probability
_TARGET_ABOVE, _TARGET_HEIGHT = 6, 30  # the unseen box around a bracket's bar, which takes the clicks
_INK, _BLUE, _ORANGE = "#1b1f24", "#1d4ed8", "#c2410c"


class _Point(NamedTuple):
    x: float
    y: float


def is_doubtful(phrase: Tree) -> bool:
    return phrase.probability is not None and phrase.probability < DOUBTFUL


def _height(tree: Tree) -> int:
    return 1 + max(_height(tree.left), _height(tree.right)) if tree.left and tree.right else 0


def _bracket(phrase: Tree, left: _Point, right: _Point, top: int, label: str, attributes: str) -> str:
    """Up from the left part, across at the height `top`, and down to the right part."""
    colour, dashes = _BLUE, ""
    if is_doubtful(phrase):
        colour, dashes = _ORANGE, ' stroke-dasharray="5 4"'
    title = escape(" ".join([str(phrase), *phrase.relations]))
    target = f'x="{left.x:g}" y="{top - _TARGET_ABOVE}" width="{right.x - left.x:g}" height="{_TARGET_HEIGHT}"'
    path = f"M{left.x:g} {left.y:g}V{top}H{right.x:g}V{right.y:g}"
    caption = _text((left.x + right.x) / 2, top + _PADDING + _SMALL_FONT, label, _SMALL_FONT, colour)
    return (
        f"<g{attributes}><title>{title}</title>"
        f'<rect {target} fill="#fff" fill-opacity="0"/>'
        f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="2"{dashes}/>'
        f"{caption}</g>"
    )


def svg(*trees: Tree, attributes: Callable[[Tree], str] = lambda phrase: "") -> str:
    """The trees one below another. `attributes` adds to each bracket's element."""
    shapes: list[str] = []
    right = bottom = 0
    for tree in trees:
        base = bottom + _MARGIN + _TARGET_ABOVE + _LEVEL * _height(tree)  # where brackets end and words begin
        anchors: dict[tuple[int, int], _Point] = {}  # for each span: where the bracket above it is attached
        x = _MARGIN
        for word in tree.words:
            size = width(word.text) * _FONT * _COLUMN
            middle = x + size / 2
            anchors[word.start, word.end] = _Point(middle, base)
            shapes.append(_text(middle, base + _PADDING + _FONT, word.text, _FONT, _INK))
            x += size + _GAP
        for phrase, modifier, head in tree.phrases():
            first = anchors[modifier.start, modifier.end]
            second = anchors[head.start, head.end]
            top = base - _LEVEL * _height(phrase)
            anchors[phrase.start, phrase.end] = _Point((first.x + second.x) / 2, top)
            label = "" if phrase.probability is None or phrase is tree else f"{phrase.probability:.2f}"
            shapes.append(_bracket(phrase, first, second, top, label, attributes(phrase)))
        right = max(right, round(x) - _GAP + _MARGIN)
        bottom = base + _FONT + _MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{right}" height="{bottom}" viewBox="0 0 {right} {bottom}" '
        f'xml:lang="ja" font-family="sans-serif" text-anchor="middle">'
        f'<rect width="100%" height="100%" fill="#fff"/>{"".join(shapes)}</svg>'
    )


def _text(x: float, y: float, text: str, size: int, colour: str) -> str:
    return f'<text x="{x:g}" y="{y:g}" font-size="{size}" fill="{colour}">{escape(text)}</text>' if text else ""
