"""The pages, in a real browser."""

import os
import shutil

import pytest
from fukugo import Analyzer, export_glossary, find_terms
from playwright.sync_api import sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
pytestmark = pytest.mark.skipif(not CHROMIUM and not os.environ.get("CI"), reason="Chromium is not on the PATH")

HOSTILE = '<script>document.title="run"</script><img src=x onerror="document.title=1">'


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-background-networking"])


@pytest.fixture(params=[1200, 360])
def visit(browser, write, request):
    page, requests, errors = browser.new_page(viewport={"width": request.param, "height": 700}), [], []
    page.on("request", lambda sent: requests.append(sent.url))
    page.on("pageerror", lambda error: errors.append(error))

    def visit(html):
        page.goto(write("page.html", html).as_uri())
        return page

    yield visit
    assert (len(requests), errors) == (1, [])
    assert page.evaluate("document.documentElement.scrollWidth") <= request.param
    page.close()


def test_a_click_shows_the_evidence(fukugo, visit):
    page = visit(
        fukugo("analyze", "改正大店法施行", "木造賃貸住宅密集地区整備事業", "--sample", "--format", "html").stdout
    )
    assert page.locator("aside").is_hidden()
    page.locator("g[data-evidence] rect").first.click()
    assert "大店法の改正 ×2" in page.locator("aside").inner_text()
    assert page.locator("g.doubtful path").first.get_attribute("stroke-dasharray")
    assert page.locator("g:not(.doubtful) path").first.get_attribute("stroke-dasharray") is None
    page.get_by_text("Close").click()
    assert page.locator("aside").is_hidden()


def test_markup_in_an_article_stays_text(fukugo, write, visit):
    text = f"{HOSTILE}\n<i>地域の経済</i>だ。地域経済対策を決めた。"
    page = visit(fukugo("annotate", write("a.txt", text), "--format", "html").stdout)
    assert page.locator(".text").text_content() == text
    page.get_by_text("地域", exact=True).click()
    assert "<i>地域の経済</i>" in page.locator("aside").inner_text()
    assert page.title() == "a.txt"


def test_evaluation_page(fukugo, write, visit):
    gold = write("gold.tsv", "改正大店法施行\t[改正 [大店法 施行]]\n")
    page = visit(fukugo("evaluate", gold, "--sample", "--format", "html").stdout)
    assert "gold: [改正 [大店法 施行]]" in page.inner_text("body")
    page.locator("g[data-evidence]").first.press("Enter")
    assert "大店法の改正" in page.locator("aside").inner_text()


def test_a_glossary_is_searched_grouped_ticked_and_saved(visit, sample, corpus_of, tmp_path):
    analyzer = Analyzer(sample)
    hostile = find_terms(Analyzer(corpus_of(f"</script>{HOSTILE}と基地局がある。" * 2)), part="基地局")
    page = visit(export_glossary([*find_terms(analyzer), *hostile], "html"))
    page.fill("#search", "キチキョク")
    page.click(".entry summary")
    assert "onerror" in page.inner_text(".entry dl")
    assert page.title() == "Glossary"

    page.fill("#search", "経済対策")
    page.check("#by-head")
    page.click(".group > summary:has-text('〜対策')")
    page.get_by_label("地域経済対策").check()
    with page.expect_download() as download:
        page.click("#save")
    download.value.save_as(tmp_path / "ticked.csv")
    rest = find_terms(Analyzer(sample, user_words=tmp_path / "ticked.csv"), head="対策")
    assert [term.term for term in rest] == ["交通安全対策"]
