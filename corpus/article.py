"""An article: the unit that a corpus is counted in."""

from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Article:
    """One text of a corpus, as it was written. Only `text` is required.

    `title` counts as evidence too. `id` and `url` say where an example came from, and `date` serves to limit a search.
    `ruby` holds pairs of a word and the reading that was printed beside it; they teach a `Reader`.

    >>> from fukugo import Article
    >>> Article("改正大店法が施行された。", id="a1", title="大店法改正").content.splitlines()
    ['大店法改正', '改正大店法が施行された。']
    """

    text: str
    id: str = ""
    title: str = ""
    date: str = ""
    url: str = ""
    ruby: tuple[tuple[str, str], ...] = field(default=(), repr=False)

    @property
    def content(self) -> str:
        """Everything that is evidence: the title on a line of its own, then the text."""
        return f"{self.title}\n{self.text}" if self.title else self.text
