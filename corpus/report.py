"""What reading a corpus passed over, for one summary at the end."""

from collections import Counter
from dataclasses import dataclass, field

_KEPT = 20  # messages, and notes: about a screen


@dataclass
class Report:
    """`skipped` counts harmless cases by kind. `problems` counts files and records whose text was lost.

    `messages` names file, line and cause for the first 20 problems; `notes` tells of guesses that were made.
    """

    skipped: Counter[str] = field(default_factory=Counter)
    problems: Counter[str] = field(default_factory=Counter)
    messages: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def skip(self, kind: str) -> None:
        self.skipped[kind] += 1

    def problem(self, kind: str, message: str) -> None:
        self.problems[f"unreadable {kind}"] += 1
        if len(self.messages) < _KEPT:
            self.messages.append(message)

    def note(self, message: str) -> None:
        if len(self.notes) < _KEPT:
            self.notes.append(message)

    def note_once(self, name: str, message: str) -> None:
        """For what may hold for thousands of files: only the first is named."""
        if not any(note.endswith(message) for note in self.notes):
            self.notes.append(f"{name}: {message}")

    def add(self, other: "Report") -> None:
        self.skipped += other.skipped
        self.problems += other.problems
        self.messages = [*self.messages, *other.messages][:_KEPT]
        self.notes = list(dict.fromkeys([*self.notes, *other.notes]))[:_KEPT]

    def __str__(self) -> str:
        counts = ", ".join(f"{count:,} × {kind}" for kind, count in (self.problems + self.skipped).items())
        more = self.problems.total() - len(self.messages)
        lines = self.notes + self.messages
        if more:
            lines.append(f"and {more:,} more")
        if counts:
            lines.append(f"Skipped: {counts}.")
        return "\n".join(lines)
