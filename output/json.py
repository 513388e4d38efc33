"""Analyses as JSON values. These shapes are promised to users: add fields, never change one."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from ..index.evidence import Match
from ..scanner.tree import Analysis, Dependency, Tree

if TYPE_CHECKING:
    from ..scanner.annotation import Occurrence


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, 4) + 0.0  # never -0.0


def tree_json(tree: Tree) -> dict[str, Any]:
    node: dict[str, Any] = {"text": tree.text, "start": tree.start, "end": tree.end}
    if not tree.left or not tree.right:
        return node | {"category": tree.category}
    return node | {
        "head": tree.head.text,
        "relations": list(tree.relations),
        "cost": _rounded(tree.cost),
        "probability": _rounded(tree.probability),
        "left": tree_json(tree.left),
        "right": tree_json(tree.right),
    }


def match_json(match: Match) -> dict[str, Any]:
    matcher = match.matcher
    return {
        "x": match.x,
        "y": match.y,
        "matcher": matcher.number,
        "pattern": matcher.pattern,
        "relation": matcher.relation,
        "count": match.count,
    }


def _dependency_json(dependency: Dependency) -> dict[str, Any]:
    return {
        "phrase": dependency.phrase.text,
        "start": dependency.phrase.start,
        "end": dependency.phrase.end,
        "modifier": dependency.modifier,
        "head": dependency.head,
        "cost": _rounded(dependency.cost),
        "reasons": list(dependency.reasons),
        "matches": [match_json(match) for match in dependency.matches],
        "examples": [asdict(example) for example in dependency.examples],
    }


def analysis_json(analysis: Analysis) -> dict[str, Any]:
    return {
        "compound": analysis.compound,
        "tree": str(analysis.tree),
        "words": list(analysis.words),
        "probability": _rounded(analysis.probability),
        "tied": analysis.tied,
        "method": analysis.method,
        "structure": tree_json(analysis.tree),
        "parses": [
            {"tree": str(parse.tree), "probability": _rounded(parse.probability), "cost": _rounded(parse.tree.cost)}
            for parse in analysis.parses
        ],
        "first_segmentation": list(analysis.first_segmentation),
        "found_words": [asdict(word) for word in analysis.found_words],
        "dependencies": [_dependency_json(dependency) for dependency in analysis.dependencies],
    }


def occurrence_json(occurrence: "Occurrence") -> dict[str, Any]:
    return {"start": occurrence.start, "end": occurrence.end, **analysis_json(occurrence.analysis)}
