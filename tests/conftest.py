import json
import os
import subprocess
import sys

import pytest
from fukugo import Article, DirectScan, build_index
from fukugo.corpus.reader import SAMPLE
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick", max_examples=60, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("long", parent=settings.get_profile("quick"), max_examples=3000, derandomize=False)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


def pytest_make_parametrize_id(val, argname):
    """Compressed bytes hold the time, and parallel workers must agree on the names of the tests."""
    return argname if isinstance(val, bytes) else None


@pytest.fixture(scope="session", autouse=True)
def own_folders(tmp_path_factory):
    """No test touches the user's cache, lessons or index."""
    home = tmp_path_factory.mktemp("home")
    # Parallel workers share one cache, since the dictionary takes long to count.
    shared = tmp_path_factory.getbasetemp().parent if "PYTEST_XDIST_WORKER" in os.environ else home
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FUKUGO_CACHE", str(shared / "cache"))
        patch.setenv("FUKUGO_LESSONS", str(home / "lessons.tsv"))
        patch.delenv("FUKUGO_INDEX", raising=False)
        yield


@pytest.fixture(scope="session")
def sample():
    return DirectScan.sample()


@pytest.fixture(scope="session")
def sample_index(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sample") / "新聞 (1992)" / "索引"
    build_index(SAMPLE, folder)
    return folder


@pytest.fixture(scope="session")
def corpus_of():
    return lambda *texts, **options: DirectScan([Article(t, f"a{n}") for n, t in enumerate(texts, 1)], **options)


@pytest.fixture
def write(tmp_path):
    def write(name, content, encoding="utf-8"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, list):
            content = "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in content)
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write


@pytest.fixture
def fukugo(tmp_path):
    """Run the real command; it must end with `status` and never with a traceback."""

    def run(*arguments, stdin="", status=0, env=None, decode="utf-8"):
        result = subprocess.run(
            [sys.executable, "-m", "fukugo", *map(str, arguments)],
            input=stdin if isinstance(stdin, bytes) else stdin.encode(),
            capture_output=True,
            cwd=tmp_path,
            env=os.environ | {"COLUMNS": "200", "NO_COLOR": "1"} | (env or {}),
        )
        result.stdout, result.stderr = result.stdout.decode(decode), result.stderr.decode(decode)
        assert "Traceback" not in result.stderr
        assert result.returncode == status, result.stderr
        return result

    return run
