"""A real Dask cluster on the loopback address: builds, kills, and the jobs that take --scheduler."""

import json
import os
import random
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest
from distributed import Client
from fukugo import Article, Corpus, Index, InputError, build_index
from fukugo.index import blocks, staging

WORDS = "経済 対策 地域 交通 安全 計画 制度 改正 施行 法律 予算 支援 事業 整備".split()


def newspaper(count):
    pick = random.Random(0).choice
    sentences = ("".join(f"{pick(WORDS)}の{pick(WORDS)}{pick(WORDS)}。" for _ in range(20)) for _ in range(count))
    return [{"text": text} for text in sentences]


def state(folder):
    index = Index(folder)
    index.check()
    return list(index.articles()), index.matches("経済"), index.evidence().runs()


@contextmanager
def two_workers(folder):
    """The scheduler's address, and the workers' processes. They run in a folder of their own."""
    address = folder / "scheduler.json"
    # The first as under Dask's nanny; the second, or a call to a killed worker would hang for half a minute.
    env = os.environ | {"MALLOC_TRIM_THRESHOLD_": "65536", "DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "10s"}

    def dask(*arguments):
        shared = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", "dask", *arguments, *shared, "--scheduler-file", address]
        return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, cwd=folder, env=env)

    processes = [dask("scheduler", "--port", "0"), *(dask("worker", "--no-nanny", "--nthreads", "1") for _ in "ab")]
    try:
        with Client(scheduler_file=str(address), timeout=60, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
        yield json.loads(address.read_text())["address"], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.fixture(scope="module")
def scheduler(tmp_path_factory):
    with two_workers(tmp_path_factory.mktemp("cluster")) as (address, _):
        yield address


def test_workers_read_parts_of_files_and_the_command_settles_repeats(scheduler, write, tmp_path, monkeypatch):
    monkeypatch.setattr(staging, "_FEWEST_BYTES", 1)
    monkeypatch.setattr(staging, "_MOST_BYTES", 20_000)
    monkeypatch.chdir(tmp_path)
    records = newspaper(200)
    big = write("記事/a.jsonl", records + records[:5])
    big.write_bytes(big.read_bytes() + b"{broken\n")
    write("記事/b.txt", records[7]["text"], "cp932")
    write("記事/c.html", "<p>港湾整備計画</p>")
    alone = build_index("記事", "alone")
    shared = build_index("記事", "shared", scheduler=scheduler, shared_storage=True)
    assert Index("shared").info().segments > 3
    assert state("shared") == state("alone")
    assert shared == alone
    assert "a.jsonl, line 206: not JSON" in shared.report.messages[0]
    assert not (tmp_path / "shared" / "staging").exists()

    write("記事/c.html", "<p>港湾整備計画の変更</p>")
    again = build_index("記事", "shared", scheduler=scheduler, shared_storage=True, replace=True)
    build_index("記事", "alone", replace=True)
    assert (again.added, again.changed) == (1, 1)
    assert state("shared") == state("alone")


def test_shared_storage_needs_a_cluster_and_files(scheduler, tmp_path):
    with pytest.raises(InputError, match="--scheduler"):
        build_index(Corpus([]), tmp_path, shared_storage=True)
    with pytest.raises(InputError, match="standard input"):
        build_index("-", tmp_path, scheduler=scheduler, shared_storage=True)


def test_a_killed_command_goes_on_where_it_stopped(scheduler, write, tmp_path, fukugo):
    corpus = write("a.jsonl", newspaper(25_000))
    arguments = ["index", corpus, "--index", tmp_path / "shared", "--scheduler", scheduler, "--shared-storage"]
    with subprocess.Popen([sys.executable, "-m", "fukugo", *arguments]) as command:
        while command.poll() is None and not list(tmp_path.glob("shared/staging/*.text")):
            time.sleep(0.002)
        command.kill()
    assert list(tmp_path.glob("shared/staging/*.text"))
    fukugo(*arguments)
    build_index(corpus, tmp_path / "alone")
    assert state(tmp_path / "shared") == state(tmp_path / "alone")


def test_staged_text_is_not_read_again(write, tmp_path):
    corpus = Corpus(write("a.jsonl", newspaper(3)))
    site = staging._Site(corpus, tmp_path, 2)
    (first,) = staging._stage(site, corpus._files)
    written = first.stat().st_ino
    assert [path.stat().st_ino for path in staging._stage(site, corpus._files)] == [written]
    write("a.jsonl", newspaper(4))
    assert staging._stage(site, corpus._files) != [first]


def test_a_lost_worker_loses_nothing_on_shared_storage(write, tmp_path, monkeypatch):
    monkeypatch.setattr(staging, "_FEWEST_BYTES", 1)
    monkeypatch.setattr(staging, "_MOST_BYTES", 100_000)
    corpus = write("a.jsonl", newspaper(3000))
    with two_workers(tmp_path) as (address, workers):

        def kill_midway(done, total):
            if 2 * done > total:
                workers[0].kill()

        build_index(corpus, tmp_path / "shared", scheduler=address, shared_storage=True, progress=kill_midway)
        assert workers[0].wait(5) != 0
    build_index(corpus, tmp_path / "alone")
    assert state(tmp_path / "shared") == state(tmp_path / "alone")


def test_a_lost_worker_loses_nothing_without_it(tmp_path, monkeypatch):
    monkeypatch.setattr(blocks, "BATCH_SIZE", 20_000)
    articles = [Article(record["text"]) for record in newspaper(1500)]
    with two_workers(tmp_path) as (address, workers):

        def killing_midway():
            yield from articles[:700]
            workers[0].kill()
            yield from articles[700:]

        build_index(killing_midway(), tmp_path / "cluster", scheduler=address)
    build_index(articles, tmp_path / "alone")
    assert state(tmp_path / "cluster") == state(tmp_path / "alone")


@pytest.mark.parametrize(
    "command", ["words", "terms", "synonyms", "analyze 改正大店法施行", "annotate a.txt", "annotate 記事"]
)
def test_each_job_gives_the_same_on_a_cluster(scheduler, sample_index, write, fukugo, command):
    for name in ("a.txt", "記事/a.txt"):
        write(name, "来年の改正大店法施行を待つ。")
    arguments = [*command.split(), "--index", sample_index, "--format", "tsv"]
    with Client(scheduler, set_as_default=False) as client:
        before = client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks)
        shared = fukugo(*arguments, "--scheduler", scheduler).stdout
        assert client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks) > before
    assert "大店法" in shared
    assert shared == fukugo(*arguments).stdout
