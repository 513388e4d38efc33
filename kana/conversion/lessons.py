"""What the user has taught: a readable file of verdicts, oldest first."""

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ...core.aliases import StrPath
from ...core.chars import fold
from ...core.checks import check_text
from ...core.errors import InputError, StoreError
from ...core.notes import remark
from ...core.store import replacing
from ...corpus.rows import FORMAT, Row, in_columns, read_lines, rows_of_lines
from ...corpus.sources import display_name
from ...lexicon.foreign import Listed, foreign_words
from ...lexicon.script import checked_kana, hiragana
from ...scanner.compound import MAX_LENGTH

Verdict = Literal[1, 0, -1]
"""What was wanted; good Japanese but not what was wanted; wrong."""
WANTED: Verdict = 1
WRONG: Verdict = -1

KANA_HEADERS = ("kana", "reading", "かな", "読み", "よみ")
_COLUMNS = (
    KANA_HEADERS,
    ("words", "word", "compound", "term", "表記", "単語", "複合語"),
    ("readings",),
    ("verdict",),
)
_VERDICTS: dict[str, Verdict] = {"": 1, "1": 1, "0": 0, "-1": -1, "−1": -1}
_LOCK_SECONDS = 30


@dataclass(frozen=True, slots=True)
class Lesson:
    """A verdict on one conversion.

    `kana` is what is typed, in hiragana, and `words` spell the compound. `readings` share the kana out among the
    words, and may be left empty. `verdict` is 1 for wanted, 0 for good Japanese but not wanted, and -1 for wrong.

    >>> from fukugo import Lesson
    >>> Lesson("こうかんき", ("交換", "機")).text
    '交換機'
    """

    kana: str
    words: tuple[str, ...]
    readings: tuple[str, ...] = ()
    verdict: Verdict = 1

    @classmethod
    def from_text(cls, kana: str, compound: str, readings: str = "", verdict: Verdict = 1) -> "Lesson":
        """`|` may part the words of `compound`, and their `readings`."""
        kana = hiragana(checked_kana(kana))
        words = tuple(word.strip() for word in compound.split("|"))
        check_text("".join(words), "compound", MAX_LENGTH)
        if not all(word and word.isprintable() and '"' not in word for word in words):
            raise InputError(f"{compound!r} has an empty word, a quotation mark or a control character")
        parts = tuple(hiragana(checked_kana(part)) for part in readings.split("|")) if readings else ()
        if parts and (len(parts) != len(words) or "".join(parts) != kana):
            raise InputError(f"the readings {readings} must spell {kana}, with one for each word of {compound}")
        if verdict not in (1, 0, -1):
            raise InputError("a verdict is 1, 0 or -1")
        return cls(kana, words, parts, _VERDICTS[str(int(verdict))])  # True and 1.0 must be stored as 1

    @property
    def text(self) -> str:
        return "".join(self.words)

    def __str__(self) -> str:
        return f"{self.kana}\t{'|'.join(self.words)}\t{'|'.join(self.readings)}\t{self.verdict}"


def _parse(row: Row) -> Lesson:
    kana, words, readings, verdict = row.cells
    if not words:
        raise row.error("expected kana, a tab, and the compound, such as こうかんき and 交換|機")
    if fold(verdict) not in _VERDICTS:
        raise row.error(f"{verdict[:20]!r} is not a verdict; use 1, 0 or -1")
    try:
        return Lesson.from_text(kana, words, readings, _VERDICTS[fold(verdict)])
    except InputError as error:
        raise row.error(error) from None


def _from_dictionary(words: list[Listed], name: str) -> list[Lesson]:
    lessons: list[Lesson] = []
    for word in words:
        readings = "|".join(word.readings) if len(word.readings) == len(word.parts) else ""
        with suppress(InputError):
            lessons.append(Lesson.from_text("".join(word.readings), "|".join(word.parts), readings))
    if len(lessons) < len(words):
        remark(
            f"{name}: words left out for having no reading in kana, or too long a one: {len(words) - len(lessons):,}."
        )
    return lessons


def read_lessons(path: StrPath, encoding: str | None = None) -> list[Lesson]:
    """A lessons file, a list of pairs or a gold file of conversions, which have the same columns; or a dictionary."""
    lines, name = list(read_lines(path, encoding)), display_name(path)
    if (words := foreign_words(lines, name)) is not None:
        return _from_dictionary(words, name)
    rows = list(in_columns(rows_of_lines(lines, name), _COLUMNS))
    # A glossary gives no reading for an acronym.
    unread = [row for row in rows if row.cell(1) and not row.cell(0)]
    if unread and len(unread) < len(rows):
        remark(f"{name}: rows left out for having no reading: {len(unread):,}, the first on line {unread[0].line}.")
        rows = [row for row in rows if row.cell(0) or not row.cell(1)]
    return list(map(_parse, rows))


def default_path() -> Path:
    import platformdirs

    return Path(os.environ.get("FUKUGO_LESSONS") or platformdirs.user_data_path("fukugo") / "lessons.tsv")


def with_added(old: Iterable[Lesson], new: Iterable[Lesson]) -> list[Lesson]:
    """A later verdict on the same conversion takes the place of the earlier."""
    kept: dict[tuple[str, str], Lesson] = {}
    for lesson in (*old, *new):
        kept.pop((lesson.kana, lesson.text), None)
        kept[lesson.kana, lesson.text] = lesson
    return list(kept.values())


class LessonStore:
    """Lessons in a file that several processes may share; with no path, in memory."""

    def __init__(self, path: StrPath | None) -> None:
        # A link is followed, or replacing the file would cut it.
        self._path = None if path is None else os.path.realpath(path)
        self._stamp: object = None
        self._lessons: tuple[Lesson, ...] = ()

    def current(self) -> tuple[Lesson, ...]:
        """The same object for as long as nothing changes."""
        if self._path is not None:
            try:
                status = os.stat(self._path)
                stamp = status.st_ino, status.st_mtime_ns, status.st_size
            except (FileNotFoundError, NotADirectoryError):
                stamp = None
            if stamp != self._stamp:
                self._lessons = tuple(read_lessons(self._path)) if stamp else ()
                self._stamp = stamp
        return self._lessons

    def forget(self, text: str) -> int:
        """Drop the lessons that have this reading or this spelling, and give their number."""
        spelling = fold(text).strip()
        kana = hiragana(spelling)
        dropped: list[Lesson] = []

        def without(lessons: tuple[Lesson, ...]) -> list[Lesson]:
            dropped.extend(one for one in lessons if one.kana == kana or fold(one.text) == spelling)
            return [lesson for lesson in lessons if lesson not in dropped]

        self.change(without)
        return len(dropped)

    def change(self, edit: Callable[[tuple[Lesson, ...]], list[Lesson]]) -> None:
        if self._path is None:
            self._lessons = tuple(edit(self._lessons))
            return
        from filelock import FileLock, Timeout

        try:
            Path(self._path).parent.mkdir(parents=True, exist_ok=True)
            with FileLock(f"{self._path}.lock", timeout=_LOCK_SECONDS):
                self._stamp = object()  # the stamp could miss a change within one tick of the clock
                lines = [f"# fukugo lessons {FORMAT}", "kana\twords\treadings\tverdict", *edit(self.current())]
                with replacing(Path(self._path)) as file:
                    file.write("".join(f"{line}\n" for line in lines).encode())
                self._stamp = object()
        except Timeout:
            raise StoreError(f"another process has held {self._path} for {_LOCK_SECONDS} seconds; try again") from None
        except OSError as error:
            raise StoreError(f"cannot write {self._path}: {error.strerror}") from None
