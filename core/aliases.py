"""Names for the types that every folder passes around. The shape of each kind of array is said here, once."""

import os
from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

StrPath = str | os.PathLike[str]

Progress = Callable[[int, int], None]
"""Told the work done and the whole (0 if unknown), now and then."""

Array = NDArray[Any]
"""An array of any type and shape: for code that stores or moves arrays and does not look inside."""

Codes = NDArray[Any]
"""One dimension, uint32: the code point of each character of a text."""

Indices = NDArray[Any]
"""One dimension, integers: places in a text or in another array, or the lengths of stretches of one."""

Keys = NDArray[Any]
"""One dimension, uint64: a number that stands for each string."""

Mask = NDArray[Any]
"""One dimension, bool: which items of another array are meant."""

Counts = NDArray[Any]
"""Integers: how often each item occurs. With two dimensions, the kinds of count are named where they are made."""

Floats = NDArray[Any]
"""One dimension, floating point: a cost, a score or a probability for each item."""

Matrix = NDArray[Any]
"""Two dimensions: one row an item."""
