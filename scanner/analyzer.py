"""The way in: compounds to analyses."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import Any, Literal, TypeVar, get_args

from ..core.aliases import StrPath
from ..core.errors import InputError
from ..core.workers import Team, chunks
from ..index.evidence import NO_EVIDENCE, Evidence, EvidenceSource, blaming_damage, check_source
from ..lexicon.brackets import Bracketing
from ..lexicon.thesaurus import Thesaurus
from ..lexicon.userwords import UserWords
from .compound import Compound, prepare
from .methods.base import CostModel
from .methods.bootstrap import Rules
from .methods.classes import Classes, Refinement
from .methods.learned.method import Learned
from .methods.learned.model import Model, shipped_model
from .methods.leftmost import Leftmost
from .methods.scan import Scan
from .tree import Analysis

Method = Literal["learned", "scan", "classes", "leftmost"]
Result = TypeVar("Result")

MAX_TOP = 1000

_BATCH = 500  # compounds
_ALONE = 8  # batches; fewer are done before other processes would have started


class Analyzer:
    """Finds the words and the tree of compound nouns. It can be shared by threads and sent to other processes.

    `evidence` is an `Index` or a `DirectScan`; with none, the dictionary and the model answer. `user_words` is a
    word file. With `bootstrap` false, no unregistered words are looked for. `model` is a file from `train`, for
    the learned method. `thesaurus` is for the classes method, and `without` turns off its refinements.

    >>> from fukugo import Analyzer, DirectScan
    >>> print(Analyzer(DirectScan.sample()).analyze("改正大店法施行"))
    [[改正 大店法] 施行]
    """

    def __init__(
        self,
        evidence: EvidenceSource | None = None,
        *,
        method: Method = "learned",
        user_words: StrPath | None = None,
        bootstrap: bool = True,
        model: StrPath | None = None,
        thesaurus: StrPath | None = None,
        without: Collection[Refinement] = (),
    ) -> None:
        check_source(evidence)
        if method not in get_args(Method):
            raise InputError(f"unknown method {method!r}; use one of {', '.join(get_args(Method))}")
        if not set(without) <= set(get_args(Refinement)):
            raise InputError(f"the refinements that can be turned off are {', '.join(get_args(Refinement))}")
        self.evidence = evidence
        self.method = method
        self._user_words = UserWords.from_file(user_words)
        self._cost_model: CostModel = Leftmost()
        if method == "learned":
            self._cost_model = Learned(shipped_model() if model is None else Model.from_file(model), bootstrap)
        elif method == "scan":
            self._cost_model = Scan(Rules(self._user_words), bootstrap)
        elif method == "classes":
            self._cost_model = Classes(Thesaurus.from_file(thesaurus), frozenset(get_args(Refinement)) - set(without))

    def analyze(self, compound: str, *, top: int = 1, explain: bool = False) -> Analysis:
        """The `top` best trees; with `explain`, also the evidence for each bracket of the best."""
        (result,) = self.analyze_all([compound], top=top, explain=explain)
        if isinstance(result, InputError):
            raise result
        return result

    def analyze_all(
        self,
        compounds: Iterable[str],
        *,
        top: int = 1,
        explain: bool = False,
        jobs: int | None = 1,
        scheduler: str | None = None,
    ) -> Iterator[Analysis | InputError]:
        """Analyses in input order, far faster than one at a time. A bad compound gives its error in its place.

        `jobs` is the number of processes, or None for one a core. They are spawned, so a script that uses more
        than one needs the usual `if __name__ == "__main__":`. With `scheduler`, the address of a Dask scheduler, its
        workers analyse; each must find an index at the same path.
        """
        return map_analyses(self, compounds, _unchanged, top=top, explain=explain, jobs=jobs, scheduler=scheduler)

    def with_evidence(self, evidence: EvidenceSource | None) -> "Analyzer":
        """The same analyser over another corpus."""
        other = copy(self)
        other.evidence = evidence
        return other

    def _prepare(self, texts: Iterable[str]) -> list[Compound | InputError]:
        prepared: list[Compound | InputError] = []
        for text in texts:
            try:
                prepared.append(prepare(text, self._user_words))
            except InputError as error:
                prepared.append(error.with_traceback(None))
        return prepared

    def _gather(self, prepared: Sequence[Compound | InputError]) -> Evidence:
        good = [item for item in prepared if isinstance(item, Compound)]
        return self.evidence.evidence(self._cost_model.keys(good)) if self.evidence and good else NO_EVIDENCE

    def _analyze_batch(
        self, prepared: Sequence[Compound | InputError], evidence: Evidence, top: int, explain: bool
    ) -> list[Analysis | InputError]:
        good = [item for item in prepared if isinstance(item, Compound)]
        with blaming_damage(self.evidence):
            analyses = iter(self._cost_model.analyze(good, evidence, top, explain) if good else ())
        return [next(analyses) if isinstance(item, Compound) else item for item in prepared]


def analyze_as(
    analyzer: Analyzer, trees: Mapping[str, Bracketing], *, explain: bool
) -> dict[str, Analysis | InputError]:
    """Each compound with the tree given for it, where its lattice holds that tree. Its probability stays its own."""
    prepared: list[Compound | InputError] = []
    for compound, tree in zip(analyzer._prepare(trees), trees.values(), strict=True):
        prepared.append(replace(compound, agreed=tree) if isinstance(compound, Compound) else compound)
    return dict(zip(trees, analyzer._analyze_batch(prepared, analyzer._gather(prepared), 1, explain), strict=True))


def evidence_of(analyzer: Analyzer) -> Evidence:
    """For all strings."""
    return analyzer.evidence.evidence() if analyzer.evidence else NO_EVIDENCE


def user_words_of(analyzer: Analyzer) -> UserWords:
    return analyzer._user_words


def _unchanged(analysis: Analysis) -> Analysis:
    return analysis


def map_analyses(
    analyzer: Analyzer,
    compounds: Iterable[str],
    finish: Callable[[Analysis], Result],
    *,
    top: int = 1,
    explain: bool = False,
    jobs: int | None = 1,
    scheduler: str | None = None,
) -> Iterator[Result | InputError]:
    """`finish` is applied in the workers, so that formatting is shared out too and little has to be sent back."""
    if not 1 <= top <= MAX_TOP:
        raise InputError(f"top must be from 1 to {MAX_TOP}")
    if isinstance(compounds, str):
        raise InputError("give a list of compounds, or use analyze() for one")
    team = Team(analyzer, jobs, scheduler)
    batches = chunks(compounds, _BATCH)
    first = list(islice(batches, _ALONE))
    work = partial(_work, finish=finish, top=top, explain=explain)
    if len(first) < _ALONE and not scheduler:
        prepared = [analyzer._prepare(batch) for batch in first]
        evidence = analyzer._gather([*chain(*prepared)])  # one pass of a direct scan for all of them
        results = chain.from_iterable(analyzer._analyze_batch(batch, evidence, top, explain) for batch in prepared)
        return (_finished(result, finish) for result in results)
    if analyzer.evidence:
        analyzer.evidence.evidence()  # so many keys touch nearly every run: count them all, once
    return _shared_out(team, work, chain(first, batches))


def _finished(result: Analysis | InputError, finish: Callable[[Analysis], Result]) -> Result | InputError:
    return result if isinstance(result, InputError) else finish(result)


def _work(
    analyzer: Analyzer, texts: list[str], finish: Callable[[Analysis], Any], top: int, explain: bool
) -> list[Any]:
    prepared = analyzer._prepare(texts)
    results = analyzer._analyze_batch(prepared, analyzer._gather(prepared), top, explain)
    return [_finished(result, finish) for result in results]


def _shared_out(team: Team[Analyzer], work: Callable[..., list[Any]], batches: Iterable[list[str]]) -> Iterator[Any]:
    with team:
        yield from chain.from_iterable(team.map(work, batches))
