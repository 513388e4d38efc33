"""A web page: its main text, without scripts, menus and the like."""

import re
from collections.abc import Iterator

from lxml import etree  # pyright: ignore[reportAttributeAccessIssue]

from ...core.chars import ALL_KANJI
from ...core.errors import FileError
from ..article import Article
from .aozora import described_character
from .markup import Node, Role, local_name, prose_of
from .plain import in_parts
from .source import Source

INLINE_TAGS = frozenset(
    "a abbr b bdi bdo big cite code data dfn em font i ins kbd mark nobr q rb rtc s samp small span strong sub sup "
    "time tt u var wbr".split()
)
_NEVER_SHOWN = frozenset(
    "head script style template noscript iframe object svg math canvas select button textarea dialog del rp".split()
)
_ROLES = {"ruby": Role.RUBY, "rt": Role.READING, "pre": Role.LINES}
_AROUND_THE_TEXT = frozenset({"nav", "aside", "footer", "menu", "form"})
_LANDMARKS = frozenset({"navigation", "banner", "contentinfo", "complementary", "search", "menu", "menubar", "dialog"})
_FURNITURE = re.compile(
    r"(?:^|[-_ ])(?:[gl]?navi?|navbar|navbox|navigation|menu|sidebar|side|footer|breadcrumbs?|pankuzu|topicpath|ads?"
    r"|banner|share|sns|social|related|ranking|recommend|pager|pagination|cookie|copyright|toc|editsection|reference"
    r"|bibliographical_information|notation_notes)(?:$|[-_ ])"
)
# These also name parts of a text, such as a market's share. They count only for what has links.
_AMBIGUOUS = re.compile("menu|side(?! ?bar)|share|sns|social|related|ranking|recommend|reference")
_FOOTNOTE_MARK = re.compile(r"[注※*＊†\[(（]")
_HIDDEN_STYLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden")
_CAMEL_HUMP = re.compile("(?<=[a-z])(?=[A-Z])")
_SITE_NAME_MARK = re.compile(r"\s*[|｜]\s*|\s+[-–—:]\s+")
_SELF_CLOSED = re.compile(r"<(script|title|style|iframe|textarea)\b([^<>]*)/>")  # XHTML's; in HTML it would never end
_MENU_TAGS = frozenset({"ul", "ol", "dl", "div", "table", "td", "p"})
_MENU_LINKS = 2  # at least
_MENU_SHARE = 0.8  # of a block's text that is in links
_MAIN_SHARE = 0.5  # of the text outside links; whatever holds more is no furniture, whatever it is called
_ARTICLE_SHARE = 0.9  # likewise, from which the page's <article>s are all of its text
_STATED_DATE = re.compile(
    '"datePublished"\\s*:\\s*"([^"]+)"|(?:更新|掲載|公開)日[：: ]*([^<>\\n]{1,12}月[^<>\\n]{1,3}日)'
)
_DATES = (
    "//meta[@property='article:published_time' or @itemprop='datePublished' or @name='date' or @name='pubdate'"
    " or @name='dcterms.date']/@content",
    "//article//time/@datetime | //main//time/@datetime",
    "//time[not(ancestor::header | ancestor::footer | ancestor::aside)]/@datetime",
)
_URLS = ("//link[@rel='canonical']/@href", "//meta[@property='og:url']/@content")


def _parse(text: str, name: str) -> Node | None:
    parser = etree.HTMLParser(encoding="utf-8", no_network=True, remove_comments=True, remove_pis=True)
    root = etree.fromstring(_SELF_CLOSED.sub(r"<\1\2></\1>", text).encode("utf-8", "replace") or b" ", parser)
    for error in parser.error_log:
        if error.level == etree.ErrorLevels.FATAL:  # the parser stopped there
            raise FileError(f"{name}, line {error.line}: past a limit of HTML ({error.message.partition(',')[0]})")
    return root


def _is_hidden(node: Node) -> bool:
    if node.tag in _NEVER_SHOWN or node.get("hidden") not in (None, "until-found"):
        return True
    return bool(_HIDDEN_STYLE.search(node.get("style", "")))


def _length(text: str | None) -> int:
    return len(text.strip()) if text else 0


class _PageParser:
    """Knows, for each element that is shown, how much text it has outside links and inside, and how many links."""

    def __init__(self, root: Node) -> None:
        self._plain: dict[Node, int] = {}
        self._linked: dict[Node, int] = {}
        self._links: dict[Node, int] = {}
        self._measure(root)
        self._root = root

    def _measure(self, node: Node) -> None:
        plain, linked, links = _length(node.text), 0, 0
        for child in node:
            plain += _length(child.tail)
            if local_name(child) and not _is_hidden(child):
                self._measure(child)
                plain += self._plain[child]
                linked += self._linked[child]
                links += self._links[child]
        if node.tag == "a" and node.get("href") is not None:
            plain, linked, links = 0, plain + linked, 1
        self._plain[node], self._linked[node], self._links[node] = plain, linked, links

    def main_parts(self) -> list[Node]:
        """What the page itself marks as its content, or else all of it."""
        for path in ("//main | //*[@role='main']", "//article[not(ancestor::article)]"):
            parts = [node for node in self._root.xpath(path) if self._plain.get(node)]
            parts = [node for node in parts if not any(above in parts for above in node.iterancestors())]
            share_needed = 0 if "main" in path else _ARTICLE_SHARE
            if parts and sum(self._plain[node] for node in parts) > share_needed * self._plain[self._root]:
                return parts
        return [self._root]

    def _is_furniture(self, node: Node) -> bool:
        if self._plain[node] > _MAIN_SHARE * self._plain[self._root]:
            return False
        if node.tag == "aside" and not self._links[node] and node.xpath("ancestor::article"):
            return False
        if node.tag == "sup":
            in_link = self._links[node] > 0 or node.getparent().tag == "a"
            return in_link or bool(_FOOTNOTE_MARK.match("".join(node.itertext())))
        if node.tag in _AROUND_THE_TEXT or node.get("role") in _LANDMARKS:
            return True
        names = _CAMEL_HUMP.sub(" ", f"{node.get('id', '')} {node.get('class', '')}").lower()
        if node.tag == "header" or "header" in names.split():
            return self._links[node] > 0 and not node.xpath("ancestor::article | ancestor::main")
        if not self._links[node]:
            names = _AMBIGUOUS.sub("", names)
        size = self._plain[node] + self._linked[node]
        is_menu = self._links[node] >= _MENU_LINKS and self._linked[node] > _MENU_SHARE * size
        is_sentence = node.tag == "p" and "。" in "".join(node.itertext())
        return bool(_FURNITURE.search(names)) or (node.tag in _MENU_TAGS and is_menu and not is_sentence)

    def role_of(self, node: Node) -> Role:
        if node not in self._plain or (node.tag not in ("html", "body", "main") and self._is_furniture(node)):
            return Role.SKIPPED
        return _ROLES.get(node.tag, Role.INLINE if node.tag in INLINE_TAGS else Role.BLOCK)


def _first(root: Node, paths: tuple[str, ...]) -> str:
    return next((str(value).strip() for path in paths for value in root.xpath(path)), "")


def _mend(root: Node) -> None:
    """Some pages draw rare kanji as pictures, and Aozora Bunko's print the typist's notes."""
    for picture in root.xpath("//img[@class='gaiji']"):
        picture.tag, picture.text = "span", described_character(picture.get("alt", ""))
    for picture in root.xpath("//img[string-length(@alt) = 1]"):
        if ALL_KANJI.fullmatch(picture.get("alt")):
            picture.tag, picture.text = "span", picture.get("alt")
    for note in root.xpath("//span[@class='notes'][starts-with(., '［＃')]"):
        note.set("hidden", "")


def page_articles(text: str, name: str, *, with_title: bool = True) -> Iterator[Article]:
    """A title counts as evidence, so one that the text repeats is not kept twice."""
    root = _parse(text, name)
    if root is None:
        return iter([Article("", name)])
    _mend(root)
    page = _PageParser(root)
    prose = prose_of(page.main_parts(), page.role_of)
    lines = prose.lines
    full_title = " ".join(_first(root, ("//head/title/text()",)).split())
    title = max(_SITE_NAME_MARK.split(full_title), key=len) if with_title else ""
    headings = ["".join(heading.itertext()).strip() for heading in root.iter("h1")]
    if len(lines) > 1 and (lines[0] in headings or lines[0] == title):
        title, *lines = lines
    elif any(title in line for line in lines):
        title = ""
    stated = _STATED_DATE.search(text)
    date = _first(root, _DATES) or (stated[1] or stated[2] if stated else "")
    return in_parts(lines, Article("", name, title, date, _first(root, _URLS), prose.ruby))


def read_html(source: Source) -> Iterator[Article]:
    return page_articles(source.whole(), source.name)
