"""Count vocabulary/terms/data/general.fukugo: the general text that terms are contrasted with."""

from fukugo import DirectScan
from fukugo.vocabulary.terms.general import SHIPPED, write_general_text

from benchmarks.common import data_from_arguments

SMALLEST_FIELD = 5_000_000  # bytes; in less, one use would be a high rate

if __name__ == "__main__":
    with data_from_arguments(__doc__) as data:
        files = [file for file in data.files("news+more") if file not in data.files("news")]
        fields = [DirectScan(file).evidence() for file in files if file.stat().st_size >= SMALLEST_FIELD]
        write_general_text(data.index("news").evidence(), fields, SHIPPED)
