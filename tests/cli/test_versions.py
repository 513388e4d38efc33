import json
from importlib.metadata import version


def test_version_names_the_dictionary(fukugo):
    ours, dictionary = fukugo("--version").stdout.splitlines()
    assert ours == f"fukugo {version('fukugo')}"
    assert version("sudachidict-core") in dictionary


def test_info_ends_with_the_dictionary(fukugo, sample_index):
    facts = json.loads(fukugo("info", "--index", sample_index, "--format", "json").stdout)
    assert list(facts) == ["format", "articles", "characters", "runs", "matches", "segments", "bytes", "dictionary"]
    assert version("sudachidict-core") in facts["dictionary"]
    lines = fukugo("info", "--index", sample_index).stdout.splitlines()
    assert [line.split()[0] for line in lines] == list(facts)
    assert lines[-1].endswith(facts["dictionary"])
