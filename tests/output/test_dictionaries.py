import re
import struct
import subprocess
import sysconfig
from pathlib import Path

import fugashi
import ipadic
import pytest
import sudachidict_core
import sudachipy
from fukugo import NewWord
from fukugo.output.dictionaries import mecab_entry, sudachi_entry

SCRIPTS = Path(sysconfig.get_path("scripts"))
SYSTEM_DIC = Path(sudachidict_core.__file__).parent / "resources" / "system.dic"


def new_word(text, kind):
    return NewWord(text, kind, count=2, articles=1, score=1.0, example=None)


def test_sudachi_builds_the_dictionary_and_keeps_the_word_whole(fukugo, write, tmp_path):
    source = write("user.csv", fukugo("words", "--sample", "--format", "sudachi").stdout)
    subprocess.run([SCRIPTS / "sudachipy", "ubuild", "-s", SYSTEM_DIC, "-o", tmp_path / "user.dic", source], check=True)
    dictionary = sudachipy.Dictionary(config=sudachipy.Config(user=[str(tmp_path / "user.dic")]))
    words = dictionary.tokenizer().tokenize("改正雲港法施行")
    assert [word.surface() for word in words] == ["改正", "雲港法", "施行"]


def test_mecab_builds_the_dictionary_and_keeps_the_word_whole(fukugo, write, tmp_path):
    source = write("user.csv", fukugo("words", "--sample", "--format", "mecab").stdout)
    options = ["-d", ipadic.DICDIR, "-u", tmp_path / "user.dic", "-f", "utf8", "-t", "utf8"]
    subprocess.run([SCRIPTS / "fugashi-build-dict", *options, source], check=True)
    assert "雲港法" not in fugashi.GenericTagger(f"{ipadic.MECAB_ARGS} -Owakati").parse("改正雲港法施行")
    tagger = fugashi.GenericTagger(f'{ipadic.MECAB_ARGS} -Owakati -u "{tmp_path / "user.dic"}"')
    assert tagger.parse("改正雲港法施行") == "改正 雲港法 施行"


@pytest.mark.parametrize(("text", "kind"), [("紫式部", "name"), ("源氏物語", "kanji")])
def test_mecab_ids_are_those_of_such_a_word_in_ipadic(text, kind):
    tagger = fugashi.GenericTagger(ipadic.MECAB_ARGS + r' -O "" -F "%m,%phl,%phr,%H\n"')
    surface, left, right, *features = tagger.parse(text).splitlines()[0].split(",")
    ours = mecab_entry(new_word(text, kind), "ヨミ").split(",")
    assert ours == [surface, left, right, "3000", *features[:6], text, "ヨミ", "ヨミ"]


def test_sudachi_ids_and_columns():
    assert [sudachi_entry(new_word("雲港", kind), "ウンコウ") for kind in ("name", "kanji")] == [
        "雲港,4788,4788,3000,雲港,名詞,固有名詞,人名,一般,*,*,ウンコウ,雲港,*,*,*,*,*",
        "雲港,4786,4786,3000,雲港,名詞,固有名詞,一般,*,*,*,ウンコウ,雲港,*,*,*,*,*",
    ]


def varint(data):
    """Seven bits a byte, the lowest first."""
    return sum((byte & 0x7F) << 7 * place for place, byte in enumerate(data))


@pytest.mark.parametrize(("text", "kind"), [("紫式部", "name"), ("平成", "kanji")])
def test_sudachi_ids_are_those_of_such_a_word_in_the_dictionary(text, kind):
    """SudachiPy does not show connection ids, so they are read from the word's entry in the file."""
    _, left, right, _, _, *rest = sudachi_entry(new_word(text, kind), "ヨミ").split(",")
    word = next(w for w in sudachipy.Dictionary().lookup(text) if w.part_of_speech() == tuple(rest[:6]))
    with SYSTEM_DIC.open("rb") as file:
        header = file.read(4096)
        if not header.startswith(b"SudachiBinaryDic\x01"):
            pytest.skip("the dictionary's file has another layout")
        entries = varint(re.search(rb"\x07Entries([\x80-\xff]*[\x00-\x7f])", header)[1])
        file.seek(entries + 8 * word.word_id())
        their_left, their_right, _cost, pos_id = struct.unpack("<4h", file.read(8))
    assert pos_id == word.part_of_speech_id()  # the right place was read
    assert (int(left), int(right)) == (their_left, their_right)
