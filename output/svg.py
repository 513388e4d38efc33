"""A tree as a picture."""

from collections.abc import Callable
from html import escape

from ..scanner.tree import Tree
from .terminal import width

DOUBTFUL = 0.8  # a bracket less likely than this is drawn dashed and orange

_FONT, _GAP, _LEVEL, _MARGIN = 20, 22, 44, 14


def is_doubtful(phrase: Tree) -> bool:
    return phrase.probability is not None and phrase.probability < DOUBTFUL


def _height(tree: Tree) -> int:
    return 1 + max(_height(tree.left), _height(tree.right)) if tree.left and tree.right else 0


def svg(*trees: Tree, attributes: Callable[[Tree], str] = lambda phrase: "") -> str:
    """The trees one below another. `attributes` adds to each bracket's element."""
    shapes: list[str] = []
    right = bottom = 0
    for tree in trees:
        base, x = bottom + _MARGIN + 6 + _LEVEL * _height(tree), _MARGIN
        points: dict[tuple[int, int], tuple[float, float]] = {}
        for word in tree.words:
            size = width(word.text) * _FONT * 0.55
            points[word.start, word.end] = x + size / 2, base
            shapes.append(_text(x + size / 2, base + _FONT + 4, word.text, _FONT, "#1b1f24"))
            x += size + _GAP
        for phrase, *parts in tree.phrases():
            (x1, y1), (x2, y2) = (points[part.start, part.end] for part in parts)
            top = base - _LEVEL * _height(phrase)
            points[phrase.start, phrase.end] = (x1 + x2) / 2, top
            colour, dashes = ("#c2410c", ' stroke-dasharray="5 4"') if is_doubtful(phrase) else ("#1d4ed8", "")
            chance = "" if phrase.probability is None or phrase is tree else f"{phrase.probability:.2f}"
            shapes.append(
                f"<g{attributes(phrase)}><title>{escape(' '.join([str(phrase), *phrase.relations]))}</title>"
                f'<rect x="{x1:g}" y="{top - 6}" width="{x2 - x1:g}" height="30" fill="#fff" fill-opacity="0"/>'
                f'<path d="M{x1:g} {y1:g}V{top}H{x2:g}V{y2:g}" fill="none" stroke="{colour}" stroke-width="2"{dashes}/>'
                f"{_text((x1 + x2) / 2, top + 16, chance, 12, colour)}</g>"
            )
        right, bottom = max(right, round(x) - _GAP + _MARGIN), base + _FONT + _MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{right}" height="{bottom}" viewBox="0 0 {right} {bottom}" '
        f'xml:lang="ja" font-family="sans-serif" text-anchor="middle">'
        f'<rect width="100%" height="100%" fill="#fff"/>{"".join(shapes)}</svg>'
    )


def _text(x: float, y: float, text: str, size: int, colour: str) -> str:
    return f'<text x="{x:g}" y="{y:g}" font-size="{size}" fill="{colour}">{escape(text)}</text>' if text else ""
