"""Self-contained pages on which a click on a bracket shows its evidence. Every text from outside is escaped."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path
from string import Template

from ..index.examples import Example
from ..scanner.annotation import Annotation
from ..scanner.tree import Analysis, Dependency, Tree
from .svg import DOUBTFUL, is_doubtful, svg


def _list(items: Iterable[str]) -> str:
    inner = "".join(f"<li>{item}</li>" for item in items)
    return f"<ul>{inner}</ul>" if inner else ""


def _quote(example: Example) -> str:
    source = escape(" ".join(filter(None, (example.article, example.date[:10], example.title))))
    return (
        f"{escape(example.before)}<mark>{escape(example.match)}</mark>{escape(example.after)} <small>{source}</small>"
    )


def _evidence(analysis: Analysis, dependency: Dependency) -> str:
    phrase, words = dependency.phrase, {word.text for word in dependency.phrase.words}
    chance = analysis.probability if phrase == analysis.tree else phrase.probability
    found = [word for word in analysis.found_words if word.word in words]
    matches = [f"{match} ×{match.count:,} ({match.matcher.relation})" for match in dependency.matches]
    facts = [
        *dependency.reasons,
        *(f"{word.word} is not in the dictionary; the corpus has it ×{word.count:,}" for word in found),
        *(matches or [f"no matcher links {dependency.modifier} and {dependency.head}"]),
    ]
    examples = dependency.examples or tuple(example for word in found for example in word.examples)
    whole = " of the whole tree" * (phrase == analysis.tree)
    measure = f"cost {dependency.cost:.2f}" if chance is None else f"probability{whole} {chance:.2f}"
    heading = f"<h2>{escape(str(phrase))} <small>{measure}</small></h2>"
    return heading + _list(map(escape, facts)) + _list(map(_quote, examples))


class _Page:
    def __init__(self) -> None:
        self._panels: dict[str, str] = {}  # content to id, so that a repeated compound is stored once

    def _attributes(self, analysis: Analysis, phrase: Tree) -> str:
        dependency = next((found for found in analysis.dependencies if found.phrase == phrase), None)
        content = _evidence(analysis, dependency) if dependency else f"<h2>{escape(str(phrase))}</h2>"
        name = self._panels.setdefault(content, f"e{len(self._panels)}")
        doubt = ' class="doubtful"' * (is_doubtful(phrase) or analysis.tied)
        return f' data-evidence="{name}" tabindex="0" role="button"{doubt}'

    def inline(self, analysis: Analysis, tree: Tree) -> str:
        if not tree.left or not tree.right:
            return f'<span class="word">{escape(tree.text)}</span>'
        inner = self.inline(analysis, tree.left) + self.inline(analysis, tree.right)
        return f"<span{self._attributes(analysis, tree)}>{inner}</span>"

    def section(self, analysis: Analysis, notes: Iterable[str]) -> str:
        chance = "tied" * analysis.tied if analysis.probability is None else f"probability {analysis.probability:.2f}"
        picture = svg(analysis.tree, attributes=lambda phrase: self._attributes(analysis, phrase))
        others = (
            f"or {p.tree}" + ("" if p.probability is None else f" {p.probability:.2f}") for p in analysis.parses[1:]
        )
        heading = f"<h2>{escape(analysis.compound)} <small>{chance}</small></h2>"
        return f'<section>{heading}<div class="wide">{picture}</div>{_list(map(escape, (*notes, *others)))}</section>'

    def finish(self, title: str, body: Iterable[str]) -> str:
        content = "\n".join(body)
        content += "".join(f'\n<template id="{name}">{panel}</template>' for panel, name in self._panels.items())
        template = Template((Path(__file__).parent / "data" / "page.html").read_text("utf-8"))
        return template.substitute(title=escape(title), body=content, doubtful=DOUBTFUL)


def analyses_page(analyses: Iterable[tuple[Analysis, Sequence[str]]]) -> str:
    """Each analysis with its notes, such as a paraphrase."""
    page = _Page()
    return page.finish("Compounds", [page.section(analysis, notes) for analysis, notes in analyses])


def annotation_page(annotation: Annotation, title: str) -> str:
    page, pieces, done = _Page(), list[str](), 0
    for found in annotation.compounds:
        pieces += escape(annotation.text[done : found.start]), page.inline(found.analysis, found.analysis.tree)
        done = found.end
    return page.finish(title, [f'<div class="text">{"".join(pieces)}{escape(annotation.text[done:])}</div>'])


def evaluation_page(
    title: str,
    table: Sequence[Sequence[str]],
    heading: str,
    errors: Sequence[Sequence[str]],
    explained: Mapping[str, Analysis],
) -> str:
    """`errors` are rows of input, answer and gold; those that are `explained` get a picture."""
    page = _Page()

    def rows(cells: Iterable[Sequence[str]]) -> str:
        inner = "".join("<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in row) + "</tr>" for row in cells)
        return f'<div class="wide"><table>{inner}</table></div>'

    drawn = [page.section(explained[name], [f"gold: {gold}"]) for name, _, gold in errors if name in explained]
    rest = [row for row in errors if row[0] not in explained]
    listed = [rows([("input", "answer", "gold"), *rest])] if rest else []
    return page.finish(title, [rows(table), f"<h1>{escape(heading)}</h1>", *drawn, *listed])
