"""Articles saved in each form, by the program that people use for it.

It needs LibreOffice, Chromium, pandoc, pandas and wikiextractor. As a command, it writes the tests' small files:
python -m benchmarks.forms tests/corpus/saved
"""

import html
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

import pandas
import pptx
from fukugo import Article, Corpus
from fukugo.corpus.reader import SAMPLE

_SMALL = 4  # articles of the sample, for the tests
_RUNNING_HEADS = (
    "@top-center {content: '雲見日報縮刷版'; writing-mode: horizontal-tb} @bottom-center {content: counter(page)}"
)
_PAPER = f"@page {{size: 148mm 150mm; margin: 18mm; {_RUNNING_HEADS}}} body {{overflow-wrap: anywhere}}"
_PRINTED = {
    "chromium": "",
    "chromium-columns": "body {columns: 2; text-align: justify}",
    "chromium-vertical": "html {writing-mode: vertical-rl}",
    "chromium-vertical-columns": "html {writing-mode: vertical-rl} body {columns: 2}",
}
_MENU = '<div id="top"><a href="/">総合案内</a> <a href="/a">購読案内</a></div><script>let a = "広告配信設定"</script>'
_NAMESPACES = '<namespace key="10">Template</namespace>'
_FOOT = "<footer>無断転載禁止</footer>"


def _run(*command: object) -> None:
    subprocess.run(list(map(str, command)), check=True, capture_output=True)


def _page(articles: Sequence[Article], style: str = "", before: str = "", after: str = "") -> str:
    body = ""
    for article in articles:
        body += f"<h2>{html.escape(article.title)}</h2>\n"
        body += "".join(f"<p>{html.escape(line)}</p>\n" for line in article.text.splitlines())
    head = f'<meta charset="utf-8"><title>News</title><style>{style}</style>'
    return f'<!doctype html><html lang="ja"><head>{head}</head><body>{before}{body}{after}</body></html>'


def _office(source: Path, target: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        _run("soffice", "--headless", "--convert-to", target.suffix[1:], "--outdir", folder, source)
        target.write_bytes(next(Path(folder).iterdir()).read_bytes())


def _print(page: Path, target: Path) -> None:
    flags = ["--headless", "--disable-gpu", "--disable-background-networking", "--no-pdf-header-footer"]
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    profile = f"--user-data-dir={page.parent / 'profile'}"
    _run("chromium", *flags, *as_root, profile, f"--print-to-pdf={target}", page.as_uri())


def _documents(articles: Sequence[Article], folder: Path, scratch: Path) -> None:
    page = scratch / "page.html"
    page.write_text(_page(articles), "utf-8")
    (folder / "page.html").write_text(_page(articles, before=_MENU, after=_FOOT), "utf-8")
    _run("pandoc", page, "-o", folder / "pandoc.epub")
    _run("pandoc", page, "-s", "-t", "docbook", "-o", folder / "pandoc.xml")
    _run("pandoc", page, "-o", scratch / "pandoc.docx")
    for ending in ("docx", "odt", "pdf"):
        _office(scratch / "pandoc.docx", folder / f"libreoffice.{ending}")
    for name, style in _PRINTED.items():
        page.write_text(_page(articles, _PAPER + style), "utf-8")
        _print(page, folder / f"{name}.pdf")


def _slides(articles: Sequence[Article], folder: Path, scratch: Path) -> None:
    show = pptx.Presentation()
    for article in articles:
        title, body = show.slides.add_slide(show.slide_layouts[1]).placeholders
        title.text, body.text = article.title, article.text
    show.save(str(scratch / "slides.pptx"))
    _office(scratch / "slides.pptx", folder / "libreoffice.pptx")


def _tables(articles: Sequence[Article], folder: Path, scratch: Path) -> None:
    frame = pandas.DataFrame([{"title": one.title, "text": one.text} for one in articles])
    frame["date"] = pandas.Timestamp("2024-04-13")
    frame.to_csv(folder / "pandas.csv")
    frame.to_json(folder / "pandas.json", date_format="iso")
    frame.to_json(folder / "pandas.jsonl.zst", orient="records", lines=True, date_format="iso")
    frame.to_parquet(folder / "pandas.parquet")
    frame.to_feather(folder / "pandas.arrow")
    frame.to_xml(folder / "pandas.xml")
    frame.to_excel(scratch / "table.xlsx")
    _office(scratch / "table.xlsx", folder / "libreoffice.xlsx")


def _wiki(articles: Sequence[Article], folder: Path, scratch: Path) -> None:
    pages = "".join(
        f"<page>\n<title>{html.escape(one.title, False)}</title>\n<ns>0</ns>\n<id>{number}</id>\n<revision>\n"
        f"<id>{number}</id>\n<text>{html.escape(one.text, False)}</text>\n</revision>\n</page>\n"
        for number, one in enumerate(articles, 1)
    )
    site = f"<siteinfo>\n<base>https://example.org/wiki/Main</base>\n{_NAMESPACES}\n</siteinfo>\n"
    (scratch / "dump.xml").write_text(f"<mediawiki>\n{site}{pages}</mediawiki>\n", "utf-8")
    _run(sys.executable, "-m", "wikiextractor.WikiExtractor", scratch / "dump.xml", "-b", "1G", "-o", scratch / "out")
    (folder / "wikiextractor").write_bytes((scratch / "out" / "AA" / "wiki_00").read_bytes())


def save_forms(articles: Sequence[Article], folder: Path) -> None:
    """plain.txt is what the other files are compared with."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "plain.txt").write_text("".join(f"{article.content}\n\n" for article in articles), "utf-8")
    with tempfile.TemporaryDirectory() as scratch:
        for save in (_documents, _slides, _tables, _wiki):
            save(articles, folder.resolve(), Path(scratch))


if __name__ == "__main__":
    save_forms(list(islice(Corpus(SAMPLE), _SMALL)), Path(sys.argv[1]))
