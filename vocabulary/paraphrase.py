"""A compound expanded into ordinary Japanese, from the relations of its dependencies (the paper's Figure 5)."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..core.chars import fold
from ..index.evidence import EvidenceSource, Match
from ..lexicon.dictionary import category_of, look_up
from ..scanner.tree import Tree

_PARTICLES = {"XがYする": "が", "XをYする": "を", "XにYする": "に", "XでYする": "で"}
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


class _Expansion:
    def __init__(self, matches: Mapping[tuple[str, str], Sequence[Match]]) -> None:
        self._matches = matches

    def _seen(self, left: Tree, right: Tree) -> Counter[str]:
        x, y = fold(left.head.text), fold(right.head.text)
        return Counter({m.matcher.pattern: m.count for m in self._matches.get((x, y), ()) if m.x == x})

    def _clause(self, tree: Tree) -> str | None:
        """住宅が密集, if the phrase is a verb with an argument that the corpus shows."""
        left, verb = tree.left, tree.right
        if not left or not verb or verb.category != "sn" or _is_name(tree):
            return None
        seen = self._seen(left, verb)
        pattern = max(_PARTICLES, key=seen.__getitem__)
        return f"{self.text(left)}{_PARTICLES[pattern]}{verb.text}" if seen[pattern] else None

    def _link(self, left: Tree, right: Tree) -> _Link | None:
        seen, modifier = self._seen(left, right), left.head
        if modifier.text == "的" or (not left.left and seen["XなY"] > seen["XのY"]):
            return _Link("な", seen["XなY"] > 0)
        nominal = {pattern[1:-1]: n for pattern, n in seen.items() if pattern.endswith("Y") and pattern not in _CLAUSES}
        nominal = {link: count for link, count in nominal.items() if link not in ("い", "な", "と", "(および|及び)")}
        clause = max(_CLAUSES, key=seen.__getitem__)
        if (
            modifier.category == "sn"
            and not left.left
            and right.head.category != "sn"
            and seen[clause] > max([1, *nominal.values()])
        ):
            return _Link(clause[1:-1], True)
        if nominal:
            return _Link(max(nominal, key=nominal.__getitem__), True)
        # 地区を整備する, turned into a noun, is 地区の整備.
        observed = right.category == "sn" and seen["XをYする"] + seen["XがYする"] > 0
        return _Link("の", observed) if observed or _may_guess(left, right) else None

    def text(self, tree: Tree) -> str:
        left, right = tree.left, tree.right
        if not left or not right or _stays_whole(tree, left, right):
            return tree.text
        observed = self._seen(left, right)["XするY"] > 0
        if observed or right.head.category != "sn":
            clause = self._clause(left)
            if clause:
                return f"{clause}{_Link('する', observed)}{self.text(right)}"
        link = self._link(left, right)
        return f"{self.text(left)}{link}{self.text(right)}" if link else tree.text


def paraphrase(tree: Tree, evidence: EvidenceSource | None = None) -> str:
    """A compound's `tree` in ordinary Japanese: 地区を整備する事業 for 地区整備事業.

    The links between its words come from `evidence`. One that the corpus does not show is a guess, and stands in 〈 〉.

    >>> from fukugo import Analyzer, paraphrase
    >>> paraphrase(Analyzer().analyze("青森県西部").tree)
    '青森県〈の〉西部'
    """
    pairs = [(fold(left.head.text), fold(right.head.text)) for _, left, right in tree.phrases()]
    matches: dict[tuple[str, str], list[Match]] = {}
    if evidence and pairs:
        counts = evidence.evidence([word for pair in pairs for word in pair])
        matches = {(x, y): counts.linked_matches(x, y) for x, y in pairs}
    return _Expansion(matches).text(tree)
