"""Cost models that are written as rules: they give the words, and the cost of joining two items."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ..chart import NONE, Chart, Derivation
from ..compound import Compound, Word
from ..tree import Tree

_GRID = 1 << 16  # costs are rounded to this many steps a unit, so that equal sums are exactly equal
_SEARCHED = 2000  # derivations looked through for distinct trees


class Item(NamedTuple):
    """A span of the compound in one state."""

    start: int
    end: int
    state: Any  # whatever later joins need to know: the head, its class


class Step(NamedTuple):
    """One way to build an item. `preference` ranks as cost does, but is no part of the cost that users see."""

    state: Hashable
    cost: float = 0.0
    preference: float = 0.0
    relations: tuple[str, ...] = ()


Join = Callable[[Item, Item], Step]


class Ranked(NamedTuple):
    tree: Tree
    score: float


@dataclass(frozen=True, slots=True)
class _Edge:
    """A step in the chart. `parent`, `left` and `right` are numbers of items; a word has NONE for both children."""

    parent: int
    left: int
    right: int
    width: int
    step: Step
    word: Word | None = None


def _spans(size: int) -> Iterator[tuple[int, int]]:
    """Those that could be a phrase, narrow ones first."""
    for width in range(2, size + 1):
        for start in range(size - width + 1):
            yield start, start + width


def _fill(compound: Compound, leaves: Iterable[tuple[Word, Step]], join: Join) -> tuple[list[Item], list[_Edge]]:
    """The items by number, and the edges in the chart's order. The root's number is the one after the last item's."""
    items: dict[Item, int] = {}
    cells: dict[tuple[int, int], list[tuple[Item, int]]] = {}  # each span's items, with their numbers
    edges: list[_Edge] = []

    def add(start: int, end: int, step: Step, left: int, right: int, word: Word | None = None) -> None:
        item = Item(start, end, step.state)
        if item not in items:
            items[item] = len(items)
            cells.setdefault((start, end), []).append((item, items[item]))
        edges.append(_Edge(items[item], left, right, end - start, step, word))

    for word, step in leaves:
        add(word.start, word.end, step, NONE, NONE, word)
    size = len(compound.text)
    for start, end in _spans(size):
        if not compound.allows_phrase(start, end):
            continue
        for split in range(end - 1, start, -1):  # late splits first: ties go to the left-branching tree
            for left, left_number in cells.get((start, split), ()):
                for right, right_number in cells.get((split, end), ()):
                    add(start, end, join(left, right), left_number, right_number)
    whole = {number for _, number in cells[0, size]}
    # The root has one edge for each way to build the whole, in the order of the splits.
    tops = dict.fromkeys(edge.parent for edge in edges if edge.parent in whole)
    for number in tops:
        edges.append(_Edge(parent=len(items), left=number, right=NONE, width=size + 1, step=Step(None)))
    return list(items), sorted(edges, key=lambda edge: (edge.width, edge.parent))


def parse(compound: Compound, leaves: Iterable[tuple[Word, Step]], join: Join) -> Iterator[Ranked]:
    """The compound's distinct trees, best first."""
    items, edges = _fill(compound, leaves, join)
    root = len(items)
    parents, lefts, rights, widths = np.array([(edge.parent, edge.left, edge.right, edge.width) for edge in edges]).T
    chart = Chart(root + 1, parents, lefts, rights, widths)
    costs = np.array([edge.step.cost + edge.step.preference for edge in edges])
    forest = chart.best(np.round(costs * _GRID) / _GRID)

    def build(derivation: Derivation) -> Tree:
        edge = edges[derivation.edge]
        item = items[edge.parent]
        text = compound.spelling(item.start, item.end)
        start, end = compound.offsets[item.start], compound.offsets[item.end]
        if not derivation.left or not derivation.right:
            return Tree(text, start, end, edge.word.category if edge.word else "n")
        left, right = build(derivation.left), build(derivation.right)
        cost = left.cost + right.cost + edge.step.cost
        return Tree(text, start, end, "n", left, right, edge.step.relations, cost)

    seen: set[str] = set()  # derivations that differ only in their states are one tree
    for top in islice(forest.derivations(root), _SEARCHED):
        tree = build(top.left or top)  # the root's only child
        notation = str(tree)
        if notation not in seen:
            seen.add(notation)
            yield Ranked(tree, top.cost)
