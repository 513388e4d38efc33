"""An article: the unit that a corpus is counted in."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Article:
    """One text of a corpus, as it was written. Only `text` is required."""

    text: str
    id: str = ""
    title: str = ""
    date: str = ""
    url: str = ""

    @property
    def content(self) -> str:
        """Everything that is evidence: the title on a line of its own, then the text."""
        return f"{self.title}\n{self.text}" if self.title else self.text
