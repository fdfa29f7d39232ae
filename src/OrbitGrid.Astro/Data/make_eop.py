"""Extends eop.gz, the built-in Earth orientation, from the data folder of the package astropy-iers-data.

    python3 make_eop.py SITE-PACKAGES/astropy_iers_data/data

The rows of EOP 14 C04, which end on 2022-11-29, are kept as they are, so that earlier results keep their bits.
After them come EOP 20 C04, and then the rapid values and the predictions of finals2000A.

The table holds day-to-day changes from MJD 37665 as little-endian int32, column by column: x, y, UT1-UTC, dX and dY, in
1e-6 arcsec and 1e-7 s, and a flag that is 1 for a prediction.
"""
import gzip
import struct
import sys
from decimal import Decimal
from itertools import accumulate
from pathlib import Path

TABLE = Path(__file__).parent / "eop.gz"
FIRST_MJD = 37665
LAST_KEPT_MJD = 59912
COLUMNS = 6

Row = tuple[int, ...]


def scaled(text: str, decimals: int) -> int:
    return int(Decimal(text.strip() or "0").scaleb(decimals))


def kept_rows() -> dict[int, Row]:
    content = gzip.decompress(TABLE.read_bytes())
    changes = struct.unpack(f"<{len(content) // 4}i", content)
    days = len(changes) // COLUMNS
    columns = [accumulate(changes[start:start + days]) for start in range(0, len(changes), days)]
    return dict(zip(range(FIRST_MJD, LAST_KEPT_MJD + 1), zip(*columns)))


def c04_rows(path: Path) -> dict[int, Row]:
    rows = (line.split() for line in path.read_text().splitlines() if not line.startswith("#"))
    return {scaled(words[4], 0): (*map(scaled, words[5:10], (6, 6, 7, 6, 6)), 0) for words in rows}


def finals_rows(path: Path) -> dict[int, Row]:
    """The Bulletin A columns. Their dX and dY are in milliarcseconds, and end before the other predictions do."""
    return {
        scaled(line[7:15], 0): (
            scaled(line[18:27], 6), scaled(line[37:46], 6), scaled(line[58:68], 7),
            scaled(line[97:106], 3), scaled(line[116:125], 3), int("P" in (line[16], line[57])))
        for line in path.read_text().splitlines() if line[16:].strip()
    }


def main(folder: Path) -> None:
    by_day = finals_rows(folder / "finals2000A.all") | c04_rows(folder / "eopc04.1962-now") | kept_rows()
    rows = [by_day[mjd] for mjd in range(FIRST_MJD, max(by_day) + 1)]
    changes = [value - before for column in zip(*rows) for before, value in zip((0, *column), column)]
    TABLE.write_bytes(gzip.compress(struct.pack(f"<{len(changes)}i", *changes), mtime=0))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
