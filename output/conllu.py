"""An analysis as CoNLL-U."""

from collections.abc import Sequence

from ..scanner.tree import Analysis, Tree

_UPOS = {"pn": "PROPN", "num": "NUM", "adj": "ADJ"}  # by category; any other word of a compound is a NOUN
_ROOT = 0  # the HEAD of the word that modifies none


def _misc(phrase: Tree | None) -> str:
    """The MISC column of a word that is the modifier in `phrase`."""
    notes: list[str] = []
    if phrase and phrase.probability is not None:
        notes.append(f"Probability={phrase.probability:.3f}")
    if phrase and phrase.relations:
        notes.append(f"Relations={','.join(phrase.relations)}")
    notes.append("SpaceAfter=No")
    return "|".join(notes)


def conllu(analysis: Analysis, comments: Sequence[str] = ()) -> str:
    """One sentence, with its closing blank line still to come. Each modifier depends on the head of its phrase."""
    words = analysis.tree.words
    numbers = {word.start: number for number, word in enumerate(words, 1)}
    modified = {left.head.start: phrase for phrase, left, _ in analysis.tree.phrases()}
    lines = [f"# {comment}" for comment in comments]
    lines += [f"# text = {analysis.compound}", f"# tree = {analysis.tree}"]
    for number, word in enumerate(words, 1):
        phrase = modified.get(word.start)
        if phrase is None:
            head, relation = _ROOT, "root"
        else:
            head = numbers[phrase.head.start]
            relation = "nummod" if word.category == "num" else "compound"
        upos = _UPOS.get(word.category, "NOUN")
        # ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC
        columns = (number, word.text, "_", upos, word.category, "_", head, relation, "_", _misc(phrase))
        lines.append("\t".join(map(str, columns)))
    return "\n".join(lines) + "\n"


def numbered(sentence: str, number: int) -> str:
    """With the `sent_id` that Universal Dependencies requires, after the other comments."""
    return sentence.replace("\n1\t", f"\n# sent_id = {number}\n1\t", 1)
