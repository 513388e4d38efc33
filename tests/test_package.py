import ast
import graphlib
import shutil
import subprocess
import sys
import zipfile
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parent.parent
# A folder imports only from those before it.
FOLDERS = ["core", "corpus", "lexicon", "index", "scanner", "vocabulary", "kana", "evaluation", "output", "cli"]
LATE_IMPORT = ("scanner/tree.py", "output/svg.py")  # a notebook asks a Tree for its picture


def source_files():
    files = [path for folder in FOLDERS for path in (ROOT / folder).rglob("*") if path.is_file()]
    return [*(p for p in files if "__pycache__" not in p.parts), *ROOT.glob("__*__.py"), ROOT / "py.typed"]


def modules():
    return [path for path in source_files() if path.suffix == ".py" and path.parent != ROOT]


def nodes(path):
    return ast.walk(ast.parse(path.read_text("utf-8")))


def imported_files(path):
    """Also those that are imported late, or only for their types."""
    for node in nodes(path):
        if isinstance(node, ast.ImportFrom) and node.level:
            target = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            if not target.is_dir():
                yield target.with_suffix(".py")
                continue
            for alias in node.names:
                module = target / f"{alias.name}.py"
                yield module if module.exists() else target / "__init__.py"


def name_of(path):
    return path.relative_to(ROOT).as_posix()


def import_graph():
    graph = {name_of(path): set(map(name_of, imported_files(path))) for path in modules()}
    importer, imported = LATE_IMPORT
    graph[importer].remove(imported)
    return graph


def test_imports_run_one_way():
    def rank(name):
        return FOLDERS.index(name.partition("/")[0])

    upward = [(file, other) for file, others in import_graph().items() for other in others if rank(other) > rank(file)]
    assert upward == []


def test_no_files_import_each_other_in_a_circle():
    graph = import_graph()
    assert set(graphlib.TopologicalSorter(graph).static_order()) == set(graph)  # a circle raises CycleError


def test_the_source_never_imports_itself_by_name():
    """Such an import would slip past the two tests above."""
    for path in modules():
        for node in nodes(path):
            if isinstance(node, ast.ImportFrom) and not node.level:
                assert not node.module.startswith("fukugo"), path


def test_only_the_lexicon_touches_sudachi():
    def imports_sudachi(node):
        if isinstance(node, ast.Import):
            return any(alias.name.startswith("sudachi") for alias in node.names)
        return isinstance(node, ast.ImportFrom) and not node.level and node.module.startswith("sudachi")

    assert {path.parent.name for path in modules() if any(map(imports_sudachi, nodes(path)))} == {"lexicon"}


def test_no_two_classes_share_a_name():
    names = Counter(n.name.lstrip("_") for path in modules() for n in nodes(path) if isinstance(n, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_the_wheel_holds_every_file_and_nothing_else(tmp_path):
    copy = shutil.copytree(ROOT, tmp_path / "copy", ignore=shutil.ignore_patterns(".*", "build", "*.egg-info"))
    command = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, copy]
    subprocess.run(command, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        packed = {name for name in wheel.namelist() if ".dist-info" not in name}
    assert packed == {f"fukugo/{name_of(path)}" for path in source_files()}
