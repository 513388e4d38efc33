"""What an analysis gives back."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..index.evidence import Match
from ..index.examples import Example
from ..lexicon.dictionary import Category


@dataclass(frozen=True, slots=True)
class Tree:
    """A word, or a phrase whose `left` part modifies its `right` part. `str(tree)` is `[[改正 大店法] 施行]`.

    `text` is spelled as typed, and `start` and `end` are its offsets in the compound. `relations` (the paper's
    mod-rel) are those that the corpus shows between the two parts' heads. `cost` is accumulated from the words
    up. `probability` is that of this bracket, under the learned method only.

    >>> from fukugo import Analyzer
    >>> tree = Analyzer().analyze("地域経済対策").tree
    >>> tree.left.text, tree.head.text, tree.head.start
    ('地域経済', '対策', 4)
    """

    text: str
    start: int
    end: int
    category: Category = "n"
    left: "Tree | None" = None
    right: "Tree | None" = None
    relations: tuple[str, ...] = ()
    cost: float = 0.0
    probability: float | None = None

    def __reduce__(self) -> tuple[type["Tree"], tuple[object, ...]]:
        """Several times as quick as a dataclass's own way, and workers send back many."""
        parts = self.left, self.right, self.relations, self.cost, self.probability
        return Tree, (self.text, self.start, self.end, self.category, *parts)

    def __str__(self) -> str:
        return f"[{self.left} {self.right}]" if self.left else self.text

    def _repr_svg_(self) -> str:
        from ..output.svg import svg

        return svg(self)

    @property
    def head(self) -> "Tree":
        """The word that the whole is a kind of: the rightmost."""
        return self.right.head if self.right else self

    @property
    def words(self) -> tuple["Tree", ...]:
        return self.left.words + self.right.words if self.left and self.right else (self,)

    def phrases(self) -> Iterator[tuple["Tree", "Tree", "Tree"]]:
        """Every bracket with its left and right part, inner ones first."""
        if self.left and self.right:
            yield from self.left.phrases()
            yield from self.right.phrases()
            yield self, self.left, self.right


def head_unit(tree: Tree) -> str:
    """The head as a reader would name it: one of a single character keeps the word before it, as in 投資家."""
    head = tree.head
    if len(head.text) > 1 or head is tree:
        return head.text
    before = tree.words[-2].text
    return before if head.text == "・" else before + head.text


def is_affix(tree: Tree) -> bool:
    """Whether it is a word that cannot stand by itself."""
    return not tree.left and (tree.category in ("prfx", "sfix", "num-prfx", "num-sfix") or tree.text == "・")


@dataclass(frozen=True, slots=True)
class Parse:
    """One candidate. `probability` is the chance that the whole tree is right, under the learned method only."""

    tree: Tree
    probability: float | None = None


@dataclass(frozen=True, slots=True)
class FoundWord:
    """A word that the dictionary lacks and the corpus uses, with the rule and the round that found it."""

    word: str
    rule: str
    round: int
    count: int
    examples: tuple[Example, ...] = ()
    full_form: str = ""  # see `with_full_forms`


@dataclass(frozen=True, slots=True)
class Dependency:
    """Why `phrase` is a bracket: the matches between its two heads, its own cost, and reasons in words."""

    phrase: Tree
    modifier: str
    head: str
    cost: float
    matches: tuple[Match, ...] = ()
    examples: tuple[Example, ...] = ()
    reasons: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Analysis:
    """The candidates for a compound, best first. `tied`: the next is just as good, and the leftmost was taken.

    `minima` is how many of `parses` share the first place. `dependencies` and the examples of
    `found_words` are filled only when an explanation was asked for. `first_segmentation` is the dictionary's cut.

    >>> from fukugo import Analyzer
    >>> analysis = Analyzer().analyze("地域経済対策", top=2)
    >>> analysis.words
    ('地域', '経済', '対策')
    >>> [str(parse.tree) for parse in analysis.parses]
    ['[[地域 経済] 対策]', '[地域 [経済 対策]]']
    """

    compound: str
    method: str
    parses: tuple[Parse, ...]
    first_segmentation: tuple[str, ...]
    found_words: tuple[FoundWord, ...] = ()
    tied: bool = False
    minima: int = 1
    dependencies: tuple[Dependency, ...] = ()

    @property
    def tree(self) -> Tree:
        return self.parses[0].tree

    @property
    def words(self) -> tuple[str, ...]:
        return tuple(word.text for word in self.tree.words)

    @property
    def probability(self) -> float | None:
        return self.parses[0].probability

    def __str__(self) -> str:
        return str(self.tree)

    def _repr_svg_(self) -> str:
        return self.tree._repr_svg_()
