"""Our parsers on mangled input: each works or raises one of our own errors. HYPOTHESIS_PROFILE=long runs more."""

import io
import json
import shutil
import struct
import zipfile
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path

import pytest
from fukugo import Analyzer, Converter, Corpus, DirectScan, FukugoError, Index, Reader, evaluate, search
from fukugo.corpus.dates import parse_date
from fukugo.corpus.reader import SAMPLE
from fukugo.evaluation.jobs import gold_kind
from fukugo.index.search.query import parse_query, searchable
from fukugo.lexicon.brackets import Bracketing
from hypothesis import example, given
from hypothesis import strategies as st

STORED = Path(__file__).parent / "formats" / "1"
SAVED = Path(__file__).parent / "corpus" / "saved"
PIECES = [
    *'[]|,:;@+-#"\t\n\r *()XY0\\/{}\0\ufeff',
    "改正",
    "大店法",
    "の",
    "アイ",
    "99999999999",
    "①",
    *"<>&《》｜［＃］※",
    "</p>",
    "<ruby>",
    "{{",
    "令和",
    "²",
    "\U000e0100",
]
SCRAPS = st.one_of(st.sampled_from(PIECES).map(str.encode), st.binary(max_size=2))
EDITS = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 6), SCRAPS), min_size=1, max_size=4)
VALUES = st.recursive(
    st.none()
    | st.integers(-(2**70), 2**70)
    | st.floats()
    | st.sampled_from(["", "<u4", "<f8", "segment-000001.fukugo"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["version", "a"]), inner, max_size=2),
    max_leaves=4,
)
TEXT = "改正された大店法の施行と、犀の角を描く保護司会。"


def mangled(data, edits):
    for place, dropped, added in edits:
        at = int(place * len(data))
        data = data[:at] + added + data[at + dropped :]
    return data


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz")


@pytest.fixture(scope="module")
def converter():
    return Converter()


def use_words(path):
    analysis = Analyzer(user_words=path).analyze("保護司会海外農業研修")
    assert "".join(analysis.words) == "保護司会海外農業研修"


def use_patterns(path):
    """A user's patterns add to the built-in ones."""
    matches = DirectScan.sample(patterns=path).matches("大店法")
    assert {str(match) for match in matches} >= built_in_phrases()
    assert all("大店法" in (match.x, match.y) and match.count > 0 for match in matches)


@cache
def built_in_phrases():
    return {str(match) for match in DirectScan.sample().matches("大店法")}


def use_thesaurus(path):
    analysis = Analyzer(method="classes", thesaurus=path).analyze("海外農業研修")
    assert "".join(analysis.words) == "海外農業研修"


def use_gold(path):
    gold_kind(path)
    evaluation = evaluate(Analyzer(method="leftmost"), path)
    assert evaluation.outcomes
    assert len(evaluation.mistakes) == evaluation.outcomes.count(False)


def use_rules(path):
    words = Reader(rules=path).words(TEXT)
    assert "".join(word.text for word in words) == TEXT
    assert all(word.text == TEXT[word.start : word.end] for word in words)


USES = {
    "words.tsv": use_words,
    "patterns.tsv": use_patterns,
    "thesaurus.tsv": use_thesaurus,
    "gold.tsv": use_gold,
    "rules.txt": use_rules,
}


@pytest.mark.parametrize("name", USES)
@given(edits=EDITS)
def test_files_that_users_write(folder, name, edits):
    (folder / name).write_bytes(mangled((STORED / name).read_bytes(), edits))
    with suppress(FukugoError):
        USES[name](folder / name)


@given(edits=EDITS)
def test_lessons(folder, converter, edits):
    (folder / "lessons.tsv").write_bytes(mangled((STORED / "lessons.tsv").read_bytes(), edits))
    with suppress(FukugoError):
        converter.learn(folder / "lessons.tsv")
        assert converter.convert("でんわこうかんき")
        # What was accepted can be written out and read again.
        (folder / "again.tsv").write_text("".join(f"{lesson}\n" for lesson in converter.lessons()), "utf-8")
        assert Converter(lessons=folder / "again.tsv").lessons() == converter.lessons()


@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_trees(notation):
    with suppress(FukugoError):
        tree = Bracketing.from_string(notation)
        assert sum(end - start for start, end in tree.words) == len(tree.text)


@given(st.lists(st.sampled_from([*PIECES, " AND ", " OR ", "NOT ", "title:"]), max_size=8).map("".join))
@example("改正 OR の")
@example("NOT 大店法")
def test_queries(sample_index, query):
    """A search finds just the articles that reading them all would find."""
    with suppress(FukugoError):
        hits = search(Index(sample_index), query, top=None)
        holds = parse_query(query).holds
        expected = [a.id for a in Corpus(SAMPLE) if holds(searchable(a.title), searchable(a.content))]
        assert sorted(hit.article.id for hit in hits) == sorted(expected)
        assert search(Index(sample_index), query, top=3) == hits[:3]


@pytest.mark.parametrize("name", ["a.jsonl", "a.json", "a.csv", "a.xml"])
@given(edits=EDITS)
def test_corpora(folder, name, edits):
    record = json.dumps({"id": 1, "text": TEXT}, ensure_ascii=False)
    wiki = f"<mediawiki><page><title>題</title><ns>0</ns><revision><text>{TEXT}</text></revision></page></mediawiki>"
    content = {"a.jsonl": record, "a.json": f"[{record}]", "a.csv": f"id,text\n1,{TEXT}\n", "a.xml": wiki}[name]
    (folder / name).write_bytes(mangled(content.encode(), edits))
    with suppress(FukugoError):
        assert all(article.content for article in Corpus(folder / name))


def read_all(path):
    """A fault is in the report, and is never raised."""
    assert all(article.content for article in Corpus(path))


@pytest.mark.parametrize("name", sorted(file.name for file in SAVED.iterdir() if "chromium-" not in file.name))
@given(edits=EDITS)
def test_saved_forms(folder, name, edits):
    (folder / name).write_bytes(mangled((SAVED / name).read_bytes(), edits))
    read_all(folder / name)


@pytest.mark.parametrize("name", ["libreoffice.docx", "libreoffice.pptx", "libreoffice.odt", "pandoc.epub"])
@given(part=st.integers(0, 99), edits=EDITS)
def test_the_parts_of_documents(folder, name, part, edits):
    """The checksums are made to fit, or nothing past them would be tried."""
    with zipfile.ZipFile(SAVED / name) as whole, zipfile.ZipFile(out := io.BytesIO(), "w") as changed:
        names = whole.namelist()
        for inner in names:
            data = whole.read(inner)
            changed.writestr(inner, mangled(data, edits) if inner == names[part % len(names)] else data)
    (folder / name).write_bytes(out.getvalue())
    read_all(folder / name)


@given(edits=EDITS)
def test_aozora(folder, edits):
    text = (
        "高等｜商業《しょうぎょう》学校の※［＃「木＋岡」、第4水準2-14-81］と※［＃U+6318］［＃傍点］。\n底本：「全集」"
    )
    (folder / "a.txt").write_bytes(mangled(text.encode(), edits))
    read_all(folder / "a.txt")


@given(st.lists(st.sampled_from([*PIECES, *"0139年月十.", "Apr", "H", "2024"]), max_size=8).map("".join))
def test_dates(written):
    year, month, day, *_ = *parse_date(written), 1, 1, 1
    assert year > 0 and 1 <= month <= 12 and 1 <= day <= 31


DICTIONARIES = [
    "海外農業,海外 農業,カイガイ ノウギョウ,名詞\n",
    '海外農業,1,1,5,海外農業,名詞,一般,*,*,*,*,カイガイノウギョウ,*,*,C,"海外,名詞,カイガイ/U0",1/2,*\n',
    "海外農業,1,1,5,名詞,一般,*,*,*,*,海外農業,カイガイノウギョウ,*,海外/農業\n",
    "かいがい /海外;注/(a)/\n",
    "!IME\nかいがい\t海外\t名詞\n",
    '{"term": "海外農業", "tree": "[海外 農業]", "reading": "かいがいのうぎょう"}\n',
]


@pytest.mark.parametrize("number", range(len(DICTIONARIES)))
@given(edits=EDITS)
def test_other_tools_dictionaries(folder, number, edits):
    (folder / "dictionary").write_bytes(mangled(DICTIONARIES[number].encode(), edits))
    with suppress(FukugoError):
        use_words(folder / "dictionary")


def with_value(tree, path, value):
    """A copy of a JSON value in which one place, chosen by the path, holds another."""
    if not path or not isinstance(tree, dict | list) or not tree:
        return value
    copy = type(tree)(tree)
    key = list(tree if isinstance(tree, dict) else range(len(tree)))[path[0] % len(tree)]
    copy[key] = with_value(tree[key], path[1:], value)
    return copy


def with_header(data, path, value):
    """The checksum is made to fit, or nothing past it would be tried."""
    (size,) = struct.unpack_from("<I", data, 8)
    header = json.dumps(with_value(json.loads(data[16 : 16 + size]), path, value)).encode()
    header += b" " * (-(len(header) + 16) % 64)
    return data[:8] + struct.pack("<II", len(header), zlib.crc32(header)) + header + data[16 + size :]


PATHS = st.tuples(st.sampled_from([0, 1, 2, 3, 3, 3, 3, 4]), *[st.integers(0, 30)] * 3).flatmap(
    lambda path: st.sampled_from([path[:size] for size in range(5)])
)


@given(st.booleans(), PATHS, VALUES, EDITS)
def test_models(folder, in_header, path, value, edits):
    data = (STORED / "model.fukugo").read_bytes()
    (folder / "model").write_bytes(with_header(data, path, value) if in_header else mangled(data, edits))
    with suppress(FukugoError):
        assert Analyzer(model=folder / "model").analyze("改正大店法施行").compound == "改正大店法施行"


@given(st.sampled_from(["manifest", "manifest bytes", "header", "bytes"]), PATHS, VALUES, EDITS)
def test_indexes(folder, part, path, value, edits):
    shutil.rmtree(folder / "index", ignore_errors=True)
    index = shutil.copytree(STORED / "index", folder / "index")
    file = index / ("fukugo-index.json" if "manifest" in part else "segment-000001.fukugo")
    data = file.read_bytes()
    if part == "manifest":
        file.write_text(json.dumps(with_value(json.loads(data), path, value)))
    else:
        file.write_bytes(with_header(data, path, value) if part == "header" else mangled(data, edits))
    with suppress(FukugoError):
        assert Analyzer(Index(index)).analyze("改正大店法施行", explain=True).compound == "改正大店法施行"
        Index(index).check()
