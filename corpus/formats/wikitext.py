"""MediaWiki markup as the text that its page shows."""

import re
from collections.abc import Iterable

import mwparserfromhell
from mwparserfromhell import nodes
from mwparserfromhell.wikicode import Wikicode

from ...core.chars import WORD_RANGES

_BACK_MATTER = re.compile(r"^==+\s*(出典|情報源|脚注|参考文献|外部リンク|関連記事|関連項目)\s*==+\s*$", re.MULTILINE)
# A link to another language is in lower case; [[CSI:科学捜査班]] is a title.
_NOT_PROSE = re.compile(r"\s*((?i:category|file|image)|カテゴリ|ファイル|画像|[a-z]{2,3}(-[a-z]+)?):")
_HIDDEN_TAGS = frozenset("ref references table gallery rt rp math timeline score templatestyles imagemap".split())
_BLOCK_TAGS = frozenset("br hr p div li dt dd ul ol center blockquote poem".split())
# Templates that show one of their arguments, and which: the first, or the last.
_SHOWS_FIRST = re.compile(
    "仮リンク|ill2?|nowrap|nobr|small|smaller|big|larger|en|sub|sup|lang-.+|要出典範囲|要検証範囲|傍点|jis2004フォント"
    "|補助漢字フォント|拡張漢字|unicode|旧字体|linktext|abbr|tooltip|quote|quotation|引用"
)
_SHOWS_LAST = re.compile("w|wikipedia|lang|color|fontsize|font color|transl|underline")
_RUBY = re.compile("ruby(-ja)?|ルビ|読み仮名(_ruby不使用| ruby不使用)?")
_FOOTNOTE = re.compile("sfn.*|efn2?|refnest|r|rp|harv.*|要出典|要検証|いつ|誰2?|anchors?")
_GAP = "\0"  # where something is shown that we cannot render; the words on its two sides are not one run
_GAP_IN_RUN = re.compile(f"(?<=[{WORD_RANGES}]){_GAP}+(?=[{WORD_RANGES}])")


class WikiPage:
    """`text` is the prose, without footnotes, tables and the source list; `ruby` the readings that it prints."""

    def __init__(self, markup: str) -> None:
        self.ruby: list[tuple[str, str]] = []
        body, *_ = _BACK_MATTER.split(markup)
        text = _GAP_IN_RUN.sub(" ", self._shown(mwparserfromhell.parse(body))).replace(_GAP, "")
        self.text = re.sub(r"\n{3,}", "\n\n", text).strip("\n")

    def _shown(self, code: Wikicode | None) -> str:
        return "".join(map(self._node, code.nodes)) if code else ""

    def _node(self, node: nodes.Node) -> str:
        if isinstance(node, nodes.Template):
            return self._template(node)
        if isinstance(node, nodes.Tag):
            return self._tag(node)
        if isinstance(node, nodes.Wikilink):
            return "" if _NOT_PROSE.match(str(node.title)) else self._shown(node.text or node.title).removeprefix(":")
        if isinstance(node, nodes.Heading):
            return self._shown(node.title)
        return str(node.__strip__(normalize=True) or "")

    def _tag(self, tag: nodes.Tag) -> str:
        name = str(tag.tag).lower()
        if name in _HIDDEN_TAGS:
            return _GAP if name in ("table", "math") else ""
        text = self._shown(tag.contents)
        if name == "ruby" and tag.contents:
            readings = tag.contents.filter_tags(matches=lambda inner: str(inner.tag).lower() == "rt")
            self._add_ruby(text, (self._shown(reading.contents) for reading in readings))
        if name not in _BLOCK_TAGS:
            return text
        if tag.wiki_markup:  # the * of a list, which is on a line of its own already; or the : of `; term : text`
            return _GAP
        return f"\n{text}\n" if text else "\n"

    def _template(self, template: nodes.Template) -> str:
        name = str(template.name).strip().lower()
        if _FOOTNOTE.fullmatch(name):
            return ""
        arguments = [param.value for param in template.params if str(param.name).strip().isdecimal()]
        if arguments and _RUBY.fullmatch(name):
            word, *readings = map(self._shown, arguments)
            self._add_ruby(word, readings[:1])
            return word
        if arguments and _SHOWS_FIRST.fullmatch(name):
            return self._shown(template.get("label").value if template.has("label") else arguments[0])
        if arguments and _SHOWS_LAST.fullmatch(name):
            return self._shown(arguments[-1])
        return _GAP

    def _add_ruby(self, word: str, readings: Iterable[str]) -> None:
        if word and (reading := "".join(readings).strip()):
            self.ruby.append((word, reading))
