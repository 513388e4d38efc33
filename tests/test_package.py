import ast
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
LAYERS = {"corpus": 0, "lexicon": 1, "index": 1, "scanner": 2, "kana": 3, "cli": 4}


def source_files():
    files = [path for folder in LAYERS for path in (ROOT / folder).rglob("*") if path.is_file()]
    return [*(p for p in files if "__pycache__" not in p.parts), *ROOT.glob("__*__.py"), ROOT / "py.typed"]


def test_imports_run_one_way():
    for path in (path for path in source_files() if path.suffix == ".py" and path.parent != ROOT):
        package = path.relative_to(ROOT).parts[:-1]
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level > len(package):
                assert LAYERS[node.module.split(".")[0]] < LAYERS[package[0]], f"{path} imports {node.module}"


def test_the_wheel_holds_every_file_and_nothing_else(tmp_path):
    copy = shutil.copytree(ROOT, tmp_path / "copy", ignore=shutil.ignore_patterns(".*", "build", "*.egg-info"))
    command = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, copy]
    subprocess.run(command, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        packed = {name for name in wheel.namelist() if ".dist-info" not in name}
    assert packed == {f"fukugo/{path.relative_to(ROOT).as_posix()}" for path in source_files()}
