import errno
import json
import os
import random
import signal
import subprocess
import sys
import threading
import time

import pytest
from fukugo import Article, FileError, Index, StoreError, build_index
from fukugo.core.packed import Packed
from fukugo.index import blocks, build, checking, segment
from fukugo.index.manifest import MANIFEST
from fukugo.index.writer import writing

WORDS = "経済 対策 地域 交通 安全 計画 制度 改正 施行 法律 予算 支援 事業 整備".split()


def newspaper(count, seed=0, sentences=5):
    pick = random.Random(seed).choice

    def sentence():
        return f"{pick(WORDS)}の{pick(WORDS)}で、{pick(WORDS)}{pick(WORDS)}を{pick(WORDS)}した。"

    return [
        Article(f"{seed}-{n}。" + "".join(sentence() for _ in range(sentences)), f"{seed}-{n}") for n in range(count)
    ]


def state(folder):
    index = Index(folder)
    index.check()
    return list(index.articles()), index.matches("経済"), index.evidence().runs()


def records(articles):
    return [{"id": article.id, "text": article.text} for article in articles]


def test_adding_equals_building_at_once_and_counts_nothing_twice(tmp_path):
    articles = newspaper(30)
    build_index(articles, tmp_path / "once")
    for end in range(1, 31):
        assert build_index(articles[:end] * 2, tmp_path / "daily").added == 1
    assert state(tmp_path / "daily") == state(tmp_path / "once")
    assert len(list((tmp_path / "daily").glob("segment-*"))) == 1


def test_segments_stay_few(tmp_path, monkeypatch):
    monkeypatch.setattr(build, "_ALWAYS_MERGED", 0)
    counts = set()
    for article in newspaper(80):
        build_index([article], tmp_path)
        counts.add(Index(tmp_path).info().segments)
    assert max(counts) == 2


def test_full_segments_and_any_number_of_jobs_give_the_same_evidence(tmp_path, monkeypatch):
    build_index(newspaper(60), tmp_path / "plain")
    monkeypatch.setattr(blocks, "BATCH_SIZE", 300)
    monkeypatch.setattr(segment, "_PARTS_HELD", 3)
    for module in (build, segment):
        monkeypatch.setattr(module, "SEGMENT_TEXT", 2000)
    for jobs in 1, 3:
        build_index(newspaper(60), tmp_path / str(jobs), jobs=jobs)
    assert Index(tmp_path / "1").info().segments > 1
    assert state(tmp_path / "1") == state(tmp_path / "plain")
    assert [f.read_bytes() for f in sorted((tmp_path / "1").iterdir())] == [
        f.read_bytes() for f in sorted((tmp_path / "3").iterdir())
    ]


def test_a_changed_article_is_kept_beside_the_old_or_replaces_it(tmp_path):
    old, other, new = Article("旧版の本文だ。", "a"), Article("別の記事だ。", "b"), Article("新版の本文だ。", "a")
    build_index([old, other], tmp_path)
    assert build_index([new], tmp_path).changed == 1
    assert list(Index(tmp_path).articles()) == [old, other, new]
    assert build_index([new], tmp_path, replace=True).changed == 1
    assert list(Index(tmp_path).articles()) == [other, new]
    assert Index(tmp_path).matches("旧版") == []


def test_one_endless_run(tmp_path):
    article = Article("経済対策" * 20_000, "long")
    build_index([article], tmp_path)
    assert list(Index(tmp_path).articles()) == [article]


def test_other_files_are_never_touched(write, tmp_path):
    thesis = write("folder/thesis.txt", "論文")
    with pytest.raises(StoreError, match="holds other files"):
        build_index(newspaper(1), thesis.parent)
    with pytest.raises(StoreError, match="is a file"):
        build_index(newspaper(1), thesis)
    assert list(thesis.parent.iterdir()) == [thesis]
    build_index(newspaper(1), tmp_path / "index")
    note = write("index/notes.tmp", "メモ")
    build_index(newspaper(2), tmp_path / "index")
    assert note.exists()


def test_an_index_inside_its_corpus_is_not_read(write, tmp_path):
    write("a.txt", "経済の対策だ。")
    for _ in range(2):
        assert not build_index(tmp_path, tmp_path / "index").report.problems


def test_a_corpus_with_nothing_in_it(write, tmp_path):
    with pytest.raises(FileError, match="no Japanese text"):
        build_index(write("a.txt", "hello"), tmp_path / "index")


def test_a_second_writer_is_told(tmp_path, fukugo, write):
    with writing(tmp_path / "i"):
        assert "another fukugo is writing" in fukugo("index", write("a.txt", "本文"), "--index", "i", status=1).stderr


def test_readers_work_during_writes(tmp_path):
    articles = newspaper(40)
    build_index(articles[:1], tmp_path)
    early = Index(tmp_path)
    writer = threading.Thread(target=lambda: [build_index([article], tmp_path) for article in articles])
    writer.start()
    while writer.is_alive():
        seen = list(Index(tmp_path).articles())
        assert seen == articles[: len(seen)]
    assert list(early.articles()) == articles[:1]
    assert Index(tmp_path).info().articles == 40


@pytest.mark.parametrize("failing", [0, 2])  # the segment, the manifest
def test_a_full_disk_leaves_the_index_whole(tmp_path, monkeypatch, failing):
    build_index(newspaper(3), tmp_path)
    before, files, calls = state(tmp_path), set(tmp_path.iterdir()), iter(range(99))

    def fsync(_):
        if next(calls) == failing:
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch, pytest.raises(StoreError, match="No space left"):
        patch.setattr(os, "fsync", fsync)
        build_index(newspaper(5), tmp_path)
    assert (state(tmp_path), set(tmp_path.iterdir())) == (before, files)
    assert build_index(newspaper(5), tmp_path).added == 2


@pytest.mark.skipif(os.name != "posix", reason="signals")
@pytest.mark.parametrize("sign", [signal.SIGINT, getattr(signal, "SIGKILL", None)])
@pytest.mark.parametrize("moment", ["*.lock", "segment-*.tmp", "segment-000002.fukugo"])
def test_a_real_kill_loses_nothing(write, tmp_path, sign, moment):
    first, second, folder = newspaper(5), newspaper(3000, 1, 20), tmp_path / "index"
    build_index(first, folder)
    (folder / "fukugo-index.lock").unlink(missing_ok=True)
    path = write("more.jsonl", records(second))
    command = [sys.executable, "-m", "fukugo", "index", path, "--index", folder]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as process:
        while process.poll() is None and not any(folder.glob(moment)):
            time.sleep(0.0002)
        process.send_signal(sign)
        assert sign != signal.SIGINT or moment != "*.lock" or b"Traceback" not in process.stderr.read()
    assert state(folder)[0] in (first, first + second)
    build_index(path, folder)
    assert state(folder)[0] == first + second
    assert not list(folder.glob("*.tmp"))


def test_damage_and_newer_formats_are_named(tmp_path, fukugo):
    build_index(newspaper(50), folder := tmp_path / "i")
    segment = next(folder.glob("segment-*"))
    data = bytearray(segment.read_bytes())
    data[2000] ^= 1
    segment.write_bytes(data)
    assert "fails its checksum" in fukugo("info", "--index", folder, "--check", status=1).stderr
    with pytest.raises(StoreError, match="checksum"):
        build_index(newspaper(1, 1), folder)  # damage is never merged into a new segment
    segment.write_bytes(data[:3000])
    with pytest.raises(StoreError, match="damaged"):
        Index(folder)
    (folder / MANIFEST).write_text(json.dumps({"version": 3}))
    with pytest.raises(StoreError, match="format 3, newer"):
        Index(folder)
    (folder / MANIFEST).unlink()
    with pytest.raises(StoreError, match="is missing"):
        build_index(newspaper(1), folder)
    assert segment.exists()


def test_a_failed_first_build_removes_only_its_own_files(tmp_path):
    folder = tmp_path / "new"

    def articles():
        yield Article("経済対策")
        (folder / "notes.txt").write_text("mine")
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        build_index(articles(), folder)
    assert [file.name for file in folder.iterdir()] == ["notes.txt"]


@pytest.mark.parametrize("remembering", [False, True])
def test_no_changed_byte_gives_another_answer(tmp_path, monkeypatch, remembering):
    if remembering:  # as for a large segment, which is not read whole for every command
        monkeypatch.setattr(checking, "_ALWAYS_CHECKED", 0)
        monkeypatch.setattr(checking, "_SETTLED_SECONDS", 0)
    build_index(newspaper(30), tmp_path)
    (file,) = tmp_path.glob("segment-*")
    whole, expected, refused = file.read_bytes(), state(tmp_path), 0
    for at in random.Random(0).sample(range(len(whole)), 40):
        time.sleep(0.02 * remembering)  # a tick of the file system's clock
        file.write_bytes(whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :])
        try:
            index = Index(tmp_path)
        except StoreError:
            refused += 1
        else:  # the byte was padding
            assert (list(index.articles()), index.matches("経済"), index.evidence().runs()) == expected
            del index
    assert refused > 30


def test_a_segment_that_was_found_whole_is_not_read_again(tmp_path, monkeypatch):
    monkeypatch.setattr(checking, "_ALWAYS_CHECKED", 0)
    monkeypatch.setattr(checking, "_SETTLED_SECONDS", 0)
    build_index(newspaper(3), tmp_path)
    Index(tmp_path)
    monkeypatch.setattr(Packed, "is_intact", lambda _: False)
    assert Index(tmp_path).info().articles == 3
    with pytest.raises(StoreError, match="checksum"):
        Index(tmp_path).check()


def test_ruby_is_kept_through_additions_and_replacement(tmp_path):
    first = Article("常磐の松。", "a", ruby=(("常磐", "ときわ"),))
    build_index([first, Article("経済。", "b")], tmp_path)
    build_index([Article("対策。", "b")], tmp_path, replace=True)
    assert list(Index(tmp_path).articles()) == [first, Article("対策。", "b")]
