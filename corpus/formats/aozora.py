"""An Aozora Bunko text: without its ruby, its notes, the key to its marks and its colophon."""

import re
from collections.abc import Iterator
from contextlib import suppress

from ...core.chars import KANJI_RANGES
from ..article import Article
from .plain import in_parts
from .source import Source

_RULE = re.compile(r"-{20,}\s*")
_COLOPHON = re.compile(r"(翻訳の)?底本[：:]|［＃本文終わり］")
_HEADER_WITHIN = 12  # lines of title, subtitle, author and translator
_MISSING = "〓"  # the printers' mark for a character that they lack
_DESCRIBED = re.compile(r"※［＃((?:[^［］]|［[^［］]*］)*)］")  # a character that Shift JIS lacks
_IN_JIS = re.compile(r"([12])-(\d\d?)-(\d\d?)")
_IN_UNICODE = re.compile(r"U\+([0-9A-Fa-f]{4,5})")
_NOTE = re.compile(r"［＃(?:[^［］]|［[^［］]*］)*］")
_RUBY = re.compile(
    rf"(?:｜([^｜《》]{{1,60}})|([{KANJI_RANGES}{_MISSING}]{{1,60}}|[A-Za-zＡ-Ｚａ-ｚ]{{1,60}}))《([^《》]{{1,100}})》"
)
_KANA = re.compile("[ぁ-ゞァ-ヾ／″＼ 　]+")
_EUC_OFFSET, _EUC_SECOND_PLANE = 0xA0, b"\x8f"


def described_character(description: str) -> str:
    """The character of a note such as 「てへん＋劣」、第3水準1-84-77."""
    with suppress(ValueError):
        if found := _IN_UNICODE.search(description):
            return chr(int(found[1], 16)).encode().decode()  # a surrogate fails here
        if found := _IN_JIS.search(description):
            plane, row, cell = map(int, found.groups())
            code = bytes((row + _EUC_OFFSET, cell + _EUC_OFFSET))
            return (code if plane == 1 else _EUC_SECOND_PLANE + code).decode("euc_jis_2004")
    return _MISSING


def _title_and_body(lines: list[str]) -> tuple[str, list[str]]:
    """Without the key between two rules, nothing shows where the header ends, so all is body."""
    rules = [number for number, line in enumerate(lines) if _RULE.fullmatch(line)]
    title = ""
    if len(rules) > 1 and rules[0] < _HEADER_WITHIN:
        title = lines[0] if rules[0] else ""
        lines = lines[rules[1] + 1 :]
    ends = [number for number, line in enumerate(lines) if _COLOPHON.match(line)]
    # A collection names a source for each of its pieces, with no line of the text between them.
    end = next((end for end in ends if not any(line.endswith("。") for line in lines[end : ends[-1]])), len(lines))
    return title, lines[:end]


def read_aozora(source: Source) -> Iterator[Article]:
    ruby: dict[tuple[str, str], None] = {}

    def base_of(found: re.Match[str]) -> str:
        marked, kanji, reading = found.groups()
        if not marked and not _KANA.fullmatch(reading):
            return found[0]  # the brackets also stand around titles
        ruby[marked or kanji, reading] = None
        return marked or kanji

    def plain(line: str) -> str:
        line = _NOTE.sub("", _DESCRIBED.sub(lambda found: described_character(found[1]), line))
        return _RUBY.sub(base_of, line) if "《" in line else line

    title, body = _title_and_body(list(source.sound_lines()))
    title, body = plain(title), list(map(plain, body))
    return in_parts(body, Article("", source.name, title, ruby=tuple(ruby)))
