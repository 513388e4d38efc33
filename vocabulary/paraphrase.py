"""A compound expanded into ordinary Japanese, from the relations of its dependencies (the paper's Figure 5)."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..core.chars import fold
from ..index.evidence import EvidenceSource, Match
from ..lexicon.dictionary import category_of, look_up
from ..scanner.tree import Tree, head_unit

_FEWEST = 2  # matches that a link needs to count as observed
# A verb with its argument, and the link that it has as a noun. に can mean too much to say.
_ARGUMENTS = {
    "XがYする": "の",
    "XをYする": "の",
    "XにYする": None,
    "XでYする": "での",
    "XがYされる": "の",
    "XをYされる": "の",
    "XにYされる": None,
    "XでYされる": "での",
}
_NO_LINKS = ("XいY", "XとY", "X(および|及び)Y")
# Heads that a clause describes even where the corpus does not show it.
_TAKE_CLAUSES = frozenset(
    "事業 計画 制度 方針 装置 施設 地区 地域 区域 期間 時期 方法 技術 機能 システム サービス".split()
)
# Compounds with these heads are nearly always names or titles.
_NAMED = tuple(
    """法人 会社 協会 学会 協議会 委員会 評議会 審議会 理事会 組合 連盟 機構 公庫 公団 銀行 大学 学校 高校 学院 学部
    学科 研究所 病院 神社 温泉 公園 空港 鉄道 電鉄 道路 街道 新聞 新聞社 条約 協定 大臣 大戦 時代 主義 共和国 王国 帝国
    省 庁 局 党 市 郡 町 村""".split()
)
_RELATIONAL = tuple("沿岸 周辺 付近 近郊 地域 出身 一部 北部 南部 東部 西部 中部 初期 前期 中期 後期 末期".split())
_BOUND = ("会社", "法人", "関連", "専用", "対応", "可能", "不可", "国立", "県立", "市立", "私立")
_CLAUSES = ("XするY", "XしたY", "XされるY", "XされたY")


@dataclass(frozen=True, slots=True)
class _Link:
    text: str
    observed: bool

    def __str__(self) -> str:
        return self.text if self.observed else f"〈{self.text}〉"


def _tags(tree: Tree) -> Sequence[tuple[str, ...]]:
    entry = look_up(fold(tree.text))
    return entry.pos if entry else ()


def _is_name(tree: Tree) -> bool:
    tags = _tags(tree)
    return bool(tags) and all(category_of(pos) == "pn" for pos in tags)


def _stays_whole(tree: Tree, left: Tree, right: Tree) -> bool:
    """Words with their affixes, numbers, names and the dictionary's own compounds are not expanded."""
    if len(right.text) == 1 or right.category in ("sfix", "num-sfix", "num") or left.category in ("prfx", "num-prfx"):
        return True
    if len(left.text) == 1 or left.words[0].category.startswith("num") or left.text.endswith(_BOUND):
        return True
    if not left.text[-1].isalnum() or not right.text[0].isalnum() or right.text.endswith(_NAMED):
        return True
    personal = left.head.category == "pn" and any(pos[2] == "人名" for pos in _tags(left.head))
    if (personal and not _is_place(left)) or right.words[0].category == "pn":
        return True
    return (
        _is_name(tree) or (bool(_tags(tree)) and len(tree.words) == 2) or any(p[2] == "副詞可能" for p in _tags(right))
    )


def _is_place(tree: Tree) -> bool:
    return tree.words[0].category == "pn" and tree.text[-1] in "都府県市区町村郡州国"


def _may_guess(left: Tree, right: Tree) -> bool:
    """A guessed の between two plain words mostly breaks a fixed term (炭化水素), so it needs more than that."""
    if right.text.endswith(_RELATIONAL) or _is_place(left):
        return True
    return len(left.text) > 3 and bool(left.left) and (bool(right.left) or "sn" in (right.category, left.head.category))


def _usual(votes: Counter[str]) -> str | None:
    """The commonest, if it is no stray: seen more than once, and at least as often as all the others together."""
    for choice, count in votes.most_common(1):
        if count >= _FEWEST and 2 * count >= votes.total():
            return choice
    return None


def _pair(left: Tree, right: Tree) -> tuple[str, str]:
    return fold(head_unit(left)), fold(head_unit(right))


class _Paraphraser:
    def __init__(self, matches: Mapping[tuple[str, str], Sequence[Match]]) -> None:
        self._matches = matches

    def _seen(self, left: Tree, right: Tree) -> Counter[str]:
        x, y = _pair(left, right)
        return Counter({m.matcher.pattern: m.count for m in self._matches.get((x, y), ()) if m.x == x})

    def _clause(self, tree: Tree) -> tuple[str, str] | None:
        """住宅が密集 and する, if the phrase is a verb with an argument that the corpus shows; される for a passive."""
        left, verb = tree.left, tree.right
        if not left or not verb or verb.category != "sn" or _is_name(tree) or _stays_whole(tree, left, verb):
            return None
        seen = self._seen(left, verb)
        usual = _usual(Counter({pattern: seen[pattern] for pattern in _ARGUMENTS}))
        if not usual:
            return None
        particle, voice = usual.removeprefix("X").split("Y")
        return f"{self.text(left)}{particle}{verb.text}", voice

    def _link(self, left: Tree, right: Tree) -> _Link | None:
        seen = self._seen(left, right)
        if left.head.text == "的":
            return _Link("な", seen["XなY"] >= _FEWEST)
        votes: Counter[str] = Counter()
        for pattern, count in seen.items():
            if link := _nominal_link(pattern, left, right):
                votes[link] += count
        if usual := _usual(votes):
            return _Link(usual, True)
        if votes["の"] or _may_guess(left, right):
            return _Link("の", votes["の"] >= _FEWEST)
        return None

    def text(self, tree: Tree) -> str:
        left, right = tree.left, tree.right
        if not left or not right or _stays_whole(tree, left, right):
            return tree.text
        if clause := self._clause(left):
            stem, voice = clause
            observed = self._seen(left, right)[f"X{voice}Y"] >= _FEWEST
            if observed or head_unit(right) in _TAKE_CLAUSES:
                return f"{stem}{_Link(voice, observed)}{self.text(right)}"
        link = self._link(left, right)
        return f"{self.text(left)}{link}{self.text(right)}" if link else tree.text


def _nominal_link(pattern: str, left: Tree, right: Tree) -> str | None:
    """What a matcher's pattern becomes between two nouns: 地区を整備する is 地区の整備."""
    if pattern in _ARGUMENTS:
        return _ARGUMENTS[pattern] if right.category == "sn" else None
    if pattern in _CLAUSES:
        is_verb = left.category == "sn" and right.head.category != "sn"
        return pattern[1:-1] if is_verb else None
    if pattern == "XなY":
        return None if left.left else "な"
    return None if pattern in _NO_LINKS or not pattern.endswith("Y") else pattern[1:-1]


def paraphrase(tree: Tree, evidence: EvidenceSource | None = None) -> str:
    """A compound's `tree` in ordinary Japanese: 地区を整備する事業 for 地区整備事業.

    The links between its words come from `evidence`. One that it does not show twice is a guess, and stands in 〈 〉.

    >>> from fukugo import Analyzer, paraphrase
    >>> paraphrase(Analyzer().analyze("青森県西部").tree)
    '青森県〈の〉西部'
    """
    pairs = [_pair(left, right) for _, left, right in tree.phrases()]
    matches: dict[tuple[str, str], list[Match]] = {}
    if evidence and pairs:
        counts = evidence.evidence([word for pair in pairs for word in pair])
        matches = {(x, y): counts.linked_matches(x, y) for x, y in pairs}
    return _Paraphraser(matches).text(tree)
