"""An analysis as CoNLL-U."""

from collections.abc import Sequence

from ..scanner.tree import Analysis

_UPOS = {"pn": "PROPN", "num": "NUM", "adj": "ADJ"}


def conllu(analysis: Analysis, comments: Sequence[str] = ()) -> str:
    """One sentence, with its closing blank line still to come. Each modifier depends on the head of its phrase."""
    words = analysis.tree.words
    numbers = {word.start: number for number, word in enumerate(words, 1)}
    arcs = {left.head.start: (phrase, right.head) for phrase, left, right in analysis.tree.phrases()}
    lines = [*(f"# {comment}" for comment in comments), f"# text = {analysis.compound}", f"# tree = {analysis.tree}"]
    for number, word in enumerate(words, 1):
        head, relation, notes = 0, "root", ["SpaceAfter=No"]
        if word.start in arcs:
            phrase, governor = arcs[word.start]
            head, relation = numbers[governor.start], "nummod" if word.category == "num" else "compound"
            notes[:0] = [f"Relations={','.join(phrase.relations)}"] * bool(phrase.relations)
            notes[:0] = [] if phrase.probability is None else [f"Probability={phrase.probability:.3f}"]
        columns = number, word.text, "_", _UPOS.get(word.category, "NOUN"), word.category, "_", head, relation, "_"
        lines.append("\t".join(map(str, (*columns, "|".join(notes)))))
    return "\n".join(lines) + "\n"
