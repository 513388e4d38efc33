"""Every `console` and `python` block of the manual is run, page by page, in a folder that has a few files."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from fukugo.corpus.reader import SAMPLE

ROOT = Path(__file__).parent.parent
PAGES = sorted(page for folder in (".", "docs", "treebank") for page in (ROOT / folder).glob("*.md"))
BLOCK = re.compile(r"^```(console|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def run(command, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    env = os.environ | {"PATH": path, "FUKUGO_LESSONS": str(folder / "lessons.tsv")}
    result = subprocess.run(command, cwd=folder, env=env, capture_output=True, encoding="utf-8", input="")
    assert result.returncode == 0, f"{command}\n{result.stderr}"
    return result.stdout


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=lambda p: p.name
)
def test_examples(page, tmp_path, write):
    for record in map(json.loads, SAMPLE.read_text("utf-8").splitlines()):
        write(f"articles/{record['id']}.txt", f"{record['title']}\n{record['text']}")
    write("gold.tsv", "改正大店法施行\t[[改正 大店法] 施行]\n地域経済対策\t[[地域 経済] 対策]\n")
    for language, block in BLOCK.findall(page.read_text("utf-8")):
        if language == "python":
            run([sys.executable, "-c", block], tmp_path)
        for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:] if language == "console" else ():
            command, _, shown = example.partition("\n")
            printed = run(["bash", "-o", "pipefail", "-c", command], tmp_path)
            # A line of three dots stands for any lines. With no output shown, the command need only succeed.
            pattern = "".join(
                "(?:.*\n)*" if line.strip() == "..." else re.escape(line) + "\n" for line in shown.splitlines()
            )
            assert not shown or re.fullmatch(pattern, printed), f"{command}\n{printed}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
