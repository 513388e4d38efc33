"""Full forms put to use in an analysis: shown beside a found word, and standing in for it in the tree."""

from dataclasses import replace

from ..core.chars import fold
from ..core.errors import InputError
from ..lexicon.brackets import Bracketing
from ..scanner.analyzer import Analyzer, analyze_as
from ..scanner.tree import Analysis, Tree
from .abbreviations.expander import Expander, best_full_form

_WORTH_TRYING = 2  # characters; a shorter word is no abbreviation


def _with_short_form(tree: Tree, start: int, end: int, short: str) -> str | None:
    """The tree's notation with the part over start and end as one word; None if it has no such part."""
    if (tree.start, tree.end) == (start, end):
        return short
    if not tree.left or not tree.right:
        return None
    for part, other in ((tree.left, tree.right), (tree.right, tree.left)):
        if part.start <= start and end <= part.end and (inner := _with_short_form(part, start, end, short)):
            return f"[{inner} {other}]" if part is tree.left else f"[{other} {inner}]"
    return None


def _spelled_out(analysis: Analysis, word: Tree, full: str, analyzer: Analyzer) -> Bracketing | None:
    """The tree that the compound has with the word's full form in its place, if that is surer than its own."""
    compound = analysis.compound
    try:
        longer = analyzer.analyze(compound[: word.start] + full + compound[word.end :])
    except InputError:
        return None
    if (longer.probability or 0) <= (analysis.probability or 0):
        return None
    notation = _with_short_form(longer.tree, word.start, word.start + len(full), word.text)
    return Bracketing.from_string(fold(notation)) if notation else None


def with_full_forms(analysis: Analysis, expander: Expander, analyzer: Analyzer | None = None) -> Analysis:
    """The `analysis` with the `full_form` of each found word that `expander` is sure of.

    With an `analyzer`, an abbreviation also takes its full form's place in the tree, where that tree is the surer:
    the corpus may know much of 独占禁止法違反 and nothing of 独禁法違反.

    >>> from fukugo import Analyzer, DirectScan, Expander, with_full_forms
    >>> sample = DirectScan.sample()
    >>> analysis = with_full_forms(Analyzer(sample).analyze("改正大店法施行"), Expander(sample))
    >>> analysis.found_words[0].full_form
    '大規模小売店舗法'
    """
    if analyzer and analysis.probability is not None and len(analysis.parses) == 1:
        analysis = _placed(analysis, expander, analyzer)
    found = ((word, best_full_form(expander, word.word)) for word in analysis.found_words)
    return replace(analysis, found_words=tuple(replace(w, full_form=full.full) if full else w for w, full in found))


def _placed(analysis: Analysis, expander: Expander, analyzer: Analyzer) -> Analysis:
    words = analysis.tree.words
    if len(words) < 3:  # there is only one tree
        return analysis
    for word in words:
        full = best_full_form(expander, word.text) if len(word.text) >= _WORTH_TRYING else None
        tree = full and _spelled_out(analysis, word, full.full, analyzer)
        if tree and tree != Bracketing.from_string(fold(str(analysis))):
            (again,) = analyze_as(analyzer, {analysis.compound: tree}, explain=bool(analysis.dependencies)).values()
            return again if isinstance(again, Analysis) else analysis
    return analysis
