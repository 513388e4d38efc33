"""Self-contained pages on which a click on a bracket shows its evidence. Every text from outside is escaped."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path
from string import Template
from typing import TYPE_CHECKING

from ..core.chars import fold
from ..index.examples import Example
from ..scanner.annotation import Annotation
from ..scanner.tree import Analysis, Dependency, Tree
from .svg import DOUBTFUL, is_doubtful, svg
from .terminal import lacks_links, source_of

if TYPE_CHECKING:
    from ..evaluation.trees import Mistake


def _list(items: Iterable[str]) -> str:
    inner = "".join(f"<li>{item}</li>" for item in items)
    return f"<ul>{inner}</ul>" if inner else ""


def _table(rows: Iterable[Sequence[str]]) -> str:
    lines: list[str] = []
    for row in rows:
        cells = "".join(f"<td>{escape(cell)}</td>" for cell in row)
        lines.append(f"<tr>{cells}</tr>")
    return f'<div class="wide"><table>{"".join(lines)}</table></div>'


def _quote(example: Example) -> str:
    sentence = f"{escape(example.before)}<mark>{escape(example.match)}</mark>{escape(example.after)}"
    return f"{sentence} <small>{escape(source_of(example))}</small>"


def _measure(analysis: Analysis, dependency: Dependency) -> str:
    """The outermost bracket is certain in itself, so it shows the probability of all that it holds."""
    if dependency.phrase == analysis.tree:
        label, probability = "probability of the whole tree", analysis.probability
    else:
        label, probability = "probability", dependency.phrase.probability
    if probability is None:
        return f"cost {dependency.cost:.2f}"
    return f"{label} {probability:.2f}"


def _evidence(analysis: Analysis, dependency: Dependency) -> str:
    words = {word.text for word in dependency.phrase.words}
    found = [word for word in analysis.found_words if word.word in words]
    facts = list(dependency.reasons)
    facts += [f"{word.word} is not in the dictionary; the corpus has it ×{word.count:,}" for word in found]
    facts += [f"{word.word} is short for {word.full_form}" for word in found if word.full_form]
    facts += [f"{match} ×{match.count:,} ({match.matcher.relation})" for match in dependency.matches]
    if lacks_links(dependency):
        facts.append(f"no matcher links {dependency.modifier} and {dependency.head}")
    examples = dependency.examples or [example for word in found for example in word.examples]
    heading = f"<h2>{escape(str(dependency.phrase))} <small>{_measure(analysis, dependency)}</small></h2>"
    return heading + _list(map(escape, facts)) + _list(map(_quote, examples))


class _Page:
    """Draws analyses, and keeps the panel of evidence for each bracket until `finish` writes them all."""

    def __init__(self) -> None:
        self._panels: dict[str, str] = {}  # content to id, so that a repeated compound is stored once

    def _attributes(self, analysis: Analysis, phrase: Tree) -> str:
        dependency = next((found for found in analysis.dependencies if found.phrase == phrase), None)
        content = _evidence(analysis, dependency) if dependency else f"<h2>{escape(str(phrase))}</h2>"
        name = self._panels.setdefault(content, f"e{len(self._panels)}")
        doubt = ' class="doubtful"' if is_doubtful(phrase) or analysis.tied else ""
        return f' data-evidence="{name}" tabindex="0" role="button"{doubt}'

    def inline(self, analysis: Analysis, tree: Tree) -> str:
        if not tree.left or not tree.right:
            full = next((word.full_form for word in analysis.found_words if word.word == fold(tree.text)), "")
            text = f'<abbr title="{escape(full)}">{escape(tree.text)}</abbr>' if full else escape(tree.text)
            return f'<span class="word">{text}</span>'
        inner = self.inline(analysis, tree.left) + self.inline(analysis, tree.right)
        return f"<span{self._attributes(analysis, tree)}>{inner}</span>"

    def section(self, analysis: Analysis, notes: Iterable[str]) -> str:
        if analysis.probability is not None:
            chance = f"probability {analysis.probability:.2f}"
        else:
            chance = "tied" if analysis.tied else ""
        heading = f"<h2>{escape(analysis.compound)} <small>{chance}</small></h2>"
        picture = svg(analysis.tree, attributes=lambda phrase: self._attributes(analysis, phrase))
        lines = [*notes, *(f"{word.word}: {word.full_form}" for word in analysis.found_words if word.full_form)]
        for parse in analysis.parses[1:]:
            probability = "" if parse.probability is None else f" {parse.probability:.2f}"
            lines.append(f"or {parse.tree}{probability}")
        return f'<section>{heading}<div class="wide">{picture}</div>{_list(map(escape, lines))}</section>'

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
    page = _Page()
    pieces: list[str] = []
    done = 0
    for found in annotation.compounds:
        pieces.append(escape(annotation.text[done : found.start]))
        pieces.append(page.inline(found.analysis, found.analysis.tree))
        done = found.end
    pieces.append(escape(annotation.text[done:]))
    return page.finish(title, [f'<div class="text">{"".join(pieces)}</div>'])


def evaluation_page(
    title: str,
    table: Sequence[Sequence[str]],
    heading: str,
    mistakes: Sequence["Mistake"],
    explained: Mapping[str, Analysis],
) -> str:
    """The mistakes whose input is `explained` get a picture, and the others a row of a table."""
    page = _Page()
    body = [_table(table), f"<h1>{escape(heading)}</h1>"]
    rows: list[Sequence[str]] = []
    for mistake in mistakes:
        if mistake.input in explained:
            body.append(page.section(explained[mistake.input], [f"gold: {mistake.gold}"]))
        else:
            rows.append((mistake.input, mistake.answer, mistake.gold))
    if rows:
        body.append(_table([("input", "answer", "gold"), *rows]))
    return page.finish(title, body)
