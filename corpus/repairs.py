"""Faults that other programs leave in a text: a space after every character, and mojibake."""

import re

from ..core.chars import JAPANESE

SPACED_NOTE = "spaces stand between its characters throughout, as OCR leaves them; they were taken out."
MOJIBAKE_NOTE = (
    "some of its text is mojibake, from a wrong encoding before it was saved. Export it again from its source."
)
TAGS_NOTE = "its texts hold HTML tags, which were kept and may cut words. Save each as an .html file to drop them."

_WIDE = "[、-ヿ㐀-鿿！-ﾟ]"
_INNER_SPACE = re.compile(f"(?<={_WIDE})[ 　](?={_WIDE}|[0-9A-Za-z])|(?<=[0-9A-Za-z])[ 　](?={_WIDE})")
_SPACED_LETTERS = re.compile(r"(?<![0-9A-Za-z])[0-9A-Z](?: [0-9A-Z])+(?![0-9A-Za-z])")
_SPACED_WORDS = re.compile(f"[ 　]{_WIDE}{{1,3}}[ 　]{_WIDE}{{1,3}}[ 　]{_WIDE}{{1,3}}[ 　]")
_LONE_PARTICLE = re.compile("[ 　][のをにはが][ 　]")
_FIRST_LOOK = 120  # characters
# Spaces for each Japanese character, in a text that is spaced by character, and by word.
_BY_CHARACTER, _BY_WORD = 0.75, 0.35
_PARTICLE_SHARE = 0.1  # of the words; a list of words with spaces between them has none

# UTF-8 kana read as cp932; UTF-8 read as Latin-1; EUC-JP kana read as cp932; and bytes that were given up on.
_MOJIBAKE = {
    "縺": re.compile("縺.{0,6}[縺繧繝].{0,6}[縺繧繝]"),
    "ã": re.compile("(?:ã[\x81-\x83‚ƒ\ufffd].{1,9}?){3}"),
    "､": re.compile("(?:､[^､]){2}.{0,9}(?:､[｡-ﾟ]){2}"),
    "\ufffd": re.compile("(?:\ufffd.?){6}"),
}


def is_spaced(text: str) -> bool:
    start = text[:_FIRST_LOOK]
    if (" " not in start and "　" not in start) or not _SPACED_WORDS.search(start):
        return False
    spaces = len(_INNER_SPACE.findall(text))
    rate = spaces / max(len(JAPANESE.findall(text)), 1)
    is_prose = len(_LONE_PARTICLE.findall(text)) >= _PARTICLE_SHARE * spaces
    return rate >= _BY_CHARACTER or (rate >= _BY_WORD and is_prose)


def unspaced(text: str) -> str:
    joined_letters = _SPACED_LETTERS.sub(lambda found: found[0].replace(" ", ""), text)
    return _INNER_SPACE.sub("", joined_letters)


def has_mojibake(text: str) -> bool:
    return any(sign in text and pattern.search(text) for sign, pattern in _MOJIBAKE.items())
