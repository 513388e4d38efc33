"""Fit kana/conversion/data/general-counts.npz.xz: the words and pairs that conversion knows with no corpus."""

import lzma
from io import BytesIO

import numpy as np
from fukugo.kana.conversion.building import GENERAL, corpus_counts
from fukugo.kana.conversion.counts import SPARSE, WordCounts, lines_of, packed_lines

from benchmarks.common import data_from_arguments

FEWEST_USES = 3  # of an entry; a run weighs as the log of its count
FEWEST = {"pair": 3, "derivative": 3, "link": 4}

if __name__ == "__main__":
    with data_from_arguments(__doc__) as data:
        counts = WordCounts()
        for part in corpus_counts(data.index("news+more"), None, None):
            counts.update(part)
    every = counts.to_arrays()
    words, readings = lines_of(every["words"]), lines_of(every["readings"])
    entries = np.flatnonzero(every["entry_uses"] >= FEWEST_USES)
    kept = np.union1d([0], every["entry_words"][entries])
    arrays = {
        "words": packed_lines(words[number] for number in kept.tolist()),
        "readings": packed_lines(readings[number] for number in entries.tolist()),
        "entry_words": np.searchsorted(kept, every["entry_words"][entries]).astype(np.uint32),
        "entry_uses": every["entry_uses"][entries],
        "entry_traits": every["entry_traits"][entries],
    }
    for name in SPARSE:
        first, second, weights = (every[f"{name}_{column}"] for column in ("first", "second", "weights"))
        cells = (weights >= FEWEST[name]) & np.isin(first, kept) & np.isin(second, kept)
        arrays[f"{name}_first"] = np.searchsorted(kept, first[cells]).astype(np.uint32)
        arrays[f"{name}_second"] = np.searchsorted(kept, second[cells]).astype(np.uint32)
        arrays[f"{name}_weights"] = weights[cells].round().astype(np.uint32)
    np.savez(packed := BytesIO(), **arrays)
    GENERAL.write_bytes(lzma.compress(packed.getvalue(), preset=9))
    print({name: len(values) for name, values in arrays.items()}, f"{GENERAL.stat().st_size:,} bytes")
