"""The Kuromoji and Solr files in real Lucene, which Debian's liblucene8-java installs."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

PARTS = ("core", "analyzers-common", "analyzers-kuromoji")
JARS = [jar for part in PARTS for jar in Path("/usr/share/java").glob(f"lucene-{part}-8*.jar")]
ARTICLES = [
    "湖沼保全協会（湖保協）が発足した。香川真司が会長だ。",
    "湖保協は調査を始める。香川真司が語った。",
    "湖沼保全協会が水質を調べた。",
    "協会の保全は湖の話だ。",
]


@pytest.mark.skipif(not (JARS and shutil.which("javac")) and not os.environ.get("CI"), reason="needs Lucene and a JDK")
def test_an_abbreviation_finds_the_article_with_only_its_full_form(fukugo, write, tmp_path):
    corpus = write("news.jsonl", [{"text": article} for article in ARTICLES])
    write("user.csv", fukugo("words", "--corpus", corpus, "--format", "kuromoji").stdout)
    write("articles.txt", "\n".join(ARTICLES))
    write("queries.txt", "湖保協\n香川")

    def found():
        command = ["java", "-cp", os.pathsep.join(map(str, JARS)), Path(__file__).with_name("Search.java"), tmp_path]
        return [json.loads(line) for line in subprocess.check_output(command).splitlines()]

    write("synonyms.txt", "")
    assert found() == [[0, 1], [0, 1]]
    write("synonyms.txt", fukugo("synonyms", "--corpus", corpus, "--format", "solr", "--without", "dictionary").stdout)
    assert found() == [[0, 1, 2], [0, 1]]
