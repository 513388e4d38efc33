"""Other tools' dictionaries, and our own exports, known by their shape."""

import json
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import unescape
from itertools import islice

from ..core.chars import KANJI_RANGES
from ..core.errors import FileError
from ..core.notes import remark
from ..corpus.decoding import BAD_BYTES_CAUSE
from ..corpus.delimited import LOOKAHEAD
from ..corpus.encodings import BAD_BYTES
from ..corpus.rows import Row, rows_of_lines
from .dictionary import Category, units

_KANA = re.compile("[ぁ-ゖァ-ヺー・ｦ-ﾟ゛゜]+")
_KANJI = re.compile(f"[{KANJI_RANGES}]")
_INTEGER = re.compile("-?[0-9]+")
_PART_OF_SPEECH = re.compile(f".*(?:[{KANJI_RANGES}]|サジェストのみ|アルファベット|^ja-JP).*")
_MAJOR = re.compile(
    "名詞|代名詞|動詞|形容詞|形状詞|副詞|連体詞|接続詞|感動詞|助詞|助動詞|接頭[詞辞]|接尾辞|(補助)?記号|.*名詞"
)
# By the first that a part of speech holds; the tools' names differ. None is what no compound noun is made of.
_CATEGORIES: tuple[tuple[str, Category | None], ...] = (
    ("助数詞(?!可能)", "num-sfix"),
    ("接頭", "prfx"),
    ("接尾", "sfix"),
    ("固有|人名|地名|組織|^[姓名]$", "pn"),
    ("名詞.*[サザさざ]変|[サさ]変名詞", "sn"),
    ("形動|形容動詞|形状詞", "adj"),
    ("^数詞?$|名詞.数", "num"),
    ("名詞", "n"),
    ("動詞|[五一]段|変|形容詞|副詞|連体詞|接続詞|助詞|記号|句読点|顔文字|抑制|短縮", None),
)
_READING_HEADERS = ("よみ", "かな", "ふりがな", "ヨミ", "フリガナ")
_SKK_LINE = re.compile(r"(\S+) /(.+)/\s*")
_SOLR_LINE = re.compile(r"[^\t,]+(, [^\t,]+)+")
_OWN_CATEGORY = re.compile(r", (n|sn|pn|num|adj|(num-)?(prfx|sfix)|\S*[詞辞])(,|$)")
_TBX_ENTRY = re.compile(r"<(tig|ntig|termSec)\b.*?</\1>", re.DOTALL)
_TBX_TERM = re.compile(r"<term\b[^>]*>([^<]+)</term>(?:.*?<note>reading: ([^<]+)</note>)?", re.DOTALL)
_PAGE_DATA = re.compile(r'\[\{"term":.*\}\]')

# The columns of each tool's file, as far as they are read.
_MECAB_POS, _MECAB_READING, _MECAB_PARTS, _UNIDIC_READING, _UNIDIC_WIDTH = slice(4, 8), 11, 13, 10, 21
_SUDACHI = "indexform leftid rightid cost headword pos1 pos2 pos3 pos4 pos5 pos6 readingform normalizedform".split()
_SUDACHI += "dictionaryform mode splita splitb".split()
_SYNONYM_WORD, _SYNONYM_WIDTH = 8, 11


@dataclass(frozen=True, slots=True)
class Listed:
    """A word of a dictionary. `readings` has one for each of the `parts`, or one for all, or none."""

    parts: tuple[str, ...]
    readings: tuple[str, ...] = ()
    category: Category | None = None
    tree: str = ""  # in brackets, where the parts are grouped

    @property
    def text(self) -> str:
        return "".join(self.parts)


# None stands for an entry that is left out.
_Entries = Iterator[Listed | None]


def _category(pos: str) -> Category | None:
    for pattern, category in _CATEGORIES:
        if re.search(pattern, pos):
            return category
    return "n"


def _listed(parts: Sequence[str], readings: Sequence[str], pos: str = "名詞", tree: str = "") -> Listed | None:
    category = _category(pos)
    if category is None or not all(parts) or re.search(r"[\s\[\]|]", "".join(parts)):
        return None
    in_kana = all(map(_KANA.fullmatch, readings))
    return Listed(tuple(parts), tuple(readings) if in_kana else (), category, tree)


def _is_kuromoji(cells: Sequence[str]) -> bool:
    return len(cells) == 4 and "".join(cells[1].split()) == "".join(cells[0].split()) and not cells[3].isascii()


def _kuromoji(rows: Sequence[Row]) -> _Entries:
    for row in rows:
        _, parts, readings, pos = (row.cell(at) for at in range(4))
        if not _is_kuromoji(row.cells):
            raise row.error(
                "a row of a Kuromoji dictionary has the word, its parts, their readings and a part of speech"
            )
        yield _listed(parts.split(), readings.split(), pos)


def _has_costs(cells: Sequence[str]) -> bool:
    return len(cells) > _MECAB_POS.stop and all(not cell or _INTEGER.fullmatch(cell) for cell in cells[1:4])


def _is_mecab(cells: Sequence[str]) -> bool:
    return _has_costs(cells) and bool(_MAJOR.fullmatch(cells[_MECAB_POS.start]) and cells[_MECAB_POS.start] != cells[0])


def _mecab(rows: Sequence[Row]) -> _Entries:
    for row in rows:
        if not _has_costs(row.cells):
            raise row.error("a row of a MeCab dictionary has the word, two ids, a cost and then its features")
        word, parts = row.cell(0), row.cell(_MECAB_PARTS).split("/")
        reading = row.cell(_UNIDIC_READING if len(row.cells) >= _UNIDIC_WIDTH else _MECAB_READING)
        yield _listed(parts if "".join(parts) == word else [word], [reading], ",".join(row.cells[_MECAB_POS]))


def _column_names(cells: Sequence[str]) -> list[str]:
    names = [cell.lower().replace("_", "") for cell in cells]
    return ["indexform" if name == "surface" else name for name in names]


def _is_sudachi(cells: Sequence[str]) -> bool:
    if "leftid" in _column_names(cells):
        return True
    return _has_costs(cells) and not _is_mecab(cells) and bool(_MAJOR.fullmatch(cells[_SUDACHI.index("pos1")]))


def _sudachi_word(fields: Mapping[str, str]) -> str:
    return fields.get("headword") or fields.get("indexform", "")


def _sudachi_split(split: str, entries: Sequence[Mapping[str, str]], word: str) -> list[tuple[str, str]]:
    """Each part with its reading. A part is written out, or is the number of a row."""
    parts: list[tuple[str, str]] = []
    for reference in split.split("/") if split not in ("", "*") else ():
        if re.fullmatch("U[0-9]{1,9}", reference) and int(reference[1:]) < len(entries):
            entry = entries[int(reference[1:])]
            parts.append((_sudachi_word(entry), entry.get("readingform", "")))
        elif reference.isdecimal():  # a row of the system dictionary, of a release that we cannot know
            return [(word[token.start : token.end], "") for token in units(word).short]
        else:
            text, *features = reference.split(",")
            parts.append((text, features[-1] if features else ""))
    return parts if "".join(text for text, _ in parts).lower() == word.lower() else []


def _grouped(short: Sequence[str], middle: Sequence[str]) -> str:
    """The tree that both of Sudachi's splits make, or nothing if they do not nest."""
    remaining = iter(short)
    groups: list[str] = []
    for unit in middle:
        inside: list[str] = []
        while len("".join(inside)) < len(unit) and (part := next(remaining, None)):
            inside.append(part)
        if "".join(inside) != unit:
            return ""
        groups.append(f"[{' '.join(inside)}]" if len(inside) > 1 else unit)
    return f"[{' '.join(groups)}]" if len(groups) > 1 else ""


def _sudachi(rows: Sequence[Row]) -> _Entries:
    has_header = "leftid" in _column_names(rows[0].cells)
    columns = _column_names(rows[0].cells) if has_header else _SUDACHI
    entries = [dict(zip(columns, row.cells, strict=False)) for row in (rows[1:] if has_header else rows)]
    for fields in entries:
        if fields.get("leftid") == "-1":  # only a part of other words
            continue
        word, reading = _sudachi_word(fields), fields.get("readingform", "")
        short = _sudachi_split(fields.get("splita", ""), entries, word) or [(word, reading)]
        middle = _sudachi_split(fields.get("splitb", ""), entries, word)
        parts, readings = [text for text, _ in short], [reading for _, reading in short]
        pos = ",".join(fields.get(f"pos{level}", "") for level in (1, 2, 3))
        tree = _grouped(parts, [text for text, _ in middle])
        yield _listed(parts, readings if "".join(readings) == reading and all(readings) else [reading], pos, tree)


def _is_input_method(cells: Sequence[str]) -> bool:
    """Mozc, MS-IME and ATOK write the reading, the word and a part of speech; Gboard ends with the language."""
    is_header = cells[0] in _READING_HEADERS
    return len(cells) > 2 and not is_header and bool(_KANA.fullmatch(cells[0]) and _PART_OF_SPEECH.fullmatch(cells[2]))


def _input_method(rows: Sequence[Row]) -> _Entries:
    return (_listed([row.cell(1)], [row.cell(0)], row.cell(2).rstrip("*$")) for row in rows)


def _is_mozc_source(cells: Sequence[str]) -> bool:
    return len(cells) in (5, 6) and all(map(_INTEGER.fullmatch, cells[1:4])) and bool(_KANA.fullmatch(cells[0]))


def _mozc_source(rows: Sequence[Row]) -> _Entries:
    return (_listed([row.cell(4)], [row.cell(0)]) for row in rows)


def _is_janome(cells: Sequence[str]) -> bool:
    return len(cells) == 3 and cells[1].startswith("カスタム")


def _janome(rows: Sequence[Row]) -> _Entries:
    return (_listed([row.cell(0)], [row.cell(2)], row.cell(1)) for row in rows)


def _is_pair(cells: Sequence[str]) -> bool:
    """A word and its reading, in either order. Our own word file has a category between them."""
    in_kana = [bool(_KANA.fullmatch(cell)) for cell in cells]
    is_plain = len(cells) == 2 and all(_KANJI.search(cell) or _KANA.fullmatch(cell) for cell in cells)
    return is_plain and in_kana.count(True) == 1 and not _MAJOR.fullmatch(cells[1]) and "[" not in cells[0]


def _pairs(rows: Sequence[Row]) -> _Entries:
    for row in rows:
        first, second = row.cell(0), row.cell(1)
        word, reading = (first, second) if _KANJI.search(first) or not _KANJI.search(second) else (second, first)
        if reading not in (*_READING_HEADERS, "読み", "reading") and word not in ("読み", "kana"):
            yield _listed([word], [reading])


def _is_synonym(cells: Sequence[str]) -> bool:
    return len(cells) == _SYNONYM_WIDTH and cells[0].isdecimal() and cells[_SYNONYM_WORD - 1].startswith("(")


def _synonyms(rows: Sequence[Row]) -> _Entries:
    return (_listed([row.cell(_SYNONYM_WORD)], []) for row in rows)


_SHAPES: dict[str, tuple[Callable[[Sequence[str]], bool], Callable[[Sequence[Row]], _Entries]]] = {
    "a Kuromoji dictionary": (_is_kuromoji, _kuromoji),
    "a Sudachi dictionary": (_is_sudachi, _sudachi),
    "a MeCab dictionary": (_is_mecab, _mecab),
    "an input method's dictionary": (_is_input_method, _input_method),
    "a Mozc dictionary": (_is_mozc_source, _mozc_source),
    "a Janome dictionary": (_is_janome, _janome),
    "Sudachi's synonyms": (_is_synonym, _synonyms),
}


def _skk(lines: Sequence[str]) -> _Entries:
    for found in filter(None, map(_SKK_LINE.fullmatch, lines)):
        reading, candidates = found.groups()
        for candidate in reversed(candidates.split("/")):  # the first is the best, and of two entries the later holds
            word, _, _ = candidate.partition(";")
            is_plain = _KANA.fullmatch(reading) and not word.startswith("(")  # no inflecting word, and no Lisp
            yield _listed([word], [reading]) if is_plain else None


def _record(record: object) -> Listed | None:
    """Of `words`, `terms` or `synonyms`."""
    if not isinstance(record, dict):
        return None
    word = str(record.get("word") or record.get("term") or record.get("form") or "")
    tree = str(record.get("tree") or "")
    parts = re.findall(r"[^\s\[\]]+", tree)
    pos = "固有名詞" if record.get("kind") == "name" else "名詞"
    readings = [str(record.get("reading") or "")]
    return _listed(parts, readings, pos, tree) if "".join(parts) == word else _listed([word], readings, pos)


def _json(documents: Sequence[str], name: str) -> _Entries:
    try:
        values = list(map(json.loads, documents))
    except (ValueError, RecursionError):
        raise FileError(f"{name} is not JSON as fukugo writes it, with one record a line") from None
    for value in values:
        yield from map(_record, value if isinstance(value, list) else [value])


def _tbx(text: str) -> _Entries:
    for entry in _TBX_ENTRY.finditer(text):
        if term := _TBX_TERM.search(entry[0]):
            yield _listed([unescape(term[1])], [term[2] or ""])


def _by_lines(lines: Sequence[str], name: str) -> tuple[str, _Entries] | None:
    filled = [line for line in lines if line.strip() and not line.startswith((";;", "#"))]
    first = filled[:LOOKAHEAD]
    if not first:
        return None
    if first[0].startswith('{"'):
        return "JSON", _json(filled, name)
    if any(line.startswith(("<martif", "<tbx")) for line in first):
        return "TBX", _tbx("\n".join(lines))
    if first[0].lower().startswith("<!doctype html") and (data := _PAGE_DATA.search("\n".join(lines))):
        return "a glossary's page", _json([data[0]], name)
    if all(map(_SKK_LINE.fullmatch, first)):
        return "an SKK dictionary", _skk(filled)
    return None


def _is_solr(lines: Sequence[str]) -> bool:
    """Our own file may have `, ` too, but then a category or a header stands in it."""
    filled = [line for line in lines if line.strip() and not line.startswith("#")]
    is_ours = any(_OWN_CATEGORY.search(line) or line.isascii() or "読み" in line for line in filled)
    has_kana_column = any(re.search("(^|, )[ぁ-ゖー]+(,|$)", line) for line in filled[:1])
    return bool(filled) and all(map(_SOLR_LINE.fullmatch, filled)) and not is_ours and not has_kana_column


def _by_rows(lines: Sequence[str], name: str, with_pairs: bool) -> tuple[str, _Entries] | None:
    def rows() -> Iterator[Row]:
        # MS-IME and ATOK open their files with lines that start with !.
        return (row for row in rows_of_lines([line for line in lines if line[:1] != "!"], name) if row.cells)

    first = [row.cells for row in islice(rows(), LOOKAHEAD)]
    for kind, (has_shape, entries) in _SHAPES.items():
        if first and (has_shape(first[0]) or 2 * sum(map(has_shape, first)) > len(first)):
            return kind, entries(list(rows()))
    if with_pairs and 2 * sum(map(_is_pair, first)) > len(first):
        return "words and their readings", _pairs(list(rows()))
    if _is_solr(lines):
        return "Solr's synonyms", (_listed([word], []) for row in rows() for word in row.cells if word)
    return None


def foreign_words(lines: Sequence[str], name: str, *, with_pairs: bool = False) -> list[Listed] | None:
    """The words of a file's lines; None if it has no shape that another tool, or an export of ours, gives.

    `with_pairs` takes two bare columns too, which a lessons file has as its own shape.
    """
    found = _by_lines(lines, name) or _by_rows(lines, name, with_pairs)
    if found is None:
        return None
    for number, line in enumerate(lines, 1):
        if BAD_BYTES in line:
            raise FileError(f"{name}, line {number}: {BAD_BYTES_CAUSE}")
    kind, entries = found
    every = list(entries)
    words = [word for word in every if word]
    left_out = f" Left out, as no nouns or as holding spaces: {len(every) - len(words):,}." if None in every else ""
    remark(f"{name} was read as {kind}. Words: {len(words):,}.{left_out}")
    return words
