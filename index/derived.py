"""What is worked out from one segment, kept in the cache: an addition to an index then costs only its own share."""

import json
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from ..core.aliases import Array, Progress
from ..core.cache import cached
from ..core.workers import stage
from .segment import Segment

_CACHED_FROM = 1_000_000  # characters; less is read in a moment
_KEPT = 120  # files of each kind: enough for the segments of ten billion characters


def derived_arrays(
    kind: str, version: str, segment: Segment, build: Callable[[], dict[str, Array]]
) -> dict[str, Array]:
    """`version` must change whenever what is built would."""
    if segment.characters < _CACHED_FROM:
        return build()
    _, arrays = cached(kind, [version.encode(), segment.fingerprint], build, kept=_KEPT)
    return arrays


def derived_json(kind: str, version: str, segment: Segment, build: Callable[[], Any]) -> Any:
    def as_arrays() -> dict[str, Array]:
        data = json.dumps(build(), ensure_ascii=False).encode("utf-8", "surrogatepass")
        return {"json": np.frombuffer(data, np.uint8)}

    return json.loads(derived_arrays(kind, version, segment, as_arrays)["json"].tobytes())


def with_progress(
    segments: Sequence[Segment], progress: Progress | None
) -> Iterator[tuple[int, Segment, Progress | None]]:
    """Each segment that has runs, with its number, and its own stretch of the whole progress."""
    ends = [0, *accumulate(segment.characters * segment.has_runs for segment in segments)]
    for number, segment in enumerate(segments):
        if segment.has_runs:
            yield number, segment, stage(progress, ends[number] / ends[-1], ends[number + 1] / ends[-1])
